using Varignon.IO.Formats;
using Varignon.Published;

namespace Varignon.IO.Requests;

/// <summary>
/// Every option that describes a problem or the effort to spend on it, in the order of the help. A line of help ends
/// with the option's default in brackets.
/// </summary>
internal static class Settings
{
    // The sites, and what they cost.

    public static readonly Setting Count = Number("count", "N", "Open sites, existing ones included");

    public static readonly Setting Add = Number("add", "N", "Open N sites beyond the existing ones, in place of -p");

    public static readonly Setting Candidates = File(
        "candidates",
        "FILE|demand",
        "Choose from this list, which may have cost, capacity and min_load columns [anywhere]"
    );

    public static readonly Setting Existing = File("existing", "FILE", "Sites that stay open");

    public static readonly Setting SiteCost = Number(
        "site-cost",
        "C",
        "What an open site costs; without -p the costs decide the count"
    );

    public static readonly Setting UnitCost = Number(
        "unit-cost",
        "C",
        "A site also costs C times its load to the power E"
    );

    public static readonly Setting UnitCostExponent = Number("unit-cost-exponent", "E", "Above 0 and at most 1 [1]");

    public static readonly Setting DistanceCost = Number(
        "distance-cost",
        "C",
        "The cost of one unit of weight times distance [1]"
    );

    public static readonly Setting Sites = File("sites", "FILE", "The sites to price: a table or a saved plan");

    // The limits that a plan must keep.

    public static readonly Setting Capacity = Number(
        "capacity",
        "N|none",
        "The maximum load of a site; none ignores the capacities of a file"
    );

    public static readonly Setting MinLoad = Number("min-load", "N", "The minimum load of an open site");

    public static readonly Setting Split = Flag("split", "A point may be shared among sites");

    public static readonly Setting MaxDistance = Number("max-distance", "D", "No point is served from farther");

    public static readonly Setting Forbidden = File("forbidden", "FILE", "Polygons that new sites must stay out of");

    public static readonly Setting Within = File("within", "FILE", "Polygons that new sites must stay in");

    // The objective.

    public static readonly Setting Objective = Text(
        "objective",
        "NAME",
        "median, center, centrum, anti-centrum, cover, fewest or equity [median]"
    );

    public static readonly Setting K = Number(
        "k",
        "N",
        "centrum: sum the N longest distances; anti-centrum: the N shortest"
    );

    public static readonly Setting Share = Number(
        "share",
        "S",
        "centrum: the worst-served share of the weight; fewest: the share to cover [1]"
    );

    public static readonly Setting Radius = Number(
        "radius",
        "D",
        "cover, fewest: a point is covered within this distance"
    );

    public static readonly Setting MeanDistance = Number("mean-distance", "D", "fewest: the mean distance to reach");

    public static readonly Setting Weighted = Flag(
        "weighted",
        "center, centrum, anti-centrum: go by weight times distance"
    );

    public static readonly Setting Blend = Number(
        "blend",
        "B",
        "center: B times the longest distance plus 1 - B times the mean"
    );

    public static readonly Setting Separation = Number(
        "separation",
        "D",
        "anti-centrum: the minimum distance between sites"
    );

    public static readonly Setting Aversion = Number(
        "aversion",
        "K",
        "equity: how much more long distances count, per unit of distance"
    );

    // The demand and its columns.

    public static readonly Setting Demand = File(
        "demand",
        "DEMAND",
        "The points to serve: a file, or - for standard input"
    );

    public static readonly Setting Lat = Text("lat", "COL", "Column of latitudes");

    public static readonly Setting Lon = Text("lon", "COL", "Column of longitudes");

    public static readonly Setting X = Text("x", "COL", "Column of x coordinates");

    public static readonly Setting Y = Text("y", "COL", "Column of y coordinates");

    public static readonly Setting Coordinates = Text(
        "coordinates",
        "A,B,...",
        "Columns of coordinates, in any number of dimensions"
    );

    public static readonly Setting Location = Text("location", "COL", "Column that holds both coordinates, or WKT");

    public static readonly Setting Id = Text("id", "COL", "Column of ids [id or name; else the row's number]");

    public static readonly Setting Weight = Text(
        "weight",
        "COL|none",
        "What distance is multiplied by [weight, demand, population, pop or volume]"
    );

    public static readonly Setting Load = Text(
        "load",
        "COL|none",
        "What a point adds to its site's load; none counts points [the weight]"
    );

    public static readonly Setting Join = File(
        "join",
        "FILE",
        "Add another table's columns to the demand, summing numbers over the rows that match"
    );

