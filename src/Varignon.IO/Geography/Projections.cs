using System.Text.RegularExpressions;
using ProjNet.CoordinateSystems;

namespace Varignon.IO.Geography;

/// <summary>
/// Sets up a map projection from the names and parameters that GDAL and ESRI write, which differ from ProjNET's. Only
/// projections that the tests compare with PROJ are let through.
/// </summary>
internal static partial class Projections
{
    // ProjNET's names of the projections that are treated specially.
    private const string LambertConic = "lambert_conformal_conic_2sp";
    private const string LambertAzimuthal = "lambert_azimuthal_equal_area";
    private const string Mercator = "mercator_2sp";
    private const string WebMercator = "popular_visualisation_pseudo-mercator";

    // ProjNET's names of parameters.
    private const string LatitudeOfOrigin = "latitude_of_origin";
    private const string CentralMeridian = "central_meridian";
    private const string FirstParallel = "standard_parallel_1";
    private const string SecondParallel = "standard_parallel_2";

    private static readonly string[] Supported =
    [
        "transverse_mercator",
        LambertConic,
        "albers_conic_equal_area",
        "mercator_1sp",
        Mercator,
        WebMercator,
        "oblique_stereographic",
        "cassini_soldner",
        "hotine_oblique_mercator",
        "oblique_mercator",
        "polyconic",
        "krovak",
        LambertAzimuthal,
    ];

    /// <summary>From degrees on the system's own datum and prime meridian to its x and y.</summary>
    /// <param name="system">The projected system.</param>
    /// <param name="degreesPerUnit">The size of the unit in which its definition gives angles.</param>
    /// <exception cref="NotSupportedException">The message says why it cannot be set up.</exception>
    public static Transform Create(ProjectedCoordinateSystem system, double degreesPerUnit)
    {
        string name = ProjNetName(system);
        Dictionary<string, double> parameters = ParametersOf(system.Projection, degreesPerUnit);

        if (!Supported.Contains(name))
            throw new NotSupportedException($"its projection {system.Projection.ClassName} is not supported");
        ReadEsriRotation(parameters, name);

        Ellipsoid ellipsoid = system.GeographicCoordinateSystem.HorizontalDatum.Ellipsoid;
        if (name == LambertConic)
            AdaptConic(parameters, ellipsoid);
        AddProjNetNames(parameters, name);

        return name == LambertAzimuthal
            ? CreateAzimuthal(parameters, ellipsoid, system.LinearUnit)
            : CreateWithProjNet(name, parameters, ellipsoid, system.LinearUnit);
    }

    private static string ProjNetName(ProjectedCoordinateSystem system)
    {
        // Many definitions of the web maps' system call its projection plain Mercator, and only their name tells.
        if (WebMercatorName().IsMatch(system.Name))
            return WebMercator;

        string name = system.Projection.ClassName.ToLowerInvariant();
        return name switch
        {
            "mercator_auxiliary_sphere" => WebMercator,
            "gauss_kruger" => "transverse_mercator",
            "lambert_conformal_conic" or "lambert_conformal_conic_1sp" => LambertConic,
            "albers" => "albers_conic_equal_area",
            "mercator" => Mercator,
            "double_stereographic" => "oblique_stereographic",
            "cassini" => "cassini_soldner",

            // ProjNET has these two names the other way round from GDAL.
            "hotine_oblique_mercator_azimuth_center" or "rectified_skew_orthomorphic_center" =>
                "hotine_oblique_mercator",
            "hotine_oblique_mercator"
            or "hotine_oblique_mercator_azimuth_natural_origin"
            or "rectified_skew_orthomorphic_natural_origin" => "oblique_mercator",
            _ => name,
        };
    }

    /// <summary>By their names in lower case, and with angles in degrees.</summary>
    private static Dictionary<string, double> ParametersOf(IProjection projection, double degreesPerUnit)
    {
        var parameters = new Dictionary<string, double>();
        for (int index = 0; index < projection.NumParameters; index++)
        {
            ProjectionParameter parameter = projection.GetParameter(index);
            string name = parameter.Name.ToLowerInvariant();
            bool isLength = name.StartsWith("false", StringComparison.Ordinal);
            bool isScale = name.Contains("scale", StringComparison.Ordinal);
            parameters[name] = isLength || isScale ? parameter.Value : parameter.Value * degreesPerUnit;
        }

        return parameters;
    }

