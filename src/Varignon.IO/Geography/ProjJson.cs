using System.Text.Json.Nodes;
using static System.FormattableString;

namespace Varignon.IO.Geography;

/// <summary>Turns PROJJSON, in which GeoParquet gives its coordinate system, into a code or else WKT 1.</summary>
internal static class ProjJson
{
    /// <summary>The name in WKT 1 of each of EPSG's methods of projection that can be converted, by its code.</summary>
    private static readonly Dictionary<int, string> Methods = new()
    {
        [1024] = "Mercator_Auxiliary_Sphere",
        [1041] = "Krovak",
        [9801] = "Lambert_Conformal_Conic_1SP",
        [9802] = "Lambert_Conformal_Conic_2SP",
        [9804] = "Mercator_1SP",
        [9805] = "Mercator_2SP",
        [9806] = "Cassini_Soldner",
        [9807] = "Transverse_Mercator",
        [9809] = "Oblique_Stereographic",
        [9812] = "Hotine_Oblique_Mercator",
        [9815] = "Hotine_Oblique_Mercator_Azimuth_Center",
        [9818] = "Polyconic",
        [9820] = "Lambert_Azimuthal_Equal_Area",
        [9822] = "Albers_Conic_Equal_Area",
    };

    /// <summary>Likewise for their parameters.</summary>
    private static readonly Dictionary<int, string> Parameters = new()
    {
        [1036] = "azimuth",
        [8801] = "latitude_of_origin",
        [8802] = "central_meridian",
        [8805] = "scale_factor",
        [8806] = "false_easting",
        [8807] = "false_northing",
        [8811] = "latitude_of_center",
        [8812] = "longitude_of_center",
        [8813] = "azimuth",
        [8814] = "rectified_grid_angle",
        [8815] = "scale_factor",
        [8816] = "false_easting",
        [8817] = "false_northing",
        [8818] = "pseudo_standard_parallel_1",
        [8819] = "scale_factor",
        [8821] = "latitude_of_origin",
        [8822] = "central_meridian",
        [8823] = "standard_parallel_1",
        [8824] = "standard_parallel_2",
        [8826] = "false_easting",
        [8827] = "false_northing",
        [8833] = "longitude_of_center",
    };

    /// <summary>The codes of a Helmert transformation's parameters, in the order of WKT 1.</summary>
    private static readonly int[] HelmertParameters = [8605, 8606, 8607, 8608, 8609, 8610, 8611];

    private static readonly int[] CoordinateFrameMethods = [1032, 1038, 9607];

    private static readonly double Degree = double.DegreesToRadians(1);

    public static bool LooksLikeProjJson(string text) => text.StartsWith('{');

    /// <summary>The system's own name, for a refusal.</summary>
    public static string? NameIn(string text) =>
        WktText.NameIn(text[Math.Max(0, text.IndexOf("\"name\"", StringComparison.Ordinal) + "\"name\"".Length)..]);

    /// <exception cref="NotSupportedException">The message says why it cannot be converted.</exception>
    public static string ToCodeOrWkt(string text) => Convert(JsonNode.Parse(text)!, shift: "");

    private static string Convert(JsonNode crs, string shift)
    {
        if (shift.Length == 0 && CodeOf(crs) is { } code)
            return code;

        return (string?)crs["type"] switch
        {
            "CompoundCRS" => Convert(crs["components"]![0]!, shift),
            "BoundCRS" => Convert(crs["source_crs"]!, ShiftOf(crs["transformation"]!)),
            "GeographicCRS" or "GeodeticCRS" => Geographic(crs, shift),
            "ProjectedCRS" => Projected(crs, shift),
            _ => throw new NotSupportedException("it is not a projected or geographic system"),
        };
    }

    /// <summary>Its id, if that is one by which it is known here.</summary>
    private static string? CodeOf(JsonNode crs)
    {
        IEnumerable<JsonNode?> ids = crs["ids"]?.AsArray() ?? (IEnumerable<JsonNode?>)[crs["id"]];
        return ids.OfType<JsonNode>().Select(id => $"{id["authority"]}:{id["code"]}").FirstOrDefault(Crs.IsKnownCode);
    }

