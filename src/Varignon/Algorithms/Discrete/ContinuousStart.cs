using Varignon.Algorithms.Continuous;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Discrete;

/// <summary>
/// Where candidates are many for each site, a list is nearly as good as anywhere: the search for sites anywhere, which
/// works on a coarse copy, finds the plan, and each of its sites moves to the nearest candidate.
/// </summary>
internal sealed class ContinuousStart
{
    private readonly MultiSourceWeberSearch _search;
    private readonly KdTree _candidates;
    private readonly int? _count;
    private readonly int _points;

    private ContinuousStart(
        UncapacitatedModel problem,
        CoordinateSpace space,
        int[] existing,
        Rng rng,
        SearchContext context
    )
    {
        int dims = space.Geometry.Dims;
        double[] positions = PointSet.Gather(space.PointPositions, dims, problem.Points),
            weights = new double[problem.Rows],
            kept = PointSet.Gather(space.SitePositions, dims, existing);
        int[] first = DistinctPositions.FirstOfEach(positions, dims);
        for (int row = 0; row < first.Length; row++)
            weights[first[row]] += problem.Weights[row];
        PointSet points = new PointSet(space.Geometry, positions, weights)
            .Subset(Arrays.Where(first.Length, row => weights[row] > 0))
            .CappedBy(kept, context);
        _search = new MultiSourceWeberSearch(
            new Coarsening(points, kept),
            existing.Length,
            problem.Count is null ? problem.FixedCosts[0] / space.Ruler.Scale : null,
            rng
        );
        (_candidates, _count, _points) = (
            new KdTree(space.Geometry, PointSet.Gather(space.SitePositions, dims, problem.Sites)),
            problem.Count,
            points.Count
        );
    }

    /// <summary>Null unless the problem is in coordinates, with one price, and has many rows and candidates for each of so many sites.</summary>
    public static ContinuousStart? For(
        UncapacitatedModel problem,
        int sites,
        int[] existing,
        Rng rng,
        SearchContext context
    ) =>
        problem.Space is CoordinateSpace { IsComplete: true } space
        && Math.Min(problem.Rows, problem.Candidates) >= 60.0 * (sites + existing.Length) + 500
        && Array.TrueForAll(problem.FixedCosts, price => price == problem.FixedCosts[0])
        && (problem.Count is not null || problem.FixedCosts[0] > 0)
            ? new ContinuousStart(problem, space, existing, rng, context)
            : null;

    /// <summary>Candidates for a plan; fewer than the count if two sites share one.</summary>
    public int[] Find(double intensity, SearchContext context)
    {
        int count = _count ?? _search.GuessCount(_points, context);
        return count >= _points
            ? []
            : [.. _candidates.Assign(_search.Run(count, [], intensity, context), context).Nearest.Distinct()];
    }
}
