namespace Varignon.IO.Tables;

/// <summary>Warnings about coordinates that are readable but probably not what was meant.</summary>
internal static class Doubts
{
    /// <summary>Fewer rows show no pattern.</summary>
    private const int FewestRows = 3;

    public static bool FitRadians(double[] lat, double[] lon) =>
        Array.TrueForAll(lat, value => Math.Abs(value) <= Math.PI / 2)
        && Array.TrueForAll(lon, value => Math.Abs(value) <= 2 * Math.PI);

    public static void OfRadians(double[] lat, double[] lon, Table table, ReadContext context)
    {
        if (lat.Length >= FewestRows && FitRadians(lat, lon) && AreFine(lat))
            context.Warn(
                $"{table.Name}: as degrees, all its places are in the sea off West Africa. If they are radians, give --radians."
            );
    }

    public static void OfDegrees(double[] x, double[] y, Table table, int xColumn, int yColumn, ReadContext context)
    {
        static bool Within(double[] values, double limit) =>
            Array.TrueForAll(values, value => Math.Abs(value) <= limit);

        // Made-up data starts at the origin; places on the Earth seldom do.
        static bool NearsZero(double[] values) => values.Min() is >= 0 and var least && least <= 0.2 * values.Max();
        bool xIsLongitude = Within(x, 180) && Within(y, 90);
        if (
            x.Length < FewestRows
            || !(xIsLongitude || (Within(x, 90) && Within(y, 180)))
            || !AreFine(x)
            || !AreFine(y)
            || (NearsZero(x) && NearsZero(y))
        )
            return;
        (string lat, string lon) = (
            table.Header[xIsLongitude ? yColumn : xColumn],
            table.Header[xIsLongitude ? xColumn : yColumn]
        );
        context.Warn(
            $"{table.Name}: its coordinates look like degrees but were read as plain x and y. If they are degrees, give --lat {Table.Quote(lat)} --lon {Table.Quote(lon)}; if not, --crs none says so."
        );
    }

    public static void OfZeros(double[] x, double[] y, Table table, TableScan scan, ReadContext context)
    {
        int[] rows = Arrays.Where(x.Length, row => x[row] == 0 && y[row] == 0);

        // Beside other places within a degree of it, the origin is meant.
        if (
            rows.Length > 0
            && rows.Length < x.Length
            && !Enumerable.Range(0, x.Length).Any(row => double.Hypot(x[row], y[row]) is > 0 and <= 1)
        )
            context.Warn(
                $"{table.Name}: {rows.Length:N0} {(rows.Length == 1 ? "row is" : "rows are")} at 0,0, the first at {table.LineWord} {scan.LineOf(rows[0])}. That often means an address was not found; if so, correct or remove it."
            );
    }

    /// <summary>Whether most of the first values have more than one decimal.</summary>
    private static bool AreFine(double[] values) =>
        2 * Arrays.Where(Math.Min(1000, values.Length), k => Math.Round(values[k], 1) != values[k]).Length
        > Math.Min(1000, values.Length);
}
