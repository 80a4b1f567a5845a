using Varignon.IO.Formats;

namespace Varignon.IO.Requests;

/// <summary>A request with its files read: the problem, and a record of where it came from.</summary>
internal sealed class LoadedRequest
{
    private static readonly Setting[] OfDemandTable =
    [
        Settings.X,
        Settings.Lat,
        Settings.Coordinates,
        Settings.Location,
        Settings.Weight,
        Settings.Load,
        Settings.Sheet,
        Settings.Layer,
        Settings.Crs,
        Settings.PolygonPoint,
        Settings.AxisOrder,
        Settings.Radians,
    ];

    private readonly Func<Setting, string, InputFile> _open;
    private readonly ReadContext _context;
    private readonly Problem _source;
    private SiteList? _demandAsSites;

    /// <summary>Reads the problem. <paramref name="open"/> gets each file that a setting names.</summary>
    public LoadedRequest(Request request, Func<Setting, string, InputFile> open, bool keepsTables = false)
    {
        (Request, _open) = (request, open);
        _context = new ReadContext(ReadOptionsOf(request) with { OnWarning = Warnings.Add })
        {
            KeepsTables = keepsTables,
        };
        Problem source =
            request[Settings.Format]?.ToLowerInvariant() is { } format && OrLibrary.Names.Contains(format)
                ? ReadWhole(format)
                : ReadParts();
        Problem = source;
        _source = source with
        {
            Candidates =
                request[Settings.Candidates] == "demand"
                    ? _demandAsSites ?? SiteList.Of(source.Demand)
                    : Sites(Settings.Candidates) ?? source.Candidates,
            Existing = Sites(Settings.Existing),
            Forbidden = request.Has(Settings.Forbidden)
                ? AreaFile.Read(Open(Settings.Forbidden), null, _context)
                : null,
            Within = request.Has(Settings.Within) ? AreaFile.Read(Open(Settings.Within), null, _context) : null,
        };
        Problem = Under(request);
        Require.That(
            !request.Has(Settings.Silhouette) || Problem is { Matrix: null, Network: null },
            "--silhouette needs distances between points, so it cannot go with --matrix or --network."
        );
    }

    public Request Request { get; }

