namespace Varignon.IO.Cells;

/// <summary>What people and programs write in a cell in place of a number.</summary>
internal static class CellWords
{
    private static readonly char[] Dashes = ['-', '\u2010', '\u2012', '\u2013', '\u2014', '\u2212'];

    /// <summary>A dash, which accounts write for 0 and lists for nothing. It may follow a currency sign.</summary>
    public static bool IsDash(string text)
    {
        ReadOnlySpan<char> rest = text.AsSpan().Trim("$€£¥ \u00A0");
        return !rest.IsEmpty && rest.Trim(Dashes).IsEmpty;
    }

    /// <summary>A missing value, as R, SQL, pandas, Stata and people write it.</summary>
    public static bool IsMissing(string text) =>
        text.ToLowerInvariant() is "na" or "n/a" or "n.a." or "<na>" or "null" or @"\n" or "nan" or "none" or ".";

    public static bool IsInfinity(string text) => text.ToLowerInvariant() is "inf" or "+inf" or "infinity" or "∞";

    public static bool IsUnlimited(string text) => text.ToLowerInvariant() is "unlimited" or "no limit" or "infinite";

    /// <summary>A spreadsheet's error, such as #N/A, #DIV/0! or Err:502, as a text file keeps it.</summary>
    public static bool IsError(ReadOnlySpan<char> text) =>
        text is "#N/A" or "#NV" or ['#', >= 'A' and <= 'Z', .., '!' or '?']
        || text.StartsWith("Err:5", StringComparison.Ordinal);
}
