using System.Globalization;
using System.IO.Compression;

namespace Varignon.IO.Geography;

/// <summary>The EPSG dataset's coordinate systems, as make-epsg.py wrote them. Unpacked on first use.</summary>
internal static class EpsgTable
{
    private static readonly Lazy<Entry[]> Entries = new(Load);

    public static Entry? Find(int code) => Array.Find(Entries.Value, entry => entry.Code == code);

    /// <summary>A system on the datum with this name, in OGC's or ESRI's spelling, whose shift to WGS 84 is known.</summary>
    public static Entry? OnDatum(string name)
    {
        string quoted = $"DATUM[\"{name}\"";
        return Array.Find(Entries.Value, entry =>
            entry.Accuracy is not null
            && (
                entry.EsriDatum.Equals(name, StringComparison.OrdinalIgnoreCase)
                || entry.Wkt.Contains(quoted, StringComparison.OrdinalIgnoreCase)
            )
        );
    }

    private static Entry[] Load()
    {
        using var reader = new StreamReader(
            new GZipStream(
                typeof(EpsgTable).Assembly.GetManifestResourceStream("epsg.tsv.gz")!,
                CompressionMode.Decompress
            )
        );
        var entries = new List<Entry>();
        while (reader.ReadLine()?.Split('\t') is [var code, var accuracy, var datum, var wkt])
            entries.Add(
                new(
                    int.Parse(code, CultureInfo.InvariantCulture),
                    accuracy.Length == 0 ? null : double.Parse(accuracy, CultureInfo.InvariantCulture),
                    datum,
                    wkt
                )
            );
        return [.. entries];
    }

    /// <summary><paramref name="Accuracy"/> is that of the datum's shift to WGS 84, in metres; null if no shift is known.</summary>
    internal sealed record Entry(int Code, double? Accuracy, string EsriDatum, string Wkt);
}
