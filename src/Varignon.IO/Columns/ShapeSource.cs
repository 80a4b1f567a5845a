using NetTopologySuite.Geometries;
using Varignon.IO.Geography;
using Varignon.IO.Tables;

namespace Varignon.IO.Columns;

/// <summary>Places from a geometry for each row, of which one point is taken.</summary>
internal sealed class ShapeSource : PlaceSource
{
    private readonly ShapeField _field;
    private readonly GrowingArray<double> _x = new();
    private readonly GrowingArray<double> _y = new();
    private readonly Envelope _extent = new();

    /// <summary>The shapes themselves, which are kept only if their weight is to be spread.</summary>
    private readonly List<Geometry>? _shapes;

    private bool _hasOnlyPoints = true;
    private Crs? _system;

    /// <summary>The column may be <see cref="ShapeField.LayerGeometry"/>.</summary>
    public ShapeSource(ColumnRoles roles, int column)
        : base(roles)
    {
        _field = new ShapeField(column, shape => KeepPointOf(shape!), required: true, Context.Rules);
        _shapes = Context.Own.Spread is null ? null : [];
        if (!_field.IsLayerGeometry)
            roles.Use(ColumnRole.Location, column);
    }

    public override Field[] Fields => [_field];

    public override string Description =>
        $"{PointsTaken} from {(_field.IsLayerGeometry ? "its geometry" : Table.QuotedHeader(_field.Column))}";

    private PolygonPoint PolygonPoint => Context.Options.PolygonPoint ?? PolygonPoint.Centroid;

    private string PointsTaken =>
        PolygonPoint switch
        {
            _ when _hasOnlyPoints => "places",
            _ when _shapes is not null => "areas",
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
        _system = Context.CrsOfShapes(Table, _extent, _field.Srid);
        return ToFrame(_x.Take(), _y.Take(), _system, scan);
    }

    /// <summary>A grid within the shapes, once they are finished. Its spacing is in the unit of distances.</summary>
    public PolygonGrid Grid(double spacing)
    {
        Require.That(
            _shapes!.Exists(shape => shape.Dimension == Dimension.Surface),
            ErrorCode.ConflictingSettings,
            $"{ReadProperty.Spread} needs polygons, but {Table.Name} has none; leave it out."
        );
        MapFrame frame = Context.Frame!;
        List<Geometry> shapes = _system is null
            ? _shapes
            : _shapes.ConvertAll(shape => frame.Convert(shape, _system, Table.Name));
        double scale = frame.IsPlanar ? 1 : Context.Options.KilometresPerUnit;
        return new PolygonGrid(shapes, isGeographic: !frame.IsPlanar, scale * spacing, Context);
    }

    private void KeepPointOf(Geometry shape)
    {
        (double x, double y) = Shapes.PointOf(shape, PolygonPoint, Shapes.FitsDegrees(shape.EnvelopeInternal));
        _shapes?.Add(shape);
        _x.Add(x);
        _y.Add(y);
        _extent.ExpandToInclude(x, y);
        _hasOnlyPoints &= shape is Point;
    }
}
