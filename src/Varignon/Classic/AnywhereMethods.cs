using Varignon.Running;
using Varignon.Search;
using Varignon.Search.Anywhere;
using Varignon.Spaces;

namespace Varignon.Classic;

/// <summary>Runs a chain of the published methods that place sites anywhere, from random demand points.</summary>
internal static class AnywhereMethods
{
    public static MethodResult Run(AnywhereProblem problem, string[] chain, SolveOptions options, Effort effort)
    {
        Require.That(problem.Count is not null, $"--method {chain[0]} needs the number of sites; give -p.");
        (PointSet points, int count) = (problem.Points, problem.Count.Value);
        double[] given = options.Start is null ? [] : problem.Start(options.Start);
        if (count == 0 || count >= points.Count) return new(problem.Choose(problem.OnPlaces(count), effort), new int[chain.Length], []);

        var rng = new Rng(options.Seed);
        (double[] Sites, double Cost, int[] Iterations) best = ([], double.PositiveInfinity, []);
        for (int run = 0; run < (options.Restarts ?? 1) && (run == 0 || !effort.Stopped); run++)
        {
            options.Progress?.Report(new SolveProgress(options.Method, run == 0 ? null : problem.Objective(best.Cost, count), null));
            double[] kept = run == 0 ? given : [];
            double[] sites = [.. kept, .. PointSet.Gather(points.Positions, points.Dims, Starts.Uniform(points.Count, count - kept.Length / points.Dims, rng))];
            var iterations = new int[chain.Length];
            for (int link = 0; link < chain.Length; link++)
                (sites, iterations[link]) = chain[link] == "compass" ? Compass.Run(points, sites, effort) : Lloyd.Run(points, sites, effort);
            double cost = points.Cost(sites, effort);
            if (cost < best.Cost) best = (sites, cost, iterations);
        }

        return new(problem.Choose(best.Sites, effort), best.Iterations, []);
    }
}