    public static readonly Setting JoinOn = Text(
        "join-on",
        "COL[=COL]",
        "The demand's column of keys, and the joined table's [the only one that both have]"
    );

    public static readonly Setting Spread = Number(
        "spread",
        "D",
        "Spread each polygon's weight over a grid of this spacing inside it"
    );

    public static readonly Setting Weighting = Text(
        "weighting",
        "NAME",
        "linear, uniform, sqrt, log, square or power:E [linear]"
    );

    public static readonly Setting MinWeight = Number(
        "min-weight",
        "N",
        "Lighter points are assigned but do not count"
    );

    // How files are read.

    public static readonly Setting Column = Repeatable(
        "column",
        "[INPUT.]ROLE=COL",
        "A column's role in the demand or another input, as in candidates.cost=Rent; =none switches one off. Roles: "
            + "id, lat, lon, x, y, location, postcode, town, region, country, weight, load, cost, capacity, min-load"
    );

    public static readonly Setting Where = Repeatable(
        "where",
        "[INPUT.]COL=A,B",
        "Read only the rows with one of these values, or with != the others, as in existing.open=yes"
    );

    public static readonly Setting Country = Text(
        "country",
        "CODE",
        "The country of rows that are placed by postcode or town and name none"
    );

    public static readonly Setting Gazetteer = File(
        "gazetteer",
        "FILE",
        "More places to look up: a GeoNames dump, or a table with a key and coordinates"
    );

    public static readonly Setting Format = Text(
        "format",
        "NAME",
        $"Overrides the extension: {string.Join(", ", [.. TableFormats.Names, .. OrLibrary.Names])}"
    );

    public static readonly Setting Sheet = Text(
        "sheet",
        "NAME",
        "The demand's sheet [the one with coordinates]. For any input: FILE#NAME"
    );

    public static readonly Setting Layer = Text(
        "layer",
        "NAME",
        "The demand's layer in a GeoPackage or a zip file. For any input: FILE#NAME"
    );

    public static readonly Setting Crs = Repeatable(
        "crs",
        "[INPUT=]CODE",
        "The coordinate system of the demand or another input, such as EPSG:26986; none for plain x and y [the file's]"
    );

    public static readonly Setting PolygonPoint = Text(
        "polygon-point",
        "NAME",
        "What stands for a polygon: centroid, box (its centre) or inside [centroid]"
    );

    public static readonly Setting AxisOrder = Text(
        "axis-order",
        "NAME",
        "Of two coordinates in one cell: lat-lon, lon-lat or x-y [by the header; else lat-lon]"
    );

    public static readonly Setting Radians = Flag("radians", "Latitude and longitude are in radians");

    public static readonly Setting Decimal = Text(
        "decimal",
        "point|comma",
        "The decimal mark [detected for each column]"
    );

    public static readonly Setting Encoding = Text(
        "encoding",
        "NAME",
        "The encoding of text files [UTF-8, UTF-16 or Windows-1252]"
    );

    public static readonly Setting SkipInvalid = Flag("skip-invalid", "Drop unreadable rows, with a warning");

    // How distance is measured.

    public static readonly Setting Distance = Text(
        "distance",
        "NAME",
        "great-circle, euclidean, squared or manhattan [by the coordinates]"
    );

    public static readonly Setting Units = Text("units", "km|mi|m", "Unit of geographic distances [km]");

    public static readonly Setting Circuity = Number("circuity", "F", "Multiply distances, to allow for detours");

    public static readonly Setting Round = Text(
        "round",
        "floor|nearest",
        "Round distances to whole numbers, as benchmark papers do"
    );

    public static readonly Setting Matrix = File(
        "matrix",
        "FILE",
        "Distances from a table: a row per point and a column per site, or the other way round"
    );

    public static readonly Setting MatrixColumns = Text(
        "matrix-columns",
        "DEMAND,SITE,COST",
        "The columns of a matrix that has one row per pair"
    );

    public static readonly Setting MatrixRows = Text(
        "matrix-rows",
        "demand|sites",
        "What the rows of a wide matrix are [by the ids; else demand]"
    );

    public static readonly Setting MatrixIds = Text(
        "matrix-ids",
        "NAME",
        "Which ids a wide matrix has: both, sites, demand or none. The others are numbered from 1 [both]"
    );

    public static readonly Setting Network = File(
        "network",
        "FILE",
        "Distances along OpenStreetMap roads, or an edge list with from, to, length and perhaps oneway"
    );

    public static readonly Setting Travel = Text(
        "travel",
        "NAME",
        "On OpenStreetMap: minutes by drive, bike or walk, or the distance driven [drive]"
    );

