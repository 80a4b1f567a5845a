using System.Globalization;
using NetTopologySuite.Geometries;
using ProjNet.CoordinateSystems;

namespace Varignon.IO.Geography;

/// <summary>A datum's shift to WGS 84 that holds only in a part of its area, but is more accurate there.</summary>
/// <param name="Area">The box around that part, in degrees.</param>
/// <param name="Parameters">The Helmert transformation.</param>
internal sealed record RegionalShift(Envelope Area, Wgs84ConversionInfo Parameters);

/// <summary>The regional shifts of the EPSG dataset, as make-epsg.py wrote them. Unpacked on first use.</summary>
internal static class RegionalShifts
{
    private static readonly Lazy<ILookup<string, RegionalShift>> ByDatum = new(() =>
        EpsgTable.ReadResource("shifts.tsv.gz").ToLookup(cells => cells[0], Parse)
    );

    /// <summary>Those of the datum that has this name in ESRI's files, the most accurate first.</summary>
    public static RegionalShift[] Of(string esriDatum) => [.. ByDatum.Value[esriDatum]];

    private static RegionalShift Parse(string[] cells)
    {
        double[] numbers = Array.ConvertAll(cells[1..], cell => double.Parse(cell, CultureInfo.InvariantCulture));
        var area = new Envelope(x1: numbers[0], x2: numbers[1], y1: numbers[2], y2: numbers[3]);
        if (numbers is not [.., var dx, var dy, var dz, var rx, var ry, var rz, var ppm])
            throw new InvalidDataException("A line of the table of shifts has other cells than make-epsg.py writes.");
        return new RegionalShift(area, new Wgs84ConversionInfo(dx, dy, dz, rx, ry, rz, ppm));
    }
}
