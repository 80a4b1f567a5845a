using System.Text;

namespace Varignon.IO.Tables;

/// <summary>The column that names a table's rows. The ids are packed as UTF-8, as millions of strings would take five times the room.</summary>
internal sealed class IdColumn(int column, bool required) : Field(column)
{
    private readonly GrowingArray<int> _ends = new(),
        _hashes = new();
    private byte[] _bytes = new byte[256];
    private int _length;

    /// <summary>The column given, else one called id, else one called name.</summary>
    public static IdColumn? Find(Table table, string? given, bool required)
    {
        int[] found = given is not null
            ? [table.Column(given, "--id")]
            : [.. ColumnNames.Exact(table.Header, "id"), .. ColumnNames.Exact(table.Header, "name")];
        return found.Length == 0 ? null : new(found[0], required);
    }

    /// <summary>The ids, or the rows' numbers without a column.</summary>
    public static IReadOnlyList<string> Finish(IdColumn? field, Table table, TableScan scan, ReadContext context)
    {
        if (field is null)
            return scan.RowNumbers();
        (byte[] bytes, int[] ends) = (field._bytes, field._ends.Take());
        var ids = new ComputedList<string>(ends.Length, row =>
            Encoding.UTF8.GetString(bytes.AsSpan((row == 0 ? 0 : ends[row - 1])..ends[row]))
        );
        if (field.Repeats(ids) is [var first, ..] repeats)
        {
            context.Warn(
                $"{table.Name}: {repeats.Count:N0} rows repeat an id of column {Table.Quote(table.Header[field.Column])}, such as {Table.Quote(ids[first])}. "
                    + "Each stays a row of its own; --id picks another column."
            );
        }

        return ids;
    }

    public override void Expect(int rows)
    {
        _ends.Expect(rows);
        _hashes.Expect(rows);

        // Pages that are never written cost nothing.
        _bytes = GC.AllocateUninitializedArray<byte>((int)Math.Min(1 << 30, 256 + 16L * rows));
    }

    public override string? Read(RowCursor row) =>
        required && row[Column].IsEmpty ? "the cell is empty. Fill it in" : null;

    public override void Keep(RowCursor row)
    {
        ReadOnlySpan<char> text = row.Exact(Column);
        if (_bytes.Length - _length < 3 * text.Length)
            Array.Resize(ref _bytes, (int)Math.Min(Array.MaxLength, 2L * _bytes.Length + 3 * text.Length));
        _ends.Add(_length += Encoding.UTF8.GetBytes(text, _bytes.AsSpan(_length)));
        _hashes.Add(string.GetHashCode(text));
    }

    /// <summary>The rows whose id an earlier row has. A Bloom filter finds the few that might, so that only those are compared.</summary>
    private List<int> Repeats(ComputedList<string> ids)
    {
        int[] hashes = _hashes.Take();
        var seen = new ulong[1 + ids.Count / 4];
        HashSet<int> twice = [];
        foreach (int hash in hashes)
        {
            ref ulong word = ref seen[(ulong)(uint)hash * (ulong)seen.Length >> 32];
            ulong bits = (1ul << hash) | (1ul << (hash >> 6)) | (1ul << (hash * 0x2545F491 >>> 26));
            if ((word & bits) == bits)
                twice.Add(hash);
            word |= bits;
        }

        (HashSet<string> suspects, List<int> repeats) = ([], []);
        for (int row = 0; row < ids.Count && twice.Count > 0; row++)
        {
            if (twice.Contains(hashes[row]) && !suspects.Add(ids[row]))
                repeats.Add(row);
        }

        return repeats;
    }
}
