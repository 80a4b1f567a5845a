using System.Text.RegularExpressions;
using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;

namespace Varignon.IO.Geography;

/// <summary>
/// ProjNET's conversion between one system and WGS 84, with what the library lacks filled in: datum shifts, which
/// .prj files leave out, and ESRI's names. Only projections that the tests hold against PROJ are let through.
/// </summary>
internal sealed partial class Conversion
{
    /// <summary>Datums within this many metres of WGS 84 are as good as it for siting.</summary>
    private const double CloseEnough = 5;

    private static readonly string[] Trusted =
    [
        "transverse_mercator",
        "lambert_conformal_conic_2sp",
        "albers_conic_equal_area",
        "mercator_1sp",
        "mercator_2sp",
        "popular_visualisation_pseudo-mercator",
        "oblique_stereographic",
        "cassini_soldner",
        "hotine_oblique_mercator",
        "oblique_mercator",
        "polyconic",
        "krovak",
        "lambert_azimuthal_equal_area",
    ];

    private static readonly AxisInfo East = new("x", AxisOrientationEnum.East),
        North = new("y", AxisOrientationEnum.North);

    private readonly Func<double, double, (double, double)>? _project,
        _unproject,
        _shift,
        _unshift;
    private readonly double _meridian,
        _degreesPerUnit = 1;

    /// <exception cref="NotSupportedException">The message says why it cannot be converted.</exception>
    public Conversion(string wkt, EpsgTable.Entry? listed)
    {
        if (
            wkt.Length > 20_000
            || !(
                wkt.StartsWith("PROJCS", StringComparison.Ordinal) || wkt.StartsWith("GEOGCS", StringComparison.Ordinal)
            )
        )
            throw new NotSupportedException("it is not WKT 1 of a projected or geographic system");
        if (Backwards().IsMatch(wkt))
            throw new NotSupportedException("its axes do not point east and north");
        Definition = wkt;
        wkt = Extras().Replace(wkt, "");

        // The library reads on for ever after a quote that is not closed.
        if (!WellFormed().IsMatch(wkt))
            throw new NotSupportedException("its definition is damaged or cut short");
        var factory = new CoordinateSystemFactory();
        CoordinateSystem system = factory.CreateFromWkt(wkt);
        GeographicCoordinateSystem geographic =
            system as GeographicCoordinateSystem ?? ((ProjectedCoordinateSystem)system).GeographicCoordinateSystem;
        (Ellipsoid ellipsoid, double angle) = (
            geographic.HorizontalDatum.Ellipsoid,
            Math.Round(double.RadiansToDegrees(geographic.AngularUnit.RadiansPerUnit), 12)
        );
        GeographicCoordinateSystem On(Wgs84ConversionInfo? shift) =>
            factory.CreateGeographicCoordinateSystem(
                "base",
                AngularUnit.Degrees,
                factory.CreateHorizontalDatum("datum", DatumType.HD_Geocentric, ellipsoid, shift),
                PrimeMeridian.Greenwich,
                East,
                North
            );

        var transforms = new CoordinateTransformationFactory();
        _meridian = geographic.PrimeMeridian.Longitude;
        if (system is ProjectedCoordinateSystem projected)
        {
            (IsProjected, Unit, MetresPerUnit) = (true, projected.LinearUnit.Name, projected.LinearUnit.MetersPerUnit);
            if (!(MetresPerUnit > 0))
                throw new NotSupportedException("its unit has no length");
            (string name, Dictionary<string, double> values) = Projection(projected, angle);
            if (name == "lambert_azimuthal_equal_area")
            {
                double unit = MetresPerUnit.Value;
                var own = new EqualAreaAzimuthal(
                    ellipsoid.SemiMajorAxis / unit,
                    ellipsoid.SemiMinorAxis / unit,
                    values["latitude_of_origin"],
                    values["central_meridian"],
                    values["false_easting"],
                    values["false_northing"]
                );
                (_project, _unproject) = (own.Project, own.Unproject);
            }
            else
            {
                IProjection projection = factory.CreateProjection(
                    name,
                    name,
                    [.. values.Select(value => new ProjectionParameter(value.Key, value.Value))]
                );
                ProjectedCoordinateSystem plain = factory.CreateProjectedCoordinateSystem(
                    "plain",
                    On(null),
                    projection,
                    projected.LinearUnit,
                    East,
                    North
                );
                _project = transforms
                    .CreateFromCoordinateSystems(plain.GeographicCoordinateSystem, plain)
                    .MathTransform.Transform;
                _unproject = transforms
                    .CreateFromCoordinateSystems(plain, plain.GeographicCoordinateSystem)
                    .MathTransform.Transform;
            }
        }
        else
        {
            (_degreesPerUnit, Unit) = (angle, geographic.AngularUnit.Name);
        }

        (Wgs84ConversionInfo? known, Caveat) = Shift(geographic.HorizontalDatum, listed, factory);
        if (known is null || known.HasZeroValuesOnly)
            return;
        _shift = transforms
            .CreateFromCoordinateSystems(On(known), GeographicCoordinateSystem.WGS84)
            .MathTransform.Transform;
        _unshift = transforms
            .CreateFromCoordinateSystems(GeographicCoordinateSystem.WGS84, On(known))
            .MathTransform.Transform;
    }

