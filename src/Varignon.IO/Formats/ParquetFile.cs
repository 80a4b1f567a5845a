using System.Reflection;
using System.Text.Json.Nodes;
using NetTopologySuite.Geometries;
using Parquet;
using Parquet.Schema;
using Varignon.IO.Tables;

namespace Varignon.IO.Formats;

/// <summary>Parquet and GeoParquet. A column is unpacked when it is first used; lists and nested columns are left out.</summary>
internal sealed class ParquetFile(ParquetReader reader, int rows)
{
    private const int MostRows = 100_000_000;

    public static Table Open(InputFile file) => file.Parse("Parquet", () =>
        {
            CheckFooter(file.Content);
            ParquetReader reader = ParquetReader.CreateAsync(new Strict(file.Content)).GetAwaiter().GetResult();
            long rows = reader.RowGroups.Sum(group => group.RowCount);
            Require.That(
                rows <= MostRows,
                $"{file.Name} has more than the limit of {MostRows:N0} rows; sum up neighbours first."
            );
            var parquet = new ParquetFile(reader, (int)rows);
            Lazy<Func<int, object?>> Column(DataField field) =>
                new(() => file.Parse("Parquet", () => parquet.Read(field)));

            JsonNode? geo = reader.CustomMetadata.TryGetValue("geo", out string? text) ? JsonNode.Parse(text) : null;
            string? primary = (string?)geo?["primary_column"];
            JsonObject? about = primary is null ? null : geo!["columns"]![primary]!.AsObject();
            DataField[] fields =
            [
                .. reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray && field.Name != primary),
            ];
            Lazy<Func<int, object?>>[] columns = Array.ConvertAll(fields, Column);
            Lazy<Func<int, object?>>[] parts =
            [
                .. reader.Schema.GetDataFields().Where(field => field.Path.FirstPart == primary).Select(Column),
            ];
            Func<int, Geometry?>? shape = (string?)about?["encoding"] switch
            {
                null => null,
                "WKB" => row => parts[0].Value(row) is byte[] bytes ? Wkb.Read(bytes) : null,
                "point" => row =>
                    parts[0].Value(row) is double x && parts[1].Value(row) is double y ? new Point(x, y) : null,
                var other => throw file.Error($"its geometry is encoded as {Table.Quote(other)}; save it as WKB."),
            };
            return new Table(
                file.Name,
                () => new StoredRows((int)rows, fields.Length, (row, column) => columns[column].Value(row), shape),
                [.. fields.Select(field => field.Name)]
            )
            {
                LineWord = "row",
                HasShapes = shape is not null,
                Crs =
                    about is null ? null
                    : !about.TryGetPropertyValue("crs", out JsonNode? crs) ? "CRS84"
                    : CrsOf(crs),
            };
        });

    /// <summary>The library parses the footer from a stream of its own, so its parser, which is not public, is first tried on a strict one.</summary>
    private static void CheckFooter(byte[] content)
    {
        const BindingFlags Hidden = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static;
        MethodInfo read = typeof(Parquet.Meta.FileMetaData).GetMethod("Read", Hidden)!;
        using var footer = new Strict(content[^(8 + BitConverter.ToInt32(content, content.Length - 8))..^8]);
        read.Invoke(null, [Activator.CreateInstance(read.GetParameters()[0].ParameterType, footer)]);
    }

    /// <summary>PROJJSON is known by its id; without one only its name is left, for the refusal.</summary>
    private static string? CrsOf(JsonNode? crs) =>
        crs is not JsonObject ? crs?.ToString()
        : crs["id"] is { } id ? $"{id["authority"]}:{id["code"]}"
        : $"{crs["name"]}";

    private Func<int, object?> Read(DataField field)
    {
        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
            return All<string?>((group, into) => group.ReadAsync(field, into));
        if (field.ClrType == typeof(byte[]) || field.ClrType == typeof(ReadOnlyMemory<byte>))
            return All<byte[]?>((group, into) => group.ReadAsync(field, into));
        MethodInfo typed = typeof(ParquetFile).GetMethod(
            nameof(Values),
            BindingFlags.NonPublic | BindingFlags.Instance
        )!;
        return (Func<int, object?>)typed.MakeGenericMethod(field.ClrType).Invoke(this, [field])!;
    }

    private Func<int, object?> Values<T>(DataField field)
        where T : struct =>
        field.MaxDefinitionLevel > 0
            ? All<T?>((group, into) => group.ReadAsync<T>(field, into))
            : All<T>((group, into) => group.ReadAsync<T>(field, into));

    private Func<int, object?> All<T>(Func<ParquetRowGroupReader, Memory<T>, ValueTask> read)
    {
        var values = new T[rows];
        for (int index = 0, at = 0; index < reader.RowGroupCount; index++)
        {
            using ParquetRowGroupReader group = reader.OpenRowGroupReader(index);
            read(group, values.AsMemory(at, (int)group.RowCount)).AsTask().GetAwaiter().GetResult();
            at += (int)group.RowCount;
        }

        return row => values[row];
    }

    /// <summary>The library takes the end of the file for a number that goes on for ever, and follows nesting to any depth.</summary>
    private sealed class Strict(byte[] bytes) : MemoryStream(bytes)
    {
        public override int ReadByte()
        {
            System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack();
            return base.ReadByte() is >= 0 and var next ? next : throw new EndOfStreamException();
        }
    }
}
