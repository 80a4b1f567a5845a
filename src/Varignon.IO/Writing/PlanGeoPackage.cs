using System.Buffers.Binary;
using Microsoft.Data.Sqlite;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using Varignon.IO.Formats;
using Varignon.IO.Geography;

namespace Varignon.IO.Writing;

/// <summary>
/// Writes a plan as a GeoPackage 1.3 with a table per layer. It is in WGS 84 or, if the plan is not on the Earth, in
/// the undefined Cartesian system.
/// </summary>
internal static class PlanGeoPackage
{
    private const int Wgs84SrsId = 4326;
    private const int UndefinedCartesianSrsId = -1;

    /// <summary>
    /// The application id spells "GPKG", and the user version is 1.3.0. The database is a temporary file, so it needs
    /// neither a journal nor to wait for the disk.
    /// </summary>
    private const string Pragmas = """
        PRAGMA application_id = 1196444487;
        PRAGMA user_version = 10300;
        PRAGMA journal_mode = OFF;
        PRAGMA synchronous = OFF;
        """;

    /// <summary>
    /// The tables that the standard requires. SQLite stores the text of each statement, so even its line breaks are
    /// part of the output.
    /// </summary>
    private const string RequiredTables =
        "CREATE TABLE gpkg_spatial_ref_sys (srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, "
        + "organization TEXT NOT NULL,\n"
        + "    organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);\n"
        + "CREATE TABLE gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, "
        + "identifier TEXT UNIQUE, description TEXT DEFAULT '',\n"
        + "    last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')), "
        + "min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,\n"
        + "    srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));\n"
        + "CREATE TABLE gpkg_geometry_columns (table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name), "
        + "column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL,\n"
        + "    srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id), "
        + "z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));";

    /// <summary>The three coordinate systems that the standard requires.</summary>
    private const string InsertSystems = """
        INSERT INTO gpkg_spatial_ref_sys VALUES
            ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
            ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL),
            ('WGS 84', 4326, 'EPSG', 4326, $0, NULL)
        """;

    private const string InsertContents = """
        INSERT INTO gpkg_contents (table_name, data_type, identifier, srs_id, min_x, min_y, max_x, max_y)
            VALUES ($0, 'features', $0, $1, $2, $3, $4, $5)
        """;

    private const string InsertGeometryColumn = "INSERT INTO gpkg_geometry_columns VALUES ($0, 'geom', $1, $2, 0, 0)";

    public static void Write(Stream stream, Plan plan, Silhouette? silhouette)
    {
        var layers = new PlanLayers(plan, silhouette);
        int srsId = layers.IsOnEarth ? Wgs84SrsId : UndefinedCartesianSrsId;
        try
        {
            using var database = new Sqlite();
            database.Run(Pragmas);
            database.Run("BEGIN");
            database.Run(RequiredTables);
            database.Run(InsertSystems, Wgs84Definition());
            foreach (Layer layer in layers.All())
                AddLayer(database, layer, srsId);
            database.Run("COMMIT");
            database.CopyTo(stream);
        }
        catch (SqliteException failure)
        {
            throw new IOException(failure.Message, failure);
        }
    }

    /// <summary>The WKT of WGS 84, with its EPSG code added before the last bracket.</summary>
    private static string Wgs84Definition() => EpsgTable.Find(Wgs84SrsId)!.Wkt[..^1] + ",AUTHORITY[\"EPSG\",\"4326\"]]";

    private static void AddLayer(Sqlite database, Layer layer, int srsId)
    {
        string geometryType = layer.ShapeType.ToString().ToUpperInvariant();
        string[] definitions =
        [
            "fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL",
            $"geom {geometryType}",
            .. layer.Columns.Select(column => $"{Sqlite.Name(column.Name)} {SqlType(column.Kind)}"),
        ];
        database.Run($"CREATE TABLE {layer.Name} ({string.Join(", ", definitions)})");

        Envelope extent = InsertRows(database, layer, srsId);
        object?[] box = extent.IsNull ? [null, null, null, null] : [extent.MinX, extent.MinY, extent.MaxX, extent.MaxY];
        database.Run(InsertContents, [layer.Name, srsId, .. box]);
        database.Run(InsertGeometryColumn, layer.Name, geometryType, srsId);
    }

    /// <summary>Fills a layer's table, and returns the extent of its geometries.</summary>
    private static Envelope InsertRows(Sqlite database, Layer layer, int srsId)
    {
        // Parameter 0 is the geometry, and the columns follow it.
        int parameterCount = layer.Columns.Length + 1;
        string placeholders = string.Join(", ", Enumerable.Range(0, parameterCount).Select(k => $"${k}"));
        using SqliteCommand insert = database.Prepare(
            $"INSERT INTO {layer.Name} VALUES (NULL, {placeholders})",
            new object?[parameterCount]
        );

        byte[] header = GeometryHeader(srsId);
        var wkb = new WKBWriter();
        var extent = new Envelope();
        for (int row = 0; row < layer.Rows; row++)
        {
            Geometry? shape = layer.Shape(row);
            if (shape is not null)
            {
                extent.ExpandToInclude(shape.EnvelopeInternal);
                byte[] blob = [.. header, .. wkb.Write(shape)];
                insert.Parameters[0].Value = blob;
            }
            else if (layer.KeepsRowsWithoutShape)
            {
                insert.Parameters[0].Value = DBNull.Value;
            }
            else
            {
                continue;
            }

            for (int k = 0; k < layer.Columns.Length; k++)
                insert.Parameters[k + 1].Value = layer.Columns[k].Value(row) ?? DBNull.Value;
            insert.ExecuteNonQuery();
        }

        return extent;
    }

    /// <summary>What GeoPackage puts before the WKB of each geometry.</summary>
    private static byte[] GeometryHeader(int srsId)
    {
        const byte Version = 0;
        const byte LittleEndianWithoutEnvelope = 1;

        Span<byte> system = stackalloc byte[sizeof(int)];
        BinaryPrimitives.WriteInt32LittleEndian(system, srsId);
        return [.. "GP"u8, Version, LittleEndianWithoutEnvelope, .. system];
    }

    private static string SqlType(ColumnKind kind) =>
        kind switch
        {
            ColumnKind.Text => "TEXT",
            ColumnKind.Real => "REAL",
            ColumnKind.Integer => "INTEGER",
            _ => "BOOLEAN",
        };
}
