using System.Text.RegularExpressions;
using ProjNet.CoordinateSystems;

namespace Varignon.IO.Geography;

/// <summary>
/// Reads the well-known text (WKT 1) of a coordinate system with ProjNET, and spares it what it fails on.
/// </summary>
internal static partial class WktText
{
    /// <summary>In characters. The longest real definitions have a few thousand.</summary>
    private const int LongestDefinition = 20_000;

    /// <summary>Tells a definition from a code or a name.</summary>
    public static bool LooksLikeWkt(string text) => text.Contains('[');

    /// <summary>The first quoted text, which is the system's name; null if there is none.</summary>
    public static string? NameIn(string wkt) => wkt.Split('"').ElementAtOrDefault(1);

    /// <summary>The first part of a compound system, which is the horizontal one; any other text as it is.</summary>
    public static string HorizontalPartOf(string text) =>
        text.Length <= LongestDefinition && Compound().Match(text) is { Success: true } match
            ? match.Groups["part"].Value
            : text;

    /// <summary>Reads a definition that a user may have written.</summary>
    /// <exception cref="NotSupportedException">The message says why it cannot be used.</exception>
    public static CoordinateSystem Parse(string wkt)
    {
        bool isProjected = wkt.StartsWith("PROJCS", StringComparison.Ordinal);
        bool isGeographic = wkt.StartsWith("GEOGCS", StringComparison.Ordinal);
        if (wkt.Length > LongestDefinition || !(isProjected || isGeographic))
            throw new NotSupportedException("it is not WKT 1 of a projected or geographic system");
        if (BackwardAxis().IsMatch(wkt))
            throw new NotSupportedException("its axes do not point east and north");

        // The library reads on for ever after a quote that is not closed.
        string essentials = UnusedClause().Replace(wkt, "");
        if (!WellFormed().IsMatch(essentials))
            throw new NotSupportedException("its definition is damaged or cut short");
        return new CoordinateSystemFactory().CreateFromWkt(essentials);
    }

    /// <summary>
    /// Reads a definition from the table of EPSG systems for its datum, whichever way its axes point.
    /// </summary>
    public static HorizontalDatum DatumOf(EpsgTable.Entry entry)
    {
        CoordinateSystem system = new CoordinateSystemFactory().CreateFromWkt(UnusedClause().Replace(entry.Wkt, ""));
        return GeographicPartOf(system).HorizontalDatum;
    }

    /// <summary>A geographic system itself, or the one that a projected system is based on.</summary>
    public static GeographicCoordinateSystem GeographicPartOf(CoordinateSystem system) =>
        system as GeographicCoordinateSystem ?? ((ProjectedCoordinateSystem)system).GeographicCoordinateSystem;

    /// <summary>
    /// The part runs from its keyword to the bracket that closes it. Names may hold brackets of their own.
    /// </summary>
    [GeneratedRegex(
        """^(COMPD_CS|COMPOUNDCRS)\["[^"]*",\s*(?<part>\w+\[(?>"[^"]*"|[^"\[\]]|(?<open>\[)|(?<-open>\]))*\])"""
    )]
    private static partial Regex Compound();

    [GeneratedRegex("""AXIS\["[^"]*", ?(WEST|SOUTH)\]""", RegexOptions.IgnoreCase)]
    private static partial Regex BackwardAxis();

    /// <summary>Axes, extensions, authorities, and the vertical system that ESRI appends.</summary>
    [GeneratedRegex(""", ?(AXIS|EXTENSION|AUTHORITY)\[[^\]]*\]|(?<=\]), ?VERTCS\[.*$""")]
    private static partial Regex UnusedClause();

    [GeneratedRegex(
        """
            ^(?>
                [^"\[\]]                                  # anything but a quote or a bracket,
              | (?<open>\[) (\s*"[^"]*"(?=\s*[,\]]))?     # an opening bracket, perhaps with a whole quoted name,
              | (?<-open>\])                              # or the bracket that closes one
            )*
            (?(open)(?!))                                 # No bracket is left open,
            (?<=\])$                                      # and the text ends with one.
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex WellFormed();
}
