namespace Varignon.IO.Tables;

/// <summary>One pass over the rows of a grid of cells, whatever file it came from.</summary>
internal abstract class RowCursor : IDisposable
{
    /// <summary>Where the present row starts in its file, from 1.</summary>
    public abstract int Line { get; }

    public abstract int Cells { get; }

    /// <summary>A cell without the space around it; empty past the row's end. Valid until the next row.</summary>
    public abstract ReadOnlySpan<char> this[int column] { get; }

    public abstract bool Next();

    public virtual string Text(int column) => this[column].ToString();

    /// <summary>The characters of <see cref="Text"/>, if possible without making a string.</summary>
    public virtual ReadOnlySpan<char> Exact(int column) => this[column];

    /// <summary>The row's geometry, in a layer that has them. Throws if it is damaged.</summary>
    public virtual NetTopologySuite.Geometries.Geometry? Shape => null;

    /// <summary>The number in a cell that its file stores as one, and so is not to be parsed.</summary>
    public virtual double? Stored(int column) => null;

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Width()
    {
        int width = Cells;
        while (width > 0 && Stored(width - 1) is null && this[width - 1].IsEmpty)
            width--;
        return width;
    }

    public virtual void Dispose() { }
}