    public string Definition { get; }

    public bool IsProjected { get; }

    public bool IsIdentity => !IsProjected && _shift is null && _meridian == 0 && _degreesPerUnit == 1;

    public string Unit { get; }

    public double? MetresPerUnit { get; }

    public string? Caveat { get; }

    /// <summary>A place must convert back to where it was: the series of some projections give nonsense far from home, without a word.</summary>
    public (double Lon, double Lat) ToDegrees(double x, double y)
    {
        (double lon, double lat) = _unproject is null
            ? (x * _degreesPerUnit, y * _degreesPerUnit)
            : Apply(_unproject, x, y);
        (double backX, double backY) = _project is null ? (x, y) : Apply(_project, lon, lat);
        if (
            !(
                Math.Abs(lat) <= 90
                && Math.Abs(lon) <= 360
                && double.Hypot(backX - x, backY - y) * (MetresPerUnit ?? 0) <= CloseEnough
            )
        )
            return (double.NaN, double.NaN);
        (lon, lat) = Apply(_shift, lon + _meridian, lat);
        return (Math.IEEERemainder(lon, 360), lat);
    }

    public (double X, double Y) FromDegrees(double lon, double lat)
    {
        (lon, lat) = Apply(_unshift, lon, lat);
        lon = Math.IEEERemainder(lon - _meridian, 360);
        return _project is null ? (lon / _degreesPerUnit, lat / _degreesPerUnit) : Apply(_project, lon, lat);
    }

    private static (double, double) Apply(Func<double, double, (double, double)>? transform, double x, double y)
    {
        try
        {
            return transform?.Invoke(x, y) ?? (x, y);
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            return (double.NaN, double.NaN);
        }
    }

    /// <summary>The projection under the library's names, with its angles in degrees.</summary>
    private static (string Name, Dictionary<string, double> Values) Projection(
        ProjectedCoordinateSystem system,
        double degreesPerUnit
    )
    {
        var values = new Dictionary<string, double>();
        for (int k = 0; k < system.Projection.NumParameters; k++)
        {
            string key = system.Projection.GetParameter(k).Name.ToLowerInvariant();
            values[key] =
                system.Projection.GetParameter(k).Value
                * (
                    key.StartsWith("false", StringComparison.Ordinal) || key.Contains("scale", StringComparison.Ordinal)
                        ? 1
                        : degreesPerUnit
                );
        }

        string name = system.Projection.ClassName.ToLowerInvariant();
        bool isWeb = name == "mercator_auxiliary_sphere" || WebMercator().IsMatch(system.Name);
        name = isWeb
            ? "popular_visualisation_pseudo-mercator"
            : name switch
            {
                "gauss_kruger" => "transverse_mercator",
                "lambert_conformal_conic" or "lambert_conformal_conic_1sp" => "lambert_conformal_conic_2sp",
                "albers" => "albers_conic_equal_area",
                "mercator" => "mercator_2sp",
                "double_stereographic" => "oblique_stereographic",
                "cassini" => "cassini_soldner",

                // The library has these two names the other way round from GDAL.
                "hotine_oblique_mercator_azimuth_center" => "hotine_oblique_mercator",
                "hotine_oblique_mercator" or "hotine_oblique_mercator_azimuth_natural_origin" => "oblique_mercator",
                _ => name,
            };
        if (!Trusted.Contains(name) || values.ContainsKey("x_scale"))
            throw new NotSupportedException($"its projection {system.Projection.ClassName} is not supported");
        if (name == "lambert_conformal_conic_2sp")
            OneParallelAsTwo(values, system.GeographicCoordinateSystem.HorizontalDatum.Ellipsoid);
        if (values.Remove("longitude_of_center", out double centre))
            values["central_meridian"] = values["longitude_of_center"] = centre;
        if (values.TryGetValue("azimuth", out double azimuth))
            values.TryAdd("rectified_grid_angle", azimuth);
        if (name == "mercator_2sp" && values.Remove("standard_parallel_1", out double parallel))
            values["latitude_of_origin"] = parallel;
        values.TryAdd("latitude_of_origin", values.GetValueOrDefault("latitude_of_center"));
        return (name, values);
    }

