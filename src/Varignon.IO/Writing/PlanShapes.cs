using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using Varignon.IO.Geography;

namespace Varignon.IO.Writing;

/// <summary>
/// A plan's geometry on a map. On the Earth, a shape that crosses the antimeridian is cut there, as RFC 7946 asks. A
/// shape is null where the coordinates that it needs are not known.
/// </summary>
internal sealed class PlanShapes(Plan plan)
{
    // In degrees of longitude.
    private const double HalfTurn = 180;
    private const double FullTurn = 360;

    /// <summary>A latitude beyond the pole, so that cutting a shape to the map affects only its longitudes.</summary>
    private const double BeyondPole = 91;

    /// <summary>The group that <see cref="Arrays.Group"/> leaves out.</summary>
    private const int Unserved = -1;

    /// <summary>The shifts in longitude that can bring a part of a shape onto the map.</summary>
    private static readonly double[] Shifts = [-FullTurn, 0, FullTurn];

    private readonly MapFrame _frame = Origin.FrameOf(plan.Problem);

    private bool IsOnEarth => _frame.Crs is not null;

    /// <summary>For each site, the indices of its assignments.</summary>
    private int[][] AssignmentsBySite => field ??= GroupAssignments();

    public Coordinate? Site(int site) => OnMap(plan.SitePlaces, site);

    public Coordinate? Point(int point) => OnMap(plan.Problem.Demand.Places, point);

    /// <summary>The line from a demand point to its site, the shorter way round the Earth.</summary>
    public Geometry? Line(Assignment assignment)
    {
        if (assignment.Site is not { } site)
            return null;

        Coordinate? start = Point(assignment.Point);
        Coordinate? end = Site(site);
        if (start is null || end is null)
            return null;

        var line = new LineString([Unwrapped(start, near: end), end]);
        return new MultiLineString([.. CutAtAntimeridian(line).OfType<LineString>()]);
    }

    /// <summary>
    /// The convex hull of a site and its points; null if it has no area. It is not cut, so it may pass 180 degrees.
    /// </summary>
    public Polygon? Hull(int site)
    {
        if (Site(site) is not { } centre)
            return null;

        List<Coordinate> places = [centre];
        foreach (int assignment in AssignmentsBySite[site])
        {
            if (Point(plan.Assignments[assignment].Point) is { } place)
                places.Add(Unwrapped(place, near: centre));
        }

        return new ConvexHull(places.ToArray(), GeometryFactory.Default).GetConvexHull() as Polygon;
    }

    /// <summary>A site's <see cref="Hull"/>, cut at the antimeridian and with its corners counterclockwise.</summary>
    public Geometry? ServiceArea(int site)
    {
        if (Hull(site) is not { } hull)
            return null;

        IEnumerable<Polygon> parts = CutAtAntimeridian(hull).OfType<Polygon>();
        return new MultiPolygon([.. parts.Select(Counterclockwise)]);
    }

    private static Polygon Counterclockwise(Polygon polygon) =>
        polygon.Shell.IsCCW ? polygon : (Polygon)((Geometry)polygon).Reverse();

    private int[][] GroupAssignments()
    {
        int[] sites = [.. plan.Assignments.Select(assignment => assignment.Site ?? Unserved)];
        return Arrays.Group(sites, plan.Sites.Count);
    }

    private Coordinate? OnMap(Places? places, int row)
    {
        if (places is null)
            return null;

        // Geographic places have the latitude first, but a map has the longitude first.
        double first = places.Columns[0][row];
        double second = places.Dimensions > 1 ? places.Columns[1][row] : 0;
        (double x, double y) = places.IsGeographic ? _frame.OnMap(second, first) : _frame.OnMap(first, second);
        return double.IsFinite(x + y) ? new Coordinate(x, y) : null;
    }

    /// <summary>The same place, with its longitude shifted by a full turn if that brings it nearer another.</summary>
    private Coordinate Unwrapped(Coordinate place, Coordinate near)
    {
        if (!IsOnEarth || Math.Abs(place.X - near.X) <= HalfTurn)
            return place;

        double shift = place.X < near.X ? FullTurn : -FullTurn;
        return new Coordinate(place.X + shift, place.Y);
    }

    /// <summary>The parts of a shape, each with longitudes from -180 to 180.</summary>
    private List<Geometry> CutAtAntimeridian(Geometry shape)
    {
        if (!IsOnEarth || shape.EnvelopeInternal is { MinX: >= -HalfTurn, MaxX: <= HalfTurn })
            return [shape];

        Geometry map = shape.Factory.ToGeometry(new Envelope(-HalfTurn, HalfTurn, -BeyondPole, BeyondPole));
        var parts = new List<Geometry>();
        foreach (double shift in Shifts)
        {
            Geometry shifted = AffineTransformation.TranslationInstance(shift, 0).Transform(shape);
            Geometry part = shifted.Intersection(map);
            if (!part.IsEmpty)
                parts.Add(part);
        }

        return parts;
    }
}
