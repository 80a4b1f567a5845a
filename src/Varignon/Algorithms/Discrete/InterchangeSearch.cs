using Varignon.Runtime;

namespace Varignon.Algorithms.Discrete;

/// <summary>Local search by swaps, and by openings and closings where the count is free.</summary>
internal static class InterchangeSearch
{
    /// <summary>Up to this many sites, the best plan on the way is worth a copy each time that it changes.</summary>
    private const int LargestRemembered = 500;

    /// <summary>Brings the plan to the right count, and improves it until no single move does.</summary>
    public static int[] Descend(SparseCostMatrix matrix, int[] open, SearchContext context)
    {
        FastInterchangeState state = Fit(matrix, open);
        Descend(matrix, state, context);
        return state.Open;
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
        FastInterchangeState state = Fit(matrix, open);
        double siteCost =
            (state.Total - 0.8 * Sum.Of(Arrays.Pick(matrix.FixedCost, state.Open))) / Math.Max(1, state.OpenCount);
        (double bestTotal, int[]? best, long start) = (state.Total, null, state.Work);
        for (
            int column = rng.Next(Math.Max(1, matrix.Columns));
            state.Work - start < schedule.Work && state.OpenCount < matrix.Columns && !context.Stopped;

        )
        {
            double temperature = schedule.At((state.Work - start) / schedule.Work) * siteCost;
            for (int step = 0; step < 64; step++, column = column + 1 < matrix.Columns ? column + 1 : 0)
            {
                (int opened, int closed, double change) = BestMove(matrix, state, column);
                if (change > 0 && (change > 12 * temperature || change > temperature * rng.NextExponential()))
                    continue;
                if (change > 0 && state.Total < bestTotal && state.OpenCount <= LargestRemembered)
                    (bestTotal, best) = (state.Total, state.Open);
                state.Swap(opened, closed);
            }
        }

        Descend(matrix, state, context);
        return best is not null && bestTotal < state.Total ? Descend(matrix, best, context) : state.Open;
    }

    private static void Descend(SparseCostMatrix matrix, FastInterchangeState state, SearchContext context)
    {
        // The pass limit and the threshold guard against cycles of rounding errors.
        for (int column = 0, idle = 0, passes = 0; idle < matrix.Columns && passes < 100; idle++)
        {
            if (column % 1024 == 0 && context.Stopped)
                return;
            (int opened, int closed, double change) = BestMove(matrix, state, column);
            if (change < -1e-13 * Math.Abs(state.Total))
            {
                state.Swap(opened, closed);
                idle = -1;
            }

            if (++column == matrix.Columns)
                (column, passes) = (0, passes + 1);
        }
    }

    private static (int Open, int Close, double Change) BestMove(
        SparseCostMatrix matrix,
        FastInterchangeState state,
        int column
    )
    {
        if (state.IsOpen(column))
            return (state.None, column, matrix.Count is null ? state.Loss(column) : double.PositiveInfinity);
        (double opening, int close, double closing) = state.Appraise(column);
        return matrix.Count is null && closing >= 0
            ? (column, state.None, opening)
            : (column, close, opening + closing);
    }

    /// <summary>Closes or opens greedily until the count is right.</summary>
    private static FastInterchangeState Fit(SparseCostMatrix matrix, int[] open)
    {
        var state = new FastInterchangeState(matrix, open);
        while (state.OpenCount > matrix.Count)
            state.Swap(state.None, state.Cheapest);
        if (!(state.OpenCount < matrix.Count))
            return state;

        // What a column saves only shrinks as others open, so a stale appraisal is a bound on a fresh one.
        var queue = new PriorityQueue<int, double>(
            Arrays
                .Where(matrix.Columns, column => !state.IsOpen(column))
                .Select(column => (column, state.Appraise(column).Opening))
        );
        while (state.OpenCount < matrix.Count && queue.TryDequeue(out int column, out _))
        {
            double change = state.Appraise(column).Opening;
            if (queue.TryPeek(out _, out double next) && change > next)
                queue.Enqueue(column, change);
            else
                state.Swap(column, state.None);
        }

        return state;
    }
}
