using Varignon.IO.Geography;

namespace Varignon.IO.Tables;

/// <summary>Places from a column with both coordinates in one cell.</summary>
internal sealed class PairSource : PlaceSource
{
    private readonly PairField _pair;
    private readonly AxisOrder _order;
    private readonly bool _isOrderGuessed;

    public PairSource(Table table, ReadContext context, int column)
        : base(table, context)
    {
        AxisOrder? stated = context.Options.AxisOrder ?? ImpliedOrder(table.Header[column], context);
        _order = stated ?? AxisOrder.LatLon;
        _isOrderGuessed = stated is null;
        _pair = new PairField(column, _order, context.Options.Radians);
    }

    public override Field[] Fields => [_pair];

    public override string Description =>
        $"{(_order == AxisOrder.XY ? "coordinates" : "latitude and longitude")} from {QuotedHeader}";

    public override (string, int)[] Choice => [("location", _pair.Column)];

    private string QuotedHeader => Table.QuotedHeader(_pair.Column);

    public override Places Finish(TableScan scan)
    {
        double[] x = _pair.X.Take();
        double[] y = _pair.Y.Take();

        // If every longitude could be a latitude, the values do not confirm the guess.
        if (_isOrderGuessed && _pair.UsedOrder && Array.TrueForAll(x, Degrees.IsLatitude))
        {
            Context.Warn(
                $"{Table.Name}: {QuotedHeader} was read as latitude, then longitude. "
                    + $"If it is the other way round, give {ReadProperty.AxisOrder.SetTo(AxisOrder.LonLat)}."
            );
        }

        Crs? system = _order == AxisOrder.XY ? Context.CrsOfXAndY() : Context.CrsOfDegrees();
        return ToFrame(x, y, system, scan);
    }

    /// <summary>The order that the column's header or a projected system implies, if any.</summary>
    private static AxisOrder? ImpliedOrder(string header, ReadContext context)
    {
        string name = ColumnNames.Plain(header);
        if (ColumnNames.LatLon.Any(name.Contains))
            return AxisOrder.LatLon;
        if (ColumnNames.LonLat.Any(name.Contains))
            return AxisOrder.LonLat;
        if (name == "xy" || context.GivenCrs is { IsProjected: true })
            return AxisOrder.XY;
        return null;
    }
}
