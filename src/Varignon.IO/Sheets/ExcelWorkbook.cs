using System.Globalization;
using System.Text;
using ExcelDataReader;
using Varignon.IO.Cells;
using Varignon.IO.Formats;
using Varignon.IO.Tables;

namespace Varignon.IO.Sheets;

/// <summary>Excel workbooks, old and new. A formula counts with the value that was saved for it.</summary>
internal sealed class ExcelWorkbook : Workbook
{
    /// <summary>The year of day 0 in workbooks from early Macs.</summary>
    private const int MacEpochYear = 1904;

    private readonly IExcelDataReader _reader;

    /// <summary>The library needs the Windows code pages, which .NET does not register by itself.</summary>
    static ExcelWorkbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    private ExcelWorkbook(IExcelDataReader reader, InputFile file, ReadContext context)
        : base(file, context) => _reader = reader;

    /// <summary>Whether the bytes start as a workbook of Excel 2003 or earlier does.</summary>
    public static bool IsXls(ReadOnlySpan<byte> bytes)
    {
        // The oldest are bare BIFF records, the first of which has the type 0x09, a version and a short length.
        bool isBareBiff = bytes is [0x09, 0x00 or 0x02 or 0x04 or 0x08, < 0x20, 0x00, 0x00, ..];
        return CompoundFile.IsIn(bytes) || isBareBiff;
    }

    public static Table Open(InputFile file, ReadContext context, Wanted wanted) =>
        file.Parse("an Excel workbook", () =>
        {
            // The limits are checked before the library unpacks anything.
            if (IsZipped(file))
                Archive.OpenWithinLimits(file).Dispose();

            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(file.Content));
            return new ExcelWorkbook(reader, file, context).Open(wanted);
        });

    protected override IEnumerable<SheetTop> Tops()
    {
        do
        {
            bool isVisible = _reader.VisibleState is null or "visible";
            yield return new SheetTop(_reader.Name, isVisible, ReadRows(RowsSearched, _reader.GetValue));
        } while (_reader.NextResult());
    }

    protected override SheetCells Read(string sheet)
    {
        _reader.Reset();
        int index = 0;
        while (_reader.Name != sheet && _reader.NextResult())
            index++;

        var cells = new SheetCells(Context.Rules) { Rows = ReadRows(MostRows, ShownValue) };

        // The library gives an error, and a formula without a value, as an empty cell.
        if (IsZipped(File))
            XlsxFlaws.Mark(File, sheet, cells, Context);
        else
            XlsFlaws.Mark(File.Content, index, cells);
        foreach (CellRange range in _reader.MergeCells ?? [])
            cells.Merge(range.FromRow, range.ToRow, range.FromColumn);
        return cells;
    }

    /// <summary>The library unpacks whatever starts with these two letters.</summary>
    private static bool IsZipped(InputFile file) => file.Content.AsSpan().StartsWith("PK"u8);

    /// <summary>A time of day is stored as a moment of day 0.</summary>
    private static TimeSpan SinceDayZero(DateTime moment) =>
        moment - (moment.Year == MacEpochYear ? new DateTime(MacEpochYear, 1, 1) : new DateTime(1899, 12, 31));

    /// <summary>The first rows of the current sheet, each without the empty cells at its end.</summary>
    private List<object?[]> ReadRows(int most, Func<int, object?> valueAt)
    {
        // The library would walk through every row that a damaged sheet claims.
        if (_reader.RowCount is < 0 or > MostRows)
            throw new InvalidDataException("A sheet claims more rows than Excel allows.");

        var rows = new List<object?[]>();
        long cells = 0;
        while (rows.Count < most && _reader.Read())
        {
            Context.ThrowIfCancelled();
            cells += _reader.FieldCount;
            RequireWithinLimit(cells);
            object?[] row = [.. Enumerable.Range(0, _reader.FieldCount).Select(valueAt)];
            int width = Array.FindLastIndex(row, cell => cell is not null) + 1;
            rows.Add(row[..width]);
        }

        return rows;
    }

    /// <summary>
    /// A cell of the current row, with the leading zeros that its format shows, or as the time that it shows.
    /// </summary>
    private object? ShownValue(int column)
    {
        object? value = _reader.GetValue(column);
        object? shown = value switch
        {
            double number when double.IsInteger(number) && number >= 0 => Padded(number, FormatAt(column)),
            int number when number >= 0 => Padded(number, FormatAt(column)),
            TimeSpan span => DurationText.Write(span),
            DateTime moment when moment.Year <= MacEpochYear && !FormatAt(column).AsSpan().ContainsAny("yYdD") =>
                DurationText.Write(SinceDayZero(moment)),
            _ => null,
        };
        return shown is not null && Context.Rules.Apply(Amendment.ShownCells) ? shown : value;
    }

    private string FormatAt(int column) => _reader.GetNumberFormatString(column) ?? "";

    /// <summary>The number as a format such as 00000 or 00000-0000 shows it; null if that adds no zero.</summary>
    private static ShownNumber? Padded(double number, string format)
    {
        if (format is not ['0', '0', ..] || format.AsSpan().ContainsAnyExcept(@"0- \"))
            return null;
        string text = number.ToString(format, CultureInfo.InvariantCulture);
        return text.StartsWith('0') ? new ShownNumber(number, text) : null;
    }
}
