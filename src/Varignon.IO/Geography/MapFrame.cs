using NetTopologySuite.Densify;
using NetTopologySuite.Geometries;
using Varignon.Runtime;

namespace Varignon.IO.Geography;

/// <summary>The coordinates that a problem is solved in, which every layer is brought to.</summary>
/// <param name="Crs">The system of the demand's file; null if it has plain coordinates.</param>
/// <param name="IsPlanar">Whether the problem stays in that system's x and y, and not in latitude and longitude.</param>
internal sealed record MapFrame(Crs? Crs, bool IsPlanar)
{
    public static readonly MapFrame Plain = new(null, true),
        Degrees = new(Crs.Wgs84, false);

    /// <summary>The system that results are also given in; null if there is only one.</summary>
    public Crs? Second => Crs is { IsWgs84: false } ? Crs : null;

    /// <summary>For the summary, to follow where the coordinates came from.</summary>
    public string Description =>
        Second is null ? ""
        : IsPlanar ? $" in {Second.Name}, so distances are in its unit, {Second.Unit}"
        : $" ({Second.Name}, unit {Second.Unit}, with distances on the Earth)";

    private Crs Working => IsPlanar ? Crs! : Crs.Wgs84;

    /// <summary>Takes ownership of x and y, which are in the system <paramref name="from"/>. <paramref name="where"/> names a row for a message.</summary>
    public Places Convert(double[] x, double[] y, Crs from, Func<int, string> where)
    {
        if (from != Working)
        {
            SearchContext
                .Start(null)
                .ForBlocks(x.Length, (first, end) =>
                {
                    for (int i = first; i < end; i++)
                        (x[i], y[i]) = from.To(Working, x[i], y[i]);
                });
        }

        for (int i = 0; i < x.Length; i++)
        {
            if (!IsPlace(x[i], y[i]))
                throw Outside(where(i), from);
        }

        return IsPlanar ? new([x, y], geographic: false) : new([y, x], geographic: true);
    }

    /// <summary>A straight edge bends in another system, so long ones are first cut into pieces of about a kilometre.</summary>
    public Geometry Convert(Geometry shape, Crs from, string where)
    {
        bool bends = from != Working && (from.IsProjected || Working.IsProjected);
        Geometry copy = bends
            ? new Densifier(shape)
            {
                DistanceTolerance = Math.Max(1000 / from.MetresPerUnit, shape.Length / 1e5),
                Validate = false,
            }.GetResultGeometry()
            : shape;
        return Shapes.Map(copy, (x, y) =>
            from.To(Working, x, y) is var place && IsPlace(place.X, place.Y) ? place : throw Outside(where, from)
        );
    }

    /// <summary>A place of the problem as longitude and latitude; as it is if it has no system.</summary>
    public (double X, double Y) OnMap(double x, double y) =>
        Crs is null ? (x, y)
        : IsPlanar ? Crs.ToDegrees(x, y)
        : (Math.Abs(x) <= 180 ? x : Math.IEEERemainder(x, 360), y);

    /// <summary>The names of the coordinates in <see cref="Second"/>, or in degrees if the problem is in that system.</summary>
    public string[] OtherAxes =>
        Second is null ? []
        : IsPlanar ? ["lat", "lon"]
        : ["x", "y"];

    /// <summary>A place's values of <see cref="OtherAxes"/>.</summary>
    public double[] Other(IReadOnlyList<double> place)
    {
        if (Second is null)
            return [];
        (double x, double y) = IsPlanar ? Second.ToDegrees(place[0], place[1]) : Second.FromDegrees(place[1], place[0]);
        return IsPlanar ? [y, x] : [x, y];
    }

    private bool IsPlace(double x, double y) =>
        IsPlanar ? double.IsFinite(x + y) : Math.Abs(y) <= 90 && Math.Abs(x) <= 360;

    private InvalidInputException Outside(string where, Crs from) =>
        new(
            $"{where}: these coordinates are outside what {(from.IsWgs84 ? Working : from).Name} covers. Correct them, or name the right system with --crs."
        );
}
