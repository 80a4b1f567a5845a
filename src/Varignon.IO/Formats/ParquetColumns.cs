using System.Reflection;
using Parquet;
using Parquet.Schema;

namespace Varignon.IO.Formats;

/// <summary>
/// Unpacks the columns of a Parquet file. Each holds only the row group that was last asked for, so memory does not
/// grow with the file, and rows are best asked for in their order.
/// </summary>
internal sealed class ParquetColumns
{
    private const string FormatName = "Parquet";

    /// <summary>A small file can claim any number of rows.</summary>
    private const int MostRows = 100_000_000;

    private readonly ParquetReader _reader;
    private readonly InputFile _file;
    private readonly CancellationToken _cancellation;

    /// <summary>The first row of each group, and then the number of rows.</summary>
    private readonly int[] _starts;

    public ParquetColumns(ParquetReader reader, InputFile file, ReadContext context)
    {
        _reader = reader;
        _file = file;
        _cancellation = context.Options.CancellationToken;
        Require.That(
            reader.RowGroups.Sum(group => group.RowCount) <= MostRows,
            ErrorCode.TooLarge,
            $"{file.Name} has more than the limit of {MostRows:N0} rows; sum up neighbours first."
        );

        _starts = new int[reader.RowGroupCount + 1];
        for (int group = 0; group < reader.RowGroupCount; group++)
            _starts[group + 1] = _starts[group] + checked((int)(uint)reader.RowGroups[group].RowCount);
    }

    public int Rows => _starts[^1];

    /// <summary>Gives a column's value in a row.</summary>
    public Func<int, object?> Of(DataField field)
    {
        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
            return Plain<string?>((group, into) => group.ReadAsync(field, into));
        if (field.ClrType == typeof(byte[]) || field.ClrType == typeof(ReadOnlyMemory<byte>))
            return Plain<byte[]?>((group, into) => group.ReadAsync(field, into));

        // The library reads other values only through a generic method, and their type is known only now.
        const BindingFlags Private = BindingFlags.NonPublic | BindingFlags.Instance;
        MethodInfo read = typeof(ParquetColumns).GetMethod(nameof(Values), Private)!.MakeGenericMethod(field.ClrType);
        return read.CreateDelegate<Func<DataField, Func<int, object?>>>(this)(field);
    }

    /// <summary>Gives what <paramref name="unpack"/> makes of a row's group, at that row.</summary>
    public Func<int, T> ByGroup<T>(Func<ParquetRowGroupReader, T[]> unpack)
    {
        Group<T>? held = null;
        return row =>
        {
            // Outputs may be written from several threads, so each looks at the group that it found or made itself.
            Group<T>? group = held;
            if (group is null || row < group.Start || row >= group.End)
                held = group = GroupAt(row, unpack);
            return group.Values.Value[row - group.Start];
        };
    }

    private Group<T> GroupAt<T>(int row, Func<ParquetRowGroupReader, T[]> unpack)
    {
        int index = Array.FindLastIndex(_starts, start => start <= row);
        T[] Unpack()
        {
            _cancellation.ThrowIfCancellationRequested();
            lock (_reader)
                return unpack(_reader.OpenRowGroupReader(index));
        }

        return new Group<T>(_starts[index], _starts[index + 1], new Lazy<T[]>(() => _file.Parse(FormatName, Unpack)));
    }

    private Func<int, object?> Values<T>(DataField field)
        where T : struct
    {
        bool hasNulls = field.MaxDefinitionLevel > 0;
        return hasNulls
            ? Plain<T?>((group, into) => group.ReadAsync<T>(field, into))
            : Plain<T>((group, into) => group.ReadAsync<T>(field, into));
    }

    private Func<int, object?> Plain<T>(Func<ParquetRowGroupReader, Memory<T>, ValueTask> read)
    {
        Func<int, T> valueAt = ByGroup(group =>
        {
            var values = new T[group.RowCount];
            read(group, values).AsTask().GetAwaiter().GetResult();
            return values;
        });
        return row => valueAt(row);
    }

    /// <summary>The values of some rows. A failure to unpack them is remembered too.</summary>
    private sealed record Group<T>(int Start, int End, Lazy<T[]> Values);
}
