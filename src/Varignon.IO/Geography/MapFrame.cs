using NetTopologySuite.Densify;
using NetTopologySuite.Geometries;
using Varignon.Runtime;

namespace Varignon.IO.Geography;

/// <summary>The coordinates that a problem is solved in, which every layer is brought to.</summary>
/// <param name="Crs">The system of the demand's file; null if it has plain coordinates.</param>
/// <param name="IsPlanar">Whether the problem is solved in that system's x and y, and not in degrees.</param>
internal sealed record MapFrame(Crs? Crs, bool IsPlanar)
{
    /// <summary>In metres. An edge this short is as good as straight in any system.</summary>
    private const double LongestStraightEdge = 1000;

    /// <summary>A shape gains at most this many corners when its edges are cut, however large it is.</summary>
    private const double MostAddedCorners = 1e5;

    /// <summary>Coordinates that belong to no system.</summary>
    public static MapFrame Plain { get; } = new(Crs: null, IsPlanar: true);

    /// <summary>Latitude and longitude on WGS 84.</summary>
    public static MapFrame Wgs84 { get; } = new(Crs.Wgs84, IsPlanar: false);

    /// <summary>The system beside WGS 84 that results are given in; null if there is only one.</summary>
    public Crs? Second => Crs is { IsWgs84: false } ? Crs : null;

    /// <summary>For the summary, to follow where the coordinates came from.</summary>
    public string Description
    {
        get
        {
            if (Second is null)
                return "";
            return IsPlanar
                ? $" in {Second.Name}, so distances are in its unit, {Second.Unit}"
                : $" ({Second.Name}, unit {Second.Unit}, with distances on the Earth)";
        }
    }

    /// <summary>The names of the coordinates that results have beside those that the problem is solved in.</summary>
    public string[] OtherAxes
    {
        get
        {
            if (Second is null)
                return [];
            return IsPlanar ? ["lat", "lon"] : ["x", "y"];
        }
    }

    /// <summary>The system that the problem is solved in. The <see cref="Plain"/> frame has none.</summary>
    private Crs Working => IsPlanar ? Crs! : Crs.Wgs84;

    /// <summary>Brings places to this frame. It takes ownership of the arrays.</summary>
    /// <param name="x">The eastings or longitudes.</param>
    /// <param name="y">The northings or latitudes.</param>
    /// <param name="from">The system that they are in.</param>
    /// <param name="where">Names a row for a message.</param>
    public Places Convert(double[] x, double[] y, Crs from, Func<int, string> where)
    {
        void ConvertRows(int first, int end)
        {
            for (int row = first; row < end; row++)
            {
                (double X, double Y) place = from.To(Working, x[row], y[row]);
                x[row] = place.X;
                y[row] = place.Y;
            }
        }

        if (from != Working)
            SearchContext.Start(null).ForBlocks(x.Length, ConvertRows);
        for (int row = 0; row < x.Length; row++)
        {
            if (!IsPlace(x[row], y[row]))
                throw Outside(where(row), from);
        }

        return IsPlanar ? new Places([x, y], geographic: false) : new Places([y, x], geographic: true);
    }

    /// <summary>A copy of a shape in this frame. <paramref name="where"/> names the shape for a message.</summary>
    public Geometry Convert(Geometry shape, Crs from, string where)
    {
        (double X, double Y) ConvertCorner(double x, double y)
        {
            (double X, double Y) corner = from.To(Working, x, y);
            return IsPlace(corner.X, corner.Y) ? corner : throw Outside(where, from);
        }

        bool edgesBend = from != Working && (from.IsProjected || Working.IsProjected);
        return Shapes.Map(edgesBend ? WithShortEdges(shape, from) : shape, ConvertCorner);
    }

    /// <summary>A place of the problem as longitude and latitude, or as it is if it has no system.</summary>
    public (double X, double Y) OnMap(double x, double y)
    {
        if (Crs is null)
            return (x, y);
        return IsPlanar ? Crs.ToDegrees(x, y) : (Degrees.WrapLongitude(x), y);
    }

    /// <summary>A place's values of <see cref="OtherAxes"/>.</summary>
    public double[] Other(IReadOnlyList<double> place)
    {
        if (Second is null)
            return [];
        if (IsPlanar)
        {
            (double lon, double lat) = Second.ToDegrees(x: place[0], y: place[1]);
            return [lat, lon];
        }

        (double x, double y) = Second.FromDegrees(lon: place[1], lat: place[0]);
        return [x, y];
    }

    /// <summary>A straight edge bends in another system, so long ones are cut into pieces first.</summary>
    private static Geometry WithShortEdges(Geometry shape, Crs system)
    {
        double longest = Math.Max(LongestStraightEdge / system.MetresPerUnit, shape.Length / MostAddedCorners);
        return new Densifier(shape) { DistanceTolerance = longest, Validate = false }.GetResultGeometry();
    }

    private bool IsPlace(double x, double y) => IsPlanar ? double.IsFinite(x + y) : Degrees.ArePlace(lat: y, lon: x);

    private InvalidInputException Outside(string where, Crs from)
    {
        Crs limiting = from.IsWgs84 ? Working : from;
        return new InvalidInputException(
            ErrorCode.InvalidValue,
            $"{where}: these coordinates are outside what {limiting.Name} covers. "
                + $"Correct them, or name the right system with {ReadProperty.Crs}."
        );
    }
}
