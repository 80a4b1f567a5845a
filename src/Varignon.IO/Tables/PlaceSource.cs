using Varignon.IO.Geography;

namespace Varignon.IO.Tables;

/// <summary>Where a table's rows are: the fields to scan, and how their values become places of the problem.</summary>
internal abstract class PlaceSource(Table table, ReadContext context)
{
    public abstract Field[] Fields { get; }

    /// <summary>What was read from which columns, for the summary.</summary>
    public abstract string Description { get; }

    /// <summary>The options that would name these columns.</summary>
    public abstract (string Option, int Column)[] Choice { get; }

    protected Table Table => table;

    protected ReadContext Context => context;

    /// <summary>The places of the kept rows, once the <see cref="Fields"/> have been scanned.</summary>
    public abstract Places Finish(TableScan scan);

    /// <summary>Brings x and y, which are in this system or in none, to the problem's frame.</summary>
    protected Places ToFrame(double[] x, double[] y, Crs? system, TableScan scan)
    {
        context.ThrowIfCancelled();
        if (system is null)
        {
            context.Adopt(system: null, table.Name);
            return new Places([x, y], geographic: false);
        }

        CoordinateWarnings.WarnOfZeros(x, y, scan, context);
        MapFrame frame = context.Adopt(system, table.Name);
        return frame.Convert(x, y, system, row => table.Place(scan.LineOf(row)));
    }
}
