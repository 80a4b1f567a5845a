using System.Runtime.CompilerServices;
using Varignon.Runtime;

namespace Varignon.Algorithms.Discrete;

/// <summary>
/// Local search and simulated annealing by vertex substitution (Teitz and Bart). A move swaps a closed column for an
/// open one or, where the opening rule allows, opens or closes a single column.
/// </summary>
internal sealed class InterchangeSearch
{
    /// <summary>A descent ignores savings below this share of the cost, so that rounding cannot cycle.</summary>
    private const double MinRelativeSaving = 1e-13;

    /// <summary>A descent reads the clock once for this number of columns.</summary>
    private const int ColumnsPerStopTest = 1024;

    private static readonly InterchangeParameters Parameters = InterchangeParameters.Default;

    private readonly SparseCostMatrix _matrix;
    private readonly FastInterchangeState _state;

    // The opening rule's answers are kept, so that the inner loops make no virtual calls.
    private readonly bool _mayOpenAlone;
    private readonly bool _mayCloseAlone;

    /// <summary>Starts from these columns, closing or opening greedily until the opening rule is met.</summary>
    private InterchangeSearch(SparseCostMatrix matrix, int[] open)
    {
        _matrix = matrix;
        _state = new FastInterchangeState(matrix, open);
        _mayOpenAlone = matrix.Opening.AllowsMove(opened: 1, closed: 0);
        _mayCloseAlone = matrix.Opening.AllowsMove(opened: 0, closed: 1);
        CloseGreedily(matrix.Opening.MaxSites);
        OpenGreedily(matrix.Opening.MinSites);
    }

    /// <summary>Makes a solution meet the opening rule, and improves it to a local optimum.</summary>
    public static int[] Descend(SparseCostMatrix matrix, int[] open, SearchContext context)
    {
        var search = new InterchangeSearch(matrix, open);
        search.DescendToLocalOptimum(context);
        return search._state.Open;
    }

    /// <summary>Anneals and then descends. The result may be worse than the start.</summary>
    public static int[] Anneal(
        SparseCostMatrix matrix,
        int[] open,
        AnnealingSchedule schedule,
        Rng rng,
        SearchContext context
    )
    {
        var search = new InterchangeSearch(matrix, open);
        (int[]? remembered, double rememberedTotal) = search.Cool(schedule, rng, context);
        search.DescendToLocalOptimum(context);
        if (remembered is not null && rememberedTotal < search._state.Total)
            return Descend(matrix, remembered, context);
        return search._state.Open;
    }

    /// <summary>
    /// Anneals while some rows pay penalties in place of their fallbacks. The schedule's temperatures are costs.
    /// Returns the best solution seen that serves all those rows, or the start if there was none.
    /// </summary>
    public static int[] AnnealWithPenalties(
        SparseCostMatrix matrix,
        int[] open,
        RowPenalties.Start start,
        AnnealingSchedule schedule,
        Rng rng,
        SearchContext context
    )
    {
        var penalties = new RowPenalties(matrix, start);
        var search = new InterchangeSearch(penalties.Matrix, open);
        return search.CoolWithPenalties(penalties, schedule, rng, context) ?? open;
    }

    private int[]? CoolWithPenalties(RowPenalties penalties, AnnealingSchedule schedule, Rng rng, SearchContext context)
    {
        FastInterchangeState state = _state;
        int[] order = Arrays.Range(_matrix.Columns);
        rng.Shuffle(order.AsSpan());
        int[]? best = null;
        double bestTotal = double.PositiveInfinity;
        for (long passes = 0; state.Work + passes * order.Length < schedule.Work && !context.Stopped; passes++)
        {
            double temperature = schedule.At((state.Work + passes * order.Length) / schedule.Work);
            double maxUphill = Parameters.MaxUphillTemperatures * temperature;
            foreach (int column in order)
            {
                Move move = BestMove(column);
                if (move.Change > 0 && (move.Change > maxUphill || move.Change > temperature * rng.NextExponential()))
                    continue;

                Apply(move);
                if (state.Total < bestTotal && penalties.AreAllServed(state))
                    (best, bestTotal) = (state.Open, state.Total);
            }

            penalties.Adapt(state);
        }

        return best;
    }

