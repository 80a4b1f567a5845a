using Varignon.Algorithms.Covering;
using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.OrderedMedians;

/// <summary>
/// The allowed place with the greatest sum of the k shortest distances, by branch and bound over rectangles of the user's
/// coordinates, the most promising first. No place in a rectangle is farther from a point than its centre is, plus the
/// distance from the centre to a corner. The recheck runs it again, with the plan's bound as the goal.
/// </summary>
internal sealed class ObnoxiousSiteSearch(Instance instance, OrderedMedian tail)
{
    private readonly Geometry _geometry = instance.Geometry;
    private readonly PointSet _points = new(instance.Geometry, instance.Positions, tail.Factors);
    private readonly Border _border = new(instance.Region!, instance.Geometry, instance.IsGeographic);
    private readonly int _k = (int)tail.Total;

    /// <summary>
    /// The best place, its value, and a ceiling on any place's. Each point is at most its cap from a site anyway, and the
    /// place keeps the separation from the <paramref name="others"/>. Rectangles no better than <paramref name="enough"/> are left.
    /// </summary>
    public (Place? Place, double Value, double Ceiling) Search(
        double[] caps,
        double[] others,
        double enough,
        double tolerance,
        double mostWork,
        SearchContext context
    )
    {
        (Place? best, double value, double ceiling, double work) = (
            null,
            double.NegativeInfinity,
            double.NegativeInfinity,
            0
        );
        double separation = DiscPeaks.Span(_geometry, (instance.Problem.Separation ?? 0) / instance.Ruler.Scale);
        var pending = new PriorityQueue<(Box Box, int[] Near), double>();
        void Look(Box box, int[] near)
        {
            double[] middle = [(box.Left + box.Right) / 2, (box.Bottom + box.Top) / 2],
                centre = _geometry.Embed(middle);
            double extent =
                (1 + 1e-12)
                * new double[][]
                {
                    [box.Left, box.Bottom],
                    [box.Left, box.Top],
                    [box.Right, box.Bottom],
                    [box.Right, box.Top],
                }.Max(corner => Span(centre, _geometry.Embed(corner)));
            extent = _geometry.IsSphere
                ? box.Top - box.Bottom > 90
                    ? Math.PI
                    : extent + RoundingAllowance.Arc
                : extent;
            double apart = others
                .Chunk(_geometry.Dims)
                .Select(other => Span(centre, other))
                .DefaultIfEmpty(double.PositiveInfinity)
                .Min();
            if (
                apart + extent < separation
                || !instance.Region!.Touches(box.Left, box.Right, box.Bottom, box.Top, instance.IsGeographic)
            )
                return;

            // A point whose least value is above the k-th greatest can never be among the k.
            double[] spans = Array.ConvertAll(near, i => Span(centre, _points[i])),
                highs = Values(near, spans, extent, caps),
                lows = Values(near, spans, -extent, caps);
            (double top, double last) = Head(highs);
            int[] kept = [.. near.Where((_, k) => lows[k] <= last)];
            work += near.Length + 1500;
            if (
                top > value
                && (_border.Allows(middle) ? new Place(middle, centre) : _border.Nearest(centre)) is { } place
                && Span(centre, place.Position) <= extent
                && others.Chunk(_geometry.Dims).All(other => Span(place.Position, other) >= separation)
                && Head(Values(kept, Array.ConvertAll(kept, i => Span(place.Position, _points[i])), 0, caps)).Sum
                    is var found
                && found > value
            )
                (best, value) = (place, found);
            pending.Enqueue((box, kept), -top * (1 + RoundingAllowance.ForSum(_k)));
        }

        (double[] low, double[] high) = instance.Region!.Extent(instance.IsGeographic);
        Look(new Box(-1, low[0], high[0], low[1], high[1]), Arrays.Where(tail.Count, point => tail.Factors[point] > 0));
        while (pending.TryDequeue(out (Box Box, int[] Near) next, out double negative))
        {
            bool isOver =
                -negative <= Math.Max(enough, value * (1 + tolerance))
                || work > mostWork
                || (best is not null && context.Stopped);
            if (isOver || !next.Box.CanSplit)
                ceiling = Math.Max(ceiling, -negative);
            if (isOver)
                break;
            context.ThrowIfOverdue();
            if (!next.Box.CanSplit)
                continue;
            Look(next.Box.Halves().First, next.Near);
            Look(next.Box.Halves().Second, next.Near);
        }

        return (best, value, Math.Max(ceiling, value));
    }

    private double Span(ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        DiscPeaks.Span(_geometry, _geometry.Length(a, b));

    private double[] Values(int[] points, double[] spans, double shift, double[] caps)
    {
        var values = new double[points.Length];
        for (int k = 0; k < values.Length; k++)
        {
            double span = Math.Max(0, spans[k] + shift),
                length = _geometry.Kind == DistanceKind.Squared ? span * span : span;
            values[k] = tail.Factors[points[k]] * Math.Min(length * instance.Ruler.Scale, caps[points[k]]);
        }

        return values;
    }

    /// <summary>The sum of the k least values, and the greatest of them. Reorders the values.</summary>
    private (double Sum, double Last) Head(double[] values)
    {
        Selection.Partition(values, new byte[values.Length].AsSpan(), _k - 1);
        return (Sum.Of(values.AsSpan(0, _k)), values[_k - 1]);
    }
}
