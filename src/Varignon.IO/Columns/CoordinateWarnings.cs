using Varignon.IO.Geography;
using Varignon.IO.Tables;

namespace Varignon.IO.Columns;

/// <summary>Warnings about coordinates that are readable but probably not what was meant.</summary>
internal static class CoordinateWarnings
{
    /// <summary>Fewer rows show no pattern.</summary>
    private const int FewestRows = 3;

    /// <summary>How many values are looked at to judge a column's precision.</summary>
    private const int ValuesSampled = 1000;

    /// <summary>Values start near zero if the smallest is at most this share of the largest.</summary>
    private const double NearZeroShare = 0.2;

    /// <summary>Another place within this many degrees of 0,0 shows that the data really lies there.</summary>
    private const double NearOriginDistance = 1;

    public static bool FitRadians(double[] lat, double[] lon) =>
        AreWithin(lat, Math.PI / 2) && AreWithin(lon, 2 * Math.PI);

    /// <summary>Whether x and y could be longitudes and latitudes that were measured.</summary>
    public static bool LookLikeDegrees(double[] x, double[] y) =>
        FitDegrees(lat: y, lon: x) && (HaveSeveralDecimals(x) || HaveSeveralDecimals(y));

    /// <summary>Warns of latitudes and longitudes that were read as degrees but look like radians.</summary>
    public static void WarnIfRadians(double[] lat, double[] lon, Table table, ReadContext context)
    {
        if (lat.Length < FewestRows || !FitRadians(lat, lon) || !HaveSeveralDecimals(lat))
            return;
        context.Warn(
            $"{table.Name}: as degrees, all its places are in the sea off West Africa. "
                + $"If they are radians, give {ReadProperty.Radians.SetTo(true)}."
        );
    }

    /// <summary>Warns of coordinates that were read as plain x and y but look like degrees.</summary>
    public static void WarnIfDegrees(double[] x, double[] y, int xColumn, int yColumn, Table table, ReadContext context)
    {
        bool xIsLongitude = FitDegrees(lat: y, lon: x);
        bool fitDegrees = xIsLongitude || FitDegrees(lat: x, lon: y);
        if (x.Length < FewestRows || !fitDegrees || !HaveSeveralDecimals(x) || !HaveSeveralDecimals(y))
            return;

        // Made-up data starts at the origin, and places on the Earth seldom do.
        if (StartNearZero(x) && StartNearZero(y))
            return;

        Keyword NameOf(int column) => new(Vocabulary.CSharp.Value(table.Header[column]), table.QuotedHeader(column));
        Keyword lat = NameOf(xIsLongitude ? yColumn : xColumn);
        Keyword lon = NameOf(xIsLongitude ? xColumn : yColumn);
        context.Warn(
            $"{table.Name}: its coordinates look like degrees but were read as plain x and y. "
                + $"If they are degrees, give {ReadProperty.LatAndLon(lat, lon)}; "
                + $"if not, {ReadProperty.Crs.SetTo(ReadOptions.None)} says so."
        );
    }

    /// <summary>Warns of rows at 0,0 that lie apart from all others, as a failed geocoding leaves them.</summary>
    public static void WarnOfZeros(double[] x, double[] y, TableScan scan, ReadContext context)
    {
        List<int> zeros = [];
        for (int row = 0; row < x.Length; row++)
        {
            if (x[row] == 0 && y[row] == 0)
                zeros.Add(row);
        }

        if (zeros.Count == 0 || zeros.Count == x.Length)
            return;

        bool IsNearOrigin(int row) => double.Hypot(x[row], y[row]) is > 0 and <= NearOriginDistance;
        if (Enumerable.Range(0, x.Length).Any(IsNearOrigin))
            return;

        context.Warn(
            $"{scan.Table.Name}: {zeros.Count:N0} {(zeros.Count == 1 ? "row is" : "rows are")} at 0,0, "
                + $"the first at {scan.Table.LineWord} {scan.LineOf(zeros[0])}. "
                + $"That often means an address was not found; if so, correct or remove it."
        );
    }

    private static bool FitDegrees(double[] lat, double[] lon) =>
        AreWithin(lon, Degrees.MaxLongitude) && AreWithin(lat, Degrees.MaxLatitude);

    private static bool AreWithin(double[] values, double limit) =>
        Array.TrueForAll(values, value => Math.Abs(value) <= limit);

    private static bool StartNearZero(double[] values)
    {
        double smallest = values.Min();
        return smallest >= 0 && smallest <= NearZeroShare * values.Max();
    }

    /// <summary>Whether most of the first values have more than one decimal, as measured positions do.</summary>
    private static bool HaveSeveralDecimals(double[] values)
    {
        int sampled = Math.Min(ValuesSampled, values.Length);
        int precise = values.Take(sampled).Count(value => Math.Round(value, digits: 1) != value);
        return 2 * precise > sampled;
    }
}
