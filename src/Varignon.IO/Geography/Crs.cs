using System.Globalization;
using System.Text.RegularExpressions;
using Varignon.IO.Tables;

namespace Varignon.IO.Geography;

/// <summary>A coordinate reference system that can be converted to and from WGS 84. x is east and y is north, whatever its authority says.</summary>
internal sealed partial class Crs
{
    public static readonly Crs Wgs84 = new("WGS 84", null);

    private readonly Conversion? _conversion;

    private Crs(string name, Conversion? conversion) => (Name, _conversion) = (name, conversion);

    public string Name { get; }

    public bool IsWgs84 => _conversion is null;

    public bool IsProjected => _conversion?.IsProjected == true;

    /// <summary>The name of its coordinates' unit.</summary>
    public string Unit => _conversion?.Unit ?? "degree";

    public double MetresPerUnit => _conversion?.MetresPerUnit ?? 111_320;

    /// <summary>What the user should know of how exactly it converts.</summary>
    public string? Caveat => _conversion?.Caveat;

    /// <summary>Reads an EPSG code in any usual spelling, or WKT. <paramref name="source"/> says where it stood, for messages.</summary>
    public static Crs Parse(string text, string source)
    {
        text = text.Trim();
        if (
            text.EndsWith("CRS84", StringComparison.OrdinalIgnoreCase)
            || text.Replace(" ", "", StringComparison.Ordinal).Equals("WGS84", StringComparison.OrdinalIgnoreCase)
        )
            return Wgs84;
        int? code = Code().Match(text) is { Success: true } match
            ? int.Parse(match.Groups["code"].ValueSpan, CultureInfo.InvariantCulture)
            : null;
        if (code is 4326 or 4979)
            return Wgs84;
        EpsgTable.Entry? entry = code is null ? null : EpsgTable.Find(code is 900913 or 102100 ? 3857 : code.Value);
        string wkt = entry?.Wkt ?? text,
            name = wkt.Split('"') is [_, var quoted, ..] ? quoted : text;
        try
        {
            if (!wkt.Contains('['))
                throw new NotSupportedException("it is neither a known EPSG code nor WKT");
            var conversion = new Conversion(wkt, entry);
            return conversion is { IsIdentity: true, Caveat: null }
                ? Wgs84
                : new(entry is null ? name : $"{name} (EPSG:{entry.Code})", conversion);
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // The library reports what it cannot parse through exceptions of many kinds.
            string reason = failure is NotSupportedException ? failure.Message : "its definition cannot be read";
            throw new InvalidInputException(
                $"{source}: the coordinate system {Table.Quote(name)} cannot be converted, as {reason}. Name it by its code, as in --crs EPSG:25832; "
                    + "save the data in EPSG:4326; or give --crs none to use its coordinates as plain x and y.",
                failure
            );
        }
    }

    /// <summary>NaN for coordinates that are no place on the Earth.</summary>
    public (double Lon, double Lat) ToDegrees(double x, double y) => _conversion?.ToDegrees(x, y) ?? (x, y);

    public (double X, double Y) FromDegrees(double lon, double lat) => _conversion?.FromDegrees(lon, lat) ?? (lon, lat);

    /// <summary>The same coordinates in another system.</summary>
    public (double X, double Y) To(Crs other, double x, double y)
    {
        if (
            other.Name == Name
            && (
                other == this
                || Name.Contains("(EPSG:", StringComparison.Ordinal)
                || other._conversion?.Definition == _conversion?.Definition
            )
        )
            return (x, y);
        (double lon, double lat) = ToDegrees(x, y);
        return other.FromDegrees(lon, lat);
    }

    [GeneratedRegex(
        """^((urn:ogc:def:crs:)?EPSG:+([\d.]+:)?|https?://www\.opengis\.net/def/crs/EPSG/\d+/)?(?<code>[0-9]{1,6})$|(AUTHORITY|ID)\["EPSG", ?"?(?<code>[0-9]{1,6})"?\]\s*\]$""",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Code();
}
