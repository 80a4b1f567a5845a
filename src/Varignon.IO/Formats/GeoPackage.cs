using NetTopologySuite.Geometries;
using Varignon.IO.Tables;

namespace Varignon.IO.Formats;

/// <summary>A GeoPackage's tables of features and attributes. Views are not read, as a file's own SQL could run without end.</summary>
internal static class GeoPackage
{
    public static Table Open(InputFile file, Wanted wanted) => file.Parse("a GeoPackage", () =>
        {
            using var database = new Sqlite(file.Content);
            string[] Texts(string sql) => [.. database.Query(sql).Rows.Select(row => (string)row[0])];
            string[] tables = Texts("SELECT name FROM sqlite_master WHERE type = 'table'");
            Require.That(
                tables.Contains("gpkg_contents"),
                $"{file.Name} is an SQLite database, but not a GeoPackage; export its table as a GeoPackage or as CSV."
            );
            string[] Layers(string kind) =>
                [
                    .. Texts($"SELECT table_name FROM gpkg_contents WHERE data_type = '{kind}' ORDER BY table_name")
                        .Intersect(tables, StringComparer.OrdinalIgnoreCase),
                ];
            string[] features =
                tables.Contains("gpkg_geometry_columns") && tables.Contains("gpkg_spatial_ref_sys")
                    ? Layers("features")
                    : [];
            string layer = TableFormats.Pick(
                file,
                file.Part is null && features.Length > 0 ? features : [.. features, .. Layers("attributes")],
                "layer",
                wanted.Part
            );

            object[]? about = !features.Contains(layer)
                ? null
                : database
                    .Query(
                        "SELECT column_name, organization, organization_coordsys_id, definition FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) WHERE table_name = $0 COLLATE NOCASE",
                        layer
                    )
                    .Rows[0];
            (string[] columns, List<object[]> rows) = database.Query($"SELECT * FROM {Sqlite.Name(layer)}");
            int shape = Array.FindIndex(columns, column =>
                column.Equals(about?[0] as string, StringComparison.OrdinalIgnoreCase)
            );
            int[] kept = Arrays.Where(columns.Length, column => column != shape);
            return new Table(
                $"{file.Name}, layer {Table.Quote(layer)}",
                () =>
                    new StoredRows(
                        rows.Count,
                        kept.Length,
                        (row, column) => rows[row][kept[column]],
                        row => rows[row][shape] is byte[] blob ? Shape(blob) : null
                    ),
                Arrays.Pick(columns, kept)
            )
            {
                LineWord = "feature",
                HasShapes = shape >= 0,
                Crs = about switch
                {
                    [_, "EPSG" or "epsg", long code and > 0, var wkt]
                        when code == 4326 || Geography.EpsgTable.Find((int)code) is not null || wkt is "undefined" =>
                        $"EPSG:{code}",
                    [_, _, _, string wkt]
                        when wkt.Contains('[') && !wkt.Contains("Undefined", StringComparison.OrdinalIgnoreCase) => wkt,
                    _ => null,
                },
            };
        });

    /// <summary>A blob is eight bytes of header, an envelope whose size the flags give, and well-known binary.</summary>
    private static Geometry Shape(byte[] blob) =>
        Wkb.Read(
            blob[
                (
                    8
                    + ((blob[3] >> 1) & 7) switch
                    {
                        0 => 0,
                        1 => 32,
                        2 or 3 => 48,
                        _ => 64,
                    }
                )..
            ]
        );
}
