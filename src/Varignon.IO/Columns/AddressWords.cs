using Varignon.Geocoding;
using Varignon.IO.Tables;

namespace Varignon.IO.Columns;

/// <summary>What a user is told of an address that has no place, or a doubtful one.</summary>
internal static class AddressWords
{
    /// <summary>The most places that a message offers.</summary>
    private const int MostMatches = 5;

    /// <summary>No postcode has more letters, so a name that has more, and a number too, is a street's.</summary>
    private const int MostLettersOfPostcode = 5;

    public static string NounFor(AddressPart part) => part.ToString().ToLowerInvariant();

    public static Fault FaultOf(NotFound failure, Address address, ReadContext context)
    {
        string name = Table.Quote(address[failure.Part]);
        string[] matches = [.. failure.Matches.Distinct().Take(MostMatches + 1)];
        string listed = string.Join("; ", matches.Take(MostMatches).Select(Table.Quote));
        string more = matches.Length > MostMatches ? " and more" : "";
        string nearest = matches.Length == 0 ? "" : $" The nearest matches: {listed}.";
        Phrase text = failure.Reason switch
        {
            Miss.Empty => "there is no postcode or town. Fill one in",
            Miss.Ambiguous => Phrase.Of($"{name} could be {listed}{more}. {WaysToTell(address, context)}"),
            Miss.NeedsCountry => Phrase.Of(
                $"the postcode {name} could be of many countries. Name the country with {ReadProperty.Country} or in a "
                    + $"column"
            ),
            Miss.NeedsGazetteer => Phrase.Of(
                $"the postcode {name} cannot be looked up, as only those of the US and Canada are built in. "
                    + $"Give a list of them with {ReadProperty.Gazetteer}, or add a column of towns"
            ),
            Miss.Unknown => Unknown(failure.Part, address, nearest, context),
        };
        return new Fault(text) { Code = failure.Reason == Miss.Ambiguous ? ErrorCode.Ambiguous : ErrorCode.NotFound };
    }

    /// <summary>Completes "So many rows were" for those that are in doubt like this one.</summary>
    /// <param name="first">The place of the first of them.</param>
    /// <param name="address">Its address.</param>
    /// <param name="line">Where it stands, such as "line 3".</param>
    /// <param name="context">Words the settings.</param>
    public static Phrase Explain(Found first, Address address, string line, ReadContext context)
    {
        string place = Table.Quote(first.Locality.ToString());
        string postcode = Table.Quote(address.Postcode);
        return first.Doubt switch
        {
            Doubt.PostcodeUnknown => Phrase.Of(
                $"placed by the town, as the postcode is not known ({line}: {postcode}, placed at {place}). "
                    + $"{ReadProperty.Gazetteer} adds postcodes."
            ),
            Doubt.PostcodeElsewhere => Phrase.Of(
                $"placed by a postcode that is not in the town or region beside it ({line}: {postcode} is {place}). "
                    + $"Correct the one that is wrong."
            ),
            Doubt.CountryPresumed => Phrase.Of(
                $"taken to have US ZIP codes ({line}: {postcode} is {place}). {ReadProperty.Country} names the country."
            ),
            Doubt.LargestOfItsName => Phrase.Of(
                $"placed at by far the largest of several towns of one name ({line}: {place}). "
                    + $"If another is meant, give its region or country."
            ),
            Doubt.RegionUnknown => Phrase.Of(
                $"placed by the town alone, as the region is not known ({line}: {Table.Quote(address.Region)}, placed "
                    + $"at {place}). If it holds no regions, give "
                    + $"{context.ColumnSetting(ColumnRole.Region, ReadOptions.None)}."
            ),
            null => Phrase.Of(
                $"placed at the centre of population of a whole {NounFor(first.Part)} ({line}: "
                    + $"{Table.Quote(address[first.Part])}). A postcode or a town is finer."
            ),
        };
    }

    private static Phrase WaysToTell(Address address, ReadContext context)
    {
        Phrase ways = address.Region.Length == 0 ? "Add its state or region, or its postcode" : "Add its postcode";
        bool hasCountry = address.Country.Length > 0 || context.Options.Country is not null;
        return hasCountry ? ways : ways + Phrase.Of($"; name the country with {ReadProperty.Country}");
    }

    private static bool IsLikeStreet(string name) =>
        name.Contains(' ') && name.Any(char.IsAsciiDigit) && name.Count(char.IsLetter) > MostLettersOfPostcode;

    /// <summary>Where a part was looked for, such as " in 'MA', 'US'"; empty if that was everywhere.</summary>
    private static string Within(AddressPart part, Address address, ReadContext context)
    {
        List<string> around = [];
        if (part == AddressPart.Town && address.Region.Length > 0)
            around.Add(address.Region);
        string? country = address.Country.Length > 0 ? address.Country : context.Options.Country;
        if (part != AddressPart.Country && country is not null)
            around.Add(country);
        return around.Count == 0 ? "" : $" in {string.Join(", ", around.Select(Table.Quote))}";
    }

    private static Phrase Unknown(AddressPart part, Address address, string nearest, ReadContext context)
    {
        string name = address[part];
        string opening = $"{Table.Quote(name)} is not a known {NounFor(part)}{Within(part, address, context)}.";
        if (part <= AddressPart.Town && IsLikeStreet(name))
            return $"{opening} Street addresses are not geocoded. Put the postcode or the town in a column of its own";
        if (part <= AddressPart.Town)
            return $"{opening}{nearest} Correct it, or list it with its coordinates in {ReadProperty.Gazetteer}";

        ColumnRole role = part == AddressPart.Region ? ColumnRole.Region : ColumnRole.Country;
        return $"{opening}{nearest} Correct it, or switch the column off with "
            + $"{context.ColumnSetting(role, ReadOptions.None)}";
    }
}
