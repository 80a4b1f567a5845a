using Varignon.IO.Roads;
using Varignon.IO.Tables;

namespace Varignon.IO.Formats;

/// <summary>What a reader is looking for in a file.</summary>
/// <param name="IsHeader">Whether a row is the header of such a table.</param>
/// <param name="Part">The sheet or layer to prefer, as Varignon's own outputs name it.</param>
internal sealed record Wanted(Func<string[], bool> IsHeader, string? Part = null);

/// <summary>Opens any file that can be seen as a table.</summary>
internal static class TableFormats
{
    /// <summary>The formats that hold a table.</summary>
    public static readonly string[] Names =
    [
        "csv",
        "xlsx",
        "xls",
        "geojson",
        "shp",
        "zip",
        "gpkg",
        "parquet",
        "tsplib",
    ];

    /// <summary>The formats that may hold several sheets or layers.</summary>
    private static readonly string[] WithParts = ["xlsx", "xls", "zip", "gpkg", "geojson"];

    /// <summary>
    /// Without a <paramref name="format"/> the file's first bytes decide, and then its extension. What is left is
    /// delimited text.
    /// </summary>
    public static Table Open(InputFile file, string? format, ReadContext context, Wanted wanted)
    {
        format = format?.ToLowerInvariant() ?? FormatBySignature(file) ?? FormatByExtension(file);
        if (file.Part is not null && !WithParts.Contains(format))
        {
            Phrase text = $"{file.Name} has no sheets or layers, so '{file.Part}' cannot be picked; leave that out.";
            var diagnostic = new Diagnostic(ErrorCode.ConflictingSettings, text) { Property = ReadProperty.Layer };
            throw new InvalidInputException(diagnostic);
        }

        return format switch
        {
            "csv" or "tsv" => DelimitedText.Open(file, context, wanted.IsHeader),
            "tsplib" or "tsp" => Tsplib.Open(file, context),
            "xlsx" or "xls" => Workbook.Open(file, context, wanted),
            "geojson" => GeoJson.Open(file, context, wanted),
            "shp" => Shapefiles.Open(file, context),
            "zip" => Archive.Open(file, context, wanted),
            "gpkg" => GeoPackage.Open(file, context, wanted),
            "parquet" => ParquetFile.Open(file, context),
            _ => throw UnknownFormat(format),
        };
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
        if (Workbook.IsXls(bytes))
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
            ".geojson" or ".json" => "geojson",
            ".xlsx" or ".shp" or ".zip" or ".gpkg" or ".parquet" => file.Extension[1..],
            ".dbf" or ".shx" or ".prj" => throw file.Error("this is one part of a Shapefile; name the .shp beside it."),
            _ when JsonText.StartsWithObject(file.Content) => "geojson",
            _ => "csv",
        };
}
