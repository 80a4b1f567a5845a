using Varignon.Evaluation;
using Varignon.Running;
using Varignon.Search;
using Varignon.Search.Anywhere;
using Varignon.Search.Loaded;
using Varignon.Solving;
using Varignon.Spaces;

namespace Varignon.Classic;

/// <summary>Runs a chain of the published methods that place sites anywhere. Friedman and Killian's start from random demand points.</summary>
internal static class AnywhereMethods
{
    public static MethodResult Run(
        Instance instance,
        AnywhereProblem problem,
        string[] chain,
        SolveOptions options,
        Effort effort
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
                FixedSites.Assign(instance, problem.Choose(problem.OnPlaces(count), effort), effort),
                new int[chain.Length],
                []
            );
        Require.That(
            plainLink is null || (count > 0 && count <= points.Count),
            $"--method {plainLink} needs fewer sites than places; leave it out of the chain."
        );
        AnywhereGround? ground = chain.All(link => link is "compass" or "lloyd") ? null : AnywhereGround.Of(instance);
        if (ground is not null)
            new Impossibility(instance, null, count + instance.ExistingCount).CheckTotals();

        var rng = new Rng(options.Seed);
        (MethodResult? best, double bestCost) = (null, double.PositiveInfinity);
        for (int run = 0; run < (options.Restarts ?? 1) && (run == 0 || !effort.Stopped); run++)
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
                            Starts.Uniform(points.Count, count - sites.Length / points.Dims, rng)
                        ),
                    ];
                    ((sites, iterations[link]), layout) = (
                        name == "compass" ? Compass.Run(points, sites, effort) : Lloyd.Run(points, sites, effort),
                        null
                    );
                    continue;
                }

                FlowMedian.Mover move =
                    name == "flow-median"
                        ? FlowMedian.ToMedian(ground!)
                        : Swarm.Mover(ground!, filter: name == "swarm-filter", effort);
                (layout, iterations[link]) = FlowMedian.Run(
                    ground!,
                    FlowMedian.Start(ground!, sites, count, rng),
                    move,
                    rng,
                    effort
                );
                sites = AnywhereGround.PositionsOf(layout.Spots.Where(spot => !spot.IsFixed));
            }

            double cost =
                layout is null ? problem.Objective(points.Cost(sites, effort), count)
                : layout.IsFeasible ? layout.Score
                : double.PositiveInfinity;
            if (cost < bestCost)
                (best, bestCost) = (
                    new(
                        layout is null
                            ? FixedSites.Assign(instance, problem.Choose(sites, effort), effort)
                            : ground!.Choose(layout, effort),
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
