using System.Runtime.CompilerServices;
using System.Text;
using Varignon.IO.Tables;

namespace Varignon.IO.Columns;

/// <summary>
/// The column that names a table's rows. The ids are packed as UTF-8, as millions of strings would take five times the
/// room.
/// </summary>
internal sealed class IdColumn(int column, bool required) : Field(column)
{
    /// <summary>The bytes that are reserved however few rows are expected.</summary>
    private const int FirstCapacity = 256;

    /// <summary>The bytes reserved per expected row. It is generous, as pages never written cost nothing.</summary>
    private const long BytesReservedPerId = 16;

    /// <summary>The most bytes that are reserved ahead, well within the size of an array.</summary>
    private const int MostBytesReserved = 1 << 30;

    /// <summary>The most bytes of UTF-8 that one UTF-16 character takes.</summary>
    private const int MostBytesPerChar = 3;

    /// <summary>The ids per 64-bit word of the Bloom filter. More would save memory and give more suspects.</summary>
    private const int IdsPerFilterWord = 4;

    /// <summary>The bits of a hash that pick one of a word's 64 bits.</summary>
    private const int BitIndexWidth = 6;

    /// <summary>An odd multiplier that mixes all bits of a hash into its highest ones.</summary>
    private const int HashMixer = 0x2545F491;

    /// <summary>Where each id ends in <see cref="_bytes"/>.</summary>
    private readonly GrowingArray<int> _ends = new();
    private readonly GrowingArray<int> _hashes = new();
    private byte[] _bytes = new byte[FirstCapacity];
    private int _length;

    /// <summary>The ids that the rows must be among, if a matrix or the like has them.</summary>
    public IdIndex[] Known { get; init; } = [];

    /// <summary>
    /// The ids of the kept rows. Without a column they are null, which numbers the rows from 1. Only where dropped rows
    /// leave gaps are the numbers spelled out, so that the other rows keep theirs.
    /// </summary>
    public static IReadOnlyList<string>? IdsOf(IdColumn? column, TableScan scan, ReadContext context) =>
        column is null ? scan.RowNumbersWithGaps() : column.Finish(scan.Table, context);

    public override void Expect(int rows)
    {
        _ends.Expect(rows);
        _hashes.Expect(rows);
        long capacity = Math.Min(MostBytesReserved, FirstCapacity + BytesReservedPerId * rows);
        _bytes = GC.AllocateUninitializedArray<byte>((int)capacity);
    }

    public override Fault? Read(RowCursor row)
    {
        if (!required)
            return null;
        if (row[Column].IsEmpty)
            return Fault.EmptyCell;
        return Known.Length > 0 && IsNote(row)
            ? new Fault(
                $"{Table.Quote(row.Text(Column))} is not among the ids that the distances are given for. Correct it"
            )
            : null;
    }

    public override void Keep(RowCursor row)
    {
        ReadOnlySpan<char> text = row.Exact(Column);
        int roomNeeded = MostBytesPerChar * text.Length;
        if (_bytes.Length - _length < roomNeeded)
            Array.Resize(ref _bytes, (int)Math.Min(Array.MaxLength, 2L * _bytes.Length + roomNeeded));
        _length += Encoding.UTF8.GetBytes(text, _bytes.AsSpan(_length));
        _ends.Add(_length);
        _hashes.Add(string.GetHashCode(text));
    }

    /// <summary>The hashes that may occur twice, by a Bloom filter that sets three bits of one word for each.</summary>
    private static HashSet<int> SuspectHashes(int[] hashes)
    {
        var filter = new ulong[1 + hashes.Length / IdsPerFilterWord];
        HashSet<int> suspects = [];
        foreach (int hash in hashes)
        {
            // Multiplying and keeping the upper half maps the hash to a word without a division.
            ulong index = ((ulong)(uint)hash * (ulong)filter.Length) >> 32;
            ref ulong word = ref filter[index];
            ulong bits = FilterBits(hash);
            if ((word & bits) == bits)
                suspects.Add(hash);
            word |= bits;
        }

        return suspects;
    }

    /// <summary>Up to three bits of a word. A shift uses only the lowest six bits of its count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong FilterBits(int hash)
    {
        int second = hash >> BitIndexWidth;
        int third = (hash * HashMixer) >>> (32 - BitIndexWidth);
        return (1ul << hash) | (1ul << second) | (1ul << third);
    }

    /// <summary>A sum or a note below the table reads like any other row, but has no distances.</summary>
    private bool IsNote(RowCursor row)
    {
        foreach (IdIndex ids in Known)
        {
            if (ids.Match(row.Exact(Column)) != IdIndex.Missing)
                return false;
        }

        string text = row.Text(Column);
        return Totals.IsName(text) || RowFaults.IsSentence(text);
    }

    private ComputedList<string> Finish(Table table, ReadContext context)
    {
        byte[] bytes = _bytes;
        int[] ends = _ends.Take();
        string IdOf(int row)
        {
            int start = row == 0 ? 0 : ends[row - 1];
            return Encoding.UTF8.GetString(bytes.AsSpan(start..ends[row]));
        }

        var ids = new ComputedList<string>(ends.Length, IdOf);
        List<int> repeats = RepeatedRows(ids, context);
        if (repeats.Count > 0)
        {
            context.Warn(
                $"{table.Name}: {repeats.Count:N0} rows repeat an id of column {table.QuotedHeader(Column)}, "
                    + $"such as {Table.Quote(ids[repeats[0]])}. "
                    + $"Each stays a row of its own; {context.ColumnSetting(ColumnRole.Id)} picks another column."
            );
        }

        Totals.WarnIfLast(ids, table, context);
        return ids;
    }

    /// <summary>The rows whose id an earlier row has. Only the few ids with a suspect hash are compared.</summary>
    private List<int> RepeatedRows(ComputedList<string> ids, ReadContext context)
    {
        int[] hashes = _hashes.Take();
        HashSet<int> suspects = SuspectHashes(hashes);
        List<int> repeats = [];
        if (suspects.Count == 0)
            return repeats;

        HashSet<string> seen = [];
        for (int row = 0; row < hashes.Length; row++)
        {
            if (!suspects.Contains(hashes[row]))
                continue;
            context.ThrowIfCancelled();
            if (!seen.Add(ids[row]))
                repeats.Add(row);
        }

        return repeats;
    }
}
