using Varignon.Algorithms.Covering;
using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.OrderedMedians;

/// <summary>The outcome of an <see cref="ObnoxiousSiteSearch"/>.</summary>
/// <param name="Place">The best place that was found; null if there was none.</param>
/// <param name="Value">Its objective; negative infinity without a place.</param>
/// <param name="Ceiling">An upper bound on the objective of any place.</param>
internal sealed record ObnoxiousSite(Place? Place, double Value, double Ceiling);

/// <summary>
/// The anti-k-centrum problem for one facility: the allowed place with the greatest sum of the k shortest distances. It
/// is solved by best-first branch and bound over rectangles of the user's coordinates, as in the big square small
/// square method (Hansen, Peeters, Richard and Thisse). No place in a rectangle is farther from a point than its centre
/// is, plus the distance from the centre to a corner.
/// </summary>
internal sealed class ObnoxiousSiteSearch(ContinuousDomain domain, OrderedMedian objective, double separation)
{
    /// <summary>The face of a box whose sides are plain coordinates, which here may be degrees.</summary>
    private const int NoFace = -1;

    /// <summary>The share by which a rectangle's extent is rounded up.</summary>
    private const double ExtentMargin = 1e-12;

    /// <summary>The degrees of latitude up to which a corner is trusted to be a rectangle's farthest place.</summary>
    private const double MaxTrustedHeight = 90;

    /// <summary>Work counted for a rectangle beyond one unit per point, for its tests against the region.</summary>
    private const int WorkPerBox = 1500;

    private readonly Geometry _geometry = domain.Geometry;
    private readonly PointSet _points = new(domain.Geometry, domain.Positions, objective.Factors);
    private readonly Border _border = domain.Border!;
    private readonly int _k = (int)objective.Total;

    /// <summary>The least span between two facilities.</summary>
    private readonly double _separation = DiscPeaks.Span(domain.Geometry, separation / domain.Ruler.Scale);

    /// <summary>Finds the best place for one more facility, and an upper bound for any.</summary>
    /// <param name="caps">Each point's distance to its nearest other facility, which it never exceeds.</param>
    /// <param name="others">The positions of the facilities from which the place must keep the separation.</param>
    /// <param name="enough">Rectangles whose upper bound is no higher than this are not explored.</param>
    /// <param name="tolerance">The share by which the upper bound may exceed the best value.</param>
    /// <param name="maxWork">The work after which the search ends, in points visited.</param>
    /// <param name="context">Stops the search once it has a place.</param>
    public ObnoxiousSite Search(
        double[] caps,
        double[] others,
        double enough,
        double tolerance,
        double maxWork,
        SearchContext context
    )
    {
        var state = new SearchState(caps, [.. others.Chunk(_geometry.Dims)]);
        (double[] low, double[] high) = domain.Region!.Extent(domain.IsGeographic);
        int[] counted = Arrays.Where(objective.Count, point => objective.Factors[point] > 0);
        Visit(new Box(NoFace, low[0], high[0], low[1], high[1]), counted, state);

        // This is the highest upper bound of the rectangles that are left unexplored.
        double ceiling = double.NegativeInfinity;
        while (state.Pending.TryDequeue(out Node node, out _))
        {
            bool isSettled = node.UpperBound <= Math.Max(enough, state.BestValue * (1 + tolerance));
            if (isSettled || state.Work > maxWork || (state.Best is not null && context.Stopped))
            {
                ceiling = Math.Max(ceiling, node.UpperBound);
                break;
            }

            context.ThrowIfOverdue();
            if (node.Box.CanSplit)
            {
                (Box first, Box second) = node.Box.Halves();
                Visit(first, node.Near, state);
                Visit(second, node.Near, state);
            }
            else
            {
                ceiling = Math.Max(ceiling, node.UpperBound);
            }
        }

        return new ObnoxiousSite(state.Best, state.BestValue, Math.Max(ceiling, state.BestValue));
    }

