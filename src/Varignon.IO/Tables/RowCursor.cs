using NetTopologySuite.Geometries;

namespace Varignon.IO.Tables;

/// <summary>One pass over the rows of a grid of cells, whatever file it came from.</summary>
internal abstract class RowCursor : IDisposable
{
    /// <summary>Where the current row starts in its file, from 1.</summary>
    public abstract int Line { get; }

    /// <summary>The number of cells in the current row, empty ones included.</summary>
    public abstract int Cells { get; }

    /// <summary>The row's geometry, in a layer that has them. Throws if it is damaged.</summary>
    public virtual Geometry? Shape => null;

    /// <summary>The row as its file has it, without the cells that a join adds.</summary>
    public virtual RowCursor InFile => this;

    /// <summary>A cell without the space around it, or empty past the row's end. Valid until the next row.</summary>
    public abstract ReadOnlySpan<char> this[int column] { get; }

    /// <summary>Moves to the next row. Returns false at the end.</summary>
    public abstract bool Next();

    /// <summary>A cell as the user wrote it, without the space around it.</summary>
    public virtual string Text(int column) => this[column].ToString();

    /// <summary>The characters of <see cref="Text"/>, if possible without making a string.</summary>
    public virtual ReadOnlySpan<char> Exact(int column) => this[column];

    /// <summary>The number in a cell that its file stores as one, and which is therefore not to be parsed.</summary>
    public virtual double? Stored(int column) => null;

    /// <summary>Why a workbook's cell has no value to use; null for a sound one.</summary>
    public virtual Fault? Flaw(int column) => null;

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Width()
    {
        int width = Cells;
        while (width > 0 && IsEmpty(width - 1))
            width--;
        return width;
    }

    public virtual void Dispose() { }

    private bool IsEmpty(int column) => Stored(column) is null && this[column].IsEmpty;
}
