using Varignon.IO.Tables;

namespace Varignon.IO.Columns;

/// <summary>
/// The headings by which the column of each role is detected. A role's exact names come first, and are those that
/// release 0.1 knew, if it knew the role. Its pattern is tried only where no column has one of them.
/// </summary>
internal static class RoleHeadings
{
    private const string SiteWords =
        "site facility warehouse depot dc plant hub store station clinic centre center branch location candidate "
        + "factory hospital school tower base standort lager";

    private const string PointWords =
        "customer cust client account shop patient order node point zone district tract block area market kunde kunden";

    private const string AddressWords =
        $"{SiteWords} {PointWords} ship shipping shipto bill billing delivery destination dest origin source from to "
        + "home mailing address addr name";

    private const string Periods =
        "annual annually yearly monthly weekly daily per year yr month week day pa annum pro jahr monat";
    private const string Currencies = "in usd eur euro euros gbp chf cad aud inr dollars";

    private const string Measures =
        "in t kg lb lbs ton tons tonne tonnes mt units unit pallets cases pcs pieces m2 m3 sqft sqm litres liters "
        + "people persons patients beds orders";

    private static readonly HeadingPattern Latitude = new(
        "latitude lattitude lat",
        $"{AddressWords} geo gps decimal centroid coord coordinate",
        "deg degrees dd wgs84"
    );

    private static readonly HeadingPattern Longitude = new(
        "longitude longtitude lon lng long",
        $"{AddressWords} geo gps decimal centroid coord coordinate",
        "deg degrees dd wgs84"
    );

    private static readonly HeadingPattern Postcode = new(
        "zip postcode postal plz postleitzahl zcta fsa codepostal codigopostal códigopostal cep pincode",
        AddressWords,
        "code 5 4 cd"
    );

    private static readonly HeadingPattern Town = new(
        "city town citytown towncity municipality locality village suburb ort stadt wohnort gemeinde ville commune "
            + "ciudad municipio città comune cidade plaats woonplaats",
        AddressWords
    );

    private static readonly HeadingPattern Region = new(
        "state province stateprovince provincestate region county bundesland provincia estado canton kanton",
        AddressWords,
        "code abbr abbrev abbreviation id"
    );

    private static readonly HeadingPattern Country = new(
        "country countryregion nation",
        $"{AddressWords} iso",
        "code 2 3"
    );

    /// <summary>Only these words are weights by themselves. Others, such as quantity, are merely hinted at.</summary>
    private static readonly HeadingPattern Weight = new(
        "weight demand population pop volume",
        $"{Periods} total customer order sales shipment forecast avg average expected est estimated",
        $"{Measures} qty quantity volume value"
    );

    /// <summary>
    /// A total cost is not among them: Varignon's own table of sites has one that includes the load's.
    /// </summary>
    private static readonly HeadingPattern Cost = new(
        "cost costs capex rent lease fixedcharge fixedfee fixedexpenses fixkosten kosten coûtfixe coutfixe costofijo "
            + "custofixo",
        $"{SiteWords} {Periods} fixed fix fixe opening open setup operating building build construction rental rent "
            + $"lease installation investment establishment startup onetime est estimated of to",
        Currencies
    );

    private static readonly HeadingPattern Capacity = new(
        "capacity capaci capacit cap throughput kapazität kapazitaet kapazitat capacité capacite capacidad capacità "
            + "capaciteit capacidade maxload maximumload maxvolume maximumvolume maxdemand maxsupply maxunits maxflow "
            + "maxoutput maxtonnage maxpallets maxorders",
        $"{SiteWords} {Periods} max maximum máxima maxima maximale total storage handling production supply throughput "
            + $"available design",
        $"{Measures} limit"
    );

    private static readonly HeadingPattern MinLoad = new(
        "minload minimumload mincapacity minimumcapacity mincap minthroughput minimumthroughput minvolume "
            + "minimumvolume mindemand minimumdemand loadmin capacitymin capacityminimum throughputmin minflow "
            + "minoutput mindestmenge",
        $"{SiteWords} {Periods}",
        Measures
    );

    /// <summary>The kinds of heading that name rows, from the surest.</summary>
    private static readonly HeadingPattern[] Ids =
    [
        new("id identifier code key no nr number num nummer ref", $"{SiteWords} {PointWords}"),
        new("name bezeichnung nom nombre", $"{SiteWords} {PointWords}"),
        new($"{SiteWords} {PointWords}"),
    ];

    private static readonly HeadingPattern Site = new(
        SiteWords,
        "from origin source potential",
        "s es id name no code"
    );

    /// <summary>What a cost in brackets may be per without being a rate.</summary>
    private static readonly HeadingPattern Period = new("year yr y a annum month mo week day site", "", Currencies);

    /// <summary>What the command line and the plan file call a role.</summary>
    public static string NameOf(ColumnRole role) =>
        role == ColumnRole.MinLoad ? "min-load" : role.ToString().ToLowerInvariant();

    public static bool IsCoordinate(ColumnRole? role) => role is >= ColumnRole.Lat and <= ColumnRole.Location;

    public static bool IsAddress(ColumnRole? role) => role is >= ColumnRole.Postcode and <= ColumnRole.Country;

    public static bool IsAmount(ColumnRole? role) => role is >= ColumnRole.Weight and <= ColumnRole.MinLoad;

    /// <summary>
    /// Whether a heading by itself would say where a row is, by a coordinate or a part of an address.
    /// </summary>
    public static bool Locates(string heading) =>
        RoleOf(heading) is { } role && (IsCoordinate(role) || IsAddress(role));

