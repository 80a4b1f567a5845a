using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;

namespace Varignon.IO.Geography;

/// <summary>Moves a place from one system to another. In degrees, x is longitude and y is latitude.</summary>
internal delegate (double X, double Y) PlaceMapping(double x, double y);

/// <summary>One step of a conversion, in both directions. A place that it cannot move becomes NaN.</summary>
internal sealed class Transform(PlaceMapping forward, PlaceMapping inverse)
{
    public static AxisInfo East { get; } = new("x", AxisOrientationEnum.East);

    public static AxisInfo North { get; } = new("y", AxisOrientationEnum.North);

    /// <summary>ProjNET's transformation from one system to another.</summary>
    public static Transform Between(CoordinateSystem source, CoordinateSystem target)
    {
        var factory = new CoordinateTransformationFactory();
        MathTransform there = factory.CreateFromCoordinateSystems(source, target).MathTransform;
        MathTransform back = factory.CreateFromCoordinateSystems(target, source).MathTransform;
        return new Transform(there.Transform, back.Transform);
    }

    /// <summary>Degrees east of Greenwich and north, on this ellipsoid and with this shift to WGS 84 or none.</summary>
    public static GeographicCoordinateSystem DegreesOn(Ellipsoid ellipsoid, Wgs84ConversionInfo? shift)
    {
        var factory = new CoordinateSystemFactory();
        HorizontalDatum datum = factory.CreateHorizontalDatum("datum", DatumType.HD_Geocentric, ellipsoid, shift);
        return factory.CreateGeographicCoordinateSystem(
            "base",
            AngularUnit.Degrees,
            datum,
            PrimeMeridian.Greenwich,
            East,
            North
        );
    }

    public (double X, double Y) Forward(double x, double y) => Apply(forward, x, y);

    public (double X, double Y) Inverse(double x, double y) => Apply(inverse, x, y);

    private static (double X, double Y) Apply(PlaceMapping mapping, double x, double y)
    {
        try
        {
            return mapping(x, y);
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // The library reports a place that is out of range through exceptions of many kinds.
            return (double.NaN, double.NaN);
        }
    }
}
