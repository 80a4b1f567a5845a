using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace Varignon.IO.Geography;

/// <summary>The points of a grid that lie inside some shapes, each of which stands for an equal area.</summary>
internal sealed class PolygonGrid
{
    /// <summary>A limit that stops a mistyped spacing before it takes the machine's memory.</summary>
    private const double MostCells = 50_000_000;

    private const double KilometresPerDegree = Distances.Geometry.EarthRadiusKm * Math.PI / Degrees.HalfCircle;

    private readonly bool _isGeographic;

    /// <summary>The spacing from south to north, in the shapes' unit.</summary>
    private readonly double _step;

    private readonly List<double> _x = [];
    private readonly List<double> _y = [];

    /// <summary>
    /// Lays the grid. A shape too small to hold one of its points, or with no inside, gets a point anyway.
    /// </summary>
    /// <param name="shapes">The shapes, in the coordinates of the problem.</param>
    /// <param name="isGeographic">Whether those are degrees, and the spacing is in kilometres.</param>
    /// <param name="spacing">The distance between neighbours.</param>
    /// <param name="context">Stops the work.</param>
    public PolygonGrid(List<Geometry> shapes, bool isGeographic, double spacing, ReadContext context)
    {
        _isGeographic = isGeographic;
        _step = isGeographic ? spacing / KilometresPerDegree : spacing;
        Geometry[][] parts = [.. shapes.Select(shape => PolygonExtracter.GetPolygons(shape).ToArray())];
        double cells = parts.SelectMany(polygons => polygons).Sum(polygon => CellsAround(polygon.EnvelopeInternal));
        Require.That(
            cells <= MostCells,
            ErrorCode.TooLarge,
            $"{ReadProperty.Spread} makes a grid of {cells:N0} cells, above the limit of {MostCells:N0}; give a wider "
                + $"spacing."
        );

        Ends = new int[shapes.Count];
        for (int shape = 0; shape < shapes.Count; shape++)
        {
            int start = _x.Count;
            foreach (Geometry polygon in parts[shape].Where(polygon => !polygon.IsEmpty))
                Fill(polygon, context);
            if (_x.Count == start)
                Add(Shapes.PointOf(shapes[shape], PolygonPoint.Inside, isGeographic));
            Ends[shape] = _x.Count;
        }
    }

    /// <summary>For each shape, the number of points that it and those before it have.</summary>
    public int[] Ends { get; }

    public Places Places => _isGeographic ? Places.Geographic(_y, _x) : Places.Cartesian(_x, _y);

    /// <summary>The middles of the cells that cover a range, which overhang it equally at both ends.</summary>
    private static IEnumerable<double> Middles(double from, double to, double step)
    {
        int count = (int)Math.Max(1, Math.Round((to - from) / step));
        double first = (from + to - (count - 1) * step) / 2;
        return Enumerable.Range(0, count).Select(index => first + index * step);
    }

    private double CellsAround(Envelope box) => (1 + box.Width / _step) * (1 + box.Height / _step);

    private void Fill(Geometry polygon, ReadContext context)
    {
        Envelope box = polygon.EnvelopeInternal;
        var locator = new IndexedPointInAreaLocator(polygon);
        foreach (double y in Middles(box.MinY, box.MaxY, _step))
        {
            context.ThrowIfCancelled();

            // Meridians draw together towards the poles, so there a cell spans more degrees.
            double stepEast = _isGeographic ? _step / Math.Cos(double.DegreesToRadians(y)) : _step;
            foreach (double x in Middles(box.MinX, box.MaxX, stepEast))
            {
                if (locator.Locate(new Coordinate(x, y)) != Location.Exterior)
                    Add((x, y));
            }
        }
    }

    private void Add((double X, double Y) point)
    {
        _x.Add(point.X);
        _y.Add(point.Y);
    }
}
