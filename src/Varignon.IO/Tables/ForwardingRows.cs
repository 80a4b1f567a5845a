using NetTopologySuite.Geometries;

namespace Varignon.IO.Tables;

/// <summary>The rows of another cursor, for a subclass to skip some or add cells to them.</summary>
internal abstract class ForwardingRows(RowCursor inner) : RowCursor
{
    public override int Line => inner.Line;

    public override int Cells => inner.Cells;

    public override Geometry? Shape => inner.Shape;

    public override RowCursor InFile => inner.InFile;

    public override ReadOnlySpan<char> this[int column] => inner[column];

    public override bool Next() => inner.Next();

    public override string Text(int column) => inner.Text(column);

    public override ReadOnlySpan<char> Exact(int column) => inner.Exact(column);

    public override double? Stored(int column) => inner.Stored(column);

    public override Fault? Flaw(int column) => inner.Flaw(column);

    public override void Dispose()
    {
        inner.Dispose();
        base.Dispose();
    }
}
