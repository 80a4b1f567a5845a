using Varignon.IO.Formats;
using Varignon.IO.Geography;

namespace Varignon.IO.Requests;

/// <summary>A request whose files have been read: the problem, and a record of where it came from.</summary>
internal sealed class LoadedRequest
{
    /// <summary>About three years, which is beyond any run and well within the range of a TimeSpan.</summary>
    private const double MaxTimeLimitSeconds = 1e8;

    /// <summary>The settings that only make sense for a table of demand points.</summary>
    private static readonly Setting[] DemandTableSettings =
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

    /// <summary>The settings that need a file of demand points.</summary>
    private static readonly Setting[] DemandFileSettings = [.. DemandTableSettings, Settings.Format];

    /// <summary>The settings for what a benchmark file brings itself: its points and its distances.</summary>
    private static readonly Setting[] NotForBenchmarks =
    [
        .. DemandTableSettings,
        Settings.Id,
        Settings.Matrix,
        Settings.MatrixColumns,
        Settings.Network,
        Settings.Travel,
    ];

    private readonly Func<Setting, string, InputFile> _open;
    private readonly ReadContext _context;

    /// <summary>What the files hold, without the settings that a sweep may vary.</summary>
    private readonly Problem _fromFiles;

    /// <summary>Reads the problem.</summary>
    /// <param name="request">What the user asked for.</param>
    /// <param name="open">Gets the file that a setting names by a path.</param>
    /// <param name="keepsTables">Whether tables stay in memory, so that outputs can carry their other columns.</param>
    public LoadedRequest(Request request, Func<Setting, string, InputFile> open, bool keepsTables = false)
    {
        Request = request;
        _open = open;
        ReadOptions options = RequestParser.ReadOptionsOf(request) with { OnWarning = Warnings.Add };
        _context = new ReadContext(options) { KeepsTables = keepsTables };
        _fromFiles = ReadFiles();
        Problem = Under(request);
        Require.That(
            !request.Has(Settings.Silhouette) || Problem is { Matrix: null, Network: null },
            ErrorCode.ConflictingSettings,
            $"{Settings.Silhouette} needs distances between points, "
                + $"so it cannot go with {Settings.Matrix} or {Settings.Network}."
        );
    }

    public Request Request { get; }

