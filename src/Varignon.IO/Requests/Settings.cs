using Varignon.Published;
using static Varignon.IO.Requests.SettingKind;

namespace Varignon.IO.Requests;

/// <summary>Every option that describes a problem or an effort, in the order of the help.</summary>
internal static class Settings
{
    public static readonly Setting Demand =
            new("demand", SettingKind.File, "DEMAND", "The points to serve: a file, or - for standard input"),
        X = new("x", Text, "COL", "Column of x coordinates"),
        Y = new("y", Text, "COL", "Column of y coordinates"),
        Lat = new("lat", Text, "COL", "Column of latitudes"),
        Lon = new("lon", Text, "COL", "Column of longitudes"),
        Coordinates = new("coordinates", Text, "A,B,...", "Columns of coordinates, in any number of dimensions"),
        Location = new("location", Text, "COL", "Column that holds both coordinates, or WKT"),
        AxisOrder =
            new(
                "axis-order",
                Text,
                "NAME",
                "Of two coordinates in one cell: lat-lon, lon-lat or x-y [by the header; else lat-lon]"
            ),
        Radians = new("radians", Flag, "", "Latitude and longitude are in radians"),
        PolygonPoint =
            new(
                "polygon-point",
                Text,
                "NAME",
                "What stands for a polygon: centroid, box (its centre) or inside [centroid]"
            ),
        Crs =
            new(
                "crs",
                Text,
                "CODE|none",
                "The demand's coordinate system, such as EPSG:26986; none for plain x and y [the file's]"
            ),
        Sheet = new("sheet", Text, "NAME", "The demand's sheet [the one with coordinates]. For any input: FILE#NAME"),
        Layer =
            new("layer", Text, "NAME", "The demand's layer in a GeoPackage or a zip file. For any input: FILE#NAME"),
        Travel =
            new(
                "travel",
                Text,
                "NAME",
                "On OpenStreetMap: minutes by drive, bike or walk, or the distance driven [drive]"
            ),
        Id = new("id", Text, "COL", "Column of ids [id or name; else the row's number]"),
        Weight =
            new(
                "weight",
                Text,
                "COL|none",
                "What distance is multiplied by [weight, demand, population, pop or volume]"
            ),
        Load = new("load", Text, "COL|none", "What a point adds to its site's load; none counts points [the weight]"),
        Weighting = new("weighting", Text, "NAME", "linear, uniform, sqrt, log, square or power:E [linear]"),
        MinWeight = new("min-weight", Number, "N", "Lighter points are assigned but do not count"),
        Format =
            new("format", Text, "NAME", $"Overrides the extension: {string.Join(", ", Formats.TableFormats.Names)}"),
        Decimal = new("decimal", Text, "point|comma", "The decimal mark [decided for each column]"),
        Encoding = new("encoding", Text, "NAME", "The encoding of text files [UTF-8, UTF-16 or Windows-1252]"),
        SkipInvalid = new("skip-invalid", Flag, "", "Drop unreadable rows, with a warning"),
        Distance = new("distance", Text, "NAME", "great-circle, euclidean, squared or manhattan [by the coordinates]"),
        Units = new("units", Text, "km|mi|m", "Unit of geographic distances [km]"),
        Circuity = new("circuity", Number, "F", "Multiply distances, to allow for detours"),
        Round = new("round", Text, "floor|nearest", "Round distances to whole numbers, as benchmark papers do"),
        Matrix =
            new("matrix", SettingKind.File, "FILE", "Distances from a table: a row per point and a column per site"),
        MatrixColumns =
            new("matrix-columns", Text, "DEMAND,SITE,COST", "The columns of a matrix that has one row per pair"),
        Network =
            new(
                "network",
                SettingKind.File,
                "FILE",
                "Distances along OpenStreetMap roads, or an edge list with from, to, length and perhaps oneway"
            ),
        Direction = new("direction", Text, "to-site|from-site", "Which way the network is travelled [to-site]"),
        Spacing = new("spacing", Number, "D", "Add a candidate every D along each edge of the network"),
        Candidates =
            new(
                "candidates",
                SettingKind.File,
                "FILE|demand",
                "Choose from this list, which may have cost, capacity and min_load columns [anywhere]"
            ),
        SiteCost = new("site-cost", Number, "C", "What an open site costs; without -p the costs decide the count"),
        UnitCost = new("unit-cost", Number, "C", "A site also costs C times its load to the power E"),
        UnitCostExponent = new("unit-cost-exponent", Number, "E", "Above 0 and at most 1 [1]"),
        DistanceCost = new("distance-cost", Number, "C", "The cost of one unit of weight times distance [1]"),
        Capacity = new("capacity", Number, "N|none", "The most load of a site; none ignores the capacities of a file"),
        MinLoad = new("min-load", Number, "N", "The least load of an open site"),
        Split = new("split", Flag, "", "A point may be shared among sites"),
        MaxDistance = new("max-distance", Number, "D", "No point is served from farther"),
        Forbidden = new("forbidden", SettingKind.File, "FILE", "Polygons that new sites must stay out of"),
        Within = new("within", SettingKind.File, "FILE", "Polygons that new sites must stay in"),
        Objective = new("objective", Text, "NAME", "median, center, centrum, anti-centrum, cover or fewest [median]"),
        K = new("k", Number, "N", "centrum: sum the N longest distances; anti-centrum: the N shortest"),
        Share =
            new("share", Number, "S", "centrum: the worst-served share of the weight; fewest: the share to cover [1]"),
        Radius = new("radius", Number, "D", "cover, fewest: a point is covered within this distance"),
        MeanDistance = new("mean-distance", Number, "D", "fewest: the mean distance to reach"),
        Weighted = new("weighted", Flag, "", "center, centrum, anti-centrum: go by weight times distance"),
        Blend = new("blend", Number, "B", "center: B times the longest distance plus 1 - B times the mean"),
        Separation = new("separation", Number, "D", "anti-centrum: the least distance between sites"),
        Gap = new("gap", Number, "G", "Go on until the proven gap is at most G (0.001 is 0.1%)"),
        Count = new("count", Number, "N", "Open sites, existing ones included"),
        Existing = new("existing", SettingKind.File, "FILE", "Sites that stay open"),
        Sites = new("sites", SettingKind.File, "FILE", "The sites to price: a table or a saved plan"),
        TimeLimit =
            new("time-limit", Number, "SECONDS", "Improve until proven optimal or this time is up, reading included"),
        NoBound = new("no-bound", Flag, "", "The plan only, without a proof"),
        Start = new("start", SettingKind.File, "FILE", "Begin from these sites: a table or a saved plan"),
        Method =
            new(
                "method",
                Text,
                "NAME",
                $"auto, {string.Join(", ", PublishedMethods.Names)}; a+b starts b from a's plan [auto]"
            ),
        Restarts = new("restarts", Number, "N", "Run the method so many times and keep the best [1]"),
        Seed = new("seed", Number, "N", "Seeds every random choice [1]"),
        Baseline =
            new(
                "baseline",
                SettingKind.File,
                "FILE",
                "Today's sites: report what the plan saves, and who is better or worse off"
            ),
        Silhouette =
            new(
                "silhouette",
                Flag,
                "",
                "Also report how well the clusters stand apart: for each point, each site and the plan"
            ),
        Holdout =
            new(
                "holdout",
                Number,
                "SHARE",
                "Keep this share of the points out of each solve, and score the plan on them"
            ),
        Results =
            new("results", Text, "DIR", "Save each finished scenario in this folder, and skip those already there"),
        Shard = new("shard", Text, "I/N", "Do only every Nth scenario, from the Ith"),
        Threads = new("threads", Number, "N", "The most threads to use [all processors]");

