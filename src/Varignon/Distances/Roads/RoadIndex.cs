namespace Varignon.Distances;

/// <summary>A spot on a road: so many kilometres along a stretch, and so many away from the place that snapped to it.</summary>
internal readonly record struct RoadSpot(int Stretch, double Along, double Away);

/// <summary>Finds the nearest spot on the roads that allow stops. Safe to use from several threads.</summary>
internal sealed class RoadIndex
{
    private static readonly Geometry Sphere = new(DistanceKind.GreatCircle, 2);

    private readonly RoadMap _map;
    private readonly List<(int Stretch, int Segment)> _owners = [];
    private readonly KdTree _marks;

    // In kilometres. Every spot is within half of this from a mark on its own segment.
    private readonly double _spacing;

    public RoadIndex(RoadMap map)
    {
        (_map, _spacing) = (map, Math.Max(0.1, map.Kilometres / 2e6));
        var marks = new List<double>();
        foreach (int stop in map.Stops)
        {
            Stretch stretch = map.Stretches[stop];
            for (int segment = 0; segment + 1 < stretch.Places.Length; segment++)
            {
                double length = stretch.Along[segment + 1] - stretch.Along[segment];
                for (int count = 1 + (int)(length / _spacing), k = 0; k < count; k++)
                {
                    marks.AddRange(map.At(stretch, stretch.Along[segment] + length * (k + 0.5) / count));
                    _owners.Add((stop, segment));
                }
            }
        }

        _marks = new KdTree(Sphere, [.. marks]);
    }

    public RoadSpot Snap(double[] position)
    {
        double reach = Sphere.Length(position, _marks[_marks.Nearest(position)]) + _spacing / Geometry.EarthRadiusKm;
        var nearest = new Closest(this, position, Sphere.KeyOf(reach));
        _marks.Search(position, ref nearest);
        return nearest.Best;
    }

    private RoadSpot Project(double[] position, int stop, int segment)
    {
        Stretch stretch = _map.Stretches[stop];
        ReadOnlySpan<double> a = _map.Position(stretch.Places[segment]),
            b = _map.Position(stretch.Places[segment + 1]);
        (double dot, double square) = (0, 0);
        for (int axis = 0; axis < 3; axis++)
            (dot, square) = (
                dot + (position[axis] - a[axis]) * (b[axis] - a[axis]),
                square + (b[axis] - a[axis]) * (b[axis] - a[axis])
            );
        double share = square > 0 ? Math.Clamp(dot / square, 0, 1) : 0;
        Span<double> spot = [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1]), a[2] + share * (b[2] - a[2])];
        Sphere.Project(spot);
        return new RoadSpot(
            stop,
            (1 - share) * stretch.Along[segment] + share * stretch.Along[segment + 1],
            Geometry.EarthRadiusKm * Sphere.Length(position, spot)
        );
    }

    private struct Closest(RoadIndex index, double[] position, double reach) : INearVisitor
    {
        public RoadSpot Best = new(int.MaxValue, 0, double.PositiveInfinity);

        public readonly double Limit => reach;

        public void Visit(int mark, double key)
        {
            RoadSpot spot = index.Project(position, index._owners[mark].Stretch, index._owners[mark].Segment);
            if ((spot.Away, spot.Stretch, spot.Along).CompareTo((Best.Away, Best.Stretch, Best.Along)) < 0)
                Best = spot;
        }
    }
}
