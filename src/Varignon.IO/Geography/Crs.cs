using System.Globalization;
using System.Text.RegularExpressions;
using Varignon.IO.Tables;

namespace Varignon.IO.Geography;

/// <summary>
/// A coordinate reference system that can be converted to and from WGS 84. Its x is east and its y is north, in
/// whichever order its authority lists them.
/// </summary>
internal sealed partial class Crs
{
    public const int Wgs84Code = 4326;

    public static readonly Crs Wgs84 = new("WGS 84", code: null, conversion: null);

    private const int Wgs84WithHeightCode = 4979;
    private const int WebMercatorCode = 3857;

    // Codes that Web Mercator had before EPSG listed it, and that files still carry.
    private const int GoogleMercatorCode = 900913;
    private const int EsriMercatorCode = 102100;

    /// <summary>The length of a degree along the equator.</summary>
    private const double MetresPerDegree = 111_320;

    /// <summary>Its code, if its definition comes from the EPSG table.</summary>
    private readonly int? _code;

    /// <summary>Null for WGS 84.</summary>
    private readonly Conversion? _conversion;

    private Crs(string name, int? code, Conversion? conversion)
    {
        Name = code is null ? name : $"{name} (EPSG:{code})";
        _code = code;
        _conversion = conversion;
    }

    public string Name { get; }

    public bool IsWgs84 => _conversion is null;

    public bool IsProjected => _conversion?.IsProjected == true;

    /// <summary>The name of its coordinates' unit.</summary>
    public string Unit => _conversion?.Unit ?? "degree";

    /// <summary>For a geographic system this is only a rough scale.</summary>
    public double MetresPerUnit => _conversion?.MetresPerUnit ?? MetresPerDegree;

    /// <summary>What the user should know of how exactly it converts; null if it is exact enough.</summary>
    public string? Caveat => _conversion?.Caveat;

    /// <summary>
    /// Reads an EPSG code in any usual spelling, WKT or PROJJSON. Of a compound system, the heights are ignored.
    /// </summary>
    /// <param name="text">The code or the definition.</param>
    /// <param name="source">The file or the setting that gave it, for messages.</param>
    /// <param name="context">Has the rules that it is read by, and words the advice.</param>
    public static Crs Parse(string text, Phrase source, ReadContext context)
    {
        text = text.Trim();
        string name = (ProjJson.LooksLikeProjJson(text) ? ProjJson.NameIn(text) : WktText.NameIn(text)) ?? text;
        try
        {
            text = WktText.HorizontalPartOf(ProjJson.LooksLikeProjJson(text) ? ProjJson.ToCodeOrWkt(text) : text);
            int? code = CodeIn(text);
            if (code is Wgs84Code or Wgs84WithHeightCode || NamesWgs84(text))
                return Wgs84;

            EpsgTable.Entry? listed = code is null ? null : EpsgTable.Find(code.Value)?.Under(context.Rules);
            string wkt = listed?.Wkt ?? text;
            name = WktText.NameIn(wkt) ?? name;
            if (!WktText.LooksLikeWkt(wkt))
                throw new NotSupportedException("it is neither a known EPSG code nor WKT");
            var conversion = new Conversion(wkt, listed, context.Rules);
            bool isWgs84 = conversion.IsIdentity && conversion.Caveat is null;
            return isWgs84 ? Wgs84 : new Crs(name, listed?.Code, conversion);
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // The library reports what it cannot parse through exceptions of many kinds.
            throw NotConvertible(name, source, context, failure);
        }
    }

    /// <summary>Whether a code, such as EPSG:25832 or OGC:CRS84, is enough to know a system by.</summary>
    public static bool IsKnownCode(string text) =>
        NamesWgs84(text)
        || (CodeIn(text) is { } code && (code is Wgs84Code or Wgs84WithHeightCode || EpsgTable.Find(code) is not null));

    /// <summary>NaN for coordinates that are no place on the Earth.</summary>
    public (double Lon, double Lat) ToDegrees(double x, double y) => _conversion?.ToDegrees(x, y) ?? (x, y);

    public (double X, double Y) FromDegrees(double lon, double lat) => _conversion?.FromDegrees(lon, lat) ?? (lon, lat);

    /// <summary>
    /// The same place in another system. Between equal systems, coordinates stay exactly as they are.
    /// </summary>
    public (double X, double Y) To(Crs other, double x, double y)
    {
        if (IsSameAs(other))
            return (x, y);
        (double lon, double lat) = ToDegrees(x, y);
        return other.FromDegrees(lon, lat);
    }

    private static bool NamesWgs84(string text) =>
        text.EndsWith("CRS84", StringComparison.OrdinalIgnoreCase)
        || text.EndsWith("CRS84h", StringComparison.OrdinalIgnoreCase)
        || text.Replace(" ", "", StringComparison.Ordinal).Equals("WGS84", StringComparison.OrdinalIgnoreCase);

    private static int? CodeIn(string text)
    {
        Match match = EpsgCode().Match(text);
        if (!match.Success)
            return null;
        int code = int.Parse(match.Groups["code"].ValueSpan, CultureInfo.InvariantCulture);
        return code is GoogleMercatorCode or EsriMercatorCode ? WebMercatorCode : code;
    }

    private static InvalidInputException NotConvertible(
        string name,
        Phrase source,
        ReadContext context,
        Exception failure
    )
    {
        string reason = failure is NotSupportedException ? failure.Message : "its definition cannot be read";
        bool isFromSetting = source.FirstProperty is not null;
        return new InvalidInputException(
            isFromSetting ? ErrorCode.InvalidValue : ErrorCode.UnreadableInput,
            $"{source}: the coordinate system {Table.Quote(name)} cannot be converted, as {reason}. "
                + $"Name it by its code, as in {context.CrsSetting("EPSG:25832")}; save the data in EPSG:4326; "
                + $"or give {ReadProperty.Crs.SetTo(ReadOptions.None)} to use its coordinates as plain x and y.",
            failure
        );
    }

    [GeneratedRegex(
        """
            ^(
                (urn:ogc:def:crs:)? EPSG:+ ([\d.]+:)?                 # EPSG:25832, or a URN, which may have a version;
              | https?://www\.opengis\.net/def/crs/EPSG/\d+/          # a URL;
            )? (?<code>[0-9]{1,6}) (\+(EPSG:)?[0-9]{1,6})?$           # the number, perhaps with that of the heights;
            | (AUTHORITY|ID)\["EPSG",\ ?"?(?<code>[0-9]{1,6})"?\]\s*\]$   # or the last clause of WKT.
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex EpsgCode();

    private bool IsSameAs(Crs other) =>
        _code == other._code && (_code is not null || _conversion?.Definition == other._conversion?.Definition);
}
