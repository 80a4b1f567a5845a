namespace Varignon.Distances;

/// <summary>
/// The border of the allowed region, as short straight segments. If the minimum of a convex cost is not allowed, then
/// its minimum over the allowed region lies on this border.
/// </summary>
internal sealed class Border
{
    /// <summary>
    /// On the sphere an edge of a polygon is a curve. Segments of a twentieth of a degree are straight to within 2e-7
    /// of the Earth's radius.
    /// </summary>
    private const double SegmentsPerDegree = 20;

    /// <summary>Limits the memory that one edge can take.</summary>
    private const double MaxCutsPerEdge = 1e4;

    /// <summary>
    /// On the sphere a tangent plane is lowered by this multiple of its gradient's norm. The cost is convex in space,
    /// where its gradient also points outwards; a plane that leaves that part out errs to the safe side only nearby.
    /// </summary>
    private const double SpherePlaneMargin = 1e-6;

    /// <summary>The precision of <see cref="Nearest"/>, as a share of a segment.</summary>
    private const double NearestPrecision = 1e-12;

    /// <summary>The first step of a nudge, relative to the coordinates: about one unit in their last place.</summary>
    private const double MinNudge = 2e-16;

    /// <summary>The longest step of a nudge, relative to the coordinates. Round-off explains no more.</summary>
    private const double MaxNudge = 1e-9;

    /// <summary>Each step of a nudge is this many times as long as the one before.</summary>
    private const double NudgeGrowth = 4;

    /// <summary>The directions of a nudge, spread evenly so that one leads into all but a sharp corner.</summary>
    private const int NudgeDirections = 16;

    private const double MaxLatitude = 90;

    private readonly Region _region;
    private readonly Geometry _geometry;
    private readonly bool _geographic;
    private readonly List<Segment> _segments = [];
    private readonly KdTree _midpoints;

    // The root of a bounding volume hierarchy over the segments; null if there are none.
    private readonly BoxNode? _root;

    public Border(Region region, Geometry geometry, bool geographic)
    {
        _region = region;
        _geometry = geometry;
        _geographic = geographic;
        foreach (double[][] corners in region.Border(geographic))
        {
            // An isolated point becomes a segment of length 0.
            if (corners.Length == 1)
                AddEdge(corners[0], corners[0]);
            for (int k = 0; k + 1 < corners.Length; k++)
                AddEdge(corners[k], corners[k + 1]);
        }

        double[] midpoints = [.. _segments.SelectMany(segment => Midpoint(segment.From, segment.To).Position)];
        _midpoints = new KdTree(geometry, midpoints);
        _root = IsEmpty ? null : BuildHierarchy(first: 0, _segments.Count);
    }

    public bool IsEmpty => _segments.Count == 0;

    public bool Allows(ReadOnlySpan<double> coordinates) => _region.Allows(coordinates, _geographic);

    /// <summary>
    /// Minimises a convex cost over the border by best-first branch and bound. Each segment that is searched adds a
    /// tangent plane of the cost, and the planes rule out the segments on which they lie above the best cost so far.
    /// </summary>
    /// <param name="cost">The cost of a position.</param>
    /// <param name="near">A position near which the search starts.</param>
    /// <param name="precision">The tolerance, both as a share of a segment and as a share of the cost.</param>
    /// <returns>The best allowed place on the border; null if there is none.</returns>
    public Place? Best(ConvexFunction cost, ReadOnlySpan<double> near, double precision)
    {
        if (_root is null)
            return null;

        Place? best = null;
        double bestCost = double.PositiveInfinity;
        var gradient = new double[_geometry.Dims];
        List<TangentPlane> planes = [];

        // The nearest segment comes before the root, so that there is a good plane from the start.
        int nearest = _midpoints.Nearest(near);
        var nearestLeaf = new BoxNode(nearest, Low: [], High: [], Children: null);
        var pending = new PriorityQueue<BoxNode, double>([
            (nearestLeaf, double.NegativeInfinity),
            (_root, double.MinValue),
        ]);
        while (pending.TryDequeue(out BoxNode? node, out double queuedBound))
        {
            bool mayImprove = queuedBound < bestCost * (1 - precision);
            if (!mayImprove)
                break;

            // Lower bounds only rise as planes are added, so a node's bound is updated only when its turn has come.
            double bound = LowerBound(node, planes);
            if (bound > queuedBound)
            {
                pending.Enqueue(node, bound);
                continue;
            }

            if (node.Children is { } children)
            {
                pending.EnqueueRange(children, bound);
                continue;
            }

            bool wasSearchedFirst = node.FirstSegment == nearest && planes.Count > 0;
            if (wasSearchedFirst)
                continue;

            Segment segment = _segments[node.FirstSegment];
            Place found = MinimiseAlong(segment, cost, gradient, precision);
            double foundCost = cost(found.Position, gradient);
            if (foundCost < bestCost && NudgeIntoRegion(found, segment) is { } allowed)
            {
                best = allowed;
                bestCost = foundCost;
            }

            planes.Add(PlaneAt(found.Position, foundCost, gradient));
        }

        return best;
    }

    /// <summary>The allowed place on the border that is nearest to a position; null if there is none.</summary>
    public Place? Nearest(double[] position) =>
        Best((site, gradient) => _geometry.Gradient(site, position, gradient), position, NearestPrecision);