    public static readonly Setting Direction = Text(
        "direction",
        "to-site|from-site",
        "Which way the network is travelled [to-site]"
    );

    public static readonly Setting Spacing = Number(
        "spacing",
        "D",
        "Add a candidate every D along each edge of the network"
    );

    // The effort of the search.

    public static readonly Setting TimeLimit = Number(
        "time-limit",
        "SECONDS",
        "Improve until proven optimal or this time is up, reading included"
    );

    public static readonly Setting Gap = Number("gap", "G", "Go on until the proven gap is at most G (0.001 is 0.1%)");

    public static readonly Setting NoBound = Flag("no-bound", "The plan only, without a proof");

    public static readonly Setting Start = File("start", "FILE", "Begin from these sites: a table or a saved plan");

    public static readonly Setting Method = Text(
        "method",
        "NAME",
        $"auto, {string.Join(", ", MethodChain.Names)}; a+b starts b from a's plan [auto]"
    );

    public static readonly Setting Restarts = Number(
        "restarts",
        "N",
        "Run the method so many times and keep the best [1]"
    );

    public static readonly Setting Seed = Number("seed", "N", "Seeds every random choice [1]");

    public static readonly Setting Threads = Number("threads", "N", "The maximum number of threads [all processors]");

    // What is reported with a plan.

    public static readonly Setting Baseline = File(
        "baseline",
        "FILE",
        "Today's sites: report what the plan saves, and who is better or worse off"
    );

    public static readonly Setting Silhouette = Flag(
        "silhouette",
        "Also report how well the clusters stand apart: for each point, each site and the plan"
    );

    // Sweeps.

    public static readonly Setting Holdout = Number(
        "holdout",
        "SHARE",
        "Keep this share of the points out of each solve, and score the plan on them"
    );

    public static readonly Setting Results = Text(
        "results",
        "DIR",
        "Save each finished scenario in this folder, and skip those already there"
    );

    public static readonly Setting Shard = Text("shard", "I/N", "Do only every Nth scenario, from the Ith");

    /// <summary>The settings that say what the problem is, under the help's headings.</summary>
    public static readonly (string Heading, Setting[] Settings)[] ProblemGroups =
    [
        ("Sites", [Count, Add, Candidates, Existing, SiteCost, UnitCost, UnitCostExponent, DistanceCost]),
        ("Limits", [Capacity, MinLoad, Split, MaxDistance, Forbidden, Within]),
        ("Objective", [Objective, K, Share, Radius, MeanDistance, Weighted, Blend, Separation, Aversion]),
        (
            "Demand",
            [Lat, Lon, X, Y, Coordinates, Location, Id, Weight, Load, Join, JoinOn, Spread, Weighting, MinWeight]
        ),
        (
            "Reading",
            [
                Column,
                Where,
                Country,
                Gazetteer,
                Format,
                Sheet,
                Layer,
                Crs,
                PolygonPoint,
                AxisOrder,
                Radians,
                Decimal,
                Encoding,
                SkipInvalid,
            ]
        ),
        (
            "Distance",
            [
                Distance,
                Units,
                Circuity,
                Round,
                Matrix,
                MatrixColumns,
                MatrixRows,
                MatrixIds,
                Network,
                Travel,
                Direction,
                Spacing,
            ]
        ),
    ];

    /// <summary>The settings that say how the problem is searched, and for how long.</summary>
    public static readonly Setting[] Effort = [TimeLimit, Gap, NoBound, Start, Method, Restarts, Seed, Threads];

    /// <summary>What <c>verify</c> needs to rebuild the problem.</summary>
    public static IEnumerable<Setting> Problem => ProblemGroups.SelectMany(group => group.Settings).Prepend(Demand);

    /// <summary>Every setting that has a bearing on a result.</summary>
    public static IEnumerable<Setting> All => [.. Problem, Sites, .. Effort, Baseline, Silhouette, Holdout];

    private static Setting Text(string name, string placeholder, string help) =>
        new(name, SettingKind.Text, placeholder, help);

    private static Setting Repeatable(string name, string placeholder, string help) =>
        Text(name, placeholder, $"Repeatable. {help}") with
        {
            IsRepeatable = true,
        };

    private static Setting Number(string name, string placeholder, string help) =>
        new(name, SettingKind.Number, placeholder, help);

    private static Setting File(string name, string placeholder, string help) =>
        new(name, SettingKind.File, placeholder, help);

    private static Setting Flag(string name, string help) => new(name, SettingKind.Flag, Placeholder: "", help);
}
