using System.Buffers.Binary;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using NetTopologySuite.Geometries;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;
using Varignon.IO.Tables;

namespace Varignon.IO.Formats;

/// <summary>
/// Parquet and GeoParquet. A column is unpacked when it is first used. Lists and nested columns are left out.
/// </summary>
internal sealed class ParquetFile
{
    private const string FormatName = "Parquet";

    /// <summary>A small file can claim any number of rows, and each column that is used is held whole.</summary>
    private const int MostRows = 100_000_000;

    /// <summary>The bytes after the footer: its length, and the signature.</summary>
    private const int TrailerLength = 8;

    private readonly InputFile _file;
    private readonly ReadContext _context;
    private readonly ParquetReader _reader;
    private readonly int _rowCount;

    private ParquetFile(InputFile file, ReadContext context)
    {
        CheckFooter(file.Content);
        _file = file;
        _context = context;
        _reader = ParquetReader.CreateAsync(new StrictStream(file.Content)).GetAwaiter().GetResult();

        long rowCount = _reader.RowGroups.Sum(group => group.RowCount);
        Require.That(
            rowCount <= MostRows,
            ErrorCode.TooLarge,
            $"{file.Name} has more than the limit of {MostRows:N0} rows; sum up neighbours first."
        );
        _rowCount = (int)rowCount;
    }

    /// <summary>Gives a column's value in a row.</summary>
    private delegate object? Column(int row);

    private static ReadOnlySpan<byte> Signature => "PAR1"u8;

    /// <summary>A text may start with the signature too, so the file's end or its extension must agree.</summary>
    public static bool IsIn(InputFile file)
    {
        ReadOnlySpan<byte> bytes = file.Content;
        return bytes.StartsWith(Signature) && (file.Extension == ".parquet" || bytes.EndsWith(Signature));
    }

    public static Table Open(InputFile file, ReadContext context) =>
        file.Parse(FormatName, () => new ParquetFile(file, context).ToTable());

    /// <summary>
    /// The library parses the footer from a stream of its own, on which damage can make it hang or overflow the stack.
    /// So its parser, which is not public, is first tried on a <see cref="StrictStream"/>.
    /// </summary>
    private static void CheckFooter(byte[] content)
    {
        int footerEnd = content.Length - TrailerLength;
        int footerLength = BinaryPrimitives.ReadInt32LittleEndian(content.AsSpan(footerEnd));
        using var footer = new StrictStream(content[(footerEnd - footerLength)..footerEnd]);

        const BindingFlags AnyStatic = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static;
        MethodInfo parse = typeof(FileMetaData).GetMethod("Read", AnyStatic)!;
        object? thriftReader = Activator.CreateInstance(parse.GetParameters()[0].ParameterType, footer);
        parse.Invoke(obj: null, [thriftReader]);
    }

    /// <summary>The system that GeoParquet's metadata gives for a column; null if it says that it is unknown.</summary>
    private static string? CrsOf(JsonObject geometryMetadata)
    {
        // The specification's default.
        if (!geometryMetadata.ContainsKey("crs"))
            return "CRS84";

        JsonNode? crs = geometryMetadata["crs"];
        if (crs is not JsonObject)
            return crs?.ToString();

        // PROJJSON is known here by its id alone. Without one, its name serves for the refusal.
        JsonNode? id = crs["id"];
        return id is null ? $"{crs["name"]}" : $"{id["authority"]}:{id["code"]}";
    }

