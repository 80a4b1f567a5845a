using System.Text.RegularExpressions;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace Varignon.IO.Tables;

/// <summary>The geometry of each row: a layer's own if the column is -1, or else a column of WKT or hexadecimal WKB.</summary>
internal sealed partial class ShapeField(int column, Action<Geometry?> keep, bool required = true) : Field(column)
{
    private const int DeepestNesting = 32;

    private readonly WKTReader _reader = new();
    private Geometry? _shape;

    /// <summary>The code that cells give as in SRID=4326;POINT(1 2), if any does.</summary>
    public int? Srid { get; private set; }

    public static bool IsShape(string text) => Wkt().IsMatch(text) || HexWkb().IsMatch(text);

    /// <summary>The column in which a table's first row has a geometry; -1 if there is none.</summary>
    public static int Find(Table table) => Array.FindIndex(table.FirstRow, IsShape);

    public override string? Read(RowCursor row)
    {
        string text = Column < 0 ? "" : row.Text(Column);
        try
        {
            _shape =
                Column < 0 ? row.Shape
                : text.Length == 0 ? null
                : Parse(text);
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // The library reports damaged geometry through exceptions of many kinds.
            return Column < 0
                ? "the geometry is damaged or of a curved type; a ring needs four positions, the last the same as the first. Mend it"
                : $"{Table.Quote(text)} is not WKT. Write it like POINT (11.58 48.14)";
        }

        if (_shape is null or { IsEmpty: true })
            return required ? "there is no geometry. Give it one" : null;
        if (Column >= 0 && _shape.SRID > 0 && (Srid ??= _shape.SRID) != _shape.SRID)
            return $"its SRID is {_shape.SRID}, but that of earlier rows is {Srid}. Use one system";
        return Array.TrueForAll(_shape.Coordinates, corner =>
            Math.Abs(corner.X) <= Require.Largest && Math.Abs(corner.Y) <= Require.Largest
        )
            ? null
            : "a coordinate is not a number up to 1e30. Correct it";
    }

    public override void Keep(RowCursor row) => keep(_shape);

    private Geometry Parse(string text)
    {
        if (HexWkb().IsMatch(text))
            return Wkb.Read(WKBReader.HexToBytes(text));
        int depth = 0;
        foreach (char c in text)
        {
            if (
                (
                    depth +=
                        c == '(' ? 1
                        : c == ')' ? -1
                        : 0
                ) > DeepestNesting
            )
                throw new FormatException();
        }

        return _reader.Read(text);
    }

    [GeneratedRegex(
        @"^(SRID=\d+;\s*)?((MULTI)?(POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)\s*(Z|M|ZM)?\s*(\(|EMPTY)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Wkt();

    [GeneratedRegex("^010[1-7]0000[0-9A-F]{34,}$", RegexOptions.IgnoreCase)]
    private static partial Regex HexWkb();
}

/// <summary>Reads well-known binary.</summary>
internal static class Wkb
{
    public static Geometry Read(byte[] bytes) => new WKBReader().Read(new Bounded(bytes));

    /// <summary>The library's reader recurses into nested collections, and a stack overflow cannot be caught.</summary>
    private sealed class Bounded(byte[] bytes) : MemoryStream(bytes)
    {
        public override int ReadByte()
        {
            System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack();
            return base.ReadByte();
        }
    }
}
