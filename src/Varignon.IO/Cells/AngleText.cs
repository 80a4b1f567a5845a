using System.Globalization;
using System.Text.RegularExpressions;

namespace Varignon.IO.Cells;

/// <summary>One coordinate as it was written.</summary>
/// <param name="Value">The number, which for an angle is in degrees.</param>
/// <param name="IsLatitude">What its hemisphere letter makes it, or null if it has none.</param>
internal readonly record struct WrittenCoordinate(double Value, bool? IsLatitude);

/// <summary>Reads degrees, minutes and seconds, with a sign or a letter for the hemisphere.</summary>
internal static partial class AngleText
{
    /// <summary>No angle has more characters, so longer text is spared the pattern.</summary>
    private const int LongestText = 60;

    /// <summary>The minutes of a degree, and the seconds of a minute.</summary>
    private const double Subdivisions = 60;

    /// <summary>The angle, or null if the text is none.</summary>
    public static WrittenCoordinate? Parse(string text)
    {
        if (text.Length > LongestText)
            return null;
        Match match = Angle().Match(text);
        if (!match.Success)
            return null;

        // The hemisphere is given at most once, by a minus sign or by a letter.
        CaptureCollection letters = match.Groups["letter"].Captures;
        bool hasMinus = match.Groups["minus"].Success;
        if (letters.Count > (hasMinus ? 0 : 1))
            return null;

        double[] parts = [.. match.Groups["part"].Captures.Select(ParsePart)];
        bool onlyLastHasDecimals = parts[..^1].All(double.IsInteger);
        if (!onlyLastHasDecimals || parts.Skip(1).Any(part => part > Subdivisions))
            return null;

        double degrees = parts.Select((part, position) => part / Math.Pow(Subdivisions, position)).Sum();
        char? letter = letters.Count == 0 ? null : char.ToUpperInvariant(letters[0].Value[0]);
        if (hasMinus || letter is 'S' or 'W')
            degrees = NumberText.Negated(degrees);
        bool? isLatitude = letter is null ? null : letter is 'N' or 'S';
        return new WrittenCoordinate(degrees, isLatitude);
    }

    private static double ParsePart(Capture part) =>
        double.Parse(part.Value.Replace(',', '.'), CultureInfo.InvariantCulture);

    [GeneratedRegex(
        """
            ^(?<letter>[NSEWnsew])?\s*
            ((?<minus>[-\u2212\u2013])|\+)?\s*
            (?<part>[0-9]{1,3}([.,][0-9]+)?)                            # Degrees
            (
                (\s*[°º˚:d]\s*|\s+)(?<part>[0-9]{1,2}([.,][0-9]+)?)     # Minutes
                ((\s*['′’´:]\s*|\s+)(?<part>[0-9]{1,2}([.,][0-9]+)?))?  # Seconds
            )?
            \s*[°º˚'′’´"″”]{0,2}                                        # The unit of the last part
            \s*(?<letter>[NSEWnsew])?$
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Angle();
}
