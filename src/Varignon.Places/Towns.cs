using System.Collections.Concurrent;

namespace Varignon.Geocoding;

/// <summary>Towns by their names: the built-in ones of a country or of the Earth, or those of a user's file.</summary>
internal sealed class Towns
{
    private const double LeastCityPopulation = 100_000;

    /// <summary>In kilometres. If all the ZIP codes of a name are farther from a town, they are a namesake's.</summary>
    private const double FarthestPostcode = 60;

    private static readonly DataTable Data = new("towns");
    private static readonly ConcurrentDictionary<string, Towns> ByCountry = [];

    private readonly NameIndex<Locality> _byMainName = new();
    private readonly NameIndex<Locality> _byOtherName = new();

    public List<Locality> All { get; } = [];

    /// <summary>The built-in towns of a country, or of all countries if it is null.</summary>
    public static Towns BuiltIn(string? country) => ByCountry.GetOrAdd(country ?? "", _ => Load(country));

    public void Add(Locality town)
    {
        All.Add(town);
        _byMainName.AddNamed(town.Name, town);
        foreach (string name in town.OtherNames)
            _byOtherName.AddNamed(name, town);
    }

    /// <summary>
    /// The towns that a name may mean, the largest first. Other names include former and foreign ones, so a town counts
    /// by one of those beside towns that are mainly called so only if it is a city, and larger than they are.
    /// </summary>
    public List<Locality> Find(string name, Func<Locality, bool> isEligible)
    {
        string key = NameKey.Of(name);
        if (_byMainName[key].Count == 0)
            key = NameKey.Of(CellParts.WithDirectionInFull(name));

        List<Locality> found = [.. _byMainName[key].Where(isEligible)];
        double largest = found.Count == 0 ? -1 : Math.Max(LeastCityPopulation, found.Max(town => town.Population));
        found.AddRange(_byOtherName[key].Where(town => town.Population > largest && isEligible(town)));
        return [.. found.OrderByDescending(town => town.Population)];
    }

    /// <summary>The towns whose names are most like this one, the nearest and then the largest first.</summary>
    public IEnumerable<Locality> Resembling(string name)
    {
        string key = NameKey.Of(name);
        return _byMainName
            .Resembling(key)
            .Concat(_byOtherName.Resembling(key).Where(match => match.Typos <= 1))
            .OrderBy(match => match.Typos)
            .ThenByDescending(match => match.Item.Population)
            .Select(match => match.Item)
            .Distinct();
    }

    private static Towns Load(string? country)
    {
        var towns = new Towns();
        foreach (string[] cells in Data.Rows(country))
        {
            string[] names = cells[3].Split(DataTable.NameSeparator);
            var town = new Locality(names[0], Lat: DataTable.Number(cells[4]), Lon: DataTable.Number(cells[5]))
            {
                Country = cells[0],
                Region = cells[1],
                County = cells[2].Length == 0 ? null : cells[2],
                OtherNames = names[1..],
                Population = DataTable.Number(cells[6]),
            };
            towns.Add(town);
        }

        if (country is null or Countries.UnitedStates)
            towns.AddPostalTowns();
        return towns;
    }

    /// <summary>
    /// Nearly half the towns that US addresses name are too small for GeoNames' list, or are no towns.
    /// </summary>
    private void AddPostalTowns()
    {
        IEnumerable<Locality> codes = Postcodes.BuiltIn.All.Where(code => code.Country == Countries.UnitedStates);
        foreach (var group in codes.GroupBy(code => $"{code.Name}, {code.Region}"))
        {
            Locality centre = Locality.CentreOf([.. group], weightOf: _ => 1);
            bool IsSameTown(Locality town) =>
                town.Country == centre.Country
                && town.Region == centre.Region
                && group.Any(code => code.KilometresTo(town) <= FarthestPostcode);

            if (!_byMainName[NameKey.Of(centre.Name)].Any(IsSameTown))
                Add(centre);
        }
    }
}
