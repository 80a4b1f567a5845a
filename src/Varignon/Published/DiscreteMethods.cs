using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.Continuous;
using Varignon.Modeling;
using Varignon.Runtime;
using Varignon.Solving;

namespace Varignon.Published;

/// <summary>
/// Runs a chain of the published methods that choose from a list. The start depends only on the seed, so methods can be
/// compared from the same sites. Sites are numbers of the table, whose order is the user's and breaks all ties.
/// </summary>
internal static class DiscreteMethods
{
    public static MethodResult Run(DiscreteSetup setup, string[] chain, SolveOptions options, SearchContext context)
    {
        Require.That(
            !setup.Instance.Problem.HasLoadLimits,
            $"--method {chain[0]} knows no load limits; use auto, or flow-median with sites anywhere."
        );
        bool merges = chain[0].StartsWith("bi-partial", StringComparison.Ordinal);
        Require.That(
            !chain.Skip(1).Any(link => link.StartsWith("bi-partial", StringComparison.Ordinal)),
            "--method bi-partial starts from a site at every point, so it can only begin a chain."
        );
        Require.That(
            !merges || (options.Start is null && options.Restarts is null),
            $"--method {chain[0]} has no start to choose; leave out --start and --restarts."
        );
        Require.That(
            merges || setup.Uncapacitated.Count is not null,
            $"--method {chain[0]} needs the number of sites; give -p, or use auto or bi-partial."
        );
        var rng = new Rng(options.Seed);
        int[] given = setup.Start(options.Start, context);
        Reachability.Cover(
            DiscreteLevel.Of(setup.Instance, setup.Table),
            setup.Uncapacitated.Count ?? int.MaxValue,
            context
        );

        (MethodResult? best, double bestCost) = (null, double.PositiveInfinity);
        for (int run = 0; run < (options.Restarts ?? 1) && (run == 0 || !context.Stopped); run++)
        {
            options.Progress?.Report(new SolveProgress(options.Method, best is null ? null : bestCost, null));
            (int[] sites, int[] iterations, Merger[] mergers) = RunChain(
                setup,
                chain,
                merges ? [] : RandomStart(setup, run == 0 ? given : [], rng),
                context
            );
            if (Cost(setup, sites, context) is var cost && cost < bestCost)
                (best, bestCost) = (
                    new(FixedSites.Assign(setup.Instance, setup.Choose(sites), context), iterations, mergers),
                    cost
                );
        }

        return best
            ?? throw new NoPlanFoundException(
                $"--method {options.Method} left a point that reaches no site; try --restarts, or --method auto."
            );
    }

    /// <summary>The objective with these new sites; infinite if a point reaches none.</summary>
    public static double Cost(DiscreteSetup setup, int[] sites, SearchContext context) =>
        setup.Table.Space.Nearest(setup.Choose(sites).Open, context).Nearest.Contains(-1)
            ? double.PositiveInfinity
            : Evaluator
                .Price(setup.Instance, FixedSites.Assign(setup.Instance, setup.Choose(sites), context), context)
                .Objective;

    private static int[] RandomStart(DiscreteSetup setup, int[] given, Rng rng)
    {
        int[] others = [.. Enumerable.Range(setup.Table.Existing, setup.Uncapacitated.Candidates).Except(given)];
        return
        [
            .. given
                .Concat(
                    Arrays.Pick(
                        others,
                        ContinuousStarts.Uniform(others.Length, setup.Uncapacitated.Count!.Value - given.Length, rng)
                    )
                )
                .Order(),
        ];
    }

    private static (int[] Sites, int[] Iterations, Merger[] Mergers) RunChain(
        DiscreteSetup setup,
        string[] chain,
        int[] sites,
        SearchContext context
    )
    {
        var iterations = new int[chain.Length];
        Merger[] mergers = [];
        for (int link = 0; link < chain.Length; link++)
        {
            (sites, iterations[link]) = chain[link] switch
            {
                "maranzana" => Maranzana.Run(setup, sites, context),
                "discrete-lloyd" => DiscreteLloyd.Run(setup, sites, context),
                "teitz-bart" => Interchange.TeitzBart(setup, sites, context),
                "whitaker" => Interchange.Whitaker(setup, sites, context),
                "hansen" => Interchange.Hansen(setup, sites, context),
                _ => BiPartial.Run(setup, hybrid: chain[link] == "bi-partial-lloyd", out mergers, context),
            };
        }

        return (sites, iterations, mergers);
    }
}
