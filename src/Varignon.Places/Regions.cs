using System.Collections.Concurrent;

namespace Varignon.Geocoding;

/// <summary>A state, a province or the like, or a county within one.</summary>
/// <param name="Country">The code of its country.</param>
/// <param name="Code">GeoNames' code of the region, or of the region that the county is in.</param>
/// <param name="County">GeoNames' code of the county; null for a whole region.</param>
/// <param name="Name">What messages call it.</param>
internal sealed record Region(string Country, string Code, string? County, string Name)
{
    /// <summary>A place whose county is not known may be in any county of its region.</summary>
    public bool MayHold(Locality place) =>
        place.Country == Country
        && place.Region == Code
        && (County is null || place.County is null || place.County == County);

    public override string ToString() =>
        County is null ? $"{Name}, {Country}" : $"{Name}, {Regions.NameOf(Country, Code)}";
}

/// <summary>The regions and counties of one country or of all, by their names and abbreviations.</summary>
internal sealed class Regions
{
    /// <summary>A shorter text is not taken for the start of a name, as Mass is that of Massachusetts.</summary>
    private const int ShortestAbbreviation = 3;

    private static readonly DataTable Data = new("regions");
    private static readonly ConcurrentDictionary<string, Regions> ByCountry = [];

    /// <summary>The words that only say what kind of region a name is of, and that addresses leave out.</summary>
    private static readonly string[] KindWords =
    [
        "county",
        "parish",
        "borough",
        "state",
        "province",
        "region",
        "district",
        "department",
        "of",
        "de",
        "del",
        "di",
        "provincia",
        "landkreis",
        "kreis",
    ];

    /// <summary>West is a sales region, and not short for West Virginia.</summary>
    private static readonly string[] Directions = ["west", "western", "north", "northern", "northwest", "south"];

    private readonly NameIndex<Region> _regions = new();
    private readonly NameIndex<Region> _counties = new();
    private readonly Dictionary<string, string> _namesByCode = [];

    private Regions(string? country)
    {
        foreach (string[] cells in Data.Rows(country))
        {
            string[] codes = cells[1].Split('.');
            string[] names = cells[2].Split(DataTable.NameSeparator);
            var region = new Region(cells[0], codes[0], codes.ElementAtOrDefault(1), names[0]);
            NameIndex<Region> index = region.County is null ? _regions : _counties;
            foreach (string name in names)
                index.AddNamed(WithoutKindWords(name), region);

            // GeoNames' codes are the usual abbreviations only where they are letters.
            if (codes[^1].All(char.IsAsciiLetter))
                index.AddNamed(codes[^1], region);
            if (region.County is null)
                _namesByCode[region.Code] = region.Name;
        }
    }

    /// <summary>Those of a country, or of all countries if it is null.</summary>
    public static Regions Of(string? country) => ByCountry.GetOrAdd(country ?? "", _ => new Regions(country));

    /// <summary>The name of a region; empty if the code is unknown.</summary>
    public static string NameOf(string country, string code) => Of(country)._namesByCode.GetValueOrDefault(code, "");

    /// <summary>Whether all the names and abbreviations that a country's addresses use for regions are known.</summary>
    public static bool AreAllKnownIn(string? country) => country is Countries.UnitedStates or Countries.Canada or "AU";

    /// <summary>The regions of this name, or else the counties, or else the one region whose name begins so.</summary>
    /// <param name="name">The name or an abbreviation.</param>
    /// <param name="prefersCounty">Whether counties come before regions.</param>
    public IReadOnlyList<Region> Find(string name, bool prefersCounty)
    {
        string key = NameKey.Of(WithoutKindWords(name));
        NameIndex<Region>[] levels = prefersCounty ? [_counties, _regions] : [_regions, _counties];
        foreach (NameIndex<Region> level in levels)
        {
            if (level[key].Count > 0)
                return level[key];
        }

        if (key.Length < ShortestAbbreviation || Directions.Contains(key))
            return [];
        Region[] abbreviated = [.. _regions.StartingWith(key).Distinct().Where(each => AreAllKnownIn(each.Country))];
        return abbreviated.Length == 1 ? abbreviated : [];
    }

    /// <summary>The counties of this name in a region of that one.</summary>
    public Region[] CountiesIn(string region, string county)
    {
        IReadOnlyList<Region> around = Find(region, prefersCounty: false);
        bool IsInside(Region inner) => around.Any(outer => outer.Country == inner.Country && outer.Code == inner.Code);

        return [.. _counties[NameKey.Of(WithoutKindWords(county))].Where(IsInside)];
    }

    /// <summary>The regions whose names are most like this one, the nearest first.</summary>
    public IEnumerable<Region> Resembling(string name) =>
        _regions.Resembling(NameKey.Of(name)).OrderBy(match => match.Typos).Select(match => match.Item).Distinct();

    /// <summary>A name that is nothing but such words, as DE is, stays whole.</summary>
    private static string WithoutKindWords(string name)
    {
        string[] words = name.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string[] kept = Array.FindAll(words, word => !KindWords.Contains(word.ToLowerInvariant()));
        return kept.Length == 0 ? name : string.Join(' ', kept);
    }
}
