using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.OverlayNG;
using Shape = NetTopologySuite.Geometries.Geometry;
using Side = NetTopologySuite.Geometries.Location;

namespace Varignon.Distances;

/// <summary>Where new sites may stand: inside one area and outside another, borders included. Safe to use from several threads.</summary>
internal sealed class Region
{
    private readonly Shape? _within,
        _forbidden;
    private readonly IndexedPointInAreaLocator? _inWithin,
        _inForbidden;
    private IPreparedGeometry? _preparedWithin,
        _preparedForbidden;

    public Region(Area? within, Area? forbidden)
    {
        (_within, _forbidden) = (within?.Shape, forbidden?.Shape);
        (_inWithin, _inForbidden) = (Indexed(_within), Indexed(_forbidden));
    }

    /// <summary>The test is exact, on the very digits that a plan reports. Geographic coordinates are latitude first.</summary>
    public bool Allows(ReadOnlySpan<double> coordinates, bool geographic)
    {
        (double x, double y) = geographic ? (coordinates[1], coordinates[0]) : (coordinates[0], coordinates[1]);
        bool isWithin = _within is null;
        for (int turn = geographic ? -1 : 0; turn <= (geographic ? 1 : 0); turn++)
        {
            var place = new Coordinate(x + 360 * turn, y);
            if (_inForbidden?.Locate(place) == Side.Interior)
                return false;
            isWithin |= _inWithin is not null
                ? _inWithin.Locate(place) != Side.Exterior
                : _within is { IsEmpty: false }
                    && _within.Distance(new Point(place)) <= 1e-12 * (Math.Abs(x) + Math.Abs(y));
        }

        return isWithin;
    }

    /// <summary>The lines that enclose what is allowed, as runs of corners in the order of the user's coordinates. Empty if nothing, or everything, is allowed.</summary>
    public List<double[][]> Border(bool geographic)
    {
        Shape border = Outline((_within ?? _forbidden)!);
        if (_within is { IsEmpty: false } && _forbidden is { IsEmpty: false })
        {
            // Where the one area covers the other, what is left is the border that they share.
            Shape rest = OverlayNGRobust.Overlay(_within, _forbidden, SpatialFunction.Difference);
            border = rest.IsEmpty
                ? OverlayNGRobust.Overlay(border, _forbidden.Boundary, SpatialFunction.Intersection)
                : Outline(rest);
        }

        IEnumerable<Shape> parts = LinearComponentExtracter.GetLines(border).Concat(PointExtracter.GetPoints(border));
        return
        [
            .. parts
                .Where(part => !part.IsEmpty)
                .Select(part =>
                    Array.ConvertAll(part.Coordinates, double[] (corner) =>
                        geographic ? [corner.Y, corner.X] : [corner.X, corner.Y]
                    )
                ),
        ];
    }

    /// <summary>The corners of the box around the area to stay in, in the order of the user's coordinates.</summary>
    public (double[] Low, double[] High) Extent(bool geographic) =>
        _within!.EnvelopeInternal is var box && geographic
            ? ([box.MinY, box.MinX], [box.MaxY, box.MaxX])
            : ([box.MinX, box.MinY], [box.MaxX, box.MaxY]);

    /// <summary>False only if no place in a rectangle of the user's coordinates is allowed. For one thread.</summary>
    public bool Touches(double firstLow, double firstHigh, double secondLow, double secondHigh, bool geographic)
    {
        Shape box = GeometryFactory.Default.ToGeometry(
            geographic
                ? new Envelope(secondLow, secondHigh, firstLow, firstHigh)
                : new Envelope(firstLow, firstHigh, secondLow, secondHigh)
        );
        return (_preparedWithin ??= PreparedGeometryFactory.Prepare(_within)).Intersects(box)
            && (
                _forbidden is null
                || !(_preparedForbidden ??= PreparedGeometryFactory.Prepare(_forbidden)).ContainsProperly(box)
            );
    }

    /// <summary>The hull of points in a row is a line, and its own outline.</summary>
    private static Shape Outline(Shape shape) => shape.Dimension == Dimension.Surface ? shape.Boundary : shape;

    private static IndexedPointInAreaLocator? Indexed(Shape? shape)
    {
        if (shape is not { IsEmpty: false, Dimension: Dimension.Surface })
            return null;

        // The index is built by its first query, which must not be left to racing threads.
        var locator = new IndexedPointInAreaLocator(shape);
        locator.Locate(shape.Coordinate);
        return locator;
    }
}
