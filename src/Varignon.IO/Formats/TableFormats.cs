using Varignon.IO.Tables;

namespace Varignon.IO.Formats;

/// <summary>What a reader is looking for in a file.</summary>
/// <param name="IsHeader">Whether a row is the header of such a table.</param>
/// <param name="Part">The sheet or layer to prefer, as Varignon's own outputs name it.</param>
internal sealed record Wanted(Func<string[], bool> IsHeader, string? Part = null);

/// <summary>Opens any file that can be seen as a table.</summary>
internal static class TableFormats
{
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
        .. OrLibrary.Names,
    ];

    /// <summary>Without a <paramref name="format"/> the file's first bytes decide, then its extension; what is left is delimited text.</summary>
    public static Table Open(InputFile file, string? format, ReadContext context, Wanted wanted)
    {
        format = format?.ToLowerInvariant() ?? Recognise(file);
        Require.That(
            file.Part is null || format is "xlsx" or "xls" or "zip" or "gpkg" or "geojson",
            $"{file.Name} has no sheets or layers, so '{file.Part}' cannot be picked; leave that out."
        );
        return format switch
        {
            "csv" or "tsv" => DelimitedText.Open(file, context, wanted.IsHeader),
            "tsplib" or "tsp" => Tsplib.Open(file, context),
            "xlsx" or "xls" => Workbook.Open(file, context, wanted),
            "geojson" => GeoJson.Open(file, context, wanted),
            "shp" => Shapefiles.Open(file, context),
            "zip" => Archive.Open(file, context, wanted),
            "gpkg" => GeoPackage.Open(file, wanted),
            "parquet" => ParquetFile.Open(file),
            _ => throw new InvalidInputException($"--format '{format}' is unknown; use {string.Join(", ", Names)}."),
        };
    }

    /// <summary>The part that was asked for, else the preferred or the only one. Several need a choice.</summary>
    public static string Pick(InputFile file, string[] parts, string kind, string? preferred)
    {
        string? Named(string? name) =>
            Array.Find(parts, part => part == name)
            ?? Array.Find(parts, part => part.Trim().Equals(name?.Trim(), StringComparison.OrdinalIgnoreCase));
        string all = string.Join(", ", parts.Take(30).Select(Table.Quote));
        Require.That(parts.Length > 0, $"{file.Name} has no {kind} that can be read.");
        return file.Part is not null
            ? Named(file.Part)
                ?? throw new InvalidInputException(
                    $"{file.Name} has no {kind} {Table.Quote(file.Part)}. It has: {all}."
                )
            : (parts.Length == 1 ? parts[0] : Named(preferred))
                ?? throw new InvalidInputException(
                    $"{file.Name} has several {kind}s: {all}. Choose one with --{kind} for the demand, or for any input as in {file.Name}#{parts[0]}."
                );
    }

    private static string Recognise(InputFile file)
    {
        ReadOnlySpan<byte> bytes = file.Content;
        if (bytes.StartsWith("PK\u0003\u0004"u8))
            return "zip";
        if (bytes is [0xD0, 0xCF, 0x11, 0xE0, ..] or [0x09, 0x00 or 0x02 or 0x04 or 0x08, < 0x20, 0x00, 0x00, ..])
            return "xls";
        if (bytes is [0, 0, 0x27, 0x0A, ..])
            return "shp";
        if (bytes.StartsWith("SQLite format 3"u8))
            return "gpkg";
        if (bytes.StartsWith("PAR1"u8) && (file.Extension == ".parquet" || bytes.EndsWith("PAR1"u8)))
            return "parquet";
        Require.That(!Roads.OsmFile.IsIn(file), $"{file.Name} is an OpenStreetMap extract; give it as --network.");
        return file.Extension switch
        {
            ".tsp" => "tsplib",
            ".geojson" or ".json" => "geojson",
            ".xlsx" or ".shp" or ".zip" or ".gpkg" or ".parquet" => file.Extension[1..],
            ".dbf" or ".shx" or ".prj" => throw file.Error("this is one part of a Shapefile; name the .shp beside it."),
            _ => bytes.TrimStart(" \r\n\t\uFEFF"u8) is [(byte)'{', .. var rest]
            && rest.TrimStart(" \r\n\t"u8) is [(byte)'"', ..]
                ? "geojson"
                : "csv",
        };
    }
}