    /// <summary>
    /// Tries the columns in turn while the temperature falls. Returns the best solution that an uphill move has left,
    /// or null if none was better than the start or the solutions are too large to copy.
    /// </summary>
    private (int[]? Solution, double Total) Cool(AnnealingSchedule schedule, Rng rng, SearchContext context)
    {
        FastInterchangeState state = _state;
        int columns = _matrix.Columns;
        int movesPerTemperature = Parameters.MovesPerTemperature;
        int maxSitesRemembered = Parameters.MaxSitesRemembered;
        double siteCost = MeanSiteCost();
        long startWork = state.Work;

        int[]? best = null;
        double bestTotal = state.Total;
        int column = rng.Next(Math.Max(1, columns));
        while (state.Work - startWork < schedule.Work && state.OpenCount < columns && !context.Stopped)
        {
            double temperature = schedule.At((state.Work - startWork) / schedule.Work) * siteCost;
            double maxUphill = Parameters.MaxUphillTemperatures * temperature;
            for (int step = 0; step < movesPerTemperature; step++)
            {
                Move move = BestMove(column);
                column = column + 1 < columns ? column + 1 : 0;
                if (move.Change > 0)
                {
                    // This is the Metropolis rule: a move is accepted with probability exp(-change / temperature).
                    if (move.Change > maxUphill || move.Change > temperature * rng.NextExponential())
                        continue;

                    if (state.Total < bestTotal && state.OpenCount <= maxSitesRemembered)
                    {
                        bestTotal = state.Total;
                        best = state.Open;
                    }
                }

                Apply(move);
            }
        }

        return (best, bestTotal);
    }

    /// <summary>The unit of temperature.</summary>
    private double MeanSiteCost()
    {
        double ignored = Parameters.IgnoredFixedCostShare * _matrix.FixedCostOf(_state.Open);
        return (_state.Total - ignored) / Math.Max(1, _state.OpenCount);
    }

    /// <summary>Tries the columns in turn, making each improving move, until a full cycle finds none.</summary>
    private void DescendToLocalOptimum(SearchContext context)
    {
        int columns = _matrix.Columns;
        int triedInVain = 0;
        for (int pass = 0; pass < Parameters.MaxDescentPasses; pass++)
        {
            for (int column = 0; column < columns; column++)
            {
                if (column % ColumnsPerStopTest == 0 && context.Stopped)
                    return;

                Move move = BestMove(column);
                if (move.Change < -MinRelativeSaving * Math.Abs(_state.Total))
                {
                    Apply(move);
                    triedInVain = 0;
                }
                else
                {
                    triedInVain++;
                    if (triedInVain == columns)
                        return;
                }
            }
        }
    }

    /// <summary>The best move that opens or closes this column. Its change is infinite if none is allowed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Move BestMove(int column)
    {
        if (_state.IsOpen(column))
        {
            double loss = _mayCloseAlone ? _state.Loss(column) : double.PositiveInfinity;
            return new Move(_state.None, column, loss);
        }

        (double opening, int close, double closing) = _state.Appraise(column);
        if (_mayOpenAlone && closing >= 0)
            return new Move(column, _state.None, opening);
        return new Move(column, close, opening + closing);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Apply(Move move)
    {
        double totalBefore = _state.Total;
        _state.Swap(move.Open, move.Close);
        _state.AssertChanged(totalBefore, move.Change);
    }

    private void CloseGreedily(int maxSites)
    {
        while (_state.OpenCount > maxSites)
        {
            int column = _state.CheapestToClose;
            Apply(new Move(_state.None, column, _state.Loss(column)));
        }
    }

    /// <summary>
    /// The lazy greedy method. What a column saves only shrinks as others open, so an old appraisal bounds a new one,
    /// and only the column at the head of the queue needs to be appraised again.
    /// </summary>
    private void OpenGreedily(int minSites)
    {
        if (_state.OpenCount >= minSites)
            return;

        int[] closed = Arrays.Where(_matrix.Columns, column => !_state.IsOpen(column));
        var queue = new PriorityQueue<int, double>(closed.Select(column => (column, _state.Appraise(column).Opening)));
        while (_state.OpenCount < minSites && queue.TryDequeue(out int column, out _))
        {
            double change = _state.Appraise(column).Opening;
            if (queue.TryPeek(out _, out double nextChange) && change > nextChange)
                queue.Enqueue(column, change);
            else
                Apply(new Move(column, _state.None, change));
        }
    }

    /// <summary>
    /// A column to open, a column to close, and the predicted change in cost. Either column may be
    /// <see cref="FastInterchangeState.None"/>.
    /// </summary>
    private readonly record struct Move(int Open, int Close, double Change);
}
