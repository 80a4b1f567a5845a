using System.IO.Compression;
using Varignon.IO.Sheets;
using Varignon.IO.Tables;

namespace Varignon.IO.Formats;

/// <summary>
/// A zip file: a workbook, or a Shapefile or another table that was packed for sending. Nothing is unpacked to disk.
/// </summary>
internal static class Archive
{
    /// <summary>Far more files than a data set has. A longer directory would only cost time and memory.</summary>
    private const int MostEntries = 10_000;

    /// <summary>Every .xlsx file has this entry.</summary>
    private const string WorkbookEntry = "[Content_Types].xml";

    private static readonly string[] DataExtensions =
    [
        ".shp",
        ".gpkg",
        ".geojson",
        ".parquet",
        ".csv",
        ".tsv",
        ".xlsx",
        ".xls",
    ];

    /// <summary>
    /// These count only without any of the others, so that a zip file that has both is read as it always was.
    /// </summary>
    private static readonly string[] LaterExtensions = [".ods", ".kml", ".jsonl"];

    /// <summary>Such files are often notes or metadata, so they count only if there is no other data.</summary>
    private static readonly string[] FallbackExtensions = [".txt", ".json"];

    /// <summary>Whether the bytes start as a zip file does.</summary>
    public static bool IsZip(ReadOnlySpan<byte> bytes) => bytes.StartsWith("PK\u0003\u0004"u8);

    /// <summary>Opens the workbook that the file is, or the table that it holds.</summary>
    public static Table Open(InputFile file, ReadContext context, Wanted wanted)
    {
        using ZipArchive zip = OpenWithinLimits(file);
        if (zip.GetEntry(WorkbookEntry) is not null)
            return ExcelWorkbook.Open(file, context, wanted);
        if (zip.GetEntry(OpenDocument.TypeEntry) is not null)
            return OpenDocument.Open(file, context, wanted);

        // A zip file within a zip file is taken for a workbook, so that nesting has an end.
        InputFile inner = UnpackChosen(file, zip, context);
        return IsZip(inner.Content) && inner.Extension != ".ods"
            ? ExcelWorkbook.Open(inner, context, wanted)
            : TableFormats.OpenWhole(inner, inner.Extension == ".ods" ? "ods" : null, context, wanted);
    }

    /// <summary>
    /// Opens an archive whose stated sizes are within the limits. The library unpacks no more than is stated.
    /// </summary>
    public static ZipArchive OpenWithinLimits(InputFile file) => file.Parse("a zip file or workbook", () =>
        {
            var zip = new ZipArchive(new MemoryStream(file.Content));
            Require.That(
                zip.Entries.Count <= MostEntries,
                ErrorCode.TooLarge,
                $"{file.Name} holds more than the limit of {MostEntries:N0} files; pack only what is needed."
            );
            Require.That(
                zip.Entries.Sum(entry => (double)entry.Length) <= InputFile.MostBytes,
                ErrorCode.TooLarge,
                $"{file.Name} unpacks to more than the limit of 2 GB; leave out what is not needed."
            );
            return zip;
        });

    /// <summary>The entry that was asked for, or the only one that can be read, with those that belong to it.</summary>
    private static InputFile UnpackChosen(InputFile file, ZipArchive zip, ReadContext context)
    {
        string[] names = [.. zip.Entries.Select(entry => entry.FullName).Where(name => !IsHidden(name))];
        (string chosen, string? part) = Choose(file, names);
        InputFile inner = new InputFile($"{file.Name}/{chosen}", Unpack(file, zip, chosen, context)).At(part);
        bool hasLog = names.Contains(chosen + InputFile.LogSuffix) && context.Rules.Apply(Amendment.PackedLogs);
        if (hasLog)
            inner.Companions[InputFile.LogSuffix] = Unpack(file, zip, chosen + InputFile.LogSuffix, context);
        foreach (string extension in InputFile.Sidecars)
        {
            string expected = Path.ChangeExtension(chosen, extension);
            string? sidecar = Array.Find(names, name => name.Equals(expected, StringComparison.OrdinalIgnoreCase));
            if (sidecar is not null)
                inner.Companions[extension] = Unpack(file, zip, sidecar, context);
        }

        return inner;
    }

    /// <summary>macOS packs a hidden file of metadata, with the same extension, beside each file.</summary>
    private static bool IsHidden(string name) => Path.GetFileName(name).StartsWith('.');

    /// <summary>
    /// An entry may be asked for by its whole name, or without its folder and extension. If there is only one, as in a
    /// KMZ file, any other name is that of a part within it.
    /// </summary>
    private static (string Entry, string? Part) Choose(InputFile file, string[] names)
    {
        string[] readable = WithExtension(names, DataExtensions);
        if (readable.Length == 0)
            readable = WithExtension(names, LaterExtensions);
        if (readable.Length == 0)
            readable = WithExtension(names, FallbackExtensions);

        // GeoNames packs a readme.txt with each of its dumps.
        if (readable.Length > 1 && file.Part is null)
            readable = Array.FindAll(readable, name => !name.Equals("readme.txt", StringComparison.OrdinalIgnoreCase));
        if (Array.Find(readable, name => Path.GetFileNameWithoutExtension(name) == file.Part) is { } named)
            return (named, null);

        bool isPartWithin =
            readable is [var only]
            && !only.Equals(file.Part?.Trim(), StringComparison.OrdinalIgnoreCase)
            && Path.GetExtension(only).ToLowerInvariant() is ".kml" or ".gpkg" or ".xlsx" or ".xls" or ".ods";
        return isPartWithin ? (readable[0], file.Part) : (PartKind.Layer.Pick(file, readable, preferred: null), null);
    }

    private static string[] WithExtension(string[] names, string[] extensions) =>
        Array.FindAll(names, name => extensions.Contains(Path.GetExtension(name).ToLowerInvariant()));

    private static byte[] Unpack(InputFile file, ZipArchive zip, string name, ReadContext context) =>
        file.Parse("a zip file", () =>
        {
            ZipArchiveEntry entry = zip.GetEntry(name)!;
            using Stream stream = entry.Open();
            byte[] bytes = InputFile.ReadAll(stream, file.Name, context.Options.CancellationToken);
            if (bytes.Length != entry.Length)
                throw new InvalidDataException("An entry is shorter than the archive states.");
            return bytes;
        });
}