    private static string Geographic(JsonNode crs, string shift)
    {
        JsonNode datum = crs["datum"] ?? crs["datum_ensemble"]!;
        JsonNode ellipsoid = datum["ellipsoid"]!;
        double major = Measure(ellipsoid["semi_major_axis"] ?? ellipsoid["radius"]!, usualUnit: 1);
        double minor = ellipsoid["semi_minor_axis"] is { } axis ? Measure(axis, usualUnit: 1) : major;
        double flattening = (double?)ellipsoid["inverse_flattening"] ?? (minor == major ? 0 : major / (major - minor));
        double meridian = datum["prime_meridian"]?["longitude"] is { } longitude
            ? Measure(longitude, Degree) / Degree
            : 0;
        double unit = (string?)crs["type"] is null ? Degree : SizeOf(crs["coordinate_system"]!["axis"]![0]!["unit"]);
        string spheroid = Invariant($"""SPHEROID["ellipsoid",{major},{flattening}]""");
        string angles = Invariant($"""PRIMEM["meridian",{meridian}],UNIT["degree",{unit}]""");
        return $"""GEOGCS[{Quoted(crs["name"])},DATUM["{DatumName(datum)}",{spheroid}{shift}],{angles}]""";
    }

    private static string Projected(JsonNode crs, string shift)
    {
        JsonNode conversion = crs["conversion"]!;
        JsonArray axes = crs["coordinate_system"]!["axis"]!.AsArray();
        if (axes.Any(axis => (string?)axis!["direction"] is "west" or "south"))
            throw new NotSupportedException("its axes do not point east and north");
        if (!Methods.TryGetValue(IdOf(conversion["method"]!), out string? method))
            throw new NotSupportedException($"its projection {conversion["method"]!["name"]} is not supported");

        double unit = SizeOf(axes[0]!["unit"]);
        string ParameterOf(JsonNode? parameter)
        {
            string name = Parameters[IdOf(parameter!)];
            double target = name switch
            {
                "false_easting" or "false_northing" => unit,
                "scale_factor" => 1,
                _ => Degree,
            };
            double value = Measure(parameter!, usualUnit: 1) / target;
            return Invariant($""",PARAMETER["{name}",{value:0.0##############}]""");
        }

        // The parameters have been brought to degrees, which the base must then be in.
        JsonObject geographic = crs["base_crs"]!.DeepClone().AsObject();
        geographic.Remove("type");
        string parameters = string.Concat(conversion["parameters"]!.AsArray().Select(ParameterOf));
        string unitName = axes[0]!["unit"] is JsonObject named ? Quoted(named["name"]) : Quoted(axes[0]!["unit"]);
        string projection = Invariant($"""PROJECTION["{method}"]{parameters},UNIT[{unitName},{unit}]""");
        return $"PROJCS[{Quoted(crs["name"])},{Geographic(geographic, shift)},{projection}]";
    }

    /// <summary>The clause TOWGS84, in metres, arc-seconds of a position vector, and parts per million.</summary>
    private static string ShiftOf(JsonNode transformation)
    {
        const double ArcSecond = Math.PI / (Degrees.HalfCircle * 3600);
        const double PartPerMillion = 1e-6;
        double rotation = CoordinateFrameMethods.Contains(IdOf(transformation["method"]!)) ? -ArcSecond : ArcSecond;
        double[] units = [1, 1, 1, rotation, rotation, rotation, PartPerMillion];

        JsonNode? Find(int code) =>
            transformation["parameters"]!.AsArray().FirstOrDefault(parameter => IdOf(parameter!) == code);
        if (Find(HelmertParameters[0]) is null)
            return "";
        IEnumerable<string> values = HelmertParameters.Zip(units, (code, unit) =>
            Invariant($"{(Find(code) is { } found ? Measure(found, usualUnit: 1) / unit : 0):0.0###########}")
        );
        return $",TOWGS84[{string.Join(',', values)}]";
    }

    /// <summary>As GDAL spells it in WKT 1, by which its shift is looked up.</summary>
    private static string DatumName(JsonNode datum)
    {
        string name = ((string?)datum["name"] ?? "").Replace(" ensemble", "", StringComparison.Ordinal);
        string spaced = string.Concat(name.Select(each => char.IsAsciiLetterOrDigit(each) || each == '+' ? each : ' '));
        string[] words = spaced.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return name == "World Geodetic System 1984" ? "WGS_1984" : string.Join('_', words);
    }

    private static int IdOf(JsonNode node) =>
        node["id"]?["code"] is JsonValue code && code.TryGetValue(out int number) ? number : 0;

    private static string Quoted(JsonNode? name) =>
        $"\"{string.Concat((name?.ToString() ?? "").Where(letter => letter is not ('"' or '[' or ']')))}\"";

    /// <summary>In metres or radians, a number that is bare or has a value and a unit.</summary>
    private static double Measure(JsonNode node, double usualUnit) =>
        node is JsonObject ? (double)node["value"]! * SizeOf(node["unit"]) : (double)node * usualUnit;

    private static double SizeOf(JsonNode? unit)
    {
        if (unit is JsonObject)
            return (double)unit["conversion_factor"]!;
        return (string?)unit == "degree" ? Degree : 1;
    }
}