    public Problem Problem { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>The folder that the request's paths are relative to.</summary>
    public string Directory { get; init; } = Environment.CurrentDirectory;

    /// <summary>The plan's silhouette. <see cref="Complete"/> sets it, if the request asks for it.</summary>
    public Silhouette? Silhouette { get; private set; }

    /// <summary>The plan against the baseline. <see cref="Complete"/> sets it, if there is a baseline.</summary>
    public Comparison? Comparison { get; private set; }

    /// <summary>Lines for the summary, which say how the files were read.</summary>
    public IReadOnlyList<string> Notes => _context.Notes;

    /// <summary>The files that have been read so far, in that order.</summary>
    public List<RecordedInput> Inputs { get; } = [];

    private bool CandidatesAreDemand => Request[Settings.Candidates] == "demand";

    /// <summary>The problem that the same files make under the settings of another request.</summary>
    public Problem Under(Request request)
    {
        Problem problem = RequestParser.Apply(request, _fromFiles);
        return problem with
        {
            Candidates = Overruled(problem.Candidates, request, areCandidates: true),
            Existing = Overruled(problem.Existing, request, areCandidates: false),
        };
    }

    /// <summary>Reads the sites that a setting names; null if it is not given.</summary>
    public SiteList? Sites(Setting setting) => ReadSites(setting, Problem);

    /// <summary>Evaluates the sites of <c>--sites</c>.</summary>
    public Plan Evaluate(CancellationToken cancellation = default)
    {
        SiteList? sites = Sites(Settings.Sites);
        Require.That(
            sites is not null,
            ErrorCode.MissingSetting,
            $"Name the sites to evaluate with {Settings.Sites} FILE."
        );
        return Solver.Evaluate(Problem, sites, Property.Sites, OptionVocabulary.Instance, cancellation);
    }

    /// <summary>
    /// Works out what the request asks to have reported with its plan. The caller reads the
    /// <paramref name="baseline"/> before it solves, so that a bad file does not waste a solve.
    /// </summary>
    public void Complete(Plan plan, SiteList? baseline)
    {
        Silhouette = Request.Has(Settings.Silhouette) ? new Silhouette(plan) : null;
        try
        {
            Comparison = baseline is null ? null : new Comparison(plan, baseline);
        }
        catch (VarignonException refusal) when (refusal is not InvalidInputException)
        {
            string reason = Failures.MessageOf(refusal);
            Warnings.Add($"There is no comparison, as the sites of --baseline cannot serve the demand. {reason}");
        }
    }

    /// <summary>The effort that is asked for. The time limit is reduced by the time <paramref name="spent"/>.</summary>
    public SolveOptions Options(Func<TimeSpan> spent)
    {
        double? seconds = Request.Number(Settings.TimeLimit);
        Require.That(
            seconds is null or (> 0 and <= MaxTimeLimitSeconds),
            ErrorCode.InvalidValue,
            $"{Settings.TimeLimit} is {seconds}; give a number of seconds above 0 and at most 1e8."
        );

        // The start is read first, because reading counts against the limit.
        SiteList? start = Sites(Settings.Start);
        TimeSpan? timeLeft = null;
        if (seconds is { } limit)
            timeLeft = TimeSpan.FromSeconds(Math.Max(0, limit - spent().TotalSeconds));

        return new SolveOptions
        {
            Vocabulary = OptionVocabulary.Instance,
            Start = start,
            TimeLimit = timeLeft,
            Gap = Request.Number(Settings.Gap),
            NoBound = Request.Has(Settings.NoBound),
            Method = Request[Settings.Method] ?? "auto",
            Restarts = Request.Whole(Settings.Restarts),
            Seed = Request.Long(Settings.Seed) ?? 1,
            Threads = Request.Whole(Settings.Threads),
        };
    }

    /// <summary>Reads the files of the problem. A plan file lists its inputs in this order.</summary>
    private Problem ReadFiles()
    {
        Problem problem;
        SiteList? demandAsSites = null;
        string? format = Request[Settings.Format]?.ToLowerInvariant();
        if (format is not null && OrLibrary.Names.Contains(format))
            problem = ReadBenchmark(format);
        else
            (problem, demandAsSites) = ReadDemandAndDistances();

        SiteList? candidates = CandidatesAreDemand
            ? demandAsSites ?? SiteList.Of(problem.Demand)
            : ReadSites(Settings.Candidates, problem) ?? problem.Candidates;
        return problem with
        {
            Candidates = candidates,
            Existing = ReadSites(Settings.Existing, problem),
            Forbidden = ReadArea(Settings.Forbidden),
            Within = ReadArea(Settings.Within),
        };
    }

    /// <summary>Reads a benchmark file, which holds the demand, the distances and the sites in one.</summary>
    private Problem ReadBenchmark(string format)
    {
        Require.That(
            Request.Has(Settings.Demand),
            ErrorCode.MissingSetting,
            $"Name the file that {Settings.Format} {format} is for."
        );
        if (Array.Find(NotForBenchmarks, Request.Has) is { } conflict)
        {
            throw new InvalidInputException(
                ErrorCode.ConflictingSettings,
                $"{conflict} cannot go with {Settings.Format} {format}, "
                    + $"which brings its own points and distances; leave it out."
            );
        }

        Problem problem = Read(Settings.Demand, file => OrLibrary.Read(file, format, _context));
        IReadOnlyList<double> capacities = problem.Candidates?.Capacities ?? [];
        Require.That(
            Request.Has(Settings.Capacity) || !capacities.Any(double.IsNaN),
            ErrorCode.MissingSetting,
            $"{Request[Settings.Demand]} leaves its capacities open; "
                + $"give {Settings.Capacity} N, or {Settings.Capacity} none."
        );
        return problem;
    }

    /// <summary>Also returns the demand's rows as sites, if they are the candidates and come from a file.</summary>
    private (Problem Problem, SiteList? DemandAsSites) ReadDemandAndDistances()
    {
        CostMatrix? matrix = ReadMatrix();
        Network? network = ReadNetwork();
        IReadOnlyList<string>? knownIds = matrix?.PointIds ?? network?.NodeIds;

        Demand demand;
        SiteList? demandAsSites = null;
        if (Request.Has(Settings.Demand))
        {
            bool needsPlaces = knownIds is null || network?.Roads is not null;
            (demand, demandAsSites) = Read(Settings.Demand, file =>
                DemandFile.Read(file, _context, needsPlaces, asSites: CandidatesAreDemand)
            );
        }
        else
        {
            demand = ImpliedDemand(knownIds, network);
        }

        if (demand.Places is { IsGeographic: true })
            _context.Frame ??= MapFrame.Wgs84;
        return (new Problem(demand) { Matrix = matrix, Network = network }, demandAsSites);
    }

    /// <summary>Without a file of demand, each row of the matrix or node of the network is a point.</summary>
    private Demand ImpliedDemand(IReadOnlyList<string>? ids, Network? network)
    {
        Require.That(
            ids is not null,
            ErrorCode.MissingSetting,
            "Name the file of demand points, as in: varignon solve towns.csv -p 10"
        );
        if (Array.Find(DemandFileSettings, Request.Has) is { } unused)
        {
            throw new InvalidInputException(
                ErrorCode.ConflictingSettings,
                $"{unused} describes the file of demand points, but none is named."
            );
        }

        return new Demand(network?.Roads?.Junctions.Places, ids: ids);
    }

    private CostMatrix? ReadMatrix()
    {
        if (Request.Has(Settings.Matrix))
            return Read(Settings.Matrix, file => MatrixFile.Read(file, Request.List(Settings.MatrixColumns), _context));

        Require.That(
            !Request.Has(Settings.MatrixColumns),
            ErrorCode.MissingSetting,
            $"{Settings.MatrixColumns} needs a {Settings.Matrix}."
        );
        return null;
    }

    private Network? ReadNetwork()
    {
        Travel? travel = RequestParser.TravelOf(Request);
        if (Request.Has(Settings.Network))
            return Read(Settings.Network, file => NetworkFile.Read(file, travel, _context));

        Require.That(
            travel is null,
            ErrorCode.MissingSetting,
            $"{Settings.Travel} needs OpenStreetMap roads as {Settings.Network}."
        );
        return null;
    }

    private SiteList? ReadSites(Setting setting, Problem problem)
    {
        if (!Request.Has(setting))
            return null;

        // A matrix, an edge list or a list of candidates can tell where a site is from its id.
        bool needsPlaces = problem is { Matrix: null, Network: null or { Roads: not null }, Candidates: null };
        return Read(setting, file => SiteFile.Read(file, format: null, _context, problem.Demand, needsPlaces));
    }

    private Area? ReadArea(Setting setting) =>
        Request.Has(setting) ? Read(setting, file => AreaFile.Read(file, format: null, _context)) : null;

    /// <summary>
    /// A copy of the sites without the values that the options overrule. A site's own value wins over an option,
    /// unless every candidate has one: the option could then mean nothing but to replace them.
    /// </summary>
    private SiteList? Overruled(SiteList? sites, Request request, bool areCandidates)
    {
        if (sites is null)
            return null;

        var kept = new SiteList(
            sites.Places,
            sites.Ids,
            KeptValues(sites.Costs, Settings.SiteCost),
            KeptValues(sites.Capacities, Settings.Capacity),
            KeptValues(sites.MinLoads, Settings.MinLoad)
        );
        Origin.Share(sites, kept);
        return kept;

        IReadOnlyList<double>? KeptValues(IReadOnlyList<double>? values, Setting setting)
        {
            if (values is null || request.IsNone(setting))
                return null;

            bool isReplaced = areCandidates && request.Has(setting) && !values.Any(double.IsNaN);
            if (!isReplaced)
                return values;

            WarnOnce($"{setting.Flag} replaces the value that every candidate has in its file.");
            return null;
        }
    }

    /// <summary>The scenarios of a sweep would each give the same warning.</summary>
    private void WarnOnce(string warning)
    {
        if (!Warnings.Contains(warning))
            Warnings.Add(warning);
    }

    /// <summary>Gets the file that a setting names, records it among the inputs, and reads it.</summary>
    private T Read<T>(Setting setting, Func<InputFile, T> read)
    {
        string path = Request[setting]!;
        Require.That(
            path != InputFile.StandardInput || Inputs.TrueForAll(input => input.Path != path),
            ErrorCode.ConflictingSettings,
            "Only one input can come from standard input; name a file for the others."
        );
        InputFile file = _open(setting, path);
        Inputs.Add(new RecordedInput(setting, path, file.Part, Task.Run(file.Sha256)));
        try
        {
            return read(file);
        }
        catch (InvalidInputException refusal)
        {
            Failures.NoteInput(refusal, setting);
            throw;
        }
    }
}
