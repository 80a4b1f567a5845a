using Varignon.Reports;

namespace Varignon.Cli;

/// <summary>Columns of text, lined up: the first to the left and the others to the right.</summary>
internal sealed class TextTable
{
    private const string Gutter = "  ";

    /// <summary>Each column's heading and cells, already padded.</summary>
    private readonly List<string[]> _columns = [];

    public void Add(string heading, IEnumerable<string> cells)
    {
        string[] column = [heading, .. cells];
        int width = column.Max(cell => cell.Length);
        bool isFirst = _columns.Count == 0;
        _columns.Add(Array.ConvertAll(column, cell => isFirst ? cell.PadRight(width) : cell.PadLeft(width)));
    }

    /// <summary>Adds numbers, the largest of which is shown with about so many digits.</summary>
    public void Add(string heading, IEnumerable<double> values, int digits)
    {
        double[] all = [.. values];
        Add(heading, all.Select(Figures.Column(all, digits)));
    }

    public IEnumerable<string> Lines()
    {
        for (int row = 0; row < _columns[0].Length; row++)
            yield return string.Join(Gutter, _columns.Select(column => column[row])).TrimEnd();
    }
}