    private void AddEdge(double[] from, double[] to)
    {
        int parts = 1;
        if (_geometry.IsSphere)
        {
            double degrees = double.Hypot(to[0] - from[0], to[1] - from[1]);
            parts += (int)Math.Min(MaxCutsPerEdge, SegmentsPerDegree * degrees);
        }

        for (int part = 0; part < parts; part++)
        {
            Place start = Interpolate(from, to, (double)part / parts);
            Place end = Interpolate(from, to, (part + 1.0) / parts);
            _segments.Add(new Segment(start, end));
        }
    }

    private BoxNode BuildHierarchy(int first, int count)
    {
        if (count == 1)
        {
            (Place from, Place to) = _segments[first];
            return Enclose(first, [from.Position, to.Position], children: null);
        }

        int half = count / 2;
        BoxNode left = BuildHierarchy(first, half);
        BoxNode right = BuildHierarchy(first + half, count - half);
        return Enclose(first, [left.Low, left.High, right.Low, right.High], [left, right]);
    }

    private BoxNode Enclose(int firstSegment, double[][] corners, BoxNode[]? children)
    {
        int[] axes = Arrays.Range(_geometry.Dims);
        double[] low = Array.ConvertAll(axes, axis => corners.Min(corner => corner[axis]));
        double[] high = Array.ConvertAll(axes, axis => corners.Max(corner => corner[axis]));
        return new BoxNode(firstSegment, low, high, children);
    }

    /// <summary>The highest lower bound that any of the planes gives on the cost within a node.</summary>
    private double LowerBound(BoxNode node, List<TangentPlane> planes)
    {
        (Place from, Place to) = _segments[node.FirstSegment];
        double bound = double.NegativeInfinity;
        foreach (TangentPlane plane in planes)
        {
            double lowest = node.Children is null
                ? plane.LowestOnSegment(from.Position, to.Position)
                : plane.LowestInBox(node.Low, node.High);
            bound = double.MaxNative(bound, lowest);
        }

        return bound;
    }

    private TangentPlane PlaneAt(double[] position, double cost, double[] gradient)
    {
        double margin = _geometry.IsSphere ? SpherePlaneMargin * Math.Sqrt(gradient.Sum(slope => slope * slope)) : 0;
        return new TangentPlane(cost - margin, [.. gradient], position);
    }

    /// <summary>Finds the best place on a segment by bisection on the sign of the cost's slope.</summary>
    private Place MinimiseAlong(Segment segment, ConvexFunction cost, double[] gradient, double precision)
    {
        if (SlopeAt(segment.From) >= 0)
            return segment.From;
        if (SlopeAt(segment.To) <= 0)
            return segment.To;

        Place low = segment.From;
        Place high = segment.To;
        for (double width = 1; width > precision; width /= 2)
        {
            Place middle = Midpoint(low, high);
            if (SlopeAt(middle) < 0)
                low = middle;
            else
                high = middle;
        }

        return cost(low.Position, gradient) <= cost(high.Position, gradient) ? low : high;

        double SlopeAt(Place place)
        {
            cost(place.Position, gradient);
            double slope = 0;
            for (int axis = 0; axis < gradient.Length; axis++)
                slope += gradient[axis] * (segment.To.Position[axis] - segment.From.Position[axis]);
            return slope;
        }
    }

    /// <summary>
    /// Round-off can put a place that was computed on the border just outside the region. This gives the nearest
    /// allowed place that it finds, or null if there is none close by.
    /// </summary>
    private Place? NudgeIntoRegion(Place place, Segment segment)
    {
        double magnitude = segment.From.Coordinates.Concat(segment.To.Coordinates).Max(Math.Abs);
        double shortestStep = MinNudge * magnitude + double.Epsilon;
        double step = 0;
        while (step <= MaxNudge * magnitude)
        {
            if (AllowedPlaceOnCircle(place.Coordinates, radius: step) is { } allowed)
                return allowed;
            step = Math.Max(NudgeGrowth * step, shortestStep);
        }

        return null;
    }

    private Place? AllowedPlaceOnCircle(double[] centre, double radius)
    {
        int directions = radius == 0 ? 1 : NudgeDirections;
        for (int direction = 0; direction < directions; direction++)
        {
            double halfTurns = 2.0 * direction / NudgeDirections;
            double[] moved =
            [
                centre[0] + radius * double.CosPi(halfTurns),
                centre[1] + radius * double.SinPi(halfTurns),
            ];
            bool isValid = !_geographic || Math.Abs(moved[0]) <= MaxLatitude;
            if (isValid && Allows(moved))
                return PlaceAt(moved);
        }

        return null;
    }

    private Place Midpoint(Place from, Place to) => Interpolate(from.Coordinates, to.Coordinates, share: 0.5);

    private Place Interpolate(double[] from, double[] to, double share)
    {
        // The formula could miss the end by round-off.
        if (share == 1)
            return PlaceAt(to);
        return PlaceAt([from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])]);
    }

    private Place PlaceAt(double[] coordinates) => new(coordinates, _geometry.Embed(coordinates));

    private readonly record struct Segment(Place From, Place To);

    /// <summary>Consecutive segments with their bounding box. A node without children is one segment.</summary>
    private sealed record BoxNode(int FirstSegment, double[] Low, double[] High, BoxNode[]? Children);
}
