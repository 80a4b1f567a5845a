using System.Diagnostics;

namespace Varignon.Algorithms.Discrete;

// The self-checks of Debug builds. They change nothing that the search can see.
internal sealed partial class FastInterchangeState
{
    /// <summary>A matrix with at most this many entries, rows and columns is recounted after every swap.</summary>
    private const int LargestAlwaysRecounted = 200;

    /// <summary>A larger one is recounted whenever the search has done this multiple of a recount's work.</summary>
    private const int WorkBetweenRecounts = 8;

    private long _workAtLastRecount;
    private double _tolerance;

    /// <summary>Each recount raises it if the fallbacks have grown.</summary>
    private double Tolerance => _tolerance > 0 ? _tolerance : _tolerance = _matrix.RecountTolerance();

    /// <summary>Checks that the total has changed by the predicted amount.</summary>
    [Conditional("DEBUG")]
    public void AssertChanged(double totalBefore, double predictedChange) =>
        Debug.Assert(
            Math.Abs(Total - totalBefore - predictedChange) <= Tolerance,
            "A move did not change the cost by the predicted amount."
        );

    [Conditional("DEBUG")]
    private void AssertMatchesRecountWhenDue()
    {
        long recountWork = (long)_matrix.Size + _matrix.Rows + _matrix.Columns;
        bool isDue = Work - _workAtLastRecount >= WorkBetweenRecounts * recountWork;
        if (isDue || recountWork <= LargestAlwaysRecounted)
        {
            _workAtLastRecount = Work;
            AssertMatchesRecount();
        }
    }

    [Conditional("DEBUG")]
    private void AssertMatchesRecount()
    {
        _tolerance = Math.Max(_tolerance, _matrix.RecountTolerance());
        double total = 0;
        var losses = new double[_matrix.Columns + 1];
        for (int row = 0; row < _matrix.Rows; row++)
        {
            int end = _matrix.Start[row + 1];
            int first = NextOpenEntry(_matrix.Start[row], end);
            int second = NextOpenEntry(first + 1, end);
            (double cost, int column) = EntryOrFallback(row, first, end);
            total += cost;
            losses[column] += EntryOrFallback(row, second, end).Cost - cost;
        }

        int openCount = 0;
        for (int column = 0; column < _matrix.Columns; column++)
        {
            if (!_isOpen[column])
                continue;

            openCount++;
            total += _matrix.FixedCost[column];
            double loss = losses[column] - _matrix.FixedCost[column];
            Debug.Assert(Math.Abs(_loss[column] - loss) <= Tolerance, "A column's loss differs from a recount.");
            Debug.Assert(_loss[CheapestToClose] <= _loss[column], "The tournament's winner has not the least loss.");
        }

        Debug.Assert(OpenCount == openCount, "The number of open columns differs from a recount.");
        Debug.Assert(Math.Abs(Total - total) <= Tolerance, "The total differs from a recount.");
    }
}