    /// <summary>The columns that a role's exact names or, failing those, its usual headings pick out.</summary>
    public static int[] Find(string[] header, ColumnRole role, ReadingRules rules)
    {
        int[] exact = Exact(header, role);
        int[] sound = Array.FindAll(exact, column => !MeansOtherwise(header[column], role));
        if (sound.Length < exact.Length && rules.Apply(Amendment.UsualHeadings))
            exact = sound;
        if (exact.Length > 0 || PatternOf(role) is not { } pattern)
            return exact;

        bool Fits(string heading)
        {
            // A year says nothing against a site's terms. Beside a weight it may be one of many, and is only hinted at.
            string plain = ColumnNames.Plain(heading);
            if (
                role >= ColumnRole.Cost
                && plain is [.. var stem, _, _, _, _]
                && TableHeader.IsYear(plain[stem.Length..])
            )
                plain = stem;
            bool isMatch = pattern.Matches(plain) || (role == ColumnRole.MinLoad && IsMinLoad(heading));
            return isMatch && !MeansOtherwise(heading, role);
        }

        int[] usual = Arrays.Where(header.Length, column => Fits(header[column]));
        return usual.Length > 0 && rules.Apply(Amendment.UsualHeadings) ? usual : [];
    }

    /// <summary>The columns whose headings are like Store No, Site name or Warehouse, the surest first.</summary>
    public static int[] LikeIds(string[] header)
    {
        string[] plain = Array.ConvertAll(header, ColumnNames.Plain);
        List<int> columns = [];
        foreach (HeadingPattern pattern in Ids)
            columns.AddRange(Arrays.Where(header.Length, column => pattern.Matches(plain[column])));
        return [.. columns];
    }

    /// <summary>Whether a heading is a word for sites, such as Warehouses or From plant.</summary>
    public static bool NamesSites(string heading) => Site.Matches(ColumnNames.Plain(heading));

    /// <summary>
    /// Whether a cell would be the heading of some role. Nothing is read by that, so no rule applies.
    /// </summary>
    public static bool IsKnown(string cell) =>
        cell.Length > 0 && (LikeIds([cell]).Length > 0 || RoleOf(cell) is not null);

    /// <summary>The first role that a heading would have by itself, but for that of ids; null if it has none.</summary>
    public static ColumnRole? RoleOf(string heading)
    {
        for (ColumnRole role = ColumnRole.Lat; role <= ColumnRole.MinLoad; role++)
        {
            if (Find([heading], role, ReadingRules.Current()).Length > 0)
                return role;
        }

        return null;
    }

    private static int[] Exact(string[] header, ColumnRole role) =>
        role switch
        {
            ColumnRole.Id => Earliest(header, "id", "name"),
            ColumnRole.Lat => ColumnNames.Loose(header, ColumnNames.Latitude),
            ColumnRole.Lon => ColumnNames.Loose(header, ColumnNames.Longitude),
            ColumnRole.X => ColumnNames.Loose(header, ColumnNames.X),
            ColumnRole.Y => ColumnNames.Loose(header, ColumnNames.Y),
            ColumnRole.Location => ColumnNames.Loose(header, ColumnNames.Pair),
            ColumnRole.Postcode => Earliest(header, "postcode", "postalcode", "zipcode", "zip", "plz"),
            ColumnRole.Town => Earliest(header, "city", "town", "place", "placename"),
            ColumnRole.Region => Earliest(header, "state", "province", "stateid", "statecode", "statename", "st"),
            ColumnRole.Country => Earliest(header, "country", "countrycode", "land", "pays", "país", "pais"),
            ColumnRole.Weight => ColumnNames.Exact(header, ColumnNames.Weight),
            ColumnRole.Load => [],
            ColumnRole.Cost => ColumnNames.Exact(header, "cost"),
            ColumnRole.Capacity => ColumnNames.Exact(header, "capacity"),
            ColumnRole.MinLoad => ColumnNames.Exact(header, "minload"),
        };

    private static HeadingPattern? PatternOf(ColumnRole role) =>
        role switch
        {
            ColumnRole.Lat => Latitude,
            ColumnRole.Lon => Longitude,
            ColumnRole.Postcode => Postcode,
            ColumnRole.Town => Town,
            ColumnRole.Region => Region,
            ColumnRole.Country => Country,
            ColumnRole.Weight => Weight,
            ColumnRole.Cost => Cost,
            ColumnRole.Capacity => Capacity,
            ColumnRole.MinLoad => MinLoad,
            ColumnRole.Id or ColumnRole.X or ColumnRole.Y or ColumnRole.Location or ColumnRole.Load => null,
        };

    private static int[] Earliest(string[] header, params string[] names) =>
        ColumnNames.FirstOf(header, names) is { } column ? [column] : [];

    private static bool IsMinLoad(string heading) => MinLoad.Matches(ColumnNames.WithBrackets(heading));

    /// <summary>Whether brackets or signs take a heading's role away, as in Cost ($/unit) and Capacity (min).</summary>
    private static bool MeansOtherwise(string heading, ColumnRole role) =>
        role switch
        {
            ColumnRole.Cost => IsRate(heading) || heading.Contains("variable", StringComparison.OrdinalIgnoreCase),
            ColumnRole.Capacity => IsMinLoad(heading) || heading.Contains('%'),
            _ => false,
        };

    private static bool IsRate(string heading)
    {
        string text = heading.ToLowerInvariant().Replace("per ", "/", StringComparison.Ordinal);
        int slash = text.IndexOf('/');
        return slash >= 0 && !Period.Matches(ColumnNames.WithBrackets(text[(slash + 1)..]));
    }
}
