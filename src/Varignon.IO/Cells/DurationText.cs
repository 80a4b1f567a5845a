using System.Globalization;
using System.Text.RegularExpressions;

namespace Varignon.IO.Cells;

/// <summary>Reads a span of time, as route planners and spreadsheets write it, in minutes.</summary>
internal static partial class DurationText
{
    /// <summary>No duration has more characters, so longer text is spared the patterns.</summary>
    private const int LongestText = 60;

    /// <summary>The minutes, or null if the text is no duration.</summary>
    public static double? Parse(string text)
    {
        if (text.Length > LongestText)
            return null;
        Match match = Clock().Match(text);
        if (!match.Success)
            match = Words().Match(text);
        if (!match.Success || !text.Any(char.IsAsciiDigit))
            return null;

        double Part(string name) =>
            match.Groups[name] is { Success: true } part
                ? double.Parse(part.Value.Replace(',', '.'), CultureInfo.InvariantCulture)
                : 0;

        return Part("days") * TimeSpan.MinutesPerDay
            + Part("hours") * TimeSpan.MinutesPerHour
            + Part("minutes")
            + Part("seconds") / TimeSpan.SecondsPerMinute;
    }

    /// <summary>Whether it is like 1:30, which is read as hours and minutes but may be minutes and seconds.</summary>
    public static bool HasTwoReadings(string text) => text.AsSpan().Count(':') == 1;

    /// <summary>A duration as <see cref="Parse"/> reads it without doubt.</summary>
    public static string Write(TimeSpan span)
    {
        TimeSpan length = TimeSpan.FromMilliseconds(Math.Round(Math.Abs(span.TotalMilliseconds)));
        double seconds = length.Seconds + (double)length.Milliseconds / TimeSpan.MillisecondsPerSecond;
        string sign = span < TimeSpan.Zero ? "-" : "";
        return FormattableString.Invariant($"{sign}{(long)length.TotalHours}:{length.Minutes:00}:{seconds:00.###}");
    }

    [GeneratedRegex(
        """
            ^((?<days>[0-9]+)\ days?,?\ )?
            (?<hours>[0-9]+):(?<minutes>[0-5][0-9])(:(?<seconds>[0-5][0-9]([.,][0-9]+)?))?(\ ?h)?$
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Clock();

    /// <summary>Such as 1 hour 5 mins, 1h30 and ISO 8601's PT90M. A lone m is left to be metres or millions.</summary>
    [GeneratedRegex(
        """
            ^(?![0-9.,]+\ ?m?$)P?
            ((?<days>[0-9]+)\ ?(days?|d),?\ ?)?T?
            ((?<hours>[0-9]+([.,][0-9]+)?)\ ?(hours?|hrs?|std|h)\.?,?\ ?)?
            ((?<minutes>[0-9]+([.,][0-9]+)?)\ ?(minutes?|mins?|m|$)\.?,?\ ?)?
            ((?<seconds>[0-9]+([.,][0-9]+)?)\ ?(seconds?|secs?|s)\.?)?$
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase
    )]
    private static partial Regex Words();
}
