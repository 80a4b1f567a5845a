using System.Buffers.Binary;
using System.Text;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;
using Varignon.IO.Tables;

namespace Varignon.IO.Formats;

/// <summary>
/// A Shapefile: the .shp with the .dbf, .prj and .cpg that came with it. The offsets and codes are those of the ESRI
/// Shapefile Technical Description.
/// </summary>
internal static class Shapefiles
{
    /// <summary>The format gives lengths in words of 16 bits.</summary>
    private const int BytesPerWord = 2;

    private const int FileHeaderLength = 100;
    private const int FileLengthOffset = 24;
    private const int RecordHeaderLength = 8;
    private const int RecordLengthOffset = 4;

    /// <summary>Where a shape's counts of parts and points start, after its type and its box.</summary>
    private const int CountsOffset = 36;

    // The last decimal digit of a shape's type. The tens tell whether it has z or m values.
    private const int PolyLineType = 3;
    private const int PolygonType = 5;
    private const int MultiPointType = 8;

    /// <summary>Whether the bytes start with the file code of a .shp, which is 9994.</summary>
    public static bool IsShp(ReadOnlySpan<byte> bytes) => bytes is [0, 0, 0x27, 0x0A, ..];

    public static Table Open(InputFile file, ReadContext context) =>
        file.Parse("a Shapefile", () => Read(file, context));

    private static Table Read(InputFile file, ReadContext context)
    {
        byte[] stored = file.Companions.GetValueOrDefault(".dbf")
            ?? throw file.Error(
                "its .dbf is missing. Keep the .shp, .dbf and .prj together, or pack them in one .zip."
            );
        (byte[] dbf, HashSet<int> wide) = DbfNumbers.WideAsText(stored);
        using ShapefileReader reader = OpenReader(file, dbf, context);
        var rows = new List<(object?[] Cells, Geometry? Shape)>();
        bool isDeleted;
        while (reader.Read(out isDeleted))
        {
            context.ThrowIfCancelled();
            if (isDeleted)
                continue;
            object?[] cells = [.. reader.Fields.Select(field => field.Value)];
            foreach (int column in wide)
                cells[column] = DbfNumbers.Parse(cells[column]);

            Geometry? mended = ShapefileRings.Reassembled(reader.Geometry);
            bool isMended = mended is not null && context.Rules.Apply(Amendment.RingOrder);
            rows.Add((cells, isMended ? mended : reader.Geometry));
        }

        object? Cell(int row, int column) => rows[row].Cells[column];
        Geometry? Shape(int row) => rows[row].Shape;

        string[] header = [.. reader.Fields.Select(field => field.Name)];
        string wkt = SidecarText(file, ".prj");
        return new Table(file.Name, () => new StoredRows(rows.Count, header.Length, Cell, Shape), header)
        {
            LineWord = "feature",
            HasShapes = true,
            Crs = wkt.Length > 0 ? wkt : null,
        };
    }

    private static ShapefileReader OpenReader(InputFile file, byte[] dbf, ReadContext context)
    {
        // The library needs the Windows code pages, which .NET does not register by itself.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        int shapeCount = CountRecords(file.Content);
        var options = new ShapefileReaderOptions
        {
            Encoding = DbfEncoding.Choose(dbf, SidecarText(file, ".cpg"), file.Name, context),
            GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes,
        };
        ShapefileReader reader = Shapefile.OpenRead(new MemoryStream(file.Content), new MemoryStream(dbf), options);
        Require.That(
            reader.RecordCount == shapeCount,
            ErrorCode.UnreadableInput,
            $"{file.Name} has {shapeCount:N0} shapes, but its .dbf has {reader.RecordCount:N0} rows. "
                + $"Get the files again."
        );
        return reader;
    }

    /// <summary>
    /// Walks the records, and throws at one that runs past the end. The library would take a file that is cut short
    /// for a shorter one.
    /// </summary>
    private static int CountRecords(ReadOnlySpan<byte> shp)
    {
        ReadOnlySpan<byte> rest = shp[FileHeaderLength..LengthAt(shp, FileLengthOffset)];
        int count = 0;
        while (!rest.IsEmpty)
        {
            ReadOnlySpan<byte> shape = rest.Slice(RecordHeaderLength, LengthAt(rest, RecordLengthOffset));
            CheckCounts(shape);
            rest = rest[(RecordHeaderLength + shape.Length)..];
            count++;
        }

        return count;
    }

    /// <summary>In bytes.</summary>
    private static int LengthAt(ReadOnlySpan<byte> header, int offset) =>
        BytesPerWord * BinaryPrimitives.ReadInt32BigEndian(header[offset..]);

    /// <summary>The library allocates for any number of parts and points that a shape claims.</summary>
    private static void CheckCounts(ReadOnlySpan<byte> shape)
    {
        int type = BinaryPrimitives.ReadInt32LittleEndian(shape) % 10;
        int counts = type switch
        {
            PolyLineType or PolygonType => 2,
            MultiPointType => 1,
            _ => 0,
        };
        for (int index = 0; index < counts; index++)
        {
            uint claimed = BinaryPrimitives.ReadUInt32LittleEndian(shape[(CountsOffset + index * sizeof(uint))..]);
            if (claimed > shape.Length)
                throw new InvalidDataException("A shape claims more parts or points than it has bytes.");
        }
    }

    /// <summary>Empty if there is no such file.</summary>
    private static string SidecarText(InputFile file, string extension)
    {
        byte[] bytes = file.Companions.GetValueOrDefault(extension, []);
        return Encoding.UTF8.GetString(bytes).Trim('\uFEFF', '\0').Trim();
    }
}
