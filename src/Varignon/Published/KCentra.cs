using Varignon.Algorithms;
using Varignon.Algorithms.Continuous;
using Varignon.Algorithms.OrderedMedians;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Objectives;
using Varignon.Runtime;

namespace Varignon.Published;

/// <summary>
/// The procedure of Kotian, Bonilla and Hale, "The Planar k-Centra Location Problem": start at the centre of the
/// smallest enclosing circle, move to the median of the k farthest points, and repeat until those stay the farthest. It
/// often cycles; then the best place seen is returned. An iteration is one median.
/// </summary>
internal static class KCentra
{
    /// <summary>The relative precision of the enclosing circle.</summary>
    private const double Precision = 1e-13;

    public static MethodResult Run(
        LocationModel model,
        IObjective objective,
        MethodChain chain,
        RunSettings settings,
        SearchContext context
    )
    {
        OrderedMedian? ordered = (objective as Centrum)?.Ordered ?? (objective as Center)?.Ordered;
        bool isAlone = chain.Links.Length == 1 && settings is { Start: null, Restarts: null };
        if (
            ordered?.K is not { } k
            || !isAlone
            || !SingleFacilitySolver.Suits(model)
            || model.Sites is not ContinuousDomain { Region: null } domain
        )
        {
            throw new InvalidInputException(
                ErrorCode.ConflictingSettings,
                $"{MethodChain.Mention("k-centra")} places one site anywhere, from its own start and without "
                    + $"constraints; give {Property.Count.SetTo(1)}, {Property.Objective.SetTo(Objective.Centrum)}, "
                    + $"{Property.K} and nothing more, or use auto."
            );
        }

        int[] counted = Arrays.Where(ordered.Count, point => ordered.Factors[point] > 0);
        PointSet points = domain.Coordinates!.Weighted(ordered.Factors).Subset(counted);
        (double[] site, int iterations, int cycle) = Iterate(points, k, context);
        Phrase warning =
            $"{MethodChain.Mention("k-centra")} fell into a cycle of {cycle} sets of farthest points; this is the best "
            + $"place that it saw. {MethodChain.Auto} finds the optimum.";
        return new MethodResult(domain.ToSolution([domain.New(points.Geometry.Unembed(site))]), [iterations])
        {
            Warnings = cycle > 1 ? [warning] : [],
        };
    }

    /// <summary>
    /// The best place seen, and the length of the cycle that ended the run: 1 if it converged, 0 if stopped.
    /// </summary>
    private static (double[] Site, int Iterations, int Cycle) Iterate(PointSet points, int k, SearchContext context)
    {
        double[] site = OrderedMedianPoint.Enclose(points, points[0].ToArray(), border: null, Precision)!.Position;
        var best = new Incumbent<double[]>();
        List<int[]> seen = [];
        while (true)
        {
            double[] values =
            [
                .. points.Weights.Select((weight, point) => weight * points.Geometry.Length(site, points[point])),
            ];
            int[] farthest = [.. Arrays.Range(points.Count).OrderBy(point => -values[point]).Take(k).Order()];
            best.Offer(site, farthest.Sum(point => values[point]));
            int before = seen.FindIndex(earlier => earlier.SequenceEqual(farthest));
            if (before >= 0 || context.Stopped)
                return (best.Best!, seen.Count, before >= 0 ? seen.Count - before : 0);
            seen.Add(farthest);
            site = WeberPoint.Solve(points.Subset(farthest), site);
        }
    }
}
