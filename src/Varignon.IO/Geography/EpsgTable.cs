using System.Globalization;
using System.IO.Compression;

namespace Varignon.IO.Geography;

/// <summary>The coordinate systems of the EPSG dataset, as make-epsg.py wrote them. Unpacked on first use.</summary>
internal static class EpsgTable
{
    private const string ResourceName = "epsg.tsv.gz";

    private static readonly Lazy<Entry[]> Entries = new(Load);

    public static Entry? Find(int code) => Array.Find(Entries.Value, entry => entry.Code == code);

    /// <summary>
    /// A system whose shift to WGS 84 is known, on the datum that has this name in OGC's or in ESRI's spelling.
    /// </summary>
    public static Entry? OnDatum(string name)
    {
        string datumClause = $"DATUM[\"{name}\"";
        bool IsOnDatum(Entry entry) =>
            entry.EsriDatum.Equals(name, StringComparison.OrdinalIgnoreCase)
            || entry.Wkt.Contains(datumClause, StringComparison.OrdinalIgnoreCase);

        return Array.Find(Entries.Value, entry => entry.Accuracy is not null && IsOnDatum(entry));
    }

    private static Entry[] Load()
    {
        Stream packed = typeof(EpsgTable).Assembly.GetManifestResourceStream(ResourceName)!;
        using var reader = new StreamReader(new GZipStream(packed, CompressionMode.Decompress));
        var entries = new List<Entry>();
        for (string? line = reader.ReadLine(); line is not null; line = reader.ReadLine())
            entries.Add(ParseEntry(line));
        return [.. entries];
    }

    private static Entry ParseEntry(string line)
    {
        string[] cells = line.Split('\t');
        return new Entry(
            Code: int.Parse(cells[0], CultureInfo.InvariantCulture),
            Accuracy: cells[1].Length == 0 ? null : double.Parse(cells[1], CultureInfo.InvariantCulture),
            EsriDatum: cells[2],
            Wkt: cells[3]
        );
    }

    /// <summary>One coordinate system.</summary>
    /// <param name="Code">Its EPSG code.</param>
    /// <param name="Accuracy">That of its datum's shift to WGS 84, in metres; null if no shift is known.</param>
    /// <param name="EsriDatum">The name of its datum in ESRI's files.</param>
    /// <param name="Wkt">Its definition, with the shift.</param>
    internal sealed record Entry(int Code, double? Accuracy, string EsriDatum, string Wkt);
}
