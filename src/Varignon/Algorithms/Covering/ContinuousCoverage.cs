using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.Lagrangian;
using Varignon.Algorithms.OrderedMedians;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>Coverage by sites that may stand anywhere.</summary>
internal sealed class ContinuousCoverage(ContinuousLevel ground, double[] factors)
    : Coverage(ground, ground.Existing, factors)
{
    private readonly Geometry _geometry = ground.Geometry;
    private readonly Ruler _ruler = ground.Instance.Ruler.Unlimited;

    public override bool CanRefute => ContinuousLagrangianBound.Covers(_geometry);

    public override List<CoverSet> Sets(int[] subset, double limit, double blur, SearchContext context)
    {
        if (subset.Length == 0)
            return [];
        PointSet points = PointsOf(subset);
        if (!CanRefute)
            return SetsAt(
                [.. points.Positions.Chunk(points.Dims).Select(position => ground.At(position))],
                subset,
                limit,
                context
            );
        double[] squares = Array.ConvertAll(points.Weights, factor => _geometry.KeyOf(limit / (factor * _ruler.Scale)));
        return RimSweep.Suits(_geometry, squares)
            ? ByRims(points, squares, context)
            : ByHalving(points, limit, blur, context);
    }

    public override List<CoverSet> AllowedSets(int[] subset, double limit, double blur, SearchContext context)
    {
        List<CoverSet> sets = Sets(subset, limit, blur, context);
        if (ground.Border is null)
            return sets;
        Facility Allowed(int[] members, double[] start) =>
            OrderedMedianPoint.Enclose(PointsOf(Arrays.Pick(subset, members)), start, ground.Border, 1e-6) is { } place
                ? ground.New(place)
                : ground.At(start);
        IEnumerable<Facility> ofSets = sets.Select(set =>
            ground.Border.Allows(set.Facility.Place!.Coordinates)
                ? set.Facility
                : Allowed(set.Members, set.Facility.Place.Position)
        );
        return SetsAt([.. ofSets, .. subset.Select(point => Near(point, [])!)], subset, limit * (1 + blur), context);
    }

    public override Facility[] Recentre(Facility[] plan, int[] subset, double precision, SearchContext context)
    {
        (Facility[] moved, int[][] clusters) = ([.. plan], Clusters(plan, subset, context));
        context.For(plan.Length, s =>
        {
            if (
                clusters[s].Length > 0
                && OrderedMedianPoint.Enclose(PointsOf(clusters[s]), plan[s].Place!.Position, ground.Border, precision)
                    is { } place
            )
                moved[s] = ground.New(place);
            else if (ground.Border?.Allows(plan[s].Place!.Coordinates) == false)
                moved[s] = ground.At(plan[s].Place!.Position);
        });
        return moved;
    }

    public override Facility? Near(int point, IEnumerable<Facility> plan) => ground.AtPoint(point);

    protected override (Space Space, int[] Sites) SpaceTo(Facility[] facilities) =>
        (
            new CoordinateSpace(_geometry, ground.Positions, ContinuousLevel.PositionsOf(facilities), _ruler),
            Arrays.Range(facilities.Length)
        );

    private List<CoverSet> ByRims(PointSet points, double[] squares, SearchContext context)
    {
        var found = new List<(double[] Position, int[] Members)>[points.Count];
        context.For(points.Count, own => found[own] = RimSweep.Around(points, squares, own));
        var sets = new MaximalSets(points.Count);
        foreach (
            (double[] position, int[] members) in found
                .SelectMany(each => each)
                .OrderBy(set => -set.Members.Length)
                .Where(set => !sets.Covers(set.Members))
        )
            sets.Add(new CoverSet(ground.New(new Place(_geometry.Unembed(position), position)), members));
        return sets.All;
    }

    /// <summary>Halves boxes until each either covers the same points throughout, or no more than a set already found.</summary>
    private List<CoverSet> ByHalving(PointSet points, double limit, double blur, SearchContext context)
    {
        double[] spans = Array.ConvertAll(points.Weights, factor =>
            DiscPeaks.Span(_geometry, limit / (factor * _ruler.Scale)) * (1 + 1e-14)
        );
        var sets = new MaximalSets(points.Count);
        (long boxes, bool isStopped) = (0, false);

        // Larger boxes go first, so that the sets found by then spare most of the halving along the rims.
        var pending = new Queue<(Box Box, int[] Near)>(
            Box.Around(points).Select(box => (box, Arrays.Range(points.Count)))
        );
        (double[] centre, double[] offsets, List<int> reached, List<int> maybe) = (
            new double[3],
            new double[12],
            [],
            []
        );
        while (pending.TryDequeue(out (Box Box, int[] Near) next))
        {
            double extent = DiscPeaks.Extent(_geometry, next.Box.Describe(centre, offsets)),
                least = double.PositiveInfinity;
            reached.Clear();
            maybe.Clear();
            foreach (int k in next.Near)
            {
                double span = DiscPeaks.Span(_geometry, _geometry.Length(centre.AsSpan(0, points.Dims), points[k]));
                if (span - extent <= spans[k])
                    maybe.Add(k);
                if (span <= spans[k])
                    reached.Add(k);
                else if (span - extent <= spans[k])
                    least = Math.Min(least, spans[k]);
            }

            int[] near = [.. maybe];
            if (sets.Covers(near))
                continue;
            bool isLeaf =
                extent <= blur / 4 * least
                || !next.Box.CanSplit
                || ++boxes > 3_000_000
                || (boxes % 256 == 0 ? isStopped |= context.Stopped : isStopped);
            int[] members = isLeaf ? near : [.. reached];
            if (isLeaf || !sets.Covers(members))
                sets.Add(
                    new CoverSet(
                        ground.New(new Place(_geometry.Unembed(centre.AsSpan(0, points.Dims)), centre[..points.Dims])),
                        members
                    )
                );
            if (isLeaf)
                continue;
            pending.Enqueue((next.Box.Halves().First, near));
            pending.Enqueue((next.Box.Halves().Second, near));
        }

        return sets.Pruned();
    }

    private List<CoverSet> SetsAt(Facility[] facilities, int[] subset, double limit, SearchContext context) =>
        SetsOf(
            SpaceTo(facilities).Space,
            Arrays.Range(facilities.Length),
            site => facilities[site],
            subset,
            limit,
            context
        );

    private PointSet PointsOf(int[] subset) =>
        new(_geometry, PointSet.Gather(ground.Positions, _geometry.Dims, subset), Arrays.Pick(Factors, subset));
}
