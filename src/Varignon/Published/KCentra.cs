using Varignon.Algorithms.Continuous;
using Varignon.Algorithms.OrderedMedians;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;
using Varignon.Solving;

namespace Varignon.Published;

/// <summary>
/// The procedure of Kotian, Bonilla and Hale, "The Planar k-Centra Location Problem": start at the centre of the smallest
/// enclosing circle, move to the median of the k farthest points, and repeat until those stay the farthest. It often
/// cycles; then the best place seen is returned. An iteration is one median.
/// </summary>
internal static class KCentra
{
    public static MethodResult Run(Instance instance, string[] chain, SolveOptions options, SearchContext context)
    {
        Problem problem = instance.Problem;
        Require.That(
            chain.Length == 1
                && options is { Start: null, Restarts: null }
                && problem
                    is {
                        Objective: Objective.Centrum,
                        K: not null,
                        Count: 1,
                        Existing: null,
                        HasLoadLimits: false,
                        MaxDistance: null
                    }
                && instance.Region is null,
            "--method k-centra places one site anywhere, from its own start and without constraints; give -p 1 --objective centrum --k N and nothing more, or use auto."
        );
        var tail = OrderedMedian.Of(instance);
        PointSet points = new PointSet(instance.Geometry, instance.Positions, tail.Factors).Subset(
            Arrays.Where(tail.Count, point => tail.Factors[point] > 0)
        );
        double[] site = OrderedMedianPoint.Enclose(points, points[0].ToArray(), null, 1e-13)!.Position,
            best = site;
        (List<int[]> seen, double least) = ([], double.PositiveInfinity);
        while (true)
        {
            double[] values =
            [
                .. Enumerable
                    .Range(0, points.Count)
                    .Select(i => points.Weights[i] * points.Geometry.Length(site, points[i])),
            ];
            int[] farthest = [.. Arrays.Range(points.Count).OrderBy(i => -values[i]).Take(problem.K.Value).Order()];
            if (farthest.Sum(i => values[i]) is var value && value < least)
                (best, least) = (site, value);
            int before = seen.FindIndex(earlier => earlier.SequenceEqual(farthest));
            if (before >= 0 && before < seen.Count - 1)
                instance.Warnings.Add(
                    $"--method k-centra fell into a cycle of {seen.Count - before} sets of farthest points; this is the best place that it saw. --method auto finds the optimum."
                );
            if (before >= 0 || context.Stopped)
                return new MethodResult(
                    SiteTables.Numbered(instance, [points.Geometry.Unembed(best)], context),
                    [seen.Count],
                    []
                );
            seen.Add(farthest);
            site = WeberPoint.Solve(points.Subset(farthest), site);
        }
    }
}
