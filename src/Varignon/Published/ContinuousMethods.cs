using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.Continuous;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;
using Varignon.Solving;

namespace Varignon.Published;

/// <summary>Runs a chain of the published methods that place sites anywhere. Friedman and Killian's start from random demand points.</summary>
internal static class ContinuousMethods
{
    public static MethodResult Run(
        Instance instance,
        WeberModel problem,
        string[] chain,
        SolveOptions options,
        SearchContext context
    )
    {
        Require.That(problem.Count is not null, $"--method {chain[0]} needs the number of sites; give -p.");
        bool isPlain = !instance.Problem.HasLoadLimits && instance.Region is null && !instance.Ruler.IsLimited;
        string? plainLink = Array.Find(chain, link => link is "compass" or "lloyd");
        Require.That(
            isPlain || chain[^1] is not ("compass" or "lloyd"),
            $"--method {chain[^1]} knows no load limits, reach or forbidden areas; use auto, flow-median or swarm."
        );
        (PointSet points, int count) = (
            problem.Points,
            instance.Problem.HasLoadLimits
                ? instance.Problem.Count!.Value - instance.ExistingCount
                : problem.Count.Value
        );
        double[] given = options.Start is null ? [] : problem.Start(options.Start);
        if (isPlain && (count == 0 || count >= points.Count))
            return new(
                FixedSites.Assign(instance, problem.Choose(problem.OnPlaces(count), context), context),
                new int[chain.Length],
                []
            );
        Require.That(
            plainLink is null || (count > 0 && count <= points.Count),
            $"--method {plainLink} needs fewer sites than places; leave it out of the chain."
        );
        ContinuousLevel? ground = chain.All(link => link is "compass" or "lloyd") ? null : ContinuousLevel.Of(instance);
        if (ground is not null)
            new Impossibility(instance, null, count + instance.ExistingCount).CheckTotals();

        var rng = new Rng(options.Seed);
        (MethodResult? best, double bestCost) = (null, double.PositiveInfinity);
        for (int run = 0; run < (options.Restarts ?? 1) && (run == 0 || !context.Stopped); run++)
        {
            options.Progress?.Report(new SolveProgress(options.Method, best is null ? null : bestCost, null));
            double[] sites = run == 0 ? given : [];
            var iterations = new int[chain.Length];
            Layout? layout = null;
            foreach ((int link, string name) in chain.Index())
            {
                if (name is "compass" or "lloyd")
                {
                    sites =
                    [
                        .. sites,
                        .. PointSet.Gather(
                            points.Positions,
                            points.Dims,
                            ContinuousStarts.Uniform(points.Count, count - sites.Length / points.Dims, rng)
                        ),
                    ];
                    ((sites, iterations[link]), layout) = (
                        name == "compass" ? Compass.Run(points, sites, context) : Lloyd.Run(points, sites, context),
                        null
                    );
                    continue;
                }

                FlowMedian.Mover move =
                    name == "flow-median"
                        ? FlowMedian.ToMedian(ground!)
                        : Swarm.Mover(ground!, filter: name == "swarm-filter", context);
                (layout, iterations[link]) = FlowMedian.Run(
                    ground!,
                    FlowMedian.Start(ground!, sites, count, rng),
                    move,
                    rng,
                    context
                );
                sites = ContinuousLevel.PositionsOf(layout.Facilities.Where(facility => !facility.IsExisting));
            }

            double cost =
                layout is null ? problem.Objective(points.Cost(sites, context), count)
                : layout.IsFeasible ? layout.Score
                : double.PositiveInfinity;
            if (cost < bestCost)
                (best, bestCost) = (
                    new(
                        layout is null
                            ? FixedSites.Assign(instance, problem.Choose(sites, context), context)
                            : ground!.Choose(layout, context),
                        iterations,
                        []
                    ),
                    cost
                );
        }

        return best
            ?? throw new NoPlanFoundException(
                $"--method {options.Method} found no plan that meets every constraint; try --restarts, or --method auto."
            );
    }
}