    /// <summary>Bounds a rectangle, tries a place in it, and queues it, unless no place in it is allowed.</summary>
    private void Visit(Box box, int[] near, SearchState state)
    {
        double[] middle = [(box.Left + box.Right) / 2, (box.Bottom + box.Top) / 2];
        double[] centre = _geometry.Embed(middle);
        double extent = Extent(box, centre);
        if (SpanToNearest(centre, state.Others) + extent < _separation)
            return;
        if (!domain.Region!.Touches(box.Left, box.Right, box.Bottom, box.Top, domain.IsGeographic))
            return;

        double[] spans = SpansTo(centre, near);
        double[] highest = Values(near, spans, extent, state.Caps);
        double[] lowest = Values(near, spans, -extent, state.Caps);
        (double bound, double kthHighest) = OrderedMedian.SumOfSmallest(highest, _k);
        state.Work += near.Length + WorkPerBox;

        // A point whose lowest value is above the highest values of k others can never be among the k smallest.
        int[] kept = [.. near.Where((_, k) => lowest[k] <= kthHighest)];
        if (bound > state.BestValue)
        {
            Place? place = _border.Allows(middle) ? new Place(middle, centre) : _border.Nearest(centre);

            // The kept points decide the objective only within the extent.
            if (place is not null && Span(centre, place.Position) <= extent)
                Try(place, kept, state);
        }

        double upperBound = bound * (1 + RoundingAllowance.ForSum(_k));
        state.Pending.Enqueue(new Node(box, kept, upperBound), -upperBound);
    }

    /// <summary>Makes a place the best so far, if it keeps the separation and is better.</summary>
    private void Try(Place place, int[] near, SearchState state)
    {
        if (SpanToNearest(place.Position, state.Others) < _separation)
            return;

        double[] values = Values(near, SpansTo(place.Position, near), shift: 0, state.Caps);
        double value = OrderedMedian.SumOfSmallest(values, _k).Sum;
        if (value > state.BestValue)
        {
            state.Best = place;
            state.BestValue = value;
        }
    }

    /// <summary>A span from a rectangle's centre that no place in it exceeds.</summary>
    private double Extent(Box box, double[] centre)
    {
        if (_geometry.IsSphere && box.Top - box.Bottom > MaxTrustedHeight)
            return Math.PI;

        double[][] corners =
        [
            [box.Left, box.Bottom],
            [box.Left, box.Top],
            [box.Right, box.Bottom],
            [box.Right, box.Top],
        ];
        double extent = (1 + ExtentMargin) * corners.Max(corner => Span(centre, _geometry.Embed(corner)));
        return _geometry.IsSphere ? extent + RoundingAllowance.Arc : extent;
    }

    /// <summary>The least span from a position to any of these; infinite if there are none.</summary>
    private double SpanToNearest(double[] position, double[][] others)
    {
        double least = double.PositiveInfinity;
        foreach (double[] other in others)
            least = Math.Min(least, Span(position, other));
        return least;
    }

    private double[] SpansTo(double[] position, int[] points) =>
        Array.ConvertAll(points, point => Span(position, _points[point]));

    private double Span(ReadOnlySpan<double> from, ReadOnlySpan<double> to) =>
        DiscPeaks.Span(_geometry, _geometry.Length(from, to));

    /// <summary>The values of these points at their spans plus a shift.</summary>
    private double[] Values(int[] points, double[] spans, double shift, double[] caps)
    {
        var values = new double[points.Length];
        for (int k = 0; k < values.Length; k++)
        {
            double span = Math.Max(0, spans[k] + shift);
            double length = _geometry.Kind == DistanceKind.Squared ? span * span : span;
            values[k] = objective.Factors[points[k]] * Math.Min(length * domain.Ruler.Scale, caps[points[k]]);
        }

        return values;
    }

    /// <summary>A rectangle, the points that can be among the k nearest in it, and its upper bound.</summary>
    private readonly record struct Node(Box Box, int[] Near, double UpperBound);

    /// <summary>What one search was given, and what it has found so far.</summary>
    private sealed class SearchState(double[] caps, double[][] others)
    {
        public double[] Caps => caps;

        public double[][] Others => others;

        /// <summary>The rectangles still to be halved, the highest upper bound first.</summary>
        public PriorityQueue<Node, double> Pending { get; } = new();

        public Place? Best { get; set; }

        public double BestValue { get; set; } = double.NegativeInfinity;

        public double Work { get; set; }
    }
}
