using Varignon.IO.Roads;
using Varignon.IO.Sheets;
using Varignon.IO.Tables;

namespace Varignon.IO.Formats;

/// <summary>Opens any file that can be seen as a table.</summary>
internal static class TableFormats
{
    /// <summary>The formats that hold a table.</summary>
    public static readonly string[] Names =
    [
        "csv",
        "xlsx",
        "xls",
        "ods",
        "json",
        "jsonl",
        "geojson",
        "kml",
        "kmz",
        "shp",
        "zip",
        "gpkg",
        "parquet",
        "tsplib",
    ];

    /// <summary>The formats that hold a single table.</summary>
    private static readonly string[] WithoutParts = ["csv", "tsv", "tsplib", "tsp", "shp", "parquet"];

    /// <summary>Opens a table, of which the rows that pass the file's filters are to be read.</summary>
    public static Table Open(InputFile file, string? format, ReadContext context, Wanted wanted)
    {
        Table table = OpenWhole(file, format, context, wanted);
        if (context.Own.Where is { Count: > 0 } filters)
            table.Filter = new RowSelection(table, filters, context);
        return table;
    }

    /// <summary>
    /// Without a <paramref name="format"/> the file's first bytes decide, and then its extension. What is left is
    /// delimited text.
    /// </summary>
    public static Table OpenWhole(InputFile file, string? format, ReadContext context, Wanted wanted)
    {
        format = file.IsOnDisk
            ? "csv"
            : format?.ToLowerInvariant() ?? FormatBySignature(file) ?? FormatByExtension(file);
        if (WithoutParts.Contains(format))
            RefusePart(file);

        return format switch
        {
            "csv" or "tsv" => DelimitedText.Open(file, context, wanted),
            "tsplib" or "tsp" => Tsplib.Open(file, context),
            "xlsx" or "xls" => ExcelWorkbook.Open(file, context, wanted),
            "ods" => OpenDocument.Open(file, context, wanted),
            "geojson" or "json" or "jsonl" => JsonRecords.Open(file, context, wanted),
            "kml" => Kml.Open(file, context),
            "shp" => Shapefiles.Open(file, context),
            "zip" or "kmz" => Archive.Open(file, context, wanted),
            "gpkg" => GeoPackage.Open(file, context, wanted),
            "parquet" => ParquetFile.Open(file, context),
            _ => throw UnknownFormat(format),
        };
    }

    /// <summary>Refuses a sheet or a layer that was asked of a file that has none.</summary>
    public static void RefusePart(InputFile file)
    {
        if (file.Part is null)
            return;
        Phrase text = $"{file.Name} has no sheets or layers, so '{file.Part}' cannot be picked; leave that out.";
        throw new InvalidInputException(
            new Diagnostic(ErrorCode.ConflictingSettings, text) { Property = ReadProperty.Layer }
        );
    }

    private static InvalidInputException UnknownFormat(string format)
    {
        // Only the command line and the service read a whole problem from one file.
        var choices = new Keyword(
            CSharp: string.Join(", ", Names),
            Word: string.Join(", ", [.. Names, .. OrLibrary.Names])
        );
        return new InvalidInputException(
            ErrorCode.InvalidValue,
            $"{ReadProperty.Format} '{format}' is unknown; use {new SettingValue(choices)}."
        );
    }

    /// <summary>The format that the first bytes give away; null for text.</summary>
    private static string? FormatBySignature(InputFile file)
    {
        ReadOnlySpan<byte> bytes = file.Content;
        if (Archive.IsZip(bytes))
            return "zip";
        if (ExcelWorkbook.IsXls(bytes))
            return "xls";
        if (Shapefiles.IsShp(bytes))
            return "shp";
        if (Sqlite.IsDatabase(bytes))
            return "gpkg";
        if (ParquetFile.IsIn(file))
            return "parquet";
        Require.That(
            !OsmFile.IsIn(file),
            ErrorCode.UnreadableInput,
            $"{file.Name} is an OpenStreetMap extract; give it as {Property.Network}."
        );
        return null;
    }

    private static string FormatByExtension(InputFile file) =>
        file.Extension switch
        {
            ".tsp" => "tsplib",
            ".geojson" or ".json" or ".jsonl" or ".ndjson" or ".geojsonl" or ".geojsons" => "json",
            ".xlsx" or ".ods" or ".kml" or ".kmz" or ".shp" or ".zip" or ".gpkg" or ".parquet" => file.Extension[1..],
            ".dbf" or ".shx" or ".prj" => throw file.Error("this is one part of a Shapefile; name the .shp beside it."),
            _ when JsonText.StartsWithObject(file.Content) => "json",
            _ when file.Content is [(byte)'<', ..] && Kml.IsIn(file.Content) => "kml",
            _ => "csv",
        };
}
