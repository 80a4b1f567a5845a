using Varignon.IO.Geography;
using Varignon.IO.Tables;

namespace Varignon.IO.Columns;

/// <summary>Where a table's rows are: the fields to scan, and how their values become places of the problem.</summary>
internal abstract class PlaceSource(ColumnRoles roles)
{
    public abstract Field[] Fields { get; }

    /// <summary>What was read from which columns, for the summary.</summary>
    public abstract string Description { get; }

    protected ColumnRoles ColumnRoles => roles;

    protected Table Table => roles.Table;

    protected ReadContext Context => roles.Context;

    /// <summary>
    /// The places of the kept rows, once the <see cref="Fields"/> have been scanned. It is null only for a source that
    /// was allowed to fail.
    /// </summary>
    public abstract Places? Finish(TableScan scan);

    /// <summary>Brings x and y, which are in this system or in none, to the problem's frame.</summary>
    protected Places ToFrame(double[] x, double[] y, Crs? system, TableScan scan)
    {
        Context.ThrowIfCancelled();
        if (system is null)
        {
            Context.Adopt(system: null, Table.Name);
            return new Places([x, y], geographic: false);
        }

        CoordinateWarnings.WarnOfZeros(x, y, scan, Context);
        MapFrame frame = Context.Adopt(system, Table.Name);
        return frame.Convert(x, y, system, row => Table.Place(scan.LineOf(row)));
    }
}
