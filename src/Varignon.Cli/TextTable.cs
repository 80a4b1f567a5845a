using Varignon.Reports;

namespace Varignon.Cli;

/// <summary>Columns of text, lined up: the first to the left and the others to the right.</summary>
internal sealed class TextTable
{
    private readonly List<string[]> _columns = [];

    public void Add(string heading, IEnumerable<string> cells) => _columns.Add([heading, .. cells]);

    public void Add(string heading, IEnumerable<double> values, int digits)
    {
        double[] all = [.. values];
        Add(heading, all.Select(Figures.Column(all, digits)));
    }

    public IEnumerable<string> Lines()
    {
        int[] widths = [.. _columns.Select(column => column.Max(cell => cell.Length))];
        return Enumerable
            .Range(0, _columns[0].Length)
            .Select(row =>
                string.Join(
                        "  ",
                        _columns.Select(
                            (column, c) => c == 0 ? column[row].PadRight(widths[c]) : column[row].PadLeft(widths[c])
                        )
                    )
                    .TrimEnd()
            );
    }
}
