using Microsoft.Data.Sqlite;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using Varignon.IO.Formats;
using Varignon.IO.Geography;

namespace Varignon.IO.Writing;

/// <summary>Writes a plan as a GeoPackage 1.3 with a table per layer: in WGS 84, or in the undefined Cartesian system.</summary>
internal static class PlanGeoPackage
{
    private const string Schema = """
        PRAGMA application_id = 1196444487; PRAGMA user_version = 10300; PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN;
        CREATE TABLE gpkg_spatial_ref_sys (srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
            organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
        CREATE TABLE gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE, description TEXT DEFAULT '',
            last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')), min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
            srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
        CREATE TABLE gpkg_geometry_columns (table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name), column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL,
            srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id), z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
        INSERT INTO gpkg_spatial_ref_sys VALUES ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL), ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL),
            ('WGS 84', 4326, 'EPSG', 4326, $0, NULL);
        """;

    public static void Write(Stream stream, Plan plan, Silhouette? silhouette)
    {
        var layers = new PlanLayers(plan, silhouette);
        try
        {
            using var database = new Sqlite();
            database.Run(Schema, EpsgTable.Find(4326)!.Wkt[..^1] + ",AUTHORITY[\"EPSG\",\"4326\"]]");
            foreach (Layer layer in layers.All())
                Add(database, layer, layers.IsOnEarth ? 4326 : -1);
            database.Run("COMMIT");
            database.CopyTo(stream);
        }
        catch (SqliteException failure)
        {
            throw new IOException(failure.Message, failure);
        }
    }

    private static void Add(Sqlite database, Layer layer, int system)
    {
        static string TypeOf(Column column) =>
            column.Kind switch
            {
                ColumnKind.Text => "TEXT",
                ColumnKind.Real => "REAL",
                ColumnKind.Whole => "INTEGER",
                _ => "BOOLEAN",
            };
        string columns = string.Concat(
            layer.Columns.Select(column => $", {Sqlite.Name(column.Name)} {TypeOf(column)}")
        );
        database.Run(
            $"CREATE TABLE {layer.Name} (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom {layer.ShapeType}{columns})"
        );
        using SqliteCommand insert = database.Prepare(
            $"INSERT INTO {layer.Name} VALUES (NULL{string.Concat(Enumerable.Range(0, layer.Columns.Length + 1).Select(k => $", ${k}"))})",
            new object?[layer.Columns.Length + 1]
        );

        // The header of a geometry: its mark, version 0, little-endian without an envelope, and the system.
        byte[] header =
        [
            (byte)'G',
            (byte)'P',
            0,
            1,
            (byte)system,
            (byte)(system >> 8),
            (byte)(system >> 16),
            (byte)(system >> 24),
        ];
        (WKBWriter writer, Envelope extent) = (new(), new());
        for (int row = 0; row < layer.Rows; row++)
        {
            Geometry? shape = layer.Shape(row);
            if (shape is null && layer.ShapeType != "POINT")
                continue;
            if (shape is not null)
                extent.ExpandToInclude(shape.EnvelopeInternal);
            insert.Parameters[0].Value = shape is null ? DBNull.Value : (byte[])[.. header, .. writer.Write(shape)];
            for (int k = 0; k < layer.Columns.Length; k++)
                insert.Parameters[k + 1].Value = layer.Columns[k].Value(row) ?? DBNull.Value;
            insert.ExecuteNonQuery();
        }

        object?[] box = extent.IsNull ? new object?[4] : [extent.MinX, extent.MinY, extent.MaxX, extent.MaxY];
        database.Run(
            "INSERT INTO gpkg_contents (table_name, data_type, identifier, srs_id, min_x, min_y, max_x, max_y) VALUES ($0, 'features', $0, $1, $2, $3, $4, $5)",
            [layer.Name, system, .. box]
        );
        database.Run(
            "INSERT INTO gpkg_geometry_columns VALUES ($0, 'geom', $1, $2, 0, 0)",
            layer.Name,
            layer.ShapeType,
            system
        );
    }
}
