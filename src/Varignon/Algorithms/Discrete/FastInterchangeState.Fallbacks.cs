namespace Varignon.Algorithms.Discrete;

// Changes of the rows' fallbacks in the course of a search, for row weighting.
internal sealed partial class FastInterchangeState
{
    /// <summary>Whether any of a row's columns is open.</summary>
    public bool IsServed(int row) => _rows[row].FirstColumn != None;

    /// <summary>
    /// Changes a row's fallback in the matrix, which must be this search's own. No move may be appraised until
    /// <see cref="FinishFallbacks"/> has been called.
    /// </summary>
    public void SetFallback(int index, double fallback)
    {
        _matrix.Fallback[index] = fallback;
        ref CheapestTwo row = ref _rows[index];
        if (row.SecondColumn != None)
            return;

        RemoveFromLoss(in row);
        row.SecondCost = fallback;
        if (row.FirstColumn == None)
        {
            Total += fallback - row.FirstCost;
            row.FirstCost = fallback;
        }

        AddToLoss(in row);
    }

    /// <summary>Ends a run of changes, and counts their work.</summary>
    public void FinishFallbacks(int rowsVisited)
    {
        Work += rowsVisited;
        ReplayTournament();
        AssertMatchesRecountWhenDue();
    }
}
