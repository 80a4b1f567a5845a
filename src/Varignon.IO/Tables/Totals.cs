using Varignon.IO.Columns;

namespace Varignon.IO.Tables;

/// <summary>
/// Notices the sums that a spreadsheet has below or beside its data. They are only warned of, as a real place may have
/// such a name.
/// </summary>
internal static class Totals
{
    private static readonly string[] Names =
    [
        "total",
        "totals",
        "grandtotal",
        "sum",
        "summe",
        "gesamt",
        "gesamtergebnis",
        "totalgénéral",
        "totalgeneral",
    ];

    /// <summary>Whether a cell is what spreadsheets call a sum.</summary>
    public static bool IsName(string text) => Names.Contains(ColumnNames.Plain(text));

    /// <summary>Warns if the id of a table's last row is what spreadsheets call a sum.</summary>
    public static void WarnIfLast(IReadOnlyList<string> ids, Table table, ReadContext context)
    {
        if (ids.Count < 2 || !IsName(ids[^1]))
            return;
        context.Warn(
            $"{table.Name}: the last row, {Table.Quote(ids[^1])}, was read like the others. "
                + $"If it is a sum, delete it."
        );
    }
}
