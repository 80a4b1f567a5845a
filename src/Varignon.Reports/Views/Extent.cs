using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Simplify;
using Varignon.IO;
using Varignon.IO.Geography;

namespace Varignon.Reports.Views;

/// <summary>
/// The part of the Earth or the plane that a problem covers, and the conversion of its coordinates to the x and y of a
/// map. On the Earth x is longitude, which runs past 180 where that keeps the points together. Of more than two
/// dimensions the first two are shown.
/// </summary>
internal sealed class Extent
{
    /// <summary>The degrees of longitude around the Earth.</summary>
    public const int FullTurn = 360;

    private const int HalfTurn = FullTurn / 2;

    /// <summary>The map is cut elsewhere than at the date line only for a gap wider than this, in degrees.</summary>
    private const int MinGapToCut = 60;

    /// <summary>Converting from a projected system is slow, so only about so many places decide the bounds.</summary>
    private const int MaxConvertedPlaces = 100_000;

    /// <summary>The least side of an extent on the Earth, in degrees: about 200 m.</summary>
    private const double MinGeographicSide = 0.002;

    /// <summary>The least side of a plane extent, as a share of its other side or of its coordinates.</summary>
    private const double MinRelativeSide = 1e-6;

    // An area with many corners is simplified to a share of its perimeter, so that a coastline does not swell the
    // report with detail that no one zooms in on.
    private const int MaxExactCorners = 20_000;
    private const int TolerancesPerPerimeter = 100_000;

    private readonly MapFrame _frame;

    /// <summary>The longitude at which the map is cut. Places west of it are moved one turn to the east.</summary>
    private readonly double _west = -HalfTurn;

    /// <summary>The extent of a problem's points that have weight, and of any other places.</summary>
    public Extent(Problem problem, params Places?[] others)
    {
        _frame = Origin.FrameOf(problem);
        Places[] all = [.. others.Append(PlacesWithWeight(problem.Demand)).OfType<Places>()];
        if (IsGeographic)
            _west = LongitudeToCutAt(all);

        var box = new Envelope();
        foreach (double[] place in Sample(all))
            box.ExpandToInclude(place[0], place[1]);

        // A single place, or places in a line, still need a map with a width and a height.
        double minSide = MinSide(box);
        double wider = box.Width < minSide ? minSide : 0;
        double higher = box.Height < minSide ? minSide : 0;
        box.ExpandBy(wider, higher);
        Bounds = [box.MinX, box.MinY, box.MaxX, box.MaxY];
    }

    public bool IsGeographic => _frame.Crs is not null;

    /// <summary>Minimum x, minimum y, maximum x and maximum y.</summary>
    public double[] Bounds { get; }

    /// <summary>Whether a problem has coordinates to draw.</summary>
    public static bool Fits(Problem problem) => (problem.Demand.Places ?? problem.Candidates?.Places) is not null;

    /// <summary>The x and y of one place; null if it is not known.</summary>
    public double[]? At(Places? places, int row)
    {
        if (places is null)
            return null;

        double first = places.Columns[0][row];
        double second = places.Dimensions > 1 ? places.Columns[1][row] : 0;
        return places.IsGeographic ? OnMap(second, first) : OnMap(first, second);
    }

    /// <summary>The x and y of all the places for which they are known.</summary>
    public double[][] KnownPlaces(Places? places) =>
        [.. Enumerable.Range(0, places?.Count ?? 0).Select(row => At(places, row)).OfType<double[]>()];

    /// <summary>An area's polygons. Each is a list of rings, the outer one first, and a ring lists corners.</summary>
    public double[][][][] Polygons(Area? area)
    {
        if (area is null)
            return [];

        Geometry shape = area.Shape;
        if (shape.NumPoints >= MaxExactCorners)
            shape = DouglasPeuckerSimplifier.Simplify(shape, shape.Length / TolerancesPerPerimeter);
        return [.. PolygonExtracter.GetPolygons(shape).Cast<Polygon>().Select(Rings)];
    }

    /// <summary>
    /// Moves corners that lie around the longitude <paramref name="from"/> by whole turns of the Earth, so that they
    /// lie around <paramref name="to"/>.
    /// </summary>
    public double[][] Beside(double[][] corners, double from, double to)
    {
        double shift = IsGeographic ? FullTurn * Math.Round((to - from) / FullTurn) : 0;
        return shift == 0 ? corners : Array.ConvertAll(corners, corner => new[] { corner[0] + shift, corner[1] });
    }

    /// <summary>All the places if none has weight, as on the page before a column of weights is chosen.</summary>
    private static Places? PlacesWithWeight(Demand demand)
    {
        int[] rows = Arrays.Where(demand.Count, row => demand.WeightArray[row] > 0);
        return rows.Length == 0 || rows.Length == demand.Count ? demand.Places : demand.Places?.Pick(rows);
    }

    private double[][][] Rings(Polygon polygon) =>
        [Corners(polygon.ExteriorRing), .. polygon.InteriorRings.Select(Corners)];

    private double[][] Corners(LineString ring)
    {
        // A ring in degrees is moved as a whole, as one that crosses the cut would be torn apart corner by corner.
        double[]? Convert(Coordinate corner) => _frame.IsPlanar ? OnMap(corner.X, corner.Y) : [corner.X, corner.Y];

        double[][] corners = [.. ring.Coordinates.Select(Convert).OfType<double[]>()];
        if (corners.Length == 0)
            return [];
        return Beside(corners, from: corners.Average(corner => corner[0]), to: (Bounds[0] + Bounds[2]) / 2);
    }

    /// <summary>The x and y of the places that decide the bounds.</summary>
    private IEnumerable<double[]> Sample(Places[] all)
    {
        bool needsConversion = IsGeographic && _frame.IsPlanar;
        foreach (Places places in all)
        {
            int step = needsConversion ? 1 + places.Count / MaxConvertedPlaces : 1;
            for (int row = 0; row < places.Count; row += step)
            {
                if (At(places, row) is { } place)
                    yield return place;
            }
        }
    }

    /// <summary>The date line, or the middle of the widest range of longitudes without a place.</summary>
    private double LongitudeToCutAt(Places[] all)
    {
        // Whole degrees, counted eastwards from the date line.
        var isOccupied = new bool[FullTurn + 1];
        foreach (double[] place in Sample(all))
            isOccupied[(int)(place[0] + HalfTurn)] = true;
        int[] occupied = Arrays.Where(isOccupied.Length, degree => isOccupied[degree]);
        if (occupied.Length == 0)
            return -HalfTurn;

        // The gap before the first degree is the one across the date line.
        int GapBefore(int k) => k == 0 ? occupied[0] + FullTurn - occupied[^1] : occupied[k] - occupied[k - 1];

        int widest = Enumerable.Range(0, occupied.Length).MaxBy(GapBefore);
        if (widest == 0 || GapBefore(widest) <= MinGapToCut)
            return -HalfTurn;
        return occupied[widest] - HalfTurn - GapBefore(widest) / 2;
    }

    private double MinSide(Envelope box)
    {
        if (IsGeographic)
            return MinGeographicSide;
        if (box.MaxExtent > 0)
            return MinRelativeSide * box.MaxExtent;

        double magnitude = Math.Max(Math.Abs(box.MinX), Math.Abs(box.MinY));
        return Math.Max(1, MinRelativeSide * magnitude);
    }

    private double[]? OnMap(double x, double y)
    {
        (double mapX, double mapY) = _frame.OnMap(x, y);
        if (!double.IsFinite(mapX + mapY))
            return null;
        if (IsGeographic && mapX < _west)
            mapX += FullTurn;
        return [mapX, mapY];
    }
}
