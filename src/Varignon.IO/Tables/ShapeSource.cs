using NetTopologySuite.Geometries;
using Varignon.IO.Geography;

namespace Varignon.IO.Tables;

/// <summary>Places from a geometry for each row, of which one point is taken.</summary>
internal sealed class ShapeSource : PlaceSource
{
    private readonly ShapeField _field;
    private readonly GrowingArray<double> _x = new();
    private readonly GrowingArray<double> _y = new();
    private readonly Envelope _extent = new();
    private bool _hasOnlyPoints = true;

    /// <summary>The column may be <see cref="ShapeField.LayerGeometry"/>.</summary>
    public ShapeSource(Table table, ReadContext context, int column)
        : base(table, context)
    {
        _field = new ShapeField(column, shape => KeepPointOf(shape!), required: true);
    }

    public override Field[] Fields => [_field];

    public override string Description =>
        $"{PointsTaken} from {(_field.IsLayerGeometry ? "its geometry" : Table.QuotedHeader(_field.Column))}";

    public override (string, int)[] Choice => _field.IsLayerGeometry ? [] : [("location", _field.Column)];

    private PolygonPoint PolygonPoint => Context.Options.PolygonPoint ?? PolygonPoint.Centroid;

    private string PointsTaken =>
        PolygonPoint switch
        {
            _ when _hasOnlyPoints => "places",
            PolygonPoint.Box => "the centres of the boxes",
            PolygonPoint.Inside => "points inside the shapes",
            _ => "centroids",
        };

    public override Places Finish(TableScan scan)
    {
        Context.RefuseIfIdle(
            Context.Options.Radians,
            $"{ReadProperty.Radians} applies to columns of latitude and longitude, not to a geometry; leave it out."
        );
        Crs? system = Context.CrsOfShapes(Table, _extent, _field.Srid);
        return ToFrame(_x.Take(), _y.Take(), system, scan);
    }

    private void KeepPointOf(Geometry shape)
    {
        (double x, double y) = Shapes.PointOf(shape, PolygonPoint, Shapes.FitsDegrees(shape.EnvelopeInternal));
        _x.Add(x);
        _y.Add(y);
        _extent.ExpandToInclude(x, y);
        _hasOnlyPoints &= shape is Point;
    }
}
