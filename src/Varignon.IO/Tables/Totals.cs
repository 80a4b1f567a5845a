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

    /// <summary>Warns if the last of the ids is what spreadsheets call a sum.</summary>
    /// <param name="ids">The ids of a table's rows, or of its columns.</param>
    /// <param name="line">"row" or "column".</param>
    /// <param name="table">The table.</param>
    /// <param name="context">Takes the warning.</param>
    public static void WarnIfLast(IReadOnlyList<string> ids, string line, Table table, ReadContext context)
    {
        if (ids.Count < 2 || !IsName(ids[^1]))
            return;
        context.Warn(
            $"{table.Name}: the last {line}, {Table.Quote(ids[^1])}, was read like the others. "
                + $"If it is a sum, delete it."
        );
    }
}
