using System.Runtime.CompilerServices;

namespace Varignon.Algorithms.Discrete;

/// <summary>
/// A plan on some links, with each row's two cheapest open columns and each open column's loss kept current, after
/// Resende and Werneck. The best swap for a candidate is then found in one pass over its own links.
/// </summary>
internal sealed class FastInterchangeState
{
    private readonly SparseCostMatrix _links;
    private readonly SparseCostMatrix.Transposed _columns;
    private readonly Served[] _rows;
    private readonly bool[] _isOpen;

    // Indexed by column; the last entry stands for the fallback. A loss is net of the price that closing would save.
    private readonly double[] _loss,
        _regained;
    private readonly SlotSet _touched;

    // A tournament over the columns whose winner, at 1, is the open one with the least loss.
    private readonly int[] _cheapest;

    public FastInterchangeState(SparseCostMatrix matrix, int[] open)
    {
        (_links, _columns, _rows, _isOpen) = (
            matrix,
            matrix.ByColumn,
            new Served[matrix.Rows],
            new bool[matrix.Columns + 1]
        );
        (_loss, _regained, _touched) = (new double[None + 1], new double[None + 1], new SlotSet(None + 1));
        _cheapest = Arrays.Filled(2 * Math.Max(1, None), None);
        foreach (int column in open)
            MarkOpen(column, true);
        for (int row = 0; row < matrix.Rows; row++)
        {
            Rescan(row);
            Total += _rows[row].First;
        }

        Rank();
    }

    /// <summary>Stands for no column.</summary>
    public int None => _links.Columns;

    public int OpenCount { get; private set; }

    /// <summary>The plan's cost, as a running sum.</summary>
    public double Total { get; private set; }

    /// <summary>A count of links visited: a clock that does not depend on the machine.</summary>
    public long Work { get; private set; }

    /// <summary>The open column that is missed least, or <see cref="None"/>.</summary>
    public int Cheapest => _cheapest[1];

    public int[] Open => Arrays.Where(None, IsOpen);

    public bool IsOpen(int column) => _isOpen[column];

    /// <summary>What closing an open column would add to the cost.</summary>
    public double Loss(int column) => _loss[column];

    /// <summary>What opening a closed column would add to the cost, and the best column to close with it and what that would add on top.</summary>
    public (double Opening, int Close, double Closing) Appraise(int column)
    {
        int from = _columns.Start[column],
            size = _columns.Start[column + 1] - from,
            last = None;
        ReadOnlySpan<int> rows = _columns.Row.AsSpan(from, size);
        ReadOnlySpan<double> costs = _columns.Cost.AsSpan(from, size);
        double gain = 0,
            run = 0;
        for (int k = 0; k < rows.Length; k++)
        {
            // Neighbouring rows mostly share their column, so sums are kept in a register for as long as they do.
            ref Served row = ref _rows[rows[k]];
            if (row.FirstColumn != last)
            {
                Regain(last, run);
                (last, run) = (row.FirstColumn, 0);
            }

            gain += double.MaxNative(0, row.First - costs[k]);
            run += double.MaxNative(0, row.Second - double.MaxNative(costs[k], row.First));
        }

        Regain(last, run);
        (int close, double closing) = (Cheapest, Cheapest == None ? double.PositiveInfinity : _loss[Cheapest]);
        foreach (int other in _touched.Items)
        {
            if (other != None && _loss[other] - _regained[other] < closing)
                (close, closing) = (other, _loss[other] - _regained[other]);
            _regained[other] = 0;
        }

        _touched.Clear();
        Work += 10 + size;
        return (_links.FixedCost[column] - gain, close, closing);
    }

    /// <summary>Opens one column and closes another; either may be <see cref="None"/>.</summary>
    public void Swap(int open, int close)
    {
        if (open != None)
        {
            MarkOpen(open, true);
            for (int k = _columns.Start[open]; k < _columns.Start[open + 1]; k++)
            {
                ref Served row = ref _rows[_columns.Row[k]];
                double cost = _columns.Cost[k];
                if (cost >= row.Second)
                    continue;
                Account(ref row, -1);
                if (cost < row.First)
                    (Total, row) = (
                        Total + (cost - row.First),
                        new Served
                        {
                            First = cost,
                            FirstColumn = open,
                            Second = row.First,
                            SecondColumn = row.FirstColumn,
                        }
                    );
                else
                    (row.Second, row.SecondColumn) = (cost, open);
                Account(ref row, 1);
            }
        }

        if (close != None)
        {
            MarkOpen(close, false);
            for (int k = _columns.Start[close]; k < _columns.Start[close + 1]; k++)
            {
                ref Served row = ref _rows[_columns.Row[k]];
                if (row.FirstColumn != close && row.SecondColumn != close)
                    continue;
                double before = row.First;
                Account(ref row, -1);
                Rescan(_columns.Row[k]);
                Total += row.First - before;
            }
        }

        Rank();
    }

    private void MarkOpen(int column, bool open)
    {
        (_isOpen[column], _loss[column]) = (open, -_links.FixedCost[column]);
        (Total, OpenCount) = open
            ? (Total + _links.FixedCost[column], OpenCount + 1)
            : (Total - _links.FixedCost[column], OpenCount - 1);
        _touched.Add(column);
        Work += 50 + 2 * (_columns.Start[column + 1] - _columns.Start[column]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Regain(int column, double amount)
    {
        if (amount <= 0)
            return;
        _regained[column] += amount;
        _touched.Add(column);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Account(ref Served row, double sign)
    {
        _loss[row.FirstColumn] += sign * (row.Second - row.First);
        _touched.Add(row.FirstColumn);
    }

    private void Rescan(int index)
    {
        ref Served row = ref _rows[index];
        int[] columns = _links.Column;
        int k = _links.Start[index],
            end = _links.Start[index + 1];
        while (k < end && !_isOpen[columns[k]])
            k++;
        (row.First, row.FirstColumn) = k < end ? (_links.Cost[k], columns[k++]) : (_links.Fallback[index], None);
        while (k < end && !_isOpen[columns[k]])
            k++;
        (row.Second, row.SecondColumn) = k < end ? (_links.Cost[k], columns[k]) : (_links.Fallback[index], None);
        Work += 5 + (k - _links.Start[index]) / 2;
        Account(ref row, 1);
    }

    /// <summary>Replays the tournament for the columns whose loss has changed.</summary>
    private void Rank()
    {
        _loss[None] = double.PositiveInfinity;
        foreach (int column in _touched.Items)
        {
            if (column == None)
                continue;
            _cheapest[None + column] = _isOpen[column] ? column : None;
            for (int node = (None + column) >> 1; node > 0; node >>= 1)
            {
                int left = _cheapest[2 * node],
                    right = _cheapest[2 * node + 1],
                    winner = _loss[left] <= _loss[right] ? left : right;
                if (winner == _cheapest[node] && !_touched.Contains(winner))
                    break;
                _cheapest[node] = winner;
            }
        }

        _touched.Clear();
    }

    private struct Served
    {
        public double First,
            Second;
        public int FirstColumn,
            SecondColumn;
    }
}
