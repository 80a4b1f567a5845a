using Varignon.Algorithms.Continuous;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Discrete;

/// <summary>
/// Starts a discrete search from a continuous solution. With many candidates for each site the two problems are nearly
/// the same, so the multi-source Weber search, which works on coarsened demand, finds a solution, and each of its
/// sites moves to the nearest candidate.
/// </summary>
internal sealed class ContinuousStart
{
    private static readonly DiscreteStartParameters Parameters = DiscreteStartParameters.Default;

    private readonly MultiSourceWeberSearch _search;
    private readonly KdTree _candidates;
    private readonly int _distinctPoints;

    /// <summary>The number of sites to find; null if their fixed cost decides.</summary>
    private readonly int? _count;

    private ContinuousStart(
        UncapacitatedModel model,
        CoordinateSpace space,
        int? count,
        int[] existing,
        Rng rng,
        SearchContext context
    )
    {
        int dims = space.Geometry.Dims;
        double[] existingPositions = PointSet.Gather(space.SitePositions, dims, existing);
        PointSet points = DistinctWeightedPoints(model, space).CappedBy(existingPositions, context);
        var coarsening = new Coarsening(points, existingPositions);
        double? fixedCost = count is null ? model.FixedCosts[0] / space.Ruler.Scale : null;

        _search = new MultiSourceWeberSearch(coarsening, existing.Length, fixedCost, rng);
        _candidates = new KdTree(space.Geometry, PointSet.Gather(space.SitePositions, dims, model.Sites));
        _distinctPoints = points.Count;
        _count = count;
    }

    /// <summary>
    /// Returns null unless the model is in coordinates, has the same fixed cost everywhere, and has many rows and
    /// candidates for each of about <paramref name="newSites"/> sites and the existing ones.
    /// </summary>
    public static ContinuousStart? For(
        UncapacitatedModel model,
        int newSites,
        int[] existing,
        Rng rng,
        SearchContext context
    )
    {
        if (model.Space is not CoordinateSpace { IsComplete: true } space)
            return null;

        double needed = Parameters.ContinuousMinPerSite * (newSites + existing.Length) + Parameters.ContinuousMinExtra;
        if (Math.Min(model.Rows, model.Candidates) < needed)
            return null;

        // The continuous search needs either a number of sites or a fixed cost that limits them.
        int? count = model.Opening.Count;
        double fixedCost = model.FixedCosts[0];
        bool isUniform = Array.TrueForAll(model.FixedCosts, other => other == fixedCost);
        bool isLimited = count is not null || fixedCost > 0;
        return isUniform && isLimited ? new ContinuousStart(model, space, count, existing, rng, context) : null;
    }

    /// <summary>The candidates of a solution. They are fewer than the count if two sites share one.</summary>
    public int[] Find(double intensity, SearchContext context)
    {
        int count = _count ?? _search.EstimateCount(_distinctPoints, context);
        if (count >= _distinctPoints)
            return [];

        double[] positions = _search.Run(count, [], intensity, context);
        return [.. _candidates.Assign(positions, context).Nearest.Distinct()];
    }

    /// <summary>The rows as points, with those at one position merged and those without weight left out.</summary>
    private static PointSet DistinctWeightedPoints(UncapacitatedModel model, CoordinateSpace space)
    {
        int dims = space.Geometry.Dims;
        double[] positions = PointSet.Gather(space.PointPositions, dims, model.Points);
        int[] firstAtPosition = DistinctPositions.FirstOfEach(positions, dims);
        var weights = new double[model.Rows];
        for (int row = 0; row < model.Rows; row++)
            weights[firstAtPosition[row]] += model.Weights[row];

        int[] weighted = Arrays.Where(model.Rows, row => weights[row] > 0);
        return new PointSet(space.Geometry, positions, weights).Subset(weighted);
    }
}
