using System.Buffers.Binary;
using System.Text;
using System.Text.Unicode;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;
using Varignon.IO.Tables;

namespace Varignon.IO.Formats;

/// <summary>A Shapefile: the .shp with the .dbf, .prj and .cpg that came with it.</summary>
internal static class Shapefiles
{
    private const int HeaderLength = 100;

    public static Table Open(InputFile file, ReadContext context) => file.Parse("a Shapefile", () =>
        {
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            byte[] attributes = file.Companions.GetValueOrDefault(".dbf")
                ?? throw file.Error(
                    "its .dbf is missing. Keep the .shp, .dbf and .prj together, or pack them in one .zip."
                );
            int records = CountRecords(file.Content);
            var options = new ShapefileReaderOptions
            {
                Encoding = EncodingOf(file, attributes, context),
                GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes,
            };
            using ShapefileReader reader = Shapefile.OpenRead(
                new MemoryStream(file.Content),
                new MemoryStream(attributes),
                options
            );
            Require.That(
                reader.RecordCount == records,
                $"{file.Name} has {records:N0} shapes, but its .dbf has {reader.RecordCount:N0} rows. Get the files again."
            );
            List<(object?[] Cells, Geometry? Shape)> rows = [];
            while (reader.Read(out bool deleted))
            {
                if (!deleted)
                    rows.Add(([.. reader.Fields.Select(field => field.Value)], reader.Geometry));
            }

            string[] header = [.. reader.Fields.Select(field => field.Name)];
            return new Table(
                file.Name,
                () =>
                    new StoredRows(
                        rows.Count,
                        header.Length,
                        (row, column) => rows[row].Cells[column],
                        row => rows[row].Shape
                    ),
                header
            )
            {
                LineWord = "feature",
                HasShapes = true,
                Crs = Sidecar(file, ".prj") is { Length: > 0 } wkt ? wkt : null,
            };
        });

    /// <summary>Walks the records, as the library would take a file that is cut short for a shorter one, and believes any count of corners.</summary>
    private static int CountRecords(ReadOnlySpan<byte> shp)
    {
        int records = 0;
        for (shp = shp[HeaderLength..(2 * BinaryPrimitives.ReadInt32BigEndian(shp[24..]))]; !shp.IsEmpty; records++)
        {
            ReadOnlySpan<byte> record = shp.Slice(8, 2 * BinaryPrimitives.ReadInt32BigEndian(shp[4..]));
            int counts = (BinaryPrimitives.ReadInt32LittleEndian(record) % 10) switch
            {
                3 or 5 => 2,
                8 => 1,
                _ => 0,
            };
            for (int k = 0; k < counts; k++)
                ArgumentOutOfRangeException.ThrowIfGreaterThan(
                    BinaryPrimitives.ReadUInt32LittleEndian(record[(36 + 4 * k)..]),
                    (uint)record.Length
                );
            shp = shp[(8 + record.Length)..];
        }

        return records;
    }

    /// <summary>Null leaves it to the code page that the .dbf itself declares.</summary>
    private static Encoding? EncodingOf(InputFile file, byte[] attributes, ReadContext context)
    {
        if (context.Encoding is { } given)
            return InputFile.Named(given);
        string declared = (Sidecar(file, ".cpg") ?? "")
            .ToUpperInvariant()
            .Replace("ANSI ", "", StringComparison.Ordinal);
        if (declared is "UTF-8" or "UTF8" or "65001")
            return Encoding.UTF8;
        if (declared.StartsWith("8859", StringComparison.Ordinal))
            declared = "ISO-8859-" + declared[4..].TrimStart('-');
        Encoding? known =
            int.TryParse(declared, out int page) && page is > 0 and < 65536
                ? CodePagesEncodingProvider.Instance.GetEncoding(page)
            : declared == "ISO-8859-1" ? Encoding.Latin1
            : CodePagesEncodingProvider.Instance.GetEncoding(declared);
        if (known is not null)
            return known;
        if (Utf8.IsValid(attributes.AsSpan(BinaryPrimitives.ReadUInt16LittleEndian(attributes.AsSpan(8)))))
            return Encoding.UTF8;
        if (attributes[29] is not (0 or 0x57))
            return null;
        context.Warn(
            $"{file.Name} names no encoding and was read as Windows-1252. If names look wrong, give --encoding, such as --encoding windows-1250."
        );
        return InputFile.Named("windows-1252");
    }

    private static string? Sidecar(InputFile file, string extension) =>
        file.Companions.TryGetValue(extension, out byte[]? bytes)
            ? Encoding.UTF8.GetString(bytes).Trim('\uFEFF', '\0').Trim()
            : null;
}
