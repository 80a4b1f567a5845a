using Varignon.IO.Geography;
using Varignon.IO.Tables;

namespace Varignon.IO.Columns;

/// <summary>Places from a column with both coordinates in one cell.</summary>
internal sealed class PairSource : PlaceSource
{
    private readonly PairField _pair;
    private readonly AxisOrder _order;
    private readonly bool _isOrderGuessed;

    public PairSource(ColumnRoles roles, int column)
        : base(roles)
    {
        AxisOrder? stated = Context.Options.AxisOrder ?? OrderIn(Table.Header[column]);
        if (stated is null && (Context.OwnCrs ?? Context.GivenCrs) is { IsProjected: true })
            stated = AxisOrder.XY;
        _order = stated ?? AxisOrder.LatLon;
        _isOrderGuessed = stated is null;
        _pair = new PairField(roles.Use(ColumnRole.Location, column), _order, Context.Options.Radians);
    }

    public override Field[] Fields => [_pair];

    public override string Description =>
        $"{(_order == AxisOrder.XY ? "coordinates" : "latitude and longitude")} from {QuotedHeader}";

    private string QuotedHeader => Table.QuotedHeader(_pair.Column);

    /// <summary>The order that a column's header implies, if any.</summary>
    public static AxisOrder? OrderIn(string header)
    {
        string name = ColumnNames.Plain(header);
        if (ColumnNames.LatLon.Any(name.Contains))
            return AxisOrder.LatLon;
        if (ColumnNames.LonLat.Any(name.Contains))
            return AxisOrder.LonLat;
        return name == "xy" ? AxisOrder.XY : null;
    }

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
}
