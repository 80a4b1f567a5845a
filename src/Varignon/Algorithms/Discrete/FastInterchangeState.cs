using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Varignon.Algorithms.Discrete;

/// <summary>
/// A solution on a sparse cost matrix, for the fast interchange of Whitaker as refined by Resende and Werneck. Each
/// row's two cheapest open columns and each open column's loss are kept current, so the best swap for a closed column
/// is found in one pass over that column's own entries.
/// </summary>
internal sealed partial class FastInterchangeState
{
    /// <summary>The work of one appraisal apart from its entries, in entries visited.</summary>
    public const int WorkPerAppraisal = 10;

    /// <summary>The work of opening or closing a column apart from its entries, in entries visited.</summary>
    private const int WorkPerToggle = 50;

    /// <summary>The work of rescanning a row apart from its entries, in entries visited.</summary>
    private const int WorkPerRescan = 5;

    private readonly SparseCostMatrix _matrix;
    private readonly SparseCostMatrix.Transposed _columns;
    private readonly CheapestTwo[] _rows;

    // The next three arrays are indexed by column. Their last entry, at None, stands for the rows' fallback.
    private readonly bool[] _isOpen;

    /// <summary>What closing each open column would add to the cost, net of the fixed cost saved.</summary>
    private readonly double[] _loss;

    /// <summary>The part of each loss that the column being appraised would make up for; otherwise 0.</summary>
    private readonly double[] _regained;

    /// <summary>The columns whose loss or regained part the running operation has changed.</summary>
    private readonly SlotSet _touched;

    /// <summary>
    /// A tournament tree whose winner, at index 1, is the open column with the least loss. The leaf of a column is at
    /// the column's number plus the number of columns.
    /// </summary>
    private readonly int[] _tournament;

    /// <summary>Starts with these columns open, which must be distinct.</summary>
    public FastInterchangeState(SparseCostMatrix matrix, int[] open)
    {
        matrix.AssertRowsAscend();
        _matrix = matrix;
        _columns = matrix.ByColumn;
        _rows = new CheapestTwo[matrix.Rows];
        _isOpen = new bool[matrix.Columns + 1];
        _loss = new double[matrix.Columns + 1];
        _regained = new double[matrix.Columns + 1];
        _touched = new SlotSet(matrix.Columns + 1);
        _tournament = Arrays.Filled(2 * Math.Max(1, matrix.Columns), None);

        foreach (int column in open)
            MarkOpen(column);
        for (int row = 0; row < matrix.Rows; row++)
        {
            Rescan(row);
            Total += _rows[row].FirstCost;
        }

        ReplayTournament();
    }

    /// <summary>Stands for no column.</summary>
    public int None => _matrix.Columns;

    public int OpenCount { get; private set; }

    /// <summary>The solution's cost, as a running sum.</summary>
    public double Total { get; private set; }

    /// <summary>A count of entries visited, which serves as a clock that does not depend on the machine.</summary>
    public long Work { get; private set; }

    /// <summary>The open column with the least loss, or <see cref="None"/>.</summary>
    public int CheapestToClose => _tournament[1];

    /// <summary>The open columns, ascending, in a new array.</summary>
    public int[] Open => Arrays.Where(_matrix.Columns, IsOpen);

    public bool IsOpen(int column) => _isOpen[column];

    /// <summary>What closing an open column would add to the cost.</summary>
    public double Loss(int column) => _loss[column];

    /// <summary>Predicts the effect of opening a closed column, alone or in place of the best one to close.</summary>
    public Appraisal Appraise(int column)
    {
        Debug.Assert(!_isOpen[column], "Only a closed column can be appraised.");
        int from = _columns.Start[column];
        int size = _columns.Start[column + 1] - from;
        ReadOnlySpan<int> rows = _columns.Row.AsSpan(from, size);
        ReadOnlySpan<double> costs = _columns.Cost.AsSpan(from, size);

        // Neighbouring rows mostly share their cheapest column, so what it regains is summed in a register until the
        // column changes.
        double gain = 0;
        int serving = None;
        double regained = 0;
        for (int k = 0; k < rows.Length; k++)
        {
            ref CheapestTwo row = ref _rows[rows[k]];
            if (row.FirstColumn != serving)
            {
                Regain(serving, regained);
                serving = row.FirstColumn;
                regained = 0;
            }

            gain += double.MaxNative(0, row.FirstCost - costs[k]);
            regained += double.MaxNative(0, row.SecondCost - double.MaxNative(costs[k], row.FirstCost));
        }

        Regain(serving, regained);
        (int close, double closing) = TakeLeastNetLoss();
        Work += WorkPerAppraisal + size;
        return new Appraisal(_matrix.FixedCost[column] - gain, close, closing);
    }

    /// <summary>Opens one column and closes another; either may be <see cref="None"/>.</summary>
    public void Swap(int open, int close)
    {
        if (open != None)
            OpenColumn(open);
        if (close != None)
            CloseColumn(close);
        ReplayTournament();
        AssertMatchesRecountWhenDue();
    }

