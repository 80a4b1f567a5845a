using System.Buffers.Binary;

namespace Varignon.IO.Sheets;

/// <summary>
/// Finds the errors and the hidden rows of a sheet of an .xls file of Excel 5 or later. The records and offsets are
/// those of Microsoft's specification of the format, MS-XLS.
/// </summary>
internal static class XlsFlaws
{
    // The types of record.
    private const int Formula = 0x0006;
    private const int EndOfSheet = 0x000A;
    private const int SheetEntry = 0x0085;
    private const int BooleanOrError = 0x0205;
    private const int Row = 0x0208;
    private const int StartOfSheet = 0x0809;

    private const int RecordHeaderLength = 4;

    /// <summary>Where a cell's value starts, after its row, its column and its format.</summary>
    private const int ValueOffset = 6;

    private const int SheetTypeOffset = 5;
    private const int RowFlagsOffset = 12;
    private const byte HiddenFlag = 0x20;

    /// <summary>Marks the cells of the worksheet with this index among the worksheets.</summary>
    public static void Mark(byte[] content, int sheet, SheetCells cells)
    {
        byte[]? records = CompoundFile.IsIn(content) ? CompoundFile.Stream(content, "Workbook", "Book") : content;
        if (records is null)
            return;

        // Charts and macros have entries too, but are not counted as sheets.
        int[] starts =
        [
            .. RecordsFrom(records, offset: 0)
                .Where(record => record.Type == SheetEntry && record.Data[SheetTypeOffset] == 0)
                .Select(record => BinaryPrimitives.ReadInt32LittleEndian(record.Data)),
        ];
        if (sheet >= starts.Length)
            return;

        foreach ((int type, ArraySegment<byte> data) in RecordsFrom(records, starts[sheet]))
        {
            if (type == Row && data.Count > RowFlagsOffset && (data[RowFlagsOffset] & HiddenFlag) != 0)
                cells.Hide(Word(data, 0));
            else if (ErrorIn(type, data) is { } code)
                cells.SetError(row: Word(data, 0), column: Word(data, 2), NameOf(code));
        }
    }

    /// <summary>
    /// The records from an offset to the end of the part that starts there, with any charts within it.
    /// </summary>
    private static IEnumerable<(int Type, ArraySegment<byte> Data)> RecordsFrom(byte[] records, int offset)
    {
        int depth = 0;
        while (offset >= 0 && offset + RecordHeaderLength <= records.Length)
        {
            int type = Word(records, offset);
            int length = Math.Min(Word(records, offset + 2), records.Length - offset - RecordHeaderLength);
            if (type == EndOfSheet && depth <= 1)
                yield break;
            if (type is StartOfSheet or EndOfSheet)
                depth += type == StartOfSheet ? 1 : -1;
            else if (depth == 1)
                yield return (type, new ArraySegment<byte>(records, offset + RecordHeaderLength, length));
            offset += RecordHeaderLength + length;
        }
    }

    /// <summary>The code of the error that a record's cell shows; null if it is no such cell.</summary>
    private static byte? ErrorIn(int type, ReadOnlySpan<byte> data) =>
        type switch
        {
            BooleanOrError when data[ValueOffset..] is [var code, 1, ..] => code,
            Formula when data[ValueOffset..] is [2, _, var code, _, _, _, 0xFF, 0xFF, ..] => code,
            _ => null,
        };

    private static string NameOf(byte code) =>
        code switch
        {
            0x00 => "#NULL!",
            0x07 => "#DIV/0!",
            0x0F => "#VALUE!",
            0x17 => "#REF!",
            0x1D => "#NAME?",
            0x24 => "#NUM!",
            _ => "#N/A",
        };

    private static int Word(ReadOnlySpan<byte> data, int offset) =>
        BinaryPrimitives.ReadUInt16LittleEndian(data[offset..]);
}
