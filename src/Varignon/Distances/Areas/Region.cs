using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.OverlayNG;
using Shape = NetTopologySuite.Geometries.Geometry;
using Side = NetTopologySuite.Geometries.Location;

namespace Varignon.Distances;

/// <summary>
/// Where new sites may stand: inside one area and outside another, borders included. Safe to use from several threads,
/// except for <see cref="Touches"/>.
/// </summary>
/// <remarks>
/// Coordinates go in and out in the user's order, which is latitude first if they are geographic. The shapes hold the
/// longitude as x.
/// </remarks>
internal sealed class Region
{
    private const int DegreesPerTurn = 360;

    /// <summary>
    /// How far a place may be from an allowed shape that is only a line or a point, relative to the size of its
    /// coordinates. Hardly any floating-point place lies exactly on a line.
    /// </summary>
    private const double OnLineTolerance = 1e-12;

    /// <summary>
    /// How far <see cref="MayAllow"/> widens a rectangle, relative to the size of its coordinates. It covers
    /// <see cref="OnLineTolerance"/> and the rounding errors of a turn.
    /// </summary>
    private const double RectangleMargin = 1e-11;

    /// <summary>
    /// A longitude is at most one turn from 0 and is tried one more turn away, and a rectangle's may be nearly one.
    /// </summary>
    private const int MostTurnsApart = 3;

    private readonly Shape? _within;
    private readonly Shape? _forbidden;
    private readonly IndexedPointInAreaLocator? _withinLocator;
    private readonly IndexedPointInAreaLocator? _forbiddenLocator;
    private readonly Lazy<EdgeIndex> _withinEdges;
    private readonly Lazy<EdgeIndex> _forbiddenEdges;
    private IPreparedGeometry? _preparedWithin;
    private IPreparedGeometry? _preparedForbidden;

    public Region(Area? within, Area? forbidden)
    {
        _within = within?.Shape;
        _forbidden = forbidden?.Shape;
        _withinLocator = CreateLocator(_within);
        _forbiddenLocator = CreateLocator(_forbidden);
        _withinEdges = new(() => new EdgeIndex(_within!));
        _forbiddenEdges = new(() => new EdgeIndex(_forbidden!));
    }

    /// <summary>Whether a site may stand here. The test is exact, on the very digits that a plan reports.</summary>
    public bool Allows(ReadOnlySpan<double> coordinates, bool geographic)
    {
        double x = geographic ? coordinates[1] : coordinates[0];
        double y = geographic ? coordinates[0] : coordinates[1];

        // An area may run across the date line, so a longitude is also tried one turn to the west and to the east.
        int turns = geographic ? 1 : 0;
        bool isWithin = _within is null;
        for (int turn = -turns; turn <= turns; turn++)
        {
            var place = new Coordinate(x + DegreesPerTurn * turn, y);
            if (_forbiddenLocator?.Locate(place) == Side.Interior)
                return false;
            isWithin |= IsInWithinArea(place, magnitude: Math.Abs(x) + Math.Abs(y));
        }

        return isWithin;
    }

    /// <summary>
    /// The polylines that enclose what is allowed, each as its corners. There are none if nothing or everything is
    /// allowed.
    /// </summary>
    public List<double[][]> Border(bool geographic)
    {
        List<double[][]> polylines = [];
        foreach (Shape part in Parts(BorderShape()))
        {
            if (!part.IsEmpty)
                polylines.Add(
                    Array.ConvertAll(part.Coordinates, corner => InUserOrder(corner.X, corner.Y, geographic))
                );
        }

        return polylines;
    }

    /// <summary>The corners of the bounding box of the area to stay in, which must have been given.</summary>
    public (double[] Low, double[] High) Extent(bool geographic)
    {
        Envelope box = _within!.EnvelopeInternal;
        return (InUserOrder(box.MinX, box.MinY, geographic), InUserOrder(box.MaxX, box.MaxY, geographic));
    }

    /// <summary>
    /// False only if no place in a rectangle is allowed. An area to stay in must have been given. For one thread.
    /// </summary>
    public bool Touches(double firstLow, double firstHigh, double secondLow, double secondHigh, bool geographic)
    {
        Envelope envelope = geographic
            ? new Envelope(secondLow, secondHigh, firstLow, firstHigh)
            : new Envelope(firstLow, firstHigh, secondLow, secondHigh);
        Shape box = GeometryFactory.Default.ToGeometry(envelope);

        _preparedWithin ??= PreparedGeometryFactory.Prepare(_within);
        if (!_preparedWithin.Intersects(box))
            return false;
        if (_forbidden is null)
            return true;
        _preparedForbidden ??= PreparedGeometryFactory.Prepare(_forbidden);
        return !_preparedForbidden.ContainsProperly(box);
    }

