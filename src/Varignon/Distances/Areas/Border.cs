using Varignon.Algorithms.Continuous;

namespace Varignon.Distances;

/// <summary>A place both as the user sees it and as the solver does. The coordinates are the truth: they are what is checked and reported.</summary>
internal sealed record Place(double[] Coordinates, double[] Position);

/// <summary>The border of the allowed region, as short straight pieces. When a convex cost's best place is not allowed, its best allowed place is here.</summary>
internal sealed class Border
{
    private readonly Region _region;
    private readonly Geometry _geometry;
    private readonly bool _geographic;
    private readonly List<(Place From, Place To)> _pieces = [];
    private readonly KdTree _middles;
    private readonly Stretch? _all;

    public Border(Region region, Geometry geometry, bool geographic)
    {
        (_region, _geometry, _geographic) = (region, geometry, geographic);
        foreach (double[][] run in region.Border(geographic))
        {
            for (int k = 0; k < Math.Max(1, run.Length - 1); k++)
            {
                // On the sphere an edge is a curve; pieces of a twentieth of a degree are straight to 2e-7 of the Earth's radius.
                (double[] from, double[] to) = (run[k], run[Math.Min(k + 1, run.Length - 1)]);
                int parts = geometry.IsSphere
                    ? 1 + (int)Math.Min(1e4, 20 * double.Hypot(to[0] - from[0], to[1] - from[1]))
                    : 1;
                for (int part = 0; part < parts; part++)
                    _pieces.Add((Between(from, to, (double)part / parts), Between(from, to, (part + 1.0) / parts)));
            }
        }

        _middles = new KdTree(
            geometry,
            [.. _pieces.SelectMany(piece => Between(piece.From.Coordinates, piece.To.Coordinates, 0.5).Position)]
        );
        _all = IsEmpty ? null : StretchOf(0, _pieces.Count);
    }

    public bool IsEmpty => _pieces.Count == 0;

    public bool Allows(ReadOnlySpan<double> coordinates) => _region.Allows(coordinates, _geographic);

    /// <summary>
    /// The allowed place on the border with the least cost, to within the share <paramref name="precision"/> of a piece;
    /// null if there is none. Each tangent plane of the cost rules out the pieces that lie wholly above the best so far.
    /// </summary>
    public Place? Best(ConvexFunction cost, ReadOnlySpan<double> near, double precision)
    {
        if (IsEmpty)
            return null;
        (Place? best, double least) = (null, double.PositiveInfinity);
        var gradient = new double[_geometry.Dims];
        List<(double Height, double[] Slope, double[] At)> planes = [];
        double Lowest(double[] low, double[] high, bool isBox)
        {
            double floor = double.NegativeInfinity;
            foreach ((double height, double[] slope, double[] at) in planes)
            {
                double first = 0,
                    second = 0,
                    corner = 0;
                for (int axis = 0; axis < slope.Length; axis++)
                {
                    (double one, double other) = (
                        slope[axis] * (low[axis] - at[axis]),
                        slope[axis] * (high[axis] - at[axis])
                    );
                    (first, second, corner) = (first + one, second + other, corner + double.MinNative(one, other));
                }

                floor = double.MaxNative(floor, height + (isBox ? corner : double.MinNative(first, second)));
            }

            return floor;
        }

        // Floors only rise as planes come, so a waiting stretch is looked at again when its turn has come.
        int nearest = _middles.Nearest(near);
        var pending = new PriorityQueue<Stretch, double>([
            (new Stretch(nearest, [], [], null), double.NegativeInfinity),
            (_all!, double.MinValue),
        ]);
        while (pending.TryDequeue(out Stretch? next, out double known) && known < least * (1 - precision))
        {
            (Place from, Place to) = _pieces[next.First];
            double floor = next.Halves is null
                ? Lowest(from.Position, to.Position, isBox: false)
                : Lowest(next.Low, next.High, isBox: true);
            if (floor > known)
                pending.Enqueue(next, floor);
            else if (next.Halves is { } halves)
                pending.EnqueueRange(halves, floor);
            if (floor > known || next.Halves is not null || (next.First == nearest && planes.Count > 0))
                continue;

            Place found = Along(from, to, cost, gradient, precision);
            double value = cost(found.Position, gradient);
            if (value < least && Nudged(found, from, to) is { } allowed)
                (best, least) = (allowed, value);

            // On the sphere the cost is convex in space, with a gradient that also points outwards; leaving that part out errs to the safe side nearby only.
            planes.Add(
                (
                    value - (_geometry.IsSphere ? 1e-6 * Math.Sqrt(gradient.Sum(slope => slope * slope)) : 0),
                    [.. gradient],
                    found.Position
                )
            );
        }

        return best;
    }

    /// <summary>The allowed place on the border nearest to a position.</summary>
    public Place? Nearest(double[] position) =>
        Best((site, gradient) => _geometry.Gradient(site, position, gradient), position, 1e-12);

    /// <summary>Bisects on the sign of the slope.</summary>
    private Place Along(Place from, Place to, ConvexFunction cost, double[] gradient, double precision)
    {
        double Slope(Place place)
        {
            cost(place.Position, gradient);
            double slope = 0;
            for (int axis = 0; axis < gradient.Length; axis++)
                slope += gradient[axis] * (to.Position[axis] - from.Position[axis]);
            return slope;
        }

        if (Slope(from) >= 0)
            return from;
        if (Slope(to) <= 0)
            return to;
        (Place low, Place high) = (from, to);
        for (double width = 1; width > precision; width /= 2)
        {
            Place middle = Between(low.Coordinates, high.Coordinates, 0.5);
            (low, high) = Slope(middle) < 0 ? (middle, high) : (low, middle);
        }

        return cost(low.Position, gradient) <= cost(high.Position, gradient) ? low : high;
    }

    /// <summary>A place computed on the border may be a last digit over it; this is the nearest that is not.</summary>
    private Place? Nudged(Place place, Place from, Place to)
    {
        double[] at = place.Coordinates;
        double size = from.Coordinates.Concat(to.Coordinates).Max(Math.Abs);
        for (double step = 0; step <= 1e-9 * size; step = Math.Max(4 * step, 2e-16 * size + double.Epsilon))
        {
            for (int turn = 0; turn < (step == 0 ? 1 : 16); turn++)
            {
                double[] moved = [at[0] + step * double.CosPi(turn / 8.0), at[1] + step * double.SinPi(turn / 8.0)];
                if ((!_geographic || Math.Abs(moved[0]) <= 90) && Allows(moved))
                    return new Place(moved, _geometry.Embed(moved));
            }
        }

        return null;
    }

    private Place Between(double[] from, double[] to, double share)
    {
        double[] coordinates =
            share == 1 ? to : [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
        return new Place(coordinates, _geometry.Embed(coordinates));
    }

    private Stretch StretchOf(int first, int count)
    {
        Stretch[]? halves =
            count == 1 ? null : [StretchOf(first, count / 2), StretchOf(first + count / 2, count - count / 2)];
        double[][] corners = halves is null
            ? [_pieces[first].From.Position, _pieces[first].To.Position]
            : [.. halves.SelectMany(half => new[] { half.Low, half.High })];
        int[] axes = Arrays.Range(_geometry.Dims);
        return new Stretch(
            first,
            Array.ConvertAll(axes, axis => corners.Min(corner => corner[axis])),
            Array.ConvertAll(axes, axis => corners.Max(corner => corner[axis])),
            halves
        );
    }

    /// <summary>Pieces in a row, with the box around them; without halves it is one piece.</summary>
    private sealed record Stretch(int First, double[] Low, double[] High, Stretch[]? Halves);
}
