using System.Globalization;
using System.IO.Compression;

namespace Varignon.IO.Geography;

/// <summary>The coordinate systems of the EPSG dataset, as make-epsg.py wrote them. Unpacked on first use.</summary>
internal static class EpsgTable
{
    private static readonly Lazy<Entry[]> Entries = new(() => [.. ReadResource("epsg.tsv.gz").Select(ParseEntry)]);

    /// <summary>The system of a code or, if that has heights too, its horizontal part.</summary>
    public static Entry? Find(int code)
    {
        Entry? entry = Array.Find(Entries.Value, entry => entry.Code == code);
        bool isAlias = entry is not null && !WktText.LooksLikeWkt(entry.Wkt);
        return isAlias ? Find(int.Parse(entry!.Wkt, CultureInfo.InvariantCulture)) : entry;
    }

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

    /// <summary>The cells of each line of one of the script's tables.</summary>
    public static IEnumerable<string[]> ReadResource(string name)
    {
        Stream packed = typeof(EpsgTable).Assembly.GetManifestResourceStream(name)!;
        using var reader = new StreamReader(new GZipStream(packed, CompressionMode.Decompress));
        for (string? line = reader.ReadLine(); line is not null; line = reader.ReadLine())
            yield return line.Split('\t');
    }

    private static Entry ParseEntry(string[] cells)
    {
        static double? Accuracy(string cell) =>
            cell.Length == 0 ? null : double.Parse(cell, CultureInfo.InvariantCulture);

        var entry = new Entry(
            Code: int.Parse(cells[0], CultureInfo.InvariantCulture),
            Accuracy(cells[1]),
            EsriDatum: cells[2],
            Wkt: cells[3]
        );
        if (cells is not [_, _, _, _, var accuracy, var wkt])
            return entry;
        return entry with { Superseded = entry with { Accuracy = Accuracy(accuracy), Wkt = wkt } };
    }

    /// <summary>One coordinate system.</summary>
    /// <param name="Code">Its EPSG code.</param>
    /// <param name="Accuracy">That of its datum's shift to WGS 84, in metres; null if no shift is known.</param>
    /// <param name="EsriDatum">The name of its datum in ESRI's files.</param>
    /// <param name="Wkt">
    /// Its definition, with the shift; for a system with heights, the code of its horizontal part.
    /// </param>
    internal sealed record Entry(int Code, double? Accuracy, string EsriDatum, string Wkt)
    {
        /// <summary>The system with the shift that release 0.1 used, if that was another or none.</summary>
        public Entry? Superseded { get; init; }

        public Entry Under(ReadingRules rules) =>
            Superseded is null || rules.Apply(Amendment.CurrentDatumShifts) ? this : Superseded;
    }
}
