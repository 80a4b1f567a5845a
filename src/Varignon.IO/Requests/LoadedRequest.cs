namespace Varignon.IO.Requests;

/// <summary>A request whose files have been read: the problem, and a record of where it came from.</summary>
internal sealed class LoadedRequest
{
    /// <summary>About three years, which is beyond any run and well within the range of a TimeSpan.</summary>
    private const double MaxTimeLimitSeconds = 1e8;

    private readonly RequestFiles _files;
    private readonly ProblemReader _reader;

    /// <summary>What the files hold, without the settings that a sweep may vary.</summary>
    private readonly Problem _fromFiles;

    /// <summary>Reads the problem.</summary>
    /// <param name="request">What the user asked for.</param>
    /// <param name="open">Gets the file that a setting names by a path.</param>
    /// <param name="keepsTables">Whether tables stay in memory, so that outputs can carry their other columns.</param>
    /// <param name="rules">The rules that a saved plan records; null for those of this release.</param>
    public LoadedRequest(
        Request request,
        Func<Setting, string, InputFile> open,
        bool keepsTables = false,
        ReadingRules? rules = null
    )
    {
        Request = request;
        Reading = new SharedReading { KeepsTables = keepsTables, Rules = rules ?? ReadingRules.Current() };
        _files = new RequestFiles(request, open, Reading, Warnings.Add);
        _reader = new ProblemReader(_files);
        _fromFiles = _reader.Read();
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

    /// <summary>How the files were read.</summary>
    public SharedReading Reading { get; }

    /// <inheritdoc cref="SharedReading.Notes"/>
    public IReadOnlyList<string> Notes => Reading.Notes;

    /// <inheritdoc cref="RequestFiles.Inputs"/>
    public List<RecordedInput> Inputs => _files.Inputs;

    /// <summary>The problem that the same files make under the settings of another request.</summary>
    public Problem Under(Request request)
    {
        Problem problem = RequestParser.Apply(request, _fromFiles).WithTotalCount();
        return problem with
        {
            Candidates = Overruled(problem.Candidates, request, areCandidates: true),
            Existing = Overruled(problem.Existing, request, areCandidates: false),
        };
    }

    /// <summary>Reads the sites that a setting names; null if it is not given.</summary>
    public SiteList? Sites(Setting setting) => _reader.ReadSites(setting, Problem);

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

    /// <summary>
    /// A copy of the sites without the values that the options overrule. A site's own value wins over an option,
    /// unless every candidate has one: the option could then mean nothing but to replace them.
    /// </summary>
    private SiteList? Overruled(SiteList? sites, Request request, bool areCandidates)
    {
        if (sites is null)
            return null;

        return new SiteList(
            sites.Places,
            sites.Ids,
            KeptValues(sites.Costs, Settings.SiteCost),
            KeptValues(sites.Capacities, Settings.Capacity),
            KeptValues(sites.MinLoads, Settings.MinLoad)
        )
        {
            Provenance = sites.Provenance,
        };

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
}
