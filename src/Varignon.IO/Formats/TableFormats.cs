using Varignon.IO.Tables;

namespace Varignon.IO.Formats;

/// <summary>Opens any file that can be seen as a table.</summary>
internal static class TableFormats
{
    public static readonly string[] Names = ["csv", "tsplib", .. OrLibrary.Names];

    /// <summary>Without a <paramref name="format"/> the extension decides, and an unknown one means CSV.</summary>
    public static Table Open(InputFile file, string? format, ReadContext context, Func<string[], bool> isHeader) => (format?.ToLowerInvariant() ?? file.Extension) switch
    {
        "tsplib" or "tsp" or ".tsp" => Tsplib.Open(file, context),
        ".xlsx" or ".xls" or ".geojson" or ".json" or ".shp" or ".zip" or ".gpkg" or ".parquet" =>
            throw file.Error($"{file.Extension} files cannot be read here; save the table as CSV."),
        "csv" or "tsv" or "" or ['.', ..] => DelimitedText.Open(file, context, isHeader),
        _ => throw new InvalidInputException($"--format '{format}' is unknown; use {string.Join(", ", Names)}."),
    };
}
