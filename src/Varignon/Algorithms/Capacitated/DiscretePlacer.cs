using System.Runtime.CompilerServices;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// A placer that holds the costs of all its points at all its candidates, and each point's few nearest.
/// </summary>
internal sealed class DiscretePlacer : Placer
{
    /// <summary>How many nearest candidates are kept for each point.</summary>
    private const int Favourites = 4;

    /// <summary>A site moves only to save more than this share, so that rounding cannot make it cycle.</summary>
    private const double LeastSaving = 1e-13;

    private readonly int _largeCluster = DemandLevelParameters.Default.LargeCluster;
    private readonly Facility[] _candidates;
    private readonly double[][] _costs;
    private readonly Dictionary<int, int> _candidateOfSite = [];
    private readonly int[] _favourites;
    private readonly int _favouritesEach;

    // The call of Best in which each candidate was last tried.
    private readonly int[] _triedIn;
    private int _call;

    public DiscretePlacer(DiscreteLevel level, int[] points, Facility[] candidates)
    {
        _candidates = candidates;
        _costs = new double[candidates.Length][];
        _triedIn = new int[candidates.Length];
        var distances = new double[candidates.Length][];
        for (int candidate = 0; candidate < candidates.Length; candidate++)
        {
            var column = new double[points.Length];
            var costs = new double[points.Length];
            level.Space.Column(candidates[candidate].Site, points, column);
            for (int i = 0; i < points.Length; i++)
                costs[i] = double.IsInfinity(column[i]) ? level.BigM : level.Weights[points[i]] * column[i];
            distances[candidate] = column;
            _costs[candidate] = costs;
            _candidateOfSite[candidates[candidate].Site] = candidate;
        }

        _favouritesEach = Math.Min(Favourites, candidates.Length);
        _favourites = NearestCandidates(distances, points.Length, _favouritesEach);
    }

    public override double[] Costs(Facility facility) => _costs[_candidateOfSite[facility.Site]];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Facility Best(
        Facility facility,
        ReadOnlySpan<int> members,
        ReadOnlySpan<double> shares,
        double load,
        Facility?[] others,
        bool exactly
    )
    {
        Facility best = facility;
        double allowedExcess = facility.Data.Excess(load);
        double present = Total(Costs(facility), facility.Data.FixedCost, members, shares, double.PositiveInfinity);
        double least = (1 - LeastSaving) * present;
        int roughTries = members.Length > _largeCluster ? 1 : Math.Min(2, _favouritesEach);
        int tries = exactly ? _favouritesEach : roughTries;
        _call++;
        foreach (int member in members)
        {
            for (int rank = 0; rank < tries; rank++)
            {
                int index = _favourites[member * Favourites + rank];
                if (_triedIn[index] == _call)
                    continue;
                _triedIn[index] = _call;
                Facility candidate = _candidates[index];
                double cost = Total(_costs[index], candidate.Data.FixedCost, members, shares, least);
                if (cost < least && candidate.Data.Excess(load) <= allowedExcess && !IsTaken(candidate, others))
                {
                    best = candidate;
                    least = cost;
                }
            }
        }

        return best;
    }

    public override Facility? Near(int point, Facility?[] others, Rng rng)
    {
        DemandLevelParameters parameters = DemandLevelParameters.Default;
        for (int attempt = 0; attempt < parameters.NearTries; attempt++)
        {
            bool takesFavourite = attempt < _favouritesEach && rng.Next(parameters.RandomCandidateOdds) > 0;
            int index = takesFavourite ? _favourites[point * Favourites + attempt] : rng.Next(_candidates.Length);
            if (!IsTaken(_candidates[index], others))
                return _candidates[index];
        }

        return null;
    }

    private static int[] NearestCandidates(double[][] distances, int points, int each)
    {
        var nearest = new int[points * Favourites];
        var keys = new double[distances.Length];
        var order = new int[distances.Length];
        for (int point = 0; point < points; point++)
        {
            for (int candidate = 0; candidate < distances.Length; candidate++)
            {
                keys[candidate] = distances[candidate][point];
                order[candidate] = candidate;
            }

            Selection.Partition(keys, order.AsSpan(), each - 1);
            Selection.SortShort(keys.AsSpan(0, each), order.AsSpan(0, each));
            order.AsSpan(0, each).CopyTo(nearest.AsSpan(point * Favourites));
        }

        return nearest;
    }

    /// <summary>
    /// The fixed cost plus the members' costs. Adding up stops once the sum is <paramref name="enough"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Total(
        double[] costs,
        double fixedCost,
        ReadOnlySpan<int> members,
        ReadOnlySpan<double> shares,
        double enough
    )
    {
        double total = fixedCost;
        for (int k = 0; k < members.Length && total < enough; k++)
            total += shares.IsEmpty ? costs[members[k]] : shares[k] * costs[members[k]];
        return total;
    }

    private static bool IsTaken(Facility candidate, Facility?[] others)
    {
        foreach (Facility? other in others)
        {
            if (other?.Site == candidate.Site)
                return true;
        }

        return false;
    }
}
