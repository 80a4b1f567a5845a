namespace Varignon.Distances;

/// <summary>
/// Snaps a place to the nearest location on the roads that allow stops. Safe to use from several threads.
/// </summary>
/// <remarks>
/// Marks are spread along every straight segment of those roads, and kept in a k-d tree. The marks near a place give
/// the segments that it is projected onto.
/// </remarks>
internal sealed class RoadIndex
{
    private static readonly Geometry Sphere = new(DistanceKind.GreatCircle, coordinates: 2);

    private readonly RoadMap _map;
    private readonly List<(int Stretch, int Segment)> _segmentOfMark = [];
    private readonly KdTree _marks;

    // In kilometres. Every location on a segment is within half of this from one of that segment's marks.
    private readonly double _spacing;

    public RoadIndex(RoadMap map)
    {
        RoadSnappingParameters parameters = RoadSnappingParameters.Default;
        _map = map;
        _spacing = Math.Max(parameters.MinMarkSpacing, map.Kilometres / parameters.MaxSpacingsPerMap);
        List<double> markPositions = [];
        foreach (int stretch in map.Stops)
            AddMarks(stretch, markPositions);
        _marks = new KdTree(Sphere, [.. markPositions]);
    }

    /// <summary>The location on a road that is nearest to a unit vector.</summary>
    public RoadLocation Snap(double[] position)
    {
        // The nearest segment has a mark that is less than one spacing farther away than the nearest mark.
        double toNearestMark = Sphere.Length(position, _marks[_marks.Nearest(position)]);
        double reach = toNearestMark + _spacing / Geometry.EarthRadiusKm;
        var visitor = new SnapVisitor(this, position, Sphere.KeyOf(reach));
        _marks.Search(position, ref visitor);
        return visitor.Nearest;
    }

    private void AddMarks(int stretchIndex, List<double> markPositions)
    {
        Stretch stretch = _map.Stretches[stretchIndex];
        for (int segment = 0; segment + 1 < stretch.Places.Length; segment++)
        {
            double start = stretch.Along[segment];
            double length = stretch.Along[segment + 1] - start;
            int marks = 1 + (int)(length / _spacing);
            for (int mark = 0; mark < marks; mark++)
            {
                markPositions.AddRange(_map.At(stretch, start + length * (mark + 0.5) / marks));
                _segmentOfMark.Add((stretchIndex, segment));
            }
        }
    }

    /// <summary>The location nearest to a position on the segment that a mark belongs to.</summary>
    private RoadLocation ProjectOntoSegment(double[] position, int mark)
    {
        (int stretchIndex, int segment) = _segmentOfMark[mark];
        Stretch stretch = _map.Stretches[stretchIndex];
        ReadOnlySpan<double> from = _map.Position(stretch.Places[segment]);
        ReadOnlySpan<double> to = _map.Position(stretch.Places[segment + 1]);
        double share = NearestShareOfChord(position, from, to);

        Span<double> foot = stackalloc double[Geometry.SphereDims];
        for (int axis = 0; axis < foot.Length; axis++)
            foot[axis] = from[axis] + share * (to[axis] - from[axis]);
        Sphere.Project(foot);

        double along = (1 - share) * stretch.Along[segment] + share * stretch.Along[segment + 1];
        double away = Geometry.EarthRadiusKm * Sphere.Length(position, foot);
        return new RoadLocation(stretchIndex, along, away);
    }

    /// <summary>How far along a chord, from 0 to 1, it comes nearest to a position.</summary>
    private static double NearestShareOfChord(double[] position, ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        double dotProduct = 0;
        double squaredChord = 0;
        for (int axis = 0; axis < Geometry.SphereDims; axis++)
        {
            double step = to[axis] - from[axis];
            dotProduct += (position[axis] - from[axis]) * step;
            squaredChord += step * step;
        }

        return squaredChord > 0 ? Math.Clamp(dotProduct / squaredChord, 0, 1) : 0;
    }

    /// <summary>Keeps the nearest location on the segments of the marks that it is shown.</summary>
    private struct SnapVisitor(RoadIndex roads, double[] position, double limit) : INearVisitor
    {
        public RoadLocation Nearest = new(Stretch: int.MaxValue, Along: 0, Away: double.PositiveInfinity);

        public readonly double Limit => limit;

        public void Visit(int index, double key)
        {
            RoadLocation projected = roads.ProjectOntoSegment(position, mark: index);
            if (projected.IsNearerThan(Nearest))
                Nearest = projected;
        }
    }
}
