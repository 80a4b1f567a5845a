using NetTopologySuite.Geometries;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;
using Varignon.IO.Tables;

namespace Varignon.IO.Formats;

/// <summary>
/// Parquet and GeoParquet. A column is unpacked when it is used. Lists and nested columns are left out, but for
/// geometry.
/// </summary>
internal static class ParquetFile
{
    /// <summary>The most decimals that .NET's decimal numbers have.</summary>
    private const int MostDecimals = 28;

    private static ReadOnlySpan<byte> Signature => "PAR1"u8;

    /// <summary>A text may start with the signature too, so the file's end or its extension must agree.</summary>
    public static bool IsIn(InputFile file)
    {
        ReadOnlySpan<byte> bytes = file.Content;
        return bytes.StartsWith(Signature) && (file.Extension == ".parquet" || bytes.EndsWith(Signature));
    }

    public static Table Open(InputFile file, ReadContext context) => file.Parse("Parquet", () => Read(file, context));

    private static Table Read(InputFile file, ReadContext context)
    {
        if (file.Content.AsSpan().EndsWith("PARE"u8))
            throw file.Error("it is encrypted, which is not supported. Save a copy that is not.");

        ParquetReader reader = ParquetFooter.OpenChecked(file.Content);
        var columns = new ParquetColumns(reader, file, context);
        var geometry = ParquetGeometry.Of(reader, context.Rules);
        Dictionary<string, int> scales = DecimalsAsIntegers(reader.Metadata!);
        ParquetSchema schema = reader.Schema;
        Func<int, Geometry?>? shape = geometry?.Reader(schema, columns, file, context.Rules);

        Func<int, object?> CellsOf(DataField field)
        {
            Func<int, object?> stored = columns.Of(field);
            if (!scales.TryGetValue(field.Name, out int scale))
                return stored;
            var unit = new decimal(lo: 1, mid: 0, hi: 0, isNegative: false, (byte)scale);
            return row => stored(row) is IConvertible whole ? whole.ToDecimal(provider: null) * unit : null;
        }

        DataField[] fields =
        [
            .. schema.Fields.OfType<DataField>().Where(field => !field.IsArray && field.Name != geometry?.Name),
        ];
        Func<int, object?>[] cells = Array.ConvertAll(fields, CellsOf);
        object? Cell(int row, int column) => cells[column](row);

        string[] header = Array.ConvertAll(fields, field => field.Name);
        return new Table(file.Name, () => new StoredRows(columns.Rows, header.Length, Cell, shape), header)
        {
            LineWord = "row",
            HasShapes = shape is not null,
            Crs = geometry?.Crs,
        };
    }

    /// <summary>
    /// The library reads decimals only in the encodings of Parquet's version 1. Those in later ones are declared to be
    /// the integers that they are stored as. Returns the number of decimals of each such column.
    /// </summary>
    private static Dictionary<string, int> DecimalsAsIntegers(FileMetaData metadata)
    {
        static bool IsLater(Parquet.Meta.Encoding encoding) =>
            encoding is Parquet.Meta.Encoding.DELTA_BINARY_PACKED or Parquet.Meta.Encoding.BYTE_STREAM_SPLIT;

        HashSet<string> later = [];
        foreach (ColumnChunk chunk in metadata.RowGroups.SelectMany(group => group.Columns))
        {
            if (chunk.MetaData is { } column && column.Encodings.Exists(IsLater))
                later.Add(column.PathInSchema[0]);
        }

        Dictionary<string, int> scales = [];
        foreach (SchemaElement element in metadata.Schema.Where(element => later.Contains(element.Name)))
        {
            int? scale = element.LogicalType?.DECIMAL?.Scale
                ?? (element.ConvertedType == ConvertedType.DECIMAL ? element.Scale ?? 0 : null);
            if (scale is >= 0 and <= MostDecimals && element.Type is Parquet.Meta.Type.INT32 or Parquet.Meta.Type.INT64)
            {
                scales[element.Name] = scale.Value;
                element.LogicalType = null;
                element.ConvertedType = null;
            }
        }

        return scales;
    }
}
