using Varignon.Algorithms;
using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.Continuous;
using Varignon.Algorithms.Covering;
using Varignon.Algorithms.Discrete;
using Varignon.Modeling;
using Varignon.Objectives;
using Varignon.Runtime;

namespace Varignon.Published;

/// <summary>
/// Runs a chain of the published methods that choose from a list. The start depends only on the seed, so methods can be
/// compared from the same sites. Sites are indices in the table, whose order is the user's and breaks all ties.
/// </summary>
internal sealed class DiscreteMethods(DiscreteSetup setup, MethodChain chain, SearchContext context)
{
    private readonly string _first = chain.Links[0];

    /// <summary>The objective with these new sites; infinite if a point reaches none.</summary>
    public static double Cost(DiscreteSetup setup, int[] sites, SearchContext context)
    {
        Solution solution = setup.Domain.ToSolution(sites);
        if (setup.Table.Space.Nearest(solution.Open, context).Nearest.Contains(-1))
            return double.PositiveInfinity;
        LocationModel anyCount = setup.Model with { Opening = OpeningRule.Free };
        Solution allocated = FixedSiteAllocation.Allocate(anyCount, solution, context);
        return Evaluator.Evaluate(anyCount, Median.Objective, allocated, context).Objective;
    }

    public MethodResult Run(RunSettings settings)
    {
        CheckApplies(settings);
        Reachability.Cover(setup.Model, context);
        int[] given = Array.ConvertAll(settings.Start ?? [], facility => facility.Site);
        var rng = new Rng(settings.Seed);
        return chain.BestOfRestarts(
            settings,
            isFirst => RunChain(Merges(_first) ? [] : FilledUp(isFirst ? given : [], rng)),
            context
        )
            ?? throw new NoPlanFoundException(
                ErrorCode.OutOfReach,
                $"{MethodChain.Mention(chain.Name)} left a point that reaches no site; try {Property.Restarts}, or "
                    + $"{MethodChain.Auto}."
            );
    }

    private static bool Merges(string link) => link is "bi-partial" or "bi-partial-lloyd";

    private void CheckApplies(RunSettings settings)
    {
        PropertyValue first = MethodChain.Mention(_first);
        Require.That(
            !setup.Model.HasLoadLimits,
            ErrorCode.ConflictingSettings,
            $"{first} knows no load limits; use auto, or flow-median with sites anywhere."
        );
        Require.That(
            !chain.Links.Skip(1).Any(Merges),
            ErrorCode.InvalidValue,
            $"{MethodChain.Mention("bi-partial")} starts from a site at every point, so it can only begin a chain."
        );
        Require.That(
            !Merges(_first) || settings is { Start: null, Restarts: null },
            ErrorCode.ConflictingSettings,
            $"{first} has no start to choose; leave out {Property.Start} and {Property.Restarts}."
        );
        Require.Given(
            Merges(_first) || setup.Model.Opening.Count is not null,
            Property.Count,
            $"{first} needs the number of sites; give {Property.AnyCount}, or use auto or bi-partial."
        );
    }

    private int[] FilledUp(int[] given, Rng rng)
    {
        int[] others = [.. setup.Table.Candidates().Except(given)];
        int[] drawn = ContinuousStarts.Uniform(others.Length, setup.Model.Opening.Count!.Value - given.Length, rng);
        return [.. given.Concat(Arrays.Pick(others, drawn)).Order()];
    }

    private (MethodResult? Result, double Cost) RunChain(int[] sites)
    {
        var iterations = new int[chain.Links.Length];
        Merger[] mergers = [];
        foreach ((int link, string name) in chain.Links.Index())
        {
            (sites, iterations[link]) = name switch
            {
                "maranzana" => Maranzana.Run(setup, sites, context),
                "discrete-lloyd" => DiscreteLloyd.Run(setup, sites, context),
                "teitz-bart" => Interchange.TeitzBart(setup, sites, context),
                "whitaker" => Interchange.Whitaker(setup, sites, context),
                "hansen" => Interchange.Hansen(setup, sites, context),
                _ => BiPartial.Run(setup, hybrid: name == "bi-partial-lloyd", out mergers, context),
            };
        }

        double cost = Cost(setup, sites, context);
        if (double.IsInfinity(cost))
            return (null, cost);
        Solution solution = FixedSiteAllocation.Allocate(setup.Model, setup.Domain.ToSolution(sites), context);
        return (new MethodResult(solution, iterations) { Mergers = mergers }, cost);
    }
}
