using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// Row-weighting local search for a given number of sites that meet all <see cref="CoverRow"/>s. A step closes the site
/// that is missed least, opens the best one for a row that falls short, and makes all such rows heavier. Rows can be
/// added between runs.
/// </summary>
/// <param name="sites">The number of sites.</param>
/// <param name="existing">How many of the first are always open.</param>
/// <param name="rng">The source of all random choices.</param>
internal sealed class MulticoverSearch(int sites, int existing, Rng rng)
{
    /// <summary>A shortfall below this is the rounding error of adding and removing shares.</summary>
    private const double Negligible = 1e-9;

    /// <summary>A site keeps its new state for this many steps, so that no step is undone at once.</summary>
    private const int TabuTenure = 2;

    private readonly List<RowState> _short = [];
    private readonly List<(RowState Row, double Share)>[] _rowsOfSite =
    [
        .. Arrays.Range(sites).Select(_ => new List<(RowState, double)>()),
    ];
    private readonly bool[] _isOpen = [.. Arrays.Range(sites).Select(site => site < existing)];
    private readonly long[] _changedAt = new long[sites];
    private readonly double[] _gains = new double[sites];
    private readonly List<int> _added = [];
    private long _step = TabuTenure;

    /// <summary>The open sites in ascending order, the existing ones included.</summary>
    public int[] Open => [.. Arrays.Range(existing), .. _added.Order()];

    /// <summary>The shares that have been visited so far.</summary>
    public long Work { get; private set; }

    public void Add(CoverRow row)
    {
        var state = new RowState(row);
        foreach ((int site, double share) in row.Sites.Zip(row.Shares))
        {
            _rowsOfSite[site].Add((state, share));
            state.Lack -= _isOpen[site] ? share : 0;
        }

        Track(state);
    }

    /// <summary>Whether all rows come to be met within the work, by at most this many open sites.</summary>
    public bool Run(int count, double work, SearchContext context)
    {
        while (_added.Count > Math.Max(0, count - existing))
            Flip(LeastMissed());

        for (double lastWork = Work + work; _short.Count > 0; _step++)
        {
            if (Work > lastWork || count <= existing || context.Stopped)
                return false;
            if (_added.Count == count - existing)
                Flip(LeastMissed());
            if (BestFor(_short[rng.Next(_short.Count)]) is { } site)
                Flip(site);
            foreach (RowState row in _short)
                row.Weight++;
        }

        return true;
    }

    private bool IsTabu(int site) => _step - _changedAt[site] < TabuTenure;

    /// <summary>Of equals, the site wins that has been open for longest.</summary>
    private int LeastMissed() => _added.MinBy(site => (IsTabu(site), Loss(site), _changedAt[site]));

    private double Loss(int site)
    {
        double loss = 0;
        foreach ((RowState row, double share) in _rowsOfSite[site])
            loss += row.Weight * Math.Clamp(row.Lack + share, 0, share);
        Work += _rowsOfSite[site].Count + 1;
        return loss;
    }

    /// <summary>The closed site of a row that makes up most of all that is lacking; null if there is none.</summary>
    private int? BestFor(RowState wanted)
    {
        foreach (int site in wanted.Row.Sites)
            _gains[site] = 0;
        foreach (RowState state in _short)
        {
            CoverRow row = state.Row;
            for (int k = 0; k < row.Sites.Length; k++)
                _gains[row.Sites[k]] += state.Weight * Math.Min(state.Lack, row.Shares[k]);
            Work += row.Sites.Length + 1;
        }

        int[] closed = Array.FindAll(wanted.Row.Sites, site => !_isOpen[site]);
        return closed.Length == 0 ? null : closed.MinBy(site => (IsTabu(site), -_gains[site], _changedAt[site]));
    }

    private void Flip(int site)
    {
        _isOpen[site] = !_isOpen[site];
        _changedAt[site] = _step;
        if (_isOpen[site])
            _added.Add(site);
        else
            _added.Remove(site);

        foreach ((RowState row, double share) in _rowsOfSite[site])
        {
            row.Lack += _isOpen[site] ? -share : share;
            Track(row);
        }
    }

    private void Track(RowState row)
    {
        if (row.IsShort == row.Lack > Negligible)
            return;
        row.IsShort = !row.IsShort;
        if (row.IsShort)
            _short.Add(row);
        else
            _short.Remove(row);
    }

    private sealed class RowState(CoverRow row)
    {
        public CoverRow Row => row;

        /// <summary>What the open sites leave of what is needed. It is negative if they have more.</summary>
        public double Lack { get; set; } = row.Needed;

        public bool IsShort { get; set; }

        public double Weight { get; set; } = 1;
    }
}