    /// <summary>
    /// False only if <see cref="Allows"/> refuses every place in a rectangle, by whichever of its longitudes it is
    /// named.
    /// </summary>
    public bool MayAllow(ReadOnlySpan<double> low, ReadOnlySpan<double> high, bool geographic)
    {
        Envelope rectangle = geographic
            ? new Envelope(low[1], high[1], low[0], high[0])
            : new Envelope(low[0], high[0], low[1], high[1]);
        int turns = geographic ? MostTurnsApart : 0;
        double magnitude = Math.Abs(low[0]) + Math.Abs(low[1]) + Math.Abs(high[0]) + Math.Abs(high[1]);
        rectangle.ExpandBy(RectangleMargin * (magnitude + DegreesPerTurn * turns));

        bool mayBeWithin = _within is null;
        for (int turn = -turns; turn <= turns; turn++)
        {
            Envelope turned = rectangle.Copy();
            turned.Translate(DegreesPerTurn * turn, 0);

            // Only a longitude within one turn of 0 is sure to be tried, whatever the place is called.
            bool isTried = !geographic || (Math.Abs(turn) <= 1 && Math.Max(-turned.MinX, turned.MaxX) < DegreesPerTurn);
            if (isTried && IsAllForbidden(turned))
                return false;
            mayBeWithin = mayBeWithin || MeetsWithinArea(turned);
        }

        return mayBeWithin;
    }

    /// <summary>The corners of a box around both areas, at every turn that is tried; null if they are empty.</summary>
    public (double[] Low, double[] High)? Surroundings(bool geographic)
    {
        var box = new Envelope();
        foreach (Shape shape in new[] { _within, _forbidden }.OfType<Shape>())
            box.ExpandToInclude(shape.EnvelopeInternal);
        if (box.IsNull)
            return null;
        box.ExpandBy(geographic ? DegreesPerTurn : 0, 0);
        return (InUserOrder(box.MinX, box.MinY, geographic), InUserOrder(box.MaxX, box.MaxY, geographic));
    }

    private bool IsAllForbidden(Envelope rectangle) =>
        _forbiddenLocator is not null
        && _forbidden!.EnvelopeInternal.Covers(rectangle)
        && _forbiddenLocator.Locate(rectangle.Centre) == Side.Interior
        && !_forbiddenEdges.Value.Meets(rectangle);

    private bool MeetsWithinArea(Envelope rectangle) =>
        _within!.EnvelopeInternal.Intersects(rectangle)
        && (_withinLocator?.Locate(rectangle.Centre) == Side.Interior || _withinEdges.Value.Meets(rectangle));

    private bool IsInWithinArea(Coordinate place, double magnitude)
    {
        if (_withinLocator is not null)
            return _withinLocator.Locate(place) != Side.Exterior;
        return _within is { IsEmpty: false } && _within.Distance(new Point(place)) <= OnLineTolerance * magnitude;
    }

    private Shape BorderShape()
    {
        Shape outline = Outline((_within ?? _forbidden)!);
        if (_within is not { IsEmpty: false } || _forbidden is not { IsEmpty: false })
            return outline;

        Shape allowed = OverlayNGRobust.Overlay(_within, _forbidden, SpatialFunction.Difference);

        // Where the forbidden area covers the other up to its edge, that edge is allowed without enclosing anything.
        Shape shared = OverlayNGRobust.Overlay(outline, _forbidden.Boundary, SpatialFunction.Intersection);
        if (allowed.IsEmpty)
            return shared;
        IEnumerable<Shape> loose = Parts(shared).Where(part => !allowed.Covers(part));
        return allowed.Factory.CreateGeometryCollection([Outline(allowed), .. loose]);
    }

    private static IEnumerable<Shape> Parts(Shape shape) =>
        LinearComponentExtracter.GetLines(shape).Concat(PointExtracter.GetPoints(shape));

    /// <summary>A shape without a surface, such as the convex hull of collinear points, is its own outline.</summary>
    private static Shape Outline(Shape shape) => shape.Dimension == Dimension.Surface ? shape.Boundary : shape;

    private static double[] InUserOrder(double x, double y, bool geographic) => geographic ? [y, x] : [x, y];

    /// <summary>A point-in-polygon index; null for a shape without a surface.</summary>
    private static IndexedPointInAreaLocator? CreateLocator(Shape? shape)
    {
        if (shape is not { IsEmpty: false, Dimension: Dimension.Surface })
            return null;

        // The index is built by its first query, which must not be left to racing threads.
        var locator = new IndexedPointInAreaLocator(shape);
        locator.Locate(shape.Coordinate);
        return locator;
    }
}
