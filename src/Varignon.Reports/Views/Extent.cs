using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using Varignon.IO;
using Varignon.IO.Geography;

namespace Varignon.Reports.Views;

/// <summary>
/// The part of the Earth or the plane that a problem covers, and the way of its coordinates onto it. On the Earth x is longitude,
/// which runs past 180 where that keeps the points together. Of more than two dimensions the first two are shown.
/// </summary>
internal sealed class Extent
{
    private readonly MapFrame _frame;
    private readonly double _west = -180;

    public Extent(Problem problem, params Places?[] others)
    {
        _frame = Origin.FrameOf(problem);
        Places[] all = [.. others.Append(problem.Demand.Places).OfType<Places>()];
        void Visit(Action<double, double> visit)
        {
            foreach (Places places in all)
            {
                // Coordinates that need converting are sampled.
                for (
                    int row = 0, step = IsGeographic && _frame.IsPlanar ? 1 + places.Count / 100_000 : 1;
                    row < places.Count;
                    row += step
                )
                {
                    if (At(places, row) is [var x, var y])
                        visit(x, y);
                }
            }
        }

        if (IsGeographic)
        {
            var isTaken = new bool[361];
            Visit((x, _) => isTaken[(int)(x + 180)] = true);
            int[] taken = Arrays.Where(isTaken.Length, degree => isTaken[degree]);
            int Before(int k) => k == 0 ? taken[0] + 360 - taken[^1] : taken[k] - taken[k - 1];
            if (
                taken.Length > 0
                && Enumerable.Range(0, taken.Length).MaxBy(Before) is > 0 and var first
                && Before(first) > 60
            )
                _west = taken[first] - 180 - Before(first) / 2;
        }

        var box = new Envelope();
        Visit(box.ExpandToInclude);
        double least =
            IsGeographic ? 0.002
            : box.MaxExtent > 0 ? 1e-6 * box.MaxExtent
            : Math.Max(1, 1e-6 * Math.Max(Math.Abs(box.MinX), Math.Abs(box.MinY)));
        box.ExpandBy(box.Width < least ? least : 0, box.Height < least ? least : 0);
        Bounds = [box.MinX, box.MinY, box.MaxX, box.MaxY];
    }

    public bool IsGeographic => _frame.Crs is not null;

    /// <summary>Least x, least y, most x, most y.</summary>
    public double[] Bounds { get; }

    public static bool Fits(Problem problem) => (problem.Demand.Places ?? problem.Candidates?.Places) is not null;

    /// <summary>x and y; null if the place is not known.</summary>
    public double[]? At(Places? places, int row)
    {
        if (places is null)
            return null;
        double first = places.Columns[0][row],
            second = places.Dimensions > 1 ? places.Columns[1][row] : 0;
        return places.IsGeographic ? OnMap(second, first) : OnMap(first, second);
    }

    /// <summary>An area's polygons, each a list of rings, each a list of corners.</summary>
    public double[][][][] Polygons(Area? area)
    {
        if (area is null)
            return [];
        double[][] Ring(LineString ring)
        {
            double[][] corners =
            [
                .. ring
                    .Coordinates.Select(corner => _frame.IsPlanar ? OnMap(corner.X, corner.Y) : [corner.X, corner.Y])
                    .OfType<double[]>(),
            ];
            return corners.Length == 0
                ? []
                : Beside(corners, corners.Average(corner => corner[0]), (Bounds[0] + Bounds[2]) / 2);
        }

        // Detail that no one zooms in on is left out, so that a coastline does not swell the report.
        Geometry shape =
            area.Shape.NumPoints < 20_000
                ? area.Shape
                : NetTopologySuite.Simplify.DouglasPeuckerSimplifier.Simplify(area.Shape, area.Shape.Length / 100_000);
        return
        [
            .. PolygonExtracter
                .GetPolygons(shape)
                .Cast<Polygon>()
                .Select(polygon => polygon.InteriorRings.Prepend(polygon.ExteriorRing).Select(Ring).ToArray()),
        ];
    }

    /// <summary>Corners around the longitude <paramref name="from"/>, moved by whole turns of the Earth to be around <paramref name="to"/>.</summary>
    public double[][] Beside(double[][] corners, double from, double to) =>
        IsGeographic && 360 * Math.Round((to - from) / 360) is not 0 and var turn
            ? Array.ConvertAll(corners, double[] (corner) => [corner[0] + turn, corner[1]])
            : corners;

    private double[]? OnMap(double x, double y)
    {
        (x, y) = _frame.OnMap(x, y);
        return !double.IsFinite(x + y) ? null : [IsGeographic && x < _west ? x + 360 : x, y];
    }
}
