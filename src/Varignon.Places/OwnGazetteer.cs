namespace Varignon.Geocoding;

/// <summary>The places of a user's file.</summary>
internal sealed class OwnGazetteer
{
    /// <summary>
    /// In kilometres. The postcodes of one town are this near its middle; farther ones are a namesake's.
    /// </summary>
    private const double TownRadius = 30;

    /// <summary>Indexes some places, each by its postcode and its name if it has them.</summary>
    /// <param name="places">The places.</param>
    /// <param name="keyHeading">If their postcodes and names are the user's own keys, the heading of those.</param>
    public OwnGazetteer(Locality[] places, string? keyHeading)
    {
        KeyHeading = keyHeading;
        Postcodes = new Postcodes { HasAreas = keyHeading is null };
        foreach (Locality place in places.Where(place => place.Postcode is { Length: > 0 }))
            Postcodes.Add(place);

        ListsPostcodes = keyHeading is null && Postcodes.All.Count > 0;
        IEnumerable<Locality> named = places.Where(place => place.Name.Length > 0);
        foreach (Locality town in ListsPostcodes ? named.GroupBy(place => place.ToString()).SelectMany(AsTowns) : named)
            Towns.Add(town);
    }

    public Postcodes Postcodes { get; }

    public Towns Towns { get; } = new();

    public string? KeyHeading { get; }

    /// <summary>
    /// Whether its towns are those of its postcodes. Nothing then tells a city from a hamlet of the same name, so the
    /// built-in towns are asked first.
    /// </summary>
    public bool ListsPostcodes { get; }

    /// <summary>Whether its coordinates are plain x and y, beside which the built-in places mean nothing.</summary>
    public bool IsPlain { get; init; }

    private static Locality[] AsTowns(IEnumerable<Locality> namesakes)
    {
        Locality[] all = [.. namesakes];
        var centre = Locality.CentreOf(all, weightOf: _ => 1);
        return all.All(place => place.KilometresTo(centre) <= TownRadius) ? [centre] : all;
    }
}