    /// <summary>The library ignores a cone's scale factor. Scaling the map is scaling the Earth, so it goes into the ellipsoid.</summary>
    private static void OneParallelAsTwo(Dictionary<string, double> values, Ellipsoid ellipsoid)
    {
        values.TryAdd("standard_parallel_1", values["latitude_of_origin"]);
        values.TryAdd("standard_parallel_2", values["standard_parallel_1"]);
        if (values.Remove("scale_factor", out double scale))
            (values["semi_major"], values["semi_minor"]) = (
                scale * ellipsoid.SemiMajorAxis,
                scale * ellipsoid.SemiMinorAxis
            );
    }

    private static (Wgs84ConversionInfo? Shift, string? Caveat) Shift(
        HorizontalDatum datum,
        EpsgTable.Entry? listed,
        CoordinateSystemFactory factory
    )
    {
        if (
            listed is null
            && (
                datum.Wgs84Parameters is not null || datum.Name is "D_WGS_1984" or "WGS_1984" or "D_North_American_1983"
            )
        )
            return (datum.Wgs84Parameters, null);
        EpsgTable.Entry? entry = listed?.Accuracy is null ? EpsgTable.OnDatum(datum.Name) : listed;

        // A datum on a satellite ellipsoid that needs no listed shift is a modern one, within a metre or two.
        if (entry is null && listed is not null && Math.Abs(datum.Ellipsoid.SemiMajorAxis - 6378137) < 0.01)
            return (null, null);
        if (entry is null)
            return (
                null,
                $"its datum {datum.Name} has no known shift to WGS 84, so latitudes and longitudes may be hundreds of metres off"
            );
        CoordinateSystem known = factory.CreateFromWkt(Extras().Replace(entry.Wkt, ""));
        return (
            (known as GeographicCoordinateSystem ?? ((ProjectedCoordinateSystem)known).GeographicCoordinateSystem)
                .HorizontalDatum
                .Wgs84Parameters,
            entry.Accuracy <= CloseEnough
                ? null
                : $"its datum {datum.Name} is shifted to WGS 84 by one formula for its whole area, good to about {entry.Accuracy} m"
        );
    }

    [GeneratedRegex("""AXIS\["[^"]*", ?(WEST|SOUTH)\]""", RegexOptions.IgnoreCase)]
    private static partial Regex Backwards();

    [GeneratedRegex(""", ?(AXIS|EXTENSION|AUTHORITY)\[[^\]]*\]|(?<=\]), ?VERTCS\[.*$""")]
    private static partial Regex Extras();

    [GeneratedRegex("""^(?>[^"\[\]]|(?<open>\[)(\s*"[^"]*"(?=\s*[,\]]))?|(?<-open>\]))*(?(open)(?!))(?<=\])$""")]
    private static partial Regex WellFormed();

    [GeneratedRegex("(pseudo|web|google|visualisation).*mercator", RegexOptions.IgnoreCase)]
    private static partial Regex WebMercator();
}
