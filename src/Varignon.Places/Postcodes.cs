namespace Varignon.Geocoding;

/// <summary>Postcodes: the built-in ZIP codes and Canadian areas, or those of a user's file.</summary>
internal sealed class Postcodes
{
    private const int ZipDigits = 5;

    /// <summary>The digits by which ZIP+4 narrows a ZIP code down.</summary>
    private const int ZipSuffixDigits = 4;

    /// <summary>No ZIP code has more than two leading zeros.</summary>
    private const int ShortestZip = 3;

    /// <summary>The characters after the area in a Canadian or British code, such as 0B1 in K1A 0B1.</summary>
    private const int InwardLength = 3;

    /// <summary>The letters after the four digits of a Dutch code.</summary>
    private const int DutchLetters = 2;

    private static readonly Lazy<Postcodes> Loaded = new(Load);

    private readonly NameIndex<Locality> _byKey = new();

    public static Postcodes BuiltIn => Loaded.Value;

    public List<Locality> All { get; } = [];

    /// <summary>
    /// Whether the start of a code is that of its area, as with real postcodes but not with any keys.
    /// </summary>
    public bool HasAreas { get; init; } = true;

    /// <summary>Whether a code has the form K1A 0B1, which no other country uses.</summary>
    public static bool IsCanadian(string code)
    {
        string key = KeyOf(code);
        return key.Length == 2 * InwardLength
            && key.Index().All(character => char.IsAsciiLetter(character.Item) == int.IsEvenInteger(character.Index));
    }

    /// <summary>Adds a place that has a <see cref="Locality.Postcode"/>.</summary>
    public void Add(Locality place)
    {
        All.Add(place);
        _byKey.Add(KeyOf(place.Postcode!), place);
    }

    /// <summary>
    /// The place of a code in each country that has it, or only in the given one. A code that is not listed is looked
    /// for by its area. One that is listed several times, for each of its villages, stands at their mean.
    /// </summary>
    public List<Locality> Find(string code, string? country)
    {
        bool IsInCountry(Locality place) => country is null || place.Country is null || place.Country == country;

        foreach (string key in KeysToTry(code, country))
        {
            var byCountry = _byKey[key].Where(IsInCountry).GroupBy(place => place.Country);
            List<Locality> found = [.. byCountry.Select(places => Locality.CentreOf([.. places], weightOf: _ => 1))];
            if (found.Count > 0)
                return found;
        }

        return [];
    }

    /// <summary>The listed codes that differ from this one only at its end.</summary>
    public IEnumerable<Locality> Resembling(string code, string? country)
    {
        string key = KeyOf(code);
        if (key.Length < 2)
            return [];

        bool IsAlike(Locality place) =>
            KeyOf(place.Postcode!).Length == key.Length && (country ?? place.Country) == place.Country;
        return _byKey.StartingWith(key[..^1]).Where(IsAlike);
    }

    /// <summary>Letters and digits alone, without the leading zeros that spreadsheets lose.</summary>
    private static string KeyOf(string code) => NameKey.Of(code).TrimStart('0');

    private IEnumerable<string> KeysToTry(string code, string? country)
    {
        // A column of codes that has passed through a data frame ends them in .0.
        if (code.EndsWith(".0", StringComparison.Ordinal))
            code = code[..^2];
        string key = KeyOf(code);
        yield return key;
        if (!HasAreas || key.Length > ZipDigits + ZipSuffixDigits || !key.Any(char.IsAsciiDigit))
            yield break;

        // Either the area comes first, as in 02134-1001, or the country's letters do, as in D-10115.
        string[] parts = code.Split([' ', '-'], count: 2);
        if (parts.Length == 2)
            yield return KeyOf(parts[0].All(char.IsAsciiLetter) ? parts[1] : parts[0]);

        bool isZipPlusFour = key.Length >= ShortestZip + ZipSuffixDigits;
        if (key.All(char.IsAsciiDigit))
        {
            if (isZipPlusFour && country is null or Countries.UnitedStates)
                yield return key[..^ZipSuffixDigits];
        }
        else if (key.Length > ZipSuffixDigits)
        {
            yield return char.IsAsciiDigit(key[0]) ? key[..^DutchLetters] : key[..^InwardLength];
        }
    }

    private static Postcodes Load()
    {
        var postcodes = new Postcodes();
        foreach (string[] cells in new DataTable("postcodes").Rows(country: null))
        {
            var place = new Locality(Name: cells[3], Lat: DataTable.Number(cells[4]), Lon: DataTable.Number(cells[5]))
            {
                Country = cells[0],
                Region = cells[2],
                Postcode = cells[1],
            };
            postcodes.Add(place);
        }

        return postcodes;
    }
}
