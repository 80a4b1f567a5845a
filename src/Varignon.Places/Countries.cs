namespace Varignon.Geocoding;

/// <summary>The countries, by their codes of two or three letters and their names in several languages.</summary>
internal static class Countries
{
    public const string UnitedStates = "US";
    public const string Canada = "CA";

    private static readonly Dictionary<string, string> NamesByCode = [];
    private static readonly NameIndex<string> CodesByName = Load();

    /// <summary>The code of two letters (ISO 3166); null if the name is not that of exactly one country.</summary>
    public static string? CodeOf(string name)
    {
        string code = name.Trim().ToUpperInvariant();
        if (NamesByCode.ContainsKey(code))
            return code;
        return CodesByName[NameKey.Of(name)] is [var only] ? only : null;
    }

    /// <summary>The countries whose names are most like this one, the nearest first.</summary>
    public static IEnumerable<string> Resembling(string name) =>
        CodesByName
            .Resembling(NameKey.Of(name))
            .OrderBy(match => match.Typos)
            .Select(match => $"{NamesByCode[match.Item]} ({match.Item})")
            .Distinct();

    private static NameIndex<string> Load()
    {
        var codes = new NameIndex<string>();
        foreach (string[] cells in new DataTable("countries").Rows(country: null))
        {
            string[] names = cells[1].Split(DataTable.NameSeparator);
            NamesByCode[cells[0]] = names[0];
            foreach (string name in names)
                codes.AddNamed(name, cells[0]);
        }

        // Addresses often give these parts of a country in its place.
        foreach (string part in (string[])["England", "Scotland", "Wales", "Northern Ireland"])
            codes.AddNamed(part, "GB");
        codes.AddNamed("Holland", "NL");
        return codes;
    }
}