    private Table ToTable()
    {
        string? geoText = _reader.CustomMetadata.GetValueOrDefault("geo");
        JsonNode? geo = geoText is null ? null : JsonNode.Parse(geoText);
        string? geometryName = (string?)geo?["primary_column"];
        JsonObject? geometryMetadata = geometryName is null ? null : geo!["columns"]![geometryName]!.AsObject();
        Func<int, Geometry?>? shape = ShapeReader(geometryName, encoding: (string?)geometryMetadata?["encoding"]);

        bool HasCells(DataField field) => !field.IsArray && field.Name != geometryName;
        DataField[] fields = [.. _reader.Schema.Fields.OfType<DataField>().Where(HasCells)];
        Column[] columns = Array.ConvertAll(fields, ReadOnFirstUse);
        object? Cell(int row, int column) => columns[column](row);

        string[] header = Array.ConvertAll(fields, field => field.Name);
        return new Table(_file.Name, () => new StoredRows(_rowCount, header.Length, Cell, shape), header)
        {
            LineWord = "row",
            HasShapes = shape is not null,
            Crs = geometryMetadata is null ? null : CrsOf(geometryMetadata),
        };
    }

    /// <summary>Gives the geometry of a row. Null if the file has none.</summary>
    private Func<int, Geometry?>? ShapeReader(string? geometryName, string? encoding)
    {
        // WKB is one column, and the encoding "point" is a structure with a column for each axis.
        bool IsPart(DataField field) => field.Path.FirstPart == geometryName;
        Column[] parts = [.. _reader.Schema.GetDataFields().Where(IsPart).Select(ReadOnFirstUse)];

        Geometry? FromWkb(int row) => parts[0](row) is byte[] bytes ? Wkb.Read(bytes) : null;
        Geometry? FromAxes(int row)
        {
            var x = parts[0](row) as double?;
            var y = parts[1](row) as double?;
            return x is null || y is null ? null : new Point(x.Value, y.Value);
        }

        return encoding switch
        {
            null => null,
            "WKB" => FromWkb,
            "point" => FromAxes,
            _ => throw _file.Error($"its geometry is encoded as {Table.Quote(encoding)}; save it as WKB."),
        };
    }

    private Column ReadOnFirstUse(DataField field)
    {
        var column = new Lazy<Column>(() => _file.Parse(FormatName, () => ReadColumn(field)));
        return row => column.Value(row);
    }

    private Column ReadColumn(DataField field)
    {
        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
            return ReadAllGroups<string?>((group, into) => group.ReadAsync(field, into));
        if (field.ClrType == typeof(byte[]) || field.ClrType == typeof(ReadOnlyMemory<byte>))
            return ReadAllGroups<byte[]?>((group, into) => group.ReadAsync(field, into));

        // The library reads other values only through a generic method, and their type is known only now.
        const BindingFlags Private = BindingFlags.NonPublic | BindingFlags.Instance;
        MethodInfo read = typeof(ParquetFile).GetMethod(nameof(ReadValues), Private)!.MakeGenericMethod(field.ClrType);
        return read.CreateDelegate<Func<DataField, Column>>(this)(field);
    }

    private Column ReadValues<T>(DataField field)
        where T : struct
    {
        bool hasNulls = field.MaxDefinitionLevel > 0;
        return hasNulls
            ? ReadAllGroups<T?>((group, into) => group.ReadAsync<T>(field, into))
            : ReadAllGroups<T>((group, into) => group.ReadAsync<T>(field, into));
    }

    private Column ReadAllGroups<T>(Func<ParquetRowGroupReader, Memory<T>, ValueTask> read)
    {
        var values = new T[_rowCount];
        int firstRow = 0;
        for (int index = 0; index < _reader.RowGroupCount; index++)
        {
            _context.ThrowIfCancelled();
            using ParquetRowGroupReader group = _reader.OpenRowGroupReader(index);
            int rows = (int)group.RowCount;
            read(group, values.AsMemory(firstRow, rows)).AsTask().GetAwaiter().GetResult();
            firstRow += rows;
        }

        return row => values[row];
    }

    /// <summary>
    /// Throws at its end and when the stack runs low. The library takes the end of a stream for a number that goes on
    /// for ever, and follows nesting to any depth.
    /// </summary>
    private sealed class StrictStream(byte[] bytes) : MemoryStream(bytes)
    {
        public override int ReadByte()
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            int next = base.ReadByte();
            return next >= 0 ? next : throw new EndOfStreamException();
        }
    }
}
