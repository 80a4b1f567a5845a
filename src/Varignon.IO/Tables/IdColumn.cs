namespace Varignon.IO.Tables;

/// <summary>The column that names a table's rows.</summary>
internal static class IdColumn
{
    /// <summary>The column given, else one called id, else one called name.</summary>
    public static TextField? Find(Table table, string? given, bool required)
    {
        int[] found = given is not null ? [table.Column(given, "--id")] : [.. ColumnNames.Exact(table.Header, "id"), .. ColumnNames.Exact(table.Header, "name")];
        return found.Length == 0 ? null : new TextField(found[0], required);
    }

    /// <summary>The ids, or the rows' numbers without a column.</summary>
    public static IReadOnlyList<string> Finish(TextField? field, Table table, TableScan scan, ReadContext context)
    {
        if (field is null) return scan.RowNumbers();
        List<string> ids = field.Values;
        var seen = new HashSet<string>(ids.Count);
        string[] repeated = [.. ids.Where(id => !seen.Add(id))];
        if (repeated.Length > 0)
        {
            context.Warn($"{table.Name}: {repeated.Length:N0} rows repeat an id of column {Table.Quote(table.Header[field.Column])}, such as {Table.Quote(repeated[0])}. "
                + "Each stays a row of its own; --id picks another column.");
        }

        return new ComputedList<string>(ids.Count, row => ids[row]);
    }
}
