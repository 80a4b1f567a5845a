using Varignon.Evaluation;
using Varignon.Running;
using Varignon.Search;
using Varignon.Solving;

namespace Varignon.Classic;

/// <summary>
/// Runs a chain of the published methods that choose from a list. The start depends only on the seed, so methods can be
/// compared from the same sites. Sites are numbers of the table, whose order is the user's and breaks all ties.
/// </summary>
internal static class ListedMethods
{
    public static MethodResult Run(ListedSetup setup, string[] chain, SolveOptions options, Effort effort)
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
            merges || setup.Problem.Count is not null,
            $"--method {chain[0]} needs the number of sites; give -p, or use auto or bi-partial."
        );
        var rng = new Rng(options.Seed);
        int[] given = setup.Start(options.Start, effort);
        Reachability.Cover(
            Search.Loaded.ListedGround.Of(setup.Instance, setup.Table),
            setup.Problem.Count ?? int.MaxValue,
            effort
        );

        (MethodResult? best, double bestCost) = (null, double.PositiveInfinity);
        for (int run = 0; run < (options.Restarts ?? 1) && (run == 0 || !effort.Stopped); run++)
        {
            options.Progress?.Report(new SolveProgress(options.Method, best is null ? null : bestCost, null));
            (int[] sites, int[] iterations, Merger[] mergers) = RunChain(
                setup,
                chain,
                merges ? [] : RandomStart(setup, run == 0 ? given : [], rng),
                effort
            );
            if (Cost(setup, sites, effort) is var cost && cost < bestCost)
                (best, bestCost) = (
                    new(FixedSites.Assign(setup.Instance, setup.Choose(sites), effort), iterations, mergers),
                    cost
                );
        }

        return best
            ?? throw new NoPlanFoundException(
                $"--method {options.Method} left a point that reaches no site; try --restarts, or --method auto."
            );
    }

    /// <summary>The objective with these new sites; infinite if a point reaches none.</summary>
    public static double Cost(ListedSetup setup, int[] sites, Effort effort) =>
        setup.Table.Space.Nearest(setup.Choose(sites).Open, effort).Nearest.Contains(-1)
            ? double.PositiveInfinity
            : Evaluator
                .Price(setup.Instance, FixedSites.Assign(setup.Instance, setup.Choose(sites), effort), effort)
                .Objective;

    private static int[] RandomStart(ListedSetup setup, int[] given, Rng rng)
    {
        int[] others = [.. Enumerable.Range(setup.Table.Existing, setup.Problem.Candidates).Except(given)];
        return
        [
            .. given
                .Concat(
                    Arrays.Pick(others, Starts.Uniform(others.Length, setup.Problem.Count!.Value - given.Length, rng))
                )
                .Order(),
        ];
    }

    private static (int[] Sites, int[] Iterations, Merger[] Mergers) RunChain(
        ListedSetup setup,
        string[] chain,
        int[] sites,
        Effort effort
    )
    {
        var iterations = new int[chain.Length];
        Merger[] mergers = [];
        for (int link = 0; link < chain.Length; link++)
        {
            (sites, iterations[link]) = chain[link] switch
            {
                "maranzana" => Maranzana.Run(setup, sites, effort),
                "discrete-lloyd" => DiscreteLloyd.Run(setup, sites, effort),
                "teitz-bart" => Interchange.TeitzBart(setup, sites, effort),
                "whitaker" => Interchange.Whitaker(setup, sites, effort),
                "hansen" => Interchange.Hansen(setup, sites, effort),
                _ => BiPartial.Run(setup, hybrid: chain[link] == "bi-partial-lloyd", out mergers, effort),
            };
        }

        return (sites, iterations, mergers);
    }
}
