using Varignon.Algorithms;
using Varignon.Algorithms.Discrete;
using Varignon.Modeling;
using Varignon.Objectives;
using Varignon.Runtime;

namespace Varignon.Published;

/// <summary>What a published method found.</summary>
/// <param name="Solution">Its solution, as it stands.</param>
/// <param name="Iterations">Those of each link of its chain, in the run that won.</param>
internal sealed record MethodResult(Solution Solution, int[] Iterations)
{
    /// <summary>The table of a bi-partial link.</summary>
    public Merger[] Mergers { get; init; } = [];

    public Phrase[] Warnings { get; init; } = [];
}

/// <summary>
/// Published methods by name, such as <c>a+b</c>, where each starts from the solution of the one before.
/// </summary>
internal sealed class MethodChain
{
    public const string Default = "auto";

    private static readonly string[] Continuous =
    [
        "compass",
        "lloyd",
        "flow-median",
        "swarm",
        "swarm-filter",
        "k-centra",
    ];

    private static readonly string[] Discrete =
    [
        "maranzana",
        "discrete-lloyd",
        "teitz-bart",
        "whitaker",
        "hansen",
        "bi-partial",
        "bi-partial-lloyd",
    ];

    private MethodChain(string[] links) => Links = links;

    public static IEnumerable<string> Names => Continuous.Concat(Discrete);

    /// <summary>The setting that asks for the default method.</summary>
    public static PropertyValue Auto => Mention(Default);

    public string[] Links { get; }

    public string Name => string.Join('+', Links);

    public static PropertyValue Mention(string method) => Property.Method.SetTo(method);

    /// <summary>Null for the default method.</summary>
    /// <exception cref="InvalidInputException">A name is unknown, or its method does not suit the domain.</exception>
    public static MethodChain? Parse(string? text, bool isDiscrete)
    {
        string[] links = (text ?? Default).ToLowerInvariant().Split('+', StringSplitOptions.TrimEntries);
        if (links is [Default])
            return null;
        foreach (string link in links)
            Check(link, isDiscrete);
        return new MethodChain(links);
    }

    public MethodResult Run(LocationModel model, IObjective objective, RunSettings settings, SearchContext context)
    {
        if (Links.Contains("k-centra"))
            return KCentra.Run(model, objective, this, settings, context);
        Require.That(
            objective is Median,
            ErrorCode.ConflictingSettings,
            $"{Mention(Links[0])} is for {Property.Objective.SetTo(Objective.Median)}; use {Default}."
        );
        return model.Sites.Match(
            discrete => new DiscreteMethods(new DiscreteSetup(model, discrete, context), this, context).Run(settings),
            continuous => new ContinuousMethods(model, continuous, this, context).Run(settings)
        );
    }

    /// <summary>The cheapest result of as many runs as the settings ask for; null if none has a finite cost.</summary>
    /// <param name="settings">Gives the number of runs, and is told of their progress.</param>
    /// <param name="run">One run. It is told whether it is the first, which alone begins from the user's start.</param>
    /// <param name="context">Ends the restarts.</param>
    public MethodResult? BestOfRestarts(
        RunSettings settings,
        Func<bool, (MethodResult? Result, double Cost)> run,
        SearchContext context
    )
    {
        var best = new Incumbent<MethodResult>();
        for (int restart = 0; restart < (settings.Restarts ?? 1) && (restart == 0 || !context.Stopped); restart++)
        {
            settings.Progress?.Invoke(
                new RunProgress(Name, best.Best is null ? null : best.Value, Bound: null, Facilities: null)
            );
            (MethodResult? result, double cost) = run(restart == 0);
            if (result is not null)
                best.Offer(result, cost);
        }

        return best.Best;
    }

    private static void Check(string link, bool isDiscrete)
    {
        Require.That(
            link != Default,
            ErrorCode.InvalidValue,
            $"{Auto} cannot be part of a chain; to start it from another method's plan, save that plan and use "
                + $"{Property.Start}."
        );
        Require.That(
            Names.Contains(link),
            ErrorCode.InvalidValue,
            $"{Property.Method} '{link}' is unknown; use {Default}, {string.Join(", ", Names)}, or a chain such as "
                + $"discrete-lloyd+hansen."
        );
        Require.That(
            !isDiscrete || Discrete.Contains(link),
            ErrorCode.ConflictingSettings,
            $"{Mention(link)} places sites anywhere, so it cannot go with {Property.Candidates}, {Property.Matrix} or "
                + $"{Property.Network}; use {Default} or {string.Join(", ", Discrete)}."
        );
        Require.Given(
            isDiscrete || Continuous.Contains(link),
            Property.Candidates,
            $"{Mention(link)} chooses sites from a list; add {Property.Candidates}, such as "
                + $"{Property.Candidates.SetTo(Keyword.Demand)}."
        );
    }
}
