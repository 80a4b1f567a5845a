using System.Runtime.CompilerServices;
using Varignon.Modeling;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// The selection of sites with the greatest sum of scores. It has the model's count of sites. If that is free, it has
/// room for the total load, which is a knapsack problem: which sites to leave closed. For one thread.
/// </summary>
internal sealed class SiteSelection
{
    private readonly CoreKnapsack _knapsack = new();
    private readonly int? _count;
    private readonly double _load;

    /// <summary>The most load that each site can have.</summary>
    private readonly double[] _rooms;

    private readonly int[] _undecided;
    private readonly double[] _keys;

    // A site is on the margin if its score plus the price of its room equals the threshold.
    private double _threshold;
    private double _price;

    public SiteSelection(LocationModel model, FacilityData[] sites)
    {
        double total = model.Demand.TotalLoad;
        _count = model.TotalCount;
        _load = KnapsackScores.LoadToHold(model);
        _rooms = Array.ConvertAll(sites, site => Math.Min(site.Capacity, total));
        _undecided = new int[sites.Length];
        _keys = new double[sites.Length];
        Shares = new double[sites.Length];
    }

    /// <summary>How much of each site the last selection has. One may be split, if the states ran out.</summary>
    public double[] Shares { get; }

    /// <summary>The states that the last selection's knapsack looked at.</summary>
    public int States => _knapsack.States;

    /// <summary>The last selection loses at least this much if it must take in a site that it has left out.</summary>
    public double LossFromOpening(int site, double score) =>
        _threshold - score - _price * _rooms[site] - _knapsack.SplitAdvantage;

    /// <summary>Returns a sum that no allowed selection exceeds, or minus infinity if none is allowed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Choose(double[] scores, SiteFixing[] fixings, int mostStates)
    {
        int undecided = 0;
        int opened = 0;
        double missingRoom = _load;
        for (int site = 0; site < scores.Length; site++)
        {
            bool isFree = fixings[site] == SiteFixing.Free && double.IsFinite(scores[site]);
            bool opens = fixings[site] == SiteFixing.Open || (isFree && _count is null && scores[site] > 0);
            Shares[site] = opens ? 1 : 0;
            if (opens)
            {
                opened++;
                missingRoom -= _rooms[site];
            }
            else if (isFree)
            {
                _undecided[undecided++] = site;
            }
        }

        Span<int> others = _undecided.AsSpan(0, undecided);
        bool isAllowed = _count is { } count
            ? OpenBest(scores, others, count - opened)
            : OpenRoom(scores, others, missingRoom, mostStates);
        if (!isAllowed)
            return double.NegativeInfinity;

        double sum = 0;
        for (int site = 0; site < scores.Length; site++)
        {
            if (Shares[site] > 0)
                sum += Shares[site] * scores[site];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool OpenBest(double[] scores, Span<int> sites, int wanted)
    {
        _threshold = double.PositiveInfinity;
        if (wanted <= 0 || wanted > sites.Length)
            return wanted == 0;

        for (int k = 0; k < sites.Length; k++)
            _keys[k] = -scores[sites[k]];
        Selection.Partition(_keys.AsSpan(0, sites.Length), sites, wanted - 1);
        foreach (int site in sites[..wanted])
        {
            Shares[site] = 1;
            _threshold = double.MinNative(_threshold, scores[site]);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool OpenRoom(double[] scores, Span<int> sites, double missingRoom, int mostStates)
    {
        _knapsack.Clear();
        double spareRoom = -Math.Max(0, missingRoom);
        foreach (int site in sites)
        {
            if (missingRoom > 0 && _rooms[site] > 0)
            {
                sites[_knapsack.Count] = site;
                _knapsack.Add(-scores[site], _rooms[site]);
                spareRoom += _rooms[site];
            }
        }

        if (spareRoom < 0)
            return false;

        _knapsack.Solve(spareRoom, mostStates);
        _price = _knapsack.Price;
        for (int item = 0; item < _knapsack.Count; item++)
            Shares[sites[item]] = 1 - _knapsack.ShareOf(item);
        return true;
    }
}