    /// <summary>Finds the open column whose loss less its regained part is least, and clears those parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Column, double NetLoss) TakeLeastNetLoss()
    {
        int best = CheapestToClose;
        double least = best == None ? double.PositiveInfinity : _loss[best];
        foreach (int column in _touched.Items)
        {
            double netLoss = _loss[column] - _regained[column];
            if (column != None && netLoss < least)
            {
                best = column;
                least = netLoss;
            }

            _regained[column] = 0;
        }

        _touched.Clear();
        return (best, least);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void OpenColumn(int column)
    {
        MarkOpen(column);
        for (int k = _columns.Start[column]; k < _columns.Start[column + 1]; k++)
        {
            ref CheapestTwo row = ref _rows[_columns.Row[k]];
            double cost = _columns.Cost[k];
            if (cost >= row.SecondCost)
                continue;

            RemoveFromLoss(in row);
            if (cost < row.FirstCost)
            {
                Total += cost - row.FirstCost;
                row.SecondCost = row.FirstCost;
                row.SecondColumn = row.FirstColumn;
                row.FirstCost = cost;
                row.FirstColumn = column;
            }
            else
            {
                row.SecondCost = cost;
                row.SecondColumn = column;
            }

            AddToLoss(in row);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CloseColumn(int column)
    {
        MarkClosed(column);
        for (int k = _columns.Start[column]; k < _columns.Start[column + 1]; k++)
        {
            ref CheapestTwo row = ref _rows[_columns.Row[k]];
            if (row.FirstColumn != column && row.SecondColumn != column)
                continue;

            double before = row.FirstCost;
            RemoveFromLoss(in row);
            Rescan(_columns.Row[k]);
            Total += row.FirstCost - before;
        }
    }

    private void MarkOpen(int column)
    {
        Debug.Assert(!_isOpen[column], "The column is open already.");
        Total += _matrix.FixedCost[column];
        OpenCount++;
        Toggle(column);
    }

    private void MarkClosed(int column)
    {
        Debug.Assert(_isOpen[column], "The column is closed already.");
        Total -= _matrix.FixedCost[column];
        OpenCount--;
        Toggle(column);
    }

    /// <summary>Flips a column and resets its loss. The work includes the caller's pass over its rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Toggle(int column)
    {
        _isOpen[column] = !_isOpen[column];
        _loss[column] = -_matrix.FixedCost[column];
        _touched.Add(column);
        Work += WorkPerToggle + 2 * (_columns.Start[column + 1] - _columns.Start[column]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Regain(int column, double amount)
    {
        if (amount <= 0)
            return;
        _regained[column] += amount;
        _touched.Add(column);
    }

    /// <summary>Adds to the loss of a row's cheapest column what the row would pay more without it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddToLoss(in CheapestTwo row)
    {
        _loss[row.FirstColumn] += row.SecondCost - row.FirstCost;
        _touched.Add(row.FirstColumn);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RemoveFromLoss(in CheapestTwo row)
    {
        _loss[row.FirstColumn] -= row.SecondCost - row.FirstCost;
        _touched.Add(row.FirstColumn);
    }

    /// <summary>Finds a row's two cheapest open columns anew, and adds the row to the loss of the first.</summary>
    private void Rescan(int index)
    {
        ref CheapestTwo row = ref _rows[index];
        int start = _matrix.Start[index];
        int end = _matrix.Start[index + 1];

        int first = NextOpenEntry(start, end);
        (row.FirstCost, row.FirstColumn) = EntryOrFallback(index, first, end);
        int second = first < end ? NextOpenEntry(first + 1, end) : end;
        (row.SecondCost, row.SecondColumn) = EntryOrFallback(index, second, end);

        Work += WorkPerRescan + (second - start) / 2;
        AddToLoss(in row);
    }

    /// <summary>The first entry of a range whose column is open, or the range's end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NextOpenEntry(int from, int end)
    {
        int[] columns = _matrix.Column;
        int k = from;
        while (k < end && !_isOpen[columns[k]])
            k++;
        return k;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Cost, int Column) EntryOrFallback(int row, int entry, int end) =>
        entry < end ? (_matrix.Cost[entry], _matrix.Column[entry]) : (_matrix.Fallback[row], None);

    /// <summary>Replays the matches of the columns whose loss has changed.</summary>
    private void ReplayTournament()
    {
        _loss[None] = double.PositiveInfinity;
        foreach (int column in _touched.Items)
        {
            if (column == None)
                continue;

            int leaf = _matrix.Columns + column;
            _tournament[leaf] = _isOpen[column] ? column : None;
            for (int node = leaf >> 1; node > 0; node >>= 1)
            {
                int left = _tournament[2 * node];
                int right = _tournament[2 * node + 1];
                int winner = _loss[left] <= _loss[right] ? left : right;

                // The same winner with the same loss changes nothing further up.
                if (winner == _tournament[node] && !_touched.Contains(winner))
                    break;
                _tournament[node] = winner;
            }
        }

        _touched.Clear();
    }

    /// <summary>The predicted effect of opening a column.</summary>
    /// <param name="Opening">What opening it adds to the cost.</param>
    /// <param name="Close">The best column to close with it, or <see cref="None"/> if none is open.</param>
    /// <param name="Closing">What closing that column then adds on top; infinite if there is none.</param>
    public readonly record struct Appraisal(double Opening, int Close, double Closing);

    /// <summary>A row's two cheapest open columns. A missing one is <see cref="None"/>, at the fallback.</summary>
    private struct CheapestTwo
    {
        public double FirstCost;
        public double SecondCost;
        public int FirstColumn;
        public int SecondColumn;
    }
}
