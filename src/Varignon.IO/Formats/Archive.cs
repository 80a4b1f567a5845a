using System.IO.Compression;
using Varignon.IO.Tables;

namespace Varignon.IO.Formats;

/// <summary>A zip file: a workbook, or a Shapefile or another table packed for sending. Nothing is unpacked to disk.</summary>
internal static class Archive
{
    private const int MostEntries = 10_000;

    private static readonly string[] Layers = [".shp", ".gpkg", ".geojson", ".parquet"],
        Tables = [".csv", ".tsv", ".xlsx", ".xls"],
        Others = [".txt", ".json"];

    public static Table Open(InputFile file, ReadContext context, Wanted wanted)
    {
        using ZipArchive zip = Checked(file);
        if (zip.GetEntry("[Content_Types].xml") is not null)
            return Workbook.Open(file, context, wanted);
        Require.That(
            zip.GetEntry("mimetype") is null,
            $"{file.Name} is an OpenDocument file; save it as .xlsx or .csv."
        );
        string[] names =
        [
            .. zip.Entries.Select(entry => entry.FullName).Where(name => !Path.GetFileName(name).StartsWith('.')),
        ];
        string[] Having(string[] extensions) =>
            [.. names.Where(name => extensions.Contains(Path.GetExtension(name).ToLowerInvariant()))];
        string[] readable = Having([.. Layers, .. Tables]) is { Length: > 0 } usual ? usual : Having(Others);
        string chosen = Array.Find(readable, name => Path.GetFileNameWithoutExtension(name) == file.Part)
            ?? TableFormats.Pick(file, readable, "layer", null);

        byte[] Unpack(string name) => file.Parse("a zip file", () =>
            {
                ZipArchiveEntry entry = zip.GetEntry(name)!;
                using Stream stream = entry.Open();
                byte[] bytes = InputFile.ReadAll(stream, file.Name);
                return bytes.Length == entry.Length ? bytes : throw new InvalidDataException();
            });
        var inner = new InputFile($"{file.Name}/{chosen}", Unpack(chosen));
        foreach (string extension in InputFile.Sidecars)
        {
            if (
                Array.Find(names, name =>
                    name.Equals(Path.ChangeExtension(chosen, extension), StringComparison.OrdinalIgnoreCase)
                ) is
                { } beside
            )
                inner.Companions[extension] = Unpack(beside);
        }

        return inner.Content is [(byte)'P', (byte)'K', 3, 4, ..]
            ? Workbook.Open(inner, context, wanted)
            : TableFormats.Open(inner, null, context, wanted);
    }

    /// <summary>Opens an archive whose stated sizes are within the limits. The library unpacks no more than is stated.</summary>
    public static ZipArchive Checked(InputFile file) => file.Parse("a zip file or workbook", () =>
        {
            var zip = new ZipArchive(new MemoryStream(file.Content));
            Require.That(
                zip.Entries.Count <= MostEntries,
                $"{file.Name} holds more than the limit of {MostEntries:N0} files; pack only what is needed."
            );
            Require.That(
                zip.Entries.Sum(entry => (double)entry.Length) <= InputFile.MostBytes,
                $"{file.Name} unpacks to more than the limit of 2 GB; leave out what is not needed."
            );
            return zip;
        });
}
