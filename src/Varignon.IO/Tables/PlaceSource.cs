using NetTopologySuite.Geometries;
using Varignon.IO.Geography;

namespace Varignon.IO.Tables;

/// <summary>Where a table's rows are: the fields to scan, and how their values become places of the problem.</summary>
internal abstract class PlaceSource(Table table, ReadContext context)
{
    public abstract Field[] Fields { get; }

    /// <summary>For the summary.</summary>
    public abstract string Description { get; }

    /// <summary>The options that would name these columns.</summary>
    public abstract (string Option, int Column)[] Choice { get; }

    protected Table Table => table;

    protected ReadContext Context => context;

    public abstract Places Finish(TableScan scan);

    /// <summary>Brings x and y, which are in the system <paramref name="own"/> or in none, to the problem's frame.</summary>
    protected Places Settle(double[] x, double[] y, Crs? own, TableScan scan)
    {
        if (own is not null)
            Doubts.OfZeros(x, y, table, scan, context);
        MapFrame frame = context.Adopt(own, table.Name);
        return own is null
            ? new([x, y], geographic: false)
            : frame.Convert(x, y, own, row => $"{table.Name}, {table.LineWord} {scan.LineOf(row)}");
    }

    protected string Quoted(params int[] columns) =>
        string.Join(", ", columns.Select(column => Table.Quote(table.Header[column])));
}

/// <summary>A column for each coordinate.</summary>
internal sealed class AxisSource : PlaceSource
{
    private readonly bool _geographic;
    private readonly NumberField[] _axes;

    public AxisSource(Table table, ReadContext context, bool geographic, params int[] columns)
        : base(table, context)
    {
        Require.That(
            columns.Distinct().Count() == columns.Length,
            $"{table.Name}: one column is given for two coordinates; name a different column for each, or give --location if it holds both."
        );
        _geographic = geographic;
        _axes =
        [
            .. columns.Select(
                (column, axis) =>
                    new NumberField(
                        column,
                        !geographic ? Quantity.Coordinate
                            : axis == 0 ? Quantity.Latitude
                            : Quantity.Longitude
                    )
            ),
        ];
    }

    public override Field[] Fields => _axes;

    public override string Description =>
        $"{(_geographic ? "latitude and longitude" : "coordinates")} from {Quoted([.. _axes.Select(axis => axis.Column)])}";

    public override (string, int)[] Choice =>
        _axes.Length != 2
            ? []
            : [(_geographic ? "lat" : "x", _axes[0].Column), (_geographic ? "lon" : "y", _axes[1].Column)];

    public override Places Finish(TableScan scan)
    {
        double[][] columns = Array.ConvertAll(_axes, scan.Numbers);
        if (!_geographic)
        {
            Context.RefuseIdle(
                Context.Options.Radians,
                "--radians applies to latitude and longitude; name their columns with --lat and --lon."
            );
            Crs? own = Context.CrsOf(Table);
            Require.That(
                own is null || columns.Length == 2,
                $"{Table.Name}: a coordinate system needs two coordinates; name them with --x and --y."
            );
            if (own is null && columns.Length == 2 && Context.Frame is null && Context.Options.Crs is null)
                Doubts.OfDegrees(columns[0], columns[1], Table, _axes[0].Column, _axes[1].Column, Context);
            if (columns.Length == 2)
                return Settle(columns[0], columns[1], own, scan);
            Context.Adopt(null, Table.Name);
            return new(columns, geographic: false);
        }

        // Other files may have degrees beside demand in radians, as a saved table of sites has.
        if (Context.Options.Radians && (Context.Frame is null || Doubts.FitRadians(columns[0], columns[1])))
            columns = Array.ConvertAll(columns, column => Array.ConvertAll(column, double.RadiansToDegrees));
        else
            Doubts.OfRadians(columns[0], columns[1], Table, Context);
        return Settle(
            columns[1],
            columns[0],
            Context.Frame is null && Context.Given is { IsProjected: false } given ? given : Crs.Wgs84,
            scan
        );
    }
}

/// <summary>Both coordinates in one cell.</summary>
internal sealed class PairSource : PlaceSource
{
    private readonly PairField _pair;
    private readonly AxisOrder _order;
    private readonly bool _isGuessed;

    public PairSource(Table table, ReadContext context, int column)
        : base(table, context)
    {
        string name = ColumnNames.Plain(table.Header[column]);
        AxisOrder? said = context.Options.AxisOrder
            ?? (
                ColumnNames.LatLon.Any(name.Contains) ? AxisOrder.LatLon
                : ColumnNames.LonLat.Any(name.Contains) ? AxisOrder.LonLat
                : name == "xy" || context.Given?.IsProjected == true ? AxisOrder.XY
                : null
            );
        (_order, _isGuessed) = (said ?? AxisOrder.LatLon, said is null);
        _pair = new(column, _order, context.Options.Radians);
    }

    public override Field[] Fields => [_pair];

    public override string Description =>
        $"{(_order == AxisOrder.XY ? "coordinates" : "latitude and longitude")} from {Quoted(_pair.Column)}";

    public override (string, int)[] Choice => [("location", _pair.Column)];

    public override Places Finish(TableScan scan)
    {
        (double[] x, double[] y) = (_pair.X.Take(), _pair.Y.Take());
        if (_isGuessed && _pair.UsedOrder && Array.TrueForAll(x, lon => Math.Abs(lon) <= 90))
            Context.Warn(
                $"{Table.Name}: {Quoted(_pair.Column)} was read as latitude, then longitude. If it is the other way round, give --axis-order lon-lat."
            );
        return Settle(
            x,
            y,
            _order == AxisOrder.XY ? Context.CrsOf(Table)
                : Context.Frame is null && Context.Given is { IsProjected: false } given ? given
                : Crs.Wgs84,
            scan
        );
    }
}

/// <summary>A geometry for each row, of which one point is taken.</summary>
internal sealed class ShapeSource : PlaceSource
{
    private readonly ShapeField _field;
    private readonly GrowingArray<double> _x = new(),
        _y = new();
    private readonly Envelope _extent = new();
    private bool _hasAreas;

    public ShapeSource(Table table, ReadContext context, int column)
        : base(table, context) => _field = new(column, shape =>
        {
            (double x, double y) = Shapes.PointOf(
                shape!,
                context.Options.PolygonPoint ?? PolygonPoint.Centroid,
                degrees: Shapes.FitsDegrees(shape!.EnvelopeInternal)
            );
            _x.Add(x);
            _y.Add(y);
            _extent.ExpandToInclude(x, y);
            _hasAreas |= shape is not Point;
        });

    public override Field[] Fields => [_field];

    public override string Description =>
        (
            !_hasAreas
                ? "places"
                : Context.Options.PolygonPoint switch
                {
                    PolygonPoint.Box => "the centres of the boxes",
                    PolygonPoint.Inside => "points inside the shapes",
                    _ => "centroids",
                }
        ) + $" from {(_field.Column < 0 ? "its geometry" : Quoted(_field.Column))}";

    public override (string, int)[] Choice => _field.Column < 0 ? [] : [("location", _field.Column)];

    public override Places Finish(TableScan scan)
    {
        Context.RefuseIdle(
            Context.Options.Radians,
            "--radians applies to columns of latitude and longitude, not to a geometry; leave it out."
        );
        return Settle(_x.Take(), _y.Take(), Context.CrsOf(Table, _extent, _field.Srid), scan);
    }
}
