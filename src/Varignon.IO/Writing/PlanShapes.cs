using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using Varignon.IO.Geography;

namespace Varignon.IO.Writing;

/// <summary>A plan's geometry on a map. On the Earth, what crosses the date line is cut there, as RFC 7946 asks.</summary>
internal sealed class PlanShapes(Plan plan)
{
    private readonly MapFrame _frame = Origin.FrameOf(plan.Problem);

    private int[][] Members =>
        field ??= Arrays.Group([.. plan.Assignments.Select(assignment => assignment.Site ?? -1)], plan.Sites.Count);

    public Coordinate? Site(int site) => OnMap(plan.SitePlaces, site);

    public Coordinate? Point(int point) => OnMap(plan.Problem.Demand.Places, point);

    public Geometry? Line(Assignment assignment)
    {
        if (assignment.Site is not { } site || Site(site) is not { } end || Point(assignment.Point) is not { } start)
            return null;
        return new MultiLineString([.. Pieces(new LineString([Beside(start, end), end])).OfType<LineString>()]);
    }

    /// <summary>The convex hull of a site and its points, uncut, so that it may pass 180 degrees; null if it has no area.</summary>
    public Polygon? Hull(int site)
    {
        if (Site(site) is not { } centre)
            return null;
        Coordinate[] corners =
        [
            centre,
            .. Members[site]
                .Select(k => Point(plan.Assignments[k].Point))
                .OfType<Coordinate>()
                .Select(place => Beside(place, centre)),
        ];
        return new ConvexHull(corners, GeometryFactory.Default).GetConvexHull() as Polygon;
    }

    /// <summary>The same, cut, and with its corners counterclockwise.</summary>
    public Geometry? ServiceArea(int site) =>
        Hull(site) is { } hull
            ? new MultiPolygon([
                .. Pieces(hull)
                    .OfType<Polygon>()
                    .Select(piece => piece.Shell.IsCCW ? piece : (Polygon)((Geometry)piece).Reverse()),
            ])
            : null;

    private Coordinate? OnMap(Places? places, int row)
    {
        if (places is null)
            return null;
        double first = places.Columns[0][row],
            second = places.Dimensions > 1 ? places.Columns[1][row] : 0;
        (double x, double y) = places.IsGeographic ? _frame.OnMap(second, first) : _frame.OnMap(first, second);
        return double.IsFinite(x + y) ? new Coordinate(x, y) : null;
    }

    /// <summary>The same place, on the turn of the Earth that is nearest to another.</summary>
    private Coordinate Beside(Coordinate place, Coordinate other) =>
        _frame.Crs is null || Math.Abs(place.X - other.X) <= 180
            ? place
            : new(place.X + (place.X < other.X ? 360 : -360), place.Y);

    private IEnumerable<Geometry> Pieces(Geometry shape)
    {
        if (_frame.Crs is null || shape.EnvelopeInternal is { MinX: >= -180, MaxX: <= 180 })
            return [shape];
        return ((int[])[-360, 0, 360])
            .Select(turn =>
                AffineTransformation
                    .TranslationInstance(turn, 0)
                    .Transform(shape)
                    .Intersection(shape.Factory.ToGeometry(new Envelope(-180, 180, -91, 91)))
            )
            .Where(piece => !piece.IsEmpty);
    }
}
