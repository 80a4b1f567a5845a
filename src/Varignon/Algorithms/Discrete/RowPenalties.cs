namespace Varignon.Algorithms.Discrete;

/// <summary>
/// Row weighting for the rows that must be served. Their true fallback is so high that no move could ever leave one
/// out, which would trap a search. So they pay a penalty instead, which grows while the row is left out, and shrinks
/// whenever none is.
/// </summary>
internal sealed class RowPenalties
{
    /// <summary>A penalty is above its row's dearest entry by at least this share of the unit.</summary>
    private const double MinMargin = 1e-3;

    private static readonly CoreAnnealingParameters Parameters = CoreAnnealingParameters.Default;

    private readonly int[] _rows;
    private readonly double _unit;
    private readonly double[] _trueFallback;

    /// <summary>A place in the list of rows at which one was last found to be left out.</summary>
    private int _suspect;

    public RowPenalties(SparseCostMatrix matrix, Start start)
    {
        _rows = start.Rows;
        _unit = start.Unit;
        _trueFallback = matrix.Fallback;
        Matrix = matrix.WithOwnFallbacks();
        foreach (int row in _rows)
        {
            Matrix.Beyond[row] = Matrix.Cost[Matrix.Start[row + 1] - 1];
            Matrix.Fallback[row] = Limited(row, start.Penalties[row] - Matrix.Beyond[row]);
        }
    }

    /// <summary>The matrix to search on, whose fallbacks are the penalties.</summary>
    public SparseCostMatrix Matrix { get; }

    /// <summary>Whether no row pays a penalty, so that the state's total is its true cost.</summary>
    public bool AreAllServed(FastInterchangeState state)
    {
        for (int tried = 0; tried < _rows.Length; tried++)
        {
            if (!state.IsServed(_rows[_suspect]))
                return false;
            _suspect = _suspect + 1 < _rows.Length ? _suspect + 1 : 0;
        }

        return true;
    }

    /// <summary>Changes the penalties after a pass over the columns.</summary>
    public void Adapt(FastInterchangeState state)
    {
        bool areAllServed = AreAllServed(state);
        foreach (int row in _rows)
        {
            double margin = Matrix.Fallback[row] - Matrix.Beyond[row];
            if (areAllServed)
                state.SetFallback(row, Limited(row, margin * (1 - Parameters.PenaltyDecay)));
            else if (!state.IsServed(row))
                state.SetFallback(row, Limited(row, margin + Parameters.PenaltyGrowth * (margin + _unit)));
        }

        state.FinishFallbacks(rowsVisited: _rows.Length);
    }

    private double Limited(int row, double margin) =>
        Math.Min(_trueFallback[row], Matrix.Beyond[row] + Math.Max(margin, MinMargin * _unit));

    /// <summary>What a search starts from.</summary>
    /// <param name="Rows">The rows that must be served. None of them is empty.</param>
    /// <param name="Penalties">A first penalty for every row of the matrix.</param>
    /// <param name="Unit">A typical margin of a penalty over its row's costs.</param>
    public sealed record Start(int[] Rows, double[] Penalties, double Unit);
}
