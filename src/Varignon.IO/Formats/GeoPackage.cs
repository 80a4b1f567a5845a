using NetTopologySuite.Geometries;
using Varignon.IO.Geography;
using Varignon.IO.Tables;

namespace Varignon.IO.Formats;

/// <summary>
/// A GeoPackage's tables of features and attributes. Views are not read, as a file's own SQL could run without end.
/// </summary>
internal static class GeoPackage
{
    /// <summary>The bytes of a geometry before its envelope: a signature, a version, flags and a system's id.</summary>
    private const int HeaderLength = 8;

    /// <summary>The index of the header's byte of flags, whose bits 1 to 3 tell the kind of envelope.</summary>
    private const int FlagsOffset = 3;

    // The byte of SQLite's header that tells whether changes go to a log first, and its value if they do.
    private const int JournalModeOffset = 18;
    private const byte WriteAheadMode = 2;

    private const string GeometryColumnQuery = """
        SELECT column_name, organization, organization_coordsys_id, definition
        FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id)
        WHERE table_name = $0 COLLATE NOCASE
        """;

    public static Table Open(InputFile file, ReadContext context, Wanted wanted) =>
        file.Parse("a GeoPackage", () => Read(file, context, wanted));

    private static Table Read(InputFile file, ReadContext context, Wanted wanted)
    {
        byte[]? log = file.Companions.GetValueOrDefault(InputFile.LogSuffix);
        if (log is not null)
        {
            context.Warn(
                $"{file.Name} is open in an editor, and was read with the changes in its {InputFile.LogSuffix} file."
            );
        }
        else if (file.Content.ElementAtOrDefault(JournalModeOffset) == WriteAheadMode)
        {
            context.Warn(
                $"{file.Name} may keep its latest changes in a {InputFile.LogSuffix} file, and none came with it. If "
                    + $"it is being edited, close it first."
            );
        }

        using var database = new Sqlite(file.Content, log) { Cancellation = context.Options.CancellationToken };
        string[] tables = FirstColumn(database, "SELECT name FROM sqlite_master WHERE type = 'table'");
        Require.That(
            tables.Contains("gpkg_contents"),
            ErrorCode.UnreadableInput,
            $"{file.Name} is an SQLite database, but not a GeoPackage; export its table as a GeoPackage or as CSV."
        );

        // A table without geometry is read only if it is asked for, or if there is no other.
        bool hasGeometry = tables.Contains("gpkg_geometry_columns") && tables.Contains("gpkg_spatial_ref_sys");
        string[] features = hasGeometry ? Layers(database, "features", tables) : [];
        string[] choices = features;
        if (file.Part is not null || features.Length == 0)
            choices = [.. features, .. Layers(database, "attributes", tables)];

        string layer = PartKind.Layer.Pick(file, choices, wanted.Part);
        GeometryColumn? geometry = features.Contains(layer) ? GeometryColumnOf(database, layer) : null;
        return ReadLayer(database, layer, geometry, file, context.Rules);
    }

    private static Table ReadLayer(
        Sqlite database,
        string layer,
        GeometryColumn? geometry,
        InputFile file,
        ReadingRules rules
    )
    {
        (string[] columns, List<object[]> rows) = database.Query($"SELECT * FROM {Sqlite.Name(layer)}");
        int shapeColumn = Array.FindIndex(columns, column =>
            column.Equals(geometry?.Name, StringComparison.OrdinalIgnoreCase)
        );
        int[] cellColumns = Arrays.Where(columns.Length, column => column != shapeColumn);

        object Cell(int row, int column) => rows[row][cellColumns[column]];
        Geometry? Shape(int row) => rows[row][shapeColumn] is byte[] blob ? ShapeOf(blob, rules) : null;

        return new Table(
            $"{file.Name}, layer {Table.Quote(layer)}",
            () => new StoredRows(rows.Count, cellColumns.Length, Cell, Shape),
            Arrays.Pick(columns, cellColumns)
        )
        {
            LineWord = "feature",
            HasShapes = shapeColumn >= 0,
            Crs = geometry?.Crs,
        };
    }

    /// <summary>
    /// The layers of one data type that are among the <paramref name="tables"/>, and so are no views.
    /// </summary>
    private static string[] Layers(Sqlite database, string dataType, string[] tables)
    {
        const string Query = "SELECT table_name FROM gpkg_contents WHERE data_type = $0 ORDER BY table_name";
        return [.. FirstColumn(database, Query, dataType).Intersect(tables, StringComparer.OrdinalIgnoreCase)];
    }

    private static string[] FirstColumn(Sqlite database, string query, params object[] values) =>
        [.. database.Query(query, values).Rows.Select(row => (string)row[0])];

    private static GeometryColumn GeometryColumnOf(Sqlite database, string layer)
    {
        object[] row = database.Query(GeometryColumnQuery, layer).Rows[0];
        string? crs = CrsOf(organization: row[1] as string, code: row[2] as long?, wkt: row[3] as string);
        return new GeometryColumn(Name: row[0] as string, crs);
    }

    /// <summary>
    /// The EPSG code if it is known here or is all that there is, and else the WKT. Null for the standard's undefined
    /// systems.
    /// </summary>
    private static string? CrsOf(string? organization, long? code, string? wkt)
    {
        if (organization is "EPSG" or "epsg" && code > 0)
        {
            if (Crs.IsKnownCode($"EPSG:{code}") || wkt == "undefined")
                return $"EPSG:{code}";
        }

        if (wkt is null || !WktText.LooksLikeWkt(wkt))
            return null;
        return wkt.Contains("Undefined", StringComparison.OrdinalIgnoreCase) ? null : wkt;
    }

    /// <summary>A stored geometry is a header, an optional envelope, and well-known binary.</summary>
    private static Geometry ShapeOf(byte[] blob, ReadingRules rules)
    {
        int envelopeKind = (blob[FlagsOffset] >> 1) & 0b111;
        int envelopeAxes = envelopeKind switch
        {
            0 => 0,
            1 => 2,
            2 or 3 => 3,
            _ => 4,
        };

        // An envelope has a least and a greatest value on each axis.
        int envelopeLength = envelopeAxes * 2 * sizeof(double);
        return Wkb.Read(blob[(HeaderLength + envelopeLength)..], rules);
    }

    /// <summary>The column that holds a layer's geometry, and its coordinate system as a code or WKT.</summary>
    private sealed record GeometryColumn(string? Name, string? Crs);
}
