namespace Varignon.Geocoding;

/// <summary>Chooses the town that an address means, or finds that it could be several.</summary>
internal static class TownSearch
{
    /// <summary>A town is taken to be meant if it has this many times the people of any namesake.</summary>
    private const double Dominance = 20;

    /// <summary>A town whose size is not known counts as the smallest that GeoNames' list is sure to have.</summary>
    private const double LeastPopulation = 500;

    /// <summary>In kilometres. Namesakes this near each other are one town, or a town and its centre.</summary>
    private const double SameTownRadius = 10;

    /// <summary>Looks among the built-in towns. It never leaves a region that it knows.</summary>
    public static Lookup AmongBuiltIn(Address address, string? country, bool regionIsCounty)
    {
        var towns = Towns.BuiltIn(country);
        if (address.Region.Length == 0)
            return Choose(towns, address.Town, isEligible: _ => true);

        IReadOnlyList<Region> regions = Regions.Of(country).Find(address.Region, regionIsCounty);
        if (regions.Count > 0)
            return Choose(towns, address.Town, town => regions.Any(region => region.MayHold(town)));

        // Elsewhere a region may go by a local name that the gazetteer lacks. That is harmless if the town is unique.
        if (!Regions.AreAllKnownIn(country) && Choose(towns, address.Town, _ => true) is Found { Doubt: null } only)
            return only with { Doubt = Doubt.RegionUnknown };

        IEnumerable<Region> near = Regions.Of(country).Resembling(address.Region);
        return new NotFound(AddressPart.Region, Miss.Unknown, near.Select(region => region.ToString()));
    }

    /// <summary>Looks among a user's towns, which need not say their country or region.</summary>
    public static Lookup Among(Towns towns, Address address, string? country)
    {
        string region = NameKey.Of(address.Region);
        bool IsInRegion(Locality town) =>
            region.Length == 0
            || town.RegionNames.Length == 0
            || town.RegionNames.Any(name => NameKey.Of(name) == region);
        bool IsInCountry(Locality town) => country is null || town.Country is null || town.Country == country;

        return Choose(towns, address.Town, town => IsInCountry(town) && IsInRegion(town));
    }

    private static Lookup Choose(Towns towns, string name, Func<Locality, bool> isEligible)
    {
        List<Locality> found = towns.Find(name, isEligible);
        if (found.Count == 0)
        {
            // Those in the right region come first, but a namesake elsewhere may show that the region is wrong.
            IEnumerable<Locality> near = towns.Resembling(name).OrderByDescending(isEligible);
            return new NotFound(AddressPart.Town, Miss.Unknown, near.Select(town => town.ToString()));
        }

        Locality largest = found[0];
        Locality? rival = found.Find(town => town.KilometresTo(largest) > SameTownRadius);
        if (rival is null)
            return new Found(AddressPart.Town, largest);
        if (largest.Population >= Dominance * Math.Max(LeastPopulation, rival.Population))
            return new Found(AddressPart.Town, largest, Doubt.LargestOfItsName);
        return new NotFound(AddressPart.Town, Miss.Ambiguous, found.Select(town => town.ToString()));
    }
}
