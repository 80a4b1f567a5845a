using NetTopologySuite.Geometries;

namespace Varignon.IO.Writing;

/// <summary>The type of a column's values, any of which may also be null.</summary>
internal enum ColumnKind
{
    /// <summary>Strings.</summary>
    Text,

    /// <summary>Finite doubles.</summary>
    Real,

    /// <summary>Doubles without a fraction.</summary>
    Integer,

    /// <summary>Booleans.</summary>
    Flag,
}

/// <summary>The type of a layer's geometries. In upper case, these are the names that GeoPackage uses.</summary>
internal enum ShapeType
{
    None,
    Point,
    MultiLineString,
    MultiPolygon,
}

/// <summary>A column of an output. Its values are worked out row by row, as they are written.</summary>
internal sealed record Column(string Name, ColumnKind Kind, Func<int, object?> Value)
{
    public static Column Text(string name, Func<int, string?> value) => new(name, ColumnKind.Text, value);

    /// <summary>A column of numbers, in which one that is not finite becomes null.</summary>
    public static Column Real(string name, Func<int, double?> value) =>
        new(name, ColumnKind.Real, row => value(row) is { } number && double.IsFinite(number) ? number : null);
}

/// <summary>A table of an output, whose rows may each have a geometry.</summary>
internal sealed record Layer(string Name, int Rows, Column[] Columns, ShapeType ShapeType, Func<int, Geometry?> Shape)
{
    /// <summary>
    /// Whether a map includes the rows that have no geometry. Sites and assignments matter for their figures, but a
    /// line or an area is only there to be drawn.
    /// </summary>
    public bool KeepsRowsWithoutShape => ShapeType == ShapeType.Point;
}