    /// <summary>The settings that say what the problem is, under the help's headings.</summary>
    public static readonly (string Heading, Setting[] Settings)[] ProblemGroups =
    [
        ("Sites", [Count, Candidates, Existing, SiteCost, UnitCost, UnitCostExponent, DistanceCost]),
        ("Limits", [Capacity, MinLoad, Split, MaxDistance, Forbidden, Within]),
        ("Objective", [Objective, K, Share, Radius, MeanDistance, Weighted, Blend, Separation]),
        ("Demand", [Lat, Lon, X, Y, Coordinates, Location, Id, Weight, Load, Weighting, MinWeight]),
        ("Reading", [Format, Sheet, Layer, Crs, PolygonPoint, AxisOrder, Radians, Decimal, Encoding, SkipInvalid]),
        ("Distance", [Distance, Units, Circuity, Round, Matrix, MatrixColumns, Network, Travel, Direction, Spacing]),
    ];

    public static readonly Setting[] Effort = [TimeLimit, Gap, NoBound, Start, Method, Restarts, Seed, Threads];

    /// <summary>What <c>verify</c> needs to rebuild the problem.</summary>
    public static IEnumerable<Setting> Problem => ProblemGroups.SelectMany(group => group.Settings).Prepend(Demand);

    /// <summary>Every setting that has a bearing on a result.</summary>
    public static IEnumerable<Setting> All => [.. Problem, Sites, .. Effort, Baseline, Silhouette, Holdout];
}