    public Problem Problem { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>The folder that the request's paths start from.</summary>
    public string Directory { get; init; } = Environment.CurrentDirectory;

    /// <summary>Null unless it was asked for, and until <see cref="Complete"/>.</summary>
    public Silhouette? Silhouette { get; private set; }

    /// <summary>Likewise.</summary>
    public Comparison? Comparison { get; private set; }

    public IReadOnlyList<string> Notes => _context.Notes;

    /// <summary>The files read so far. They are hashed in the background, and their bytes then let go.</summary>
    public List<(Setting Setting, string Path, string? Part, Task<string> Sha256)> Inputs { get; } = [];

    /// <summary>The same files under other settings.</summary>
    public Problem Under(Request request)
    {
        Problem problem = _source with
        {
            Count = request.Whole(Settings.Count) ?? _source.Count,
            Weighting = request[Settings.Weighting] is { } weighting ? Weighting.Parse(weighting) : default,
            MinWeight = request.Number(Settings.MinWeight) ?? 0,
            Distance = request.Choice(
                Settings.Distance,
                ("great-circle", DistanceKind.GreatCircle),
                ("euclidean", DistanceKind.Euclidean),
                ("squared", DistanceKind.Squared),
                ("manhattan", DistanceKind.Manhattan)
            ),
            Units = request.Choice(
                Settings.Units,
                ("km", LengthUnit.Kilometres),
                ("mi", LengthUnit.Miles),
                ("m", LengthUnit.Metres)
            ),
            Circuity = request.Number(Settings.Circuity) ?? 1,
            Round = request.Choice(Settings.Round, ("floor", Rounding.Floor), ("nearest", Rounding.Nearest))
                ?? _source.Round,
            Direction = request.Choice(
                Settings.Direction,
                ("to-site", Direction.ToSite),
                ("from-site", Direction.FromSite)
            ),
            Spacing = request.Number(Settings.Spacing),
            SiteCost = request.Number(Settings.SiteCost) ?? 0,
            UnitCost = request.Number(Settings.UnitCost) ?? 0,
            UnitCostExponent = request.Number(Settings.UnitCostExponent) ?? 1,
            DistanceCost = request.Number(Settings.DistanceCost) ?? 1,
            Capacity =
                request[Settings.Capacity] == "none" ? null : request.Number(Settings.Capacity) ?? _source.Capacity,
            MinLoad = request.Number(Settings.MinLoad) ?? 0,
            Objective = request.Choice(
                Settings.Objective,
                [.. Enum.GetValues<Objective>().Select(objective => (ObjectiveRules.Name(objective), objective))]
            ) ?? Objective.Median,
            K = request.Whole(Settings.K),
            Share = request.Number(Settings.Share),
            Radius = request.Number(Settings.Radius),
            MeanDistance = request.Number(Settings.MeanDistance),
            Weighted = request.Has(Settings.Weighted),
            Blend = request.Number(Settings.Blend),
            Separation = request.Number(Settings.Separation),
            Split = request.Has(Settings.Split),
            MaxDistance = request.Number(Settings.MaxDistance),
        };
        return problem with
        {
            Candidates = Overruled(problem.Candidates, request, whole: true),
            Existing = Overruled(problem.Existing, request, whole: false),
        };
    }

    public SiteList? Sites(Setting setting) =>
        Request.Has(setting)
            ? SiteFile.Read(
                Open(setting),
                null,
                _context,
                Problem.Demand,
                needsPlaces: Problem is { Matrix: null, Network: null or { Roads: not null }, Candidates: null }
            )
            : null;

    public Plan Evaluate() =>
        Solver.Evaluate(
            Problem,
            Sites(Settings.Sites) ?? throw new InvalidInputException("Name the sites to evaluate with --sites FILE.")
        );

    /// <summary>Works out what the request asks to have reported with its plan. <paramref name="baseline"/> is read before the solve, so that a bad file wastes none.</summary>
    public void Complete(Plan plan, SiteList? baseline)
    {
        Silhouette = Request.Has(Settings.Silhouette) ? new Silhouette(plan) : null;
        try
        {
            Comparison = baseline is null ? null : new Comparison(plan, baseline);
        }
        catch (VarignonException refusal) when (refusal is not InvalidInputException)
        {
            Warnings.Add(
                $"There is no comparison, as the sites of --baseline cannot serve the demand. {refusal.Message}"
            );
        }
    }

    /// <summary>The effort asked for, of which <paramref name="spent"/> has gone already.</summary>
    public SolveOptions Options(Func<TimeSpan> spent)
    {
        double? limit = Request.Number(Settings.TimeLimit);
        Require.That(
            limit is null or (> 0 and <= 1e8),
            $"--time-limit is {limit}; give a number of seconds above 0 and at most 1e8."
        );
        return new SolveOptions
        {
            Vocabulary = OptionVocabulary.Instance,
            Start = Sites(Settings.Start),
            TimeLimit = limit is null ? null : TimeSpan.FromSeconds(Math.Max(0, limit.Value - spent().TotalSeconds)),
            Gap = Request.Number(Settings.Gap),
            NoBound = Request.Has(Settings.NoBound),
            Method = Request[Settings.Method] ?? "auto",
            Restarts = Request.Whole(Settings.Restarts),
            Seed = Request.Long(Settings.Seed) ?? 1,
            Threads = Request.Whole(Settings.Threads),
        };
    }

    private static ReadOptions ReadOptionsOf(Request request)
    {
        Require.That(request.Has(Settings.X) == request.Has(Settings.Y), "--x and --y go together; give both.");
        Require.That(
            !request.Has(Settings.X) || !request.Has(Settings.Coordinates),
            "Give either --x and --y, or --coordinates, not both."
        );
        Require.That(
            !request.Has(Settings.Sheet) || !request.Has(Settings.Layer),
            "Give either --sheet or --layer, not both."
        );
        return new ReadOptions
        {
            Vocabulary = OptionVocabulary.Instance,
            Layer = request[Settings.Sheet] ?? request[Settings.Layer],
            Location = request[Settings.Location],
            AxisOrder = request.Choice(
                Settings.AxisOrder,
                ("lat-lon", AxisOrder.LatLon),
                ("lon-lat", AxisOrder.LonLat),
                ("x-y", AxisOrder.XY)
            ),
            Radians = request.Has(Settings.Radians),
            PolygonPoint = request.Choice(
                Settings.PolygonPoint,
                ("centroid", PolygonPoint.Centroid),
                ("box", PolygonPoint.Box),
                ("inside", PolygonPoint.Inside)
            ),
            Crs = request[Settings.Crs],
            Planar = request[Settings.Distance]?.ToLowerInvariant() is not (null or "great-circle"),
            Format = request[Settings.Format],
            Coordinates = request.Has(Settings.X)
                ? [request[Settings.X]!, request[Settings.Y]!]
                : request.List(Settings.Coordinates),
            Lat = request[Settings.Lat],
            Lon = request[Settings.Lon],
            Id = request[Settings.Id],
            Weight = request[Settings.Weight],
            Load = request[Settings.Load],
            DecimalComma = request.Choice(Settings.Decimal, ("point", false), ("comma", true)),
            Encoding = request[Settings.Encoding],
            SkipInvalid = request.Has(Settings.SkipInvalid),
        };
    }

    /// <summary>A benchmark file that holds demand, distances and sites in one.</summary>
    private Problem ReadWhole(string format)
    {
        Require.That(Request.Has(Settings.Demand), $"Name the file that --format {format} is for.");
        Setting[] tabular =
        [
            .. OfDemandTable,
            Settings.Id,
            Settings.Matrix,
            Settings.MatrixColumns,
            Settings.Network,
            Settings.Travel,
        ];
        if (Array.Find(tabular, Request.Has) is { } clash)
            throw new InvalidInputException(
                $"{clash.Flag} cannot go with --format {format}, which brings its own points and distances; leave it out."
            );
        Problem problem = OrLibrary.Read(Open(Settings.Demand), format, _context);
        Require.That(
            Request.Has(Settings.Capacity) || problem.Candidates?.Capacities?.Any(double.IsNaN) != true,
            $"{Request[Settings.Demand]} leaves its capacities open; give --capacity N, or --capacity none."
        );
        return problem;
    }

    private Problem ReadParts()
    {
        Require.That(
            Request.Has(Settings.Matrix) || !Request.Has(Settings.MatrixColumns),
            "--matrix-columns needs a --matrix."
        );
        CostMatrix? matrix = Request.Has(Settings.Matrix)
            ? MatrixFile.Read(Open(Settings.Matrix), Request.List(Settings.MatrixColumns), _context)
            : null;
        Travel? travel = Request.Choice(
            Settings.Travel,
            ("drive", Travel.Drive),
            ("distance", Travel.Distance),
            ("bike", Travel.Bike),
            ("walk", Travel.Walk)
        );
        Require.That(
            Request.Has(Settings.Network) || travel is null,
            "--travel needs OpenStreetMap roads as --network."
        );
        Network? network = Request.Has(Settings.Network)
            ? NetworkFile.Read(Open(Settings.Network), travel, _context)
            : null;
        IReadOnlyList<string>? ids = matrix?.PointIds ?? network?.NodeIds;
        Require.That(
            Request.Has(Settings.Demand) || ids is not null,
            "Name the file of demand points, as in: varignon solve towns.csv -p 10"
        );
        Setting[] columns = [.. OfDemandTable, Settings.Format];
        if (!Request.Has(Settings.Demand) && Array.Find(columns, Request.Has) is { } idle)
            throw new InvalidInputException($"{idle.Flag} describes the file of demand points, but none is named.");
        (Demand demand, _demandAsSites) = Request.Has(Settings.Demand)
            ? DemandFile.Read(
                Open(Settings.Demand),
                _context,
                needsPlaces: ids is null || network?.Roads is not null,
                asSites: Request[Settings.Candidates] == "demand"
            )
            : (new Demand(network?.Roads?.Junctions.Places, ids: ids), null);
        if (demand.Places is { IsGeographic: true })
            _context.Frame ??= Geography.MapFrame.Degrees;
        return new Problem(demand) { Matrix = matrix, Network = network };
    }

    /// <summary>A site's own value wins over an option, unless every candidate has one: the option could then mean nothing but to replace them.</summary>
    private SiteList? Overruled(SiteList? sites, Request request, bool whole)
    {
        if (sites is null)
            return null;
        double[]? Kept(double[]? values, Setting setting)
        {
            if (request[setting] == "none")
                return null;
            if (!whole || !request.Has(setting) || values?.Any(double.IsNaN) != false)
                return values;
            string warning = $"{setting.Flag} replaces the value that every candidate has in its file.";
            if (!Warnings.Contains(warning))
                Warnings.Add(warning);
            return null;
        }

        var kept = new SiteList(
            sites.Places,
            sites.Ids,
            Kept(sites.Costs, Settings.SiteCost),
            Kept(sites.Capacities, Settings.Capacity),
            Kept(sites.MinLoads, Settings.MinLoad)
        );
        Origin.Share(sites, kept);
        return kept;
    }

    private InputFile Open(Setting setting)
    {
        string path = Request[setting]!;
        Require.That(
            path != InputFile.StandardInput || Inputs.TrueForAll(input => input.Path != path),
            "Only one input can come from standard input; name a file for the others."
        );
        InputFile file = _open(setting, path);
        Inputs.Add((setting, path, file.Part, Task.Run(file.Sha256)));
        return file;
    }
}
