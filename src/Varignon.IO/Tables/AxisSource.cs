using Varignon.IO.Geography;

namespace Varignon.IO.Tables;

/// <summary>Places from a column for each coordinate.</summary>
internal sealed class AxisSource : PlaceSource
{
    private readonly bool _isGeographic;
    private readonly NumberField[] _axes;

    private AxisSource(Table table, ReadContext context, bool isGeographic, NumberField[] axes)
        : base(table, context)
    {
        Require.That(
            axes.DistinctBy(axis => axis.Column).Count() == axes.Length,
            ErrorCode.ConflictingSettings,
            $"{table.Name}: one column is given for two coordinates; name a different column for each, "
                + $"or give {ReadProperty.Location} if it holds both."
        );
        _isGeographic = isGeographic;
        _axes = axes;
    }

    public override Field[] Fields => _axes;

    public override string Description
    {
        get
        {
            string columns = string.Join(", ", _axes.Select(axis => Table.QuotedHeader(axis.Column)));
            return _isGeographic ? $"latitude and longitude from {columns}" : $"coordinates from {columns}";
        }
    }

    public override (string, int)[] Choice =>
        _axes switch
        {
            [var lat, var lon] when _isGeographic => [("lat", lat.Column), ("lon", lon.Column)],
            [var x, var y] => [("x", x.Column), ("y", y.Column)],
            _ => [],
        };

    public static AxisSource Geographic(Table table, ReadContext context, int latColumn, int lonColumn)
    {
        NumberField[] axes = [new(latColumn, Quantity.Latitude), new(lonColumn, Quantity.Longitude)];
        return new AxisSource(table, context, isGeographic: true, axes);
    }

    /// <summary>Any number of axes. Two may still be the x and y of a coordinate system.</summary>
    public static AxisSource Cartesian(Table table, ReadContext context, int[] columns)
    {
        NumberField[] axes = Array.ConvertAll(columns, column => new NumberField(column, Quantity.Coordinate));
        return new AxisSource(table, context, isGeographic: false, axes);
    }

    public override Places Finish(TableScan scan)
    {
        double[][] values = Array.ConvertAll(_axes, scan.Numbers);
        return _isGeographic ? FinishGeographic(values[0], values[1], scan) : FinishCartesian(values, scan);
    }

    private Places FinishGeographic(double[] lat, double[] lon, TableScan scan)
    {
        // Other files may have degrees beside demand in radians, as a saved table of sites has.
        if (Context.Options.Radians && (Context.IsFirstFile || CoordinateWarnings.FitRadians(lat, lon)))
        {
            lat = Array.ConvertAll(lat, double.RadiansToDegrees);
            lon = Array.ConvertAll(lon, double.RadiansToDegrees);
        }
        else
        {
            CoordinateWarnings.WarnIfRadians(lat, lon, Table, Context);
        }

        return ToFrame(lon, lat, Context.CrsOfDegrees(), scan);
    }

    private Places FinishCartesian(double[][] values, TableScan scan)
    {
        Context.RefuseIfIdle(
            Context.Options.Radians,
            $"{ReadProperty.Radians} applies to latitude and longitude; "
                + $"name their columns with {ReadProperty.Lat} and {ReadProperty.Lon}."
        );
        Crs? system = Context.CrsOfXAndY();
        if (values is [var x, var y])
        {
            if (system is null && Context.IsFirstFile && Context.Options.Crs is null)
                CoordinateWarnings.WarnIfDegrees(x, y, _axes[0].Column, _axes[1].Column, Table, Context);
            return ToFrame(x, y, system, scan);
        }

        Require.That(
            system is null,
            ErrorCode.ConflictingSettings,
            $"{Table.Name}: a coordinate system needs two coordinates; name them with {ReadProperty.XAndY}."
        );
        Context.Adopt(system: null, Table.Name);
        return new Places(values, geographic: false);
    }
}