    /// <summary>
    /// ESRI's spelling, which GDAL writes in a .prj, turns and mirrors the map by parameters. For an oblique Mercator
    /// the turn is that of the grid. Krovak's own axes point south and west, and one such set makes them east and
    /// north.
    /// </summary>
    private static void ReadEsriRotation(Dictionary<string, double> parameters, string projection)
    {
        const double QuarterTurn = 90;
        double? turn = Take(parameters, "xy_plane_rotation");
        (double? X, double? Y) mirror = (Take(parameters, "x_scale"), Take(parameters, "y_scale"));
        if (projection != "krovak" && turn is not null)
            parameters["rectified_grid_angle"] = turn.Value;
        else if (mirror.X is not null && (mirror != (-1, 1) || turn != QuarterTurn))
            throw new NotSupportedException("its axes do not point east and north");
    }

    /// <summary>ProjNET knows only the cone with two standard parallels, and ignores a cone's scale factor.</summary>
    private static void AdaptConic(Dictionary<string, double> parameters, Ellipsoid ellipsoid)
    {
        parameters.TryAdd(FirstParallel, parameters[LatitudeOfOrigin]);
        parameters.TryAdd(SecondParallel, parameters[FirstParallel]);

        // To scale the map is to scale the Earth, so the factor goes into the ellipsoid.
        double? scale = Take(parameters, "scale_factor");
        if (scale is not null)
        {
            parameters["semi_major"] = scale.Value * ellipsoid.SemiMajorAxis;
            parameters["semi_minor"] = scale.Value * ellipsoid.SemiMinorAxis;
        }
    }

    /// <summary>Supplies the parameters that ProjNET looks for under other names, or does not derive.</summary>
    private static void AddProjNetNames(Dictionary<string, double> parameters, string projection)
    {
        double? ValueOf(string name) => parameters.TryGetValue(name, out double value) ? value : null;

        double? centre = ValueOf("longitude_of_center");
        if (centre is not null)
            parameters[CentralMeridian] = centre.Value;

        double? azimuth = ValueOf("azimuth");
        if (azimuth is not null)
            parameters.TryAdd("rectified_grid_angle", azimuth.Value);

        double? parallelOfTrueScale = projection == Mercator ? Take(parameters, FirstParallel) : null;
        if (parallelOfTrueScale is not null)
            parameters[LatitudeOfOrigin] = parallelOfTrueScale.Value;

        parameters.TryAdd(LatitudeOfOrigin, ValueOf("latitude_of_center") ?? 0);
    }

    /// <summary>Removes a parameter and returns its value; null if it is not there.</summary>
    private static double? Take(Dictionary<string, double> parameters, string name) =>
        parameters.Remove(name, out double value) ? value : null;

    private static Transform CreateAzimuthal(
        Dictionary<string, double> parameters,
        Ellipsoid ellipsoid,
        LinearUnit unit
    )
    {
        var projection = new EqualAreaAzimuthal(
            semiMajor: ellipsoid.SemiMajorAxis / unit.MetersPerUnit,
            semiMinor: ellipsoid.SemiMinorAxis / unit.MetersPerUnit,
            centreLat: parameters[LatitudeOfOrigin],
            centreLon: parameters[CentralMeridian],
            falseEasting: parameters["false_easting"],
            falseNorthing: parameters["false_northing"]
        );
        return new Transform(projection.Project, projection.Unproject);
    }

    private static Transform CreateWithProjNet(
        string name,
        Dictionary<string, double> parameters,
        Ellipsoid ellipsoid,
        LinearUnit unit
    )
    {
        var factory = new CoordinateSystemFactory();
        IProjection projection = factory.CreateProjection(
            name,
            wktProjectionClass: name,
            [.. parameters.Select(parameter => new ProjectionParameter(parameter.Key, parameter.Value))]
        );
        GeographicCoordinateSystem degrees = Transform.DegreesOn(ellipsoid, shift: null);
        ProjectedCoordinateSystem map = factory.CreateProjectedCoordinateSystem(
            "plain",
            degrees,
            projection,
            unit,
            Transform.East,
            Transform.North
        );
        return Transform.Between(degrees, map);
    }

    [GeneratedRegex("(pseudo|web|google|visualisation).*mercator", RegexOptions.IgnoreCase)]
    private static partial Regex WebMercatorName();
}
