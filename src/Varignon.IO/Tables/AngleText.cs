using System.Globalization;
using System.Text.RegularExpressions;

namespace Varignon.IO.Tables;

/// <summary>Reads degrees, minutes and seconds, with a sign or a letter for the hemisphere.</summary>
internal static partial class AngleText
{
    /// <summary>The degrees, and whether a letter makes them a latitude or a longitude; null if the text is no angle.</summary>
    public static (double Degrees, bool? IsLatitude)? Parse(string text)
    {
        if (text.Length > 60 || Angle().Match(text) is not { Success: true } match)
            return null;
        CaptureCollection letters = match.Groups["letter"].Captures;
        double[] parts =
        [
            .. match
                .Groups["part"]
                .Captures.Select(part => double.Parse(part.Value.Replace(',', '.'), CultureInfo.InvariantCulture)),
        ];
        bool isNegative = match.Groups["minus"].Success;
        if (
            letters.Count > (isNegative ? 0 : 1)
            || !parts[..^1].All(double.IsInteger)
            || parts.Skip(1).Any(part => part > 60)
        )
            return null;
        char? letter = letters.Count == 0 ? null : char.ToUpperInvariant(letters[0].Value[0]);
        double degrees = parts.Select((part, k) => part / Math.Pow(60, k)).Sum();
        return (
            isNegative || letter is 'S' or 'W' ? 0 - degrees : degrees,
            letter is null ? null : letter is 'N' or 'S'
        );
    }

    [GeneratedRegex(
        """
            ^(?<letter>[NSEWnsew])?\s*((?<minus>[-\u2212\u2013])|\+)?\s*(?<part>[0-9]{1,3}([.,][0-9]+)?)
            ((\s*[°º˚:d]\s*|\s+)(?<part>[0-9]{1,2}([.,][0-9]+)?)((\s*['′’´:]\s*|\s+)(?<part>[0-9]{1,2}([.,][0-9]+)?))?)?
            \s*[°º˚'′’´"″”]{0,2}\s*(?<letter>[NSEWnsew])?$
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Angle();
}
