using System.Text;
using ExcelDataReader;
using Varignon.IO.Tables;

namespace Varignon.IO.Formats;

/// <summary>Excel workbooks, old and new. A formula counts with the value that was saved for it.</summary>
internal static class Workbook
{
    private const int RowsSearched = 200,
        MostRows = 1_048_576;
    private const long MostCells = 200_000_000;

    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>Without a choice, the first visible sheet with the wanted header; failing that, the first with anything in it.</summary>
    public static Table Open(InputFile file, ReadContext context, Wanted wanted) =>
        file.Parse("an Excel workbook", () =>
        {
            if (file.Content is [(byte)'P', (byte)'K', ..])
                Archive.Checked(file).Dispose();
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(file.Content));
            List<(string Name, bool IsEmpty, bool IsWanted)> sheets = [];
            do
            {
                List<object?[]> top = Rows(reader, RowsSearched, file);
                bool isEmpty = top.TrueForAll(row => row.All(cell => string.IsNullOrWhiteSpace(cell?.ToString())));
                sheets.Add(
                    (
                        reader.Name,
                        isEmpty,
                        !isEmpty && reader.VisibleState is null or "visible" && TableOf(file.Name, top, wanted).IsWanted
                    )
                );
            } while (reader.NextResult());

            string[] fitting = [.. sheets.Where(sheet => sheet.IsWanted).Select(sheet => sheet.Name)],
                filled = [.. sheets.Where(sheet => !sheet.IsEmpty).Select(sheet => sheet.Name)];
            Require.That(filled.Length > 0, $"{file.Name} is empty; it needs a header and one row per item.");
            string? preferred = Array.Find(filled, name =>
                name.Equals(wanted.Part, StringComparison.OrdinalIgnoreCase)
            );
            string chosen =
                file.Part is null && fitting.Length > 0
                    ? (fitting.Contains(preferred) ? preferred! : fitting[0])
                    : TableFormats.Pick(file, filled, "sheet", wanted.Part);
            if (file.Part is null && fitting.Length > 1 && chosen != preferred)
                context.Warn(
                    $"{file.Name}: the sheets {string.Join(" and ", fitting.Select(Table.Quote))} could each be meant; the first was read. Choose with --sheet for the demand, or for any input as in {file.Name}#{fitting[1]}."
                );

            for (reader.Reset(); reader.Name != chosen && reader.NextResult(); ) { }

            return TableOf($"{file.Name}, sheet {Table.Quote(chosen)}", Rows(reader, MostRows, file), wanted);
        });

    private static Table TableOf(string name, List<object?[]> rows, Wanted wanted)
    {
        int columns = rows.Max(row => row.Length);
        return new Table(
            name,
            () => new StoredRows(rows.Count, columns, (row, column) => rows[row].ElementAtOrDefault(column)),
            wanted.IsHeader
        )
        {
            LineWord = "row",
        };
    }

    private static List<object?[]> Rows(IExcelDataReader reader, int most, InputFile file)
    {
        // The library would walk through every row that a damaged sheet claims.
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)reader.RowCount, (uint)MostRows);
        var rows = new List<object?[]>();
        for (long cells = 0; rows.Count < most && reader.Read(); )
        {
            Require.That(
                (cells += reader.FieldCount) <= MostCells,
                $"{file.Name} has a sheet of more than the limit of 200 million cells; delete its unused rows and columns."
            );
            object?[] row = [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)];
            rows.Add(row[..(Array.FindLastIndex(row, cell => cell is not null) + 1)]);
        }

        return rows;
    }
}
