using System.Text;
using ExcelDataReader;
using Varignon.IO.Tables;

namespace Varignon.IO.Formats;

/// <summary>Excel workbooks, old and new. A formula counts with the value that was saved for it.</summary>
internal static class Workbook
{
    /// <summary>How many rows at the top of each sheet are read to choose among the sheets.</summary>
    private const int RowsSearched = 200;

    /// <summary>Excel's own limit on the rows of a sheet.</summary>
    private const int MostRows = 1_048_576;

    /// <summary>
    /// A limit on rows times columns. One formatted cell in a far corner makes a small file claim billions of cells.
    /// </summary>
    private const long MostCells = 200_000_000;

    /// <summary>The library needs the Windows code pages, which .NET does not register by itself.</summary>
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>Whether the bytes start as a workbook of Excel 2003 or earlier does.</summary>
    public static bool IsXls(ReadOnlySpan<byte> bytes)
    {
        bool isCompoundFile = bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];

        // The oldest are bare BIFF records, the first of which has the type 0x09, a version and a short length.
        bool isBareBiff = bytes is [0x09, 0x00 or 0x02 or 0x04 or 0x08, < 0x20, 0x00, 0x00, ..];
        return isCompoundFile || isBareBiff;
    }

    /// <summary>
    /// Opens the sheet that was asked for. Without a choice it is a visible sheet with the wanted header or, failing
    /// that, the only sheet with anything in it.
    /// </summary>
    public static Table Open(InputFile file, ReadContext context, Wanted wanted) =>
        file.Parse("an Excel workbook", () => Read(file, context, wanted));

    private static Table Read(InputFile file, ReadContext context, Wanted wanted)
    {
        // The library unpacks whatever starts with these two letters, so the limits are checked first.
        if (file.Content.AsSpan().StartsWith("PK"u8))
            Archive.OpenWithinLimits(file).Dispose();

        using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(file.Content));
        string chosen = Choose(FilledSheets(reader, file, context, wanted), file, context, wanted);
        MoveToSheet(reader, chosen);
        List<object?[]> rows = ReadRows(reader, MostRows, file, context);
        return TableOf($"{file.Name}, sheet {Table.Quote(chosen)}", rows, wanted);
    }

    /// <summary>The sheets that have anything in their first rows.</summary>
    private static List<Sheet> FilledSheets(IExcelDataReader reader, InputFile file, ReadContext context, Wanted wanted)
    {
        var sheets = new List<Sheet>();
        do
        {
            List<object?[]> top = ReadRows(reader, RowsSearched, file, context);
            if (top.TrueForAll(IsBlank))
                continue;
            bool isVisible = reader.VisibleState is null or "visible";
            sheets.Add(new Sheet(reader.Name, Fits: isVisible && TableOf(file.Name, top, wanted).IsWanted));
        } while (reader.NextResult());

        return sheets;
    }

    private static bool IsBlank(object?[] row) => row.All(cell => string.IsNullOrWhiteSpace(cell?.ToString()));

    private static string Choose(List<Sheet> sheets, InputFile file, ReadContext context, Wanted wanted)
    {
        Require.That(
            sheets.Count > 0,
            ErrorCode.UnreadableInput,
            $"{file.Name} is empty; it needs a header and one row per item."
        );
        string[] fitting = [.. sheets.Where(sheet => sheet.Fits).Select(sheet => sheet.Name)];
        if (file.Part is not null || fitting.Length == 0)
            return PartKind.Sheet.Pick(file, [.. sheets.Select(sheet => sheet.Name)], wanted.Part);

        string? preferred = Array.Find(fitting, name => name.Equals(wanted.Part, StringComparison.OrdinalIgnoreCase));
        if (preferred is not null)
            return preferred;
        if (fitting.Length > 1)
        {
            context.Warn(
                $"{file.Name}: the sheets {string.Join(" and ", fitting.Select(Table.Quote))} could each be meant; "
                    + $"the first was read. "
                    + $"Choose with {ReadProperty.PartChoice(ReadProperty.Sheet, file.Name, fitting[1])}."
            );
        }

        return fitting[0];
    }

    private static void MoveToSheet(IExcelDataReader reader, string name)
    {
        reader.Reset();
        while (reader.Name != name)
        {
            if (!reader.NextResult())
                return;
        }
    }

    /// <summary>The first rows of the current sheet, each without the empty cells at its end.</summary>
    private static List<object?[]> ReadRows(IExcelDataReader reader, int most, InputFile file, ReadContext context)
    {
        // The library would walk through every row that a damaged sheet claims.
        if (reader.RowCount is < 0 or > MostRows)
            throw new InvalidDataException("A sheet claims more rows than Excel allows.");

        var rows = new List<object?[]>();
        long cells = 0;
        while (rows.Count < most && reader.Read())
        {
            context.ThrowIfCancelled();
            cells += reader.FieldCount;
            Require.That(
                cells <= MostCells,
                ErrorCode.TooLarge,
                $"{file.Name} has a sheet of more than the limit of 200 million cells; "
                    + $"delete its unused rows and columns."
            );
            object?[] row = [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)];
            int width = Array.FindLastIndex(row, cell => cell is not null) + 1;
            rows.Add(row[..width]);
        }

        return rows;
    }

    private static Table TableOf(string name, List<object?[]> rows, Wanted wanted)
    {
        object? Cell(int row, int column) => rows[row].ElementAtOrDefault(column);

        int columns = rows.Max(row => row.Length);
        return new Table(name, () => new StoredRows(rows.Count, columns, Cell), wanted.IsHeader) { LineWord = "row" };
    }

    /// <summary>A sheet fits if it is visible and has the wanted header.</summary>
    private sealed record Sheet(string Name, bool Fits);
}
