using System.Text.RegularExpressions;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace Varignon.IO.Tables;

/// <summary>The geometry of each row: a layer's own, or a column of WKT or hexadecimal WKB.</summary>
/// <param name="column">The column's index, or <see cref="LayerGeometry"/>.</param>
/// <param name="keep">Is given the geometry of each kept row.</param>
/// <param name="required">Whether a missing or empty geometry is a fault.</param>
/// <param name="rules">The rules that it is read by.</param>
internal sealed partial class ShapeField(int column, Action<Geometry?> keep, bool required, ReadingRules rules)
    : Field(column)
{
    /// <summary>In place of a column's index, the geometry that a layer has beside its cells.</summary>
    public const int LayerGeometry = -1;

    /// <summary>The library's reader recurses into brackets, and a stack overflow cannot be caught.</summary>
    private const int DeepestNesting = 32;

    private readonly WKTReader _reader = new();
    private Geometry? _shape;

    public bool IsLayerGeometry => Column == LayerGeometry;

    /// <summary>The code that cells give as in SRID=4326;POINT(1 2), if any does.</summary>
    public int? Srid { get; private set; }

    public static bool IsShape(string text) => Wkt().IsMatch(text) || HexWkb().IsMatch(text);

    /// <summary>The columns in which a table's first row has a geometry.</summary>
    public static int[] ColumnsIn(Table table) =>
        Arrays.Where(table.Header.Length, column => IsShape(table.Sample.First(column)));

    public override Fault? Read(RowCursor row)
    {
        string text = IsLayerGeometry ? "" : row.Text(Column);
        try
        {
            _shape = IsLayerGeometry ? row.Shape : Parse(text);
        }
        catch (UnsupportedShapeException failure)
        {
            return new Fault(
                $"the geometry has {failure.Message}, which is not supported. Save it with straight edges"
            );
        }
        catch (Exception failure)
            when (failure is not (OutOfMemoryException or OperationCanceledException or VarignonException))
        {
            // The library reports damaged geometry through exceptions of many kinds.
            return Damaged(text);
        }

        if (_shape is null or { IsEmpty: true })
            return required ? new Fault("there is no geometry. Give it one") : null;
        if (!IsLayerGeometry && _shape.SRID > 0)
        {
            Srid ??= _shape.SRID;
            if (Srid != _shape.SRID)
                return new Fault($"its SRID is {_shape.SRID}, but that of earlier rows is {Srid}. Use one system");
        }

        if (!Array.TrueForAll(_shape.Coordinates, IsWithinLimit))
            return new Fault("a coordinate is not a number up to 1e30. Correct it");
        return null;
    }

    public override void Keep(RowCursor row) => keep(_shape);

    private static bool IsWithinLimit(Coordinate corner) =>
        Math.Abs(corner.X) <= Require.Largest && Math.Abs(corner.Y) <= Require.Largest;

    private static bool IsNestedTooDeeply(string wkt)
    {
        int depth = 0;
        foreach (char character in wkt)
        {
            if (character == '(')
                depth++;
            else if (character == ')')
                depth--;
            if (depth > DeepestNesting)
                return true;
        }

        return false;
    }

    [GeneratedRegex(
        @"^(SRID=\d+;\s*)?((MULTI)?(POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)\s*(Z|M|ZM)?\s*(\(|EMPTY)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Wkt();

    /// <summary>The little-endian mark, a straight or curved type, and at least a point's worth of digits.</summary>
    [GeneratedRegex("^010[1-9A-C]0000[0-9A-F]{34,}$", RegexOptions.IgnoreCase)]
    private static partial Regex HexWkb();

    private Geometry? Parse(string text)
    {
        if (text.Length == 0)
            return null;
        if (HexWkb().IsMatch(text))
            return Wkb.Read(WKBReader.HexToBytes(text), rules);
        if (IsNestedTooDeeply(text))
            throw new FormatException("The brackets are nested too deeply.");
        return _reader.Read(text);
    }

    private Fault Damaged(string text)
    {
        if (!IsLayerGeometry)
            return new Fault($"{Table.Quote(text)} is not WKT. Write it like POINT (11.58 48.14)");
        return new Fault(
            "the geometry is damaged; coordinates must be numbers, and "
                + "a ring needs four positions, the last the same as the first. Mend it"
        );
    }
}

/// <summary>A geometry that is sound but cannot be read. Its message completes "The geometry has".</summary>
internal sealed class UnsupportedShapeException(string feature) : Exception(feature);
