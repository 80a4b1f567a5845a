using System.Runtime.CompilerServices;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// Anneals the sites of one piece with points free to be split: move, open or close a site, then alternate between the
/// transport problem and re-centring until the cost settles.
/// </summary>
internal sealed class SplitDemandSearch
{
    /// <summary>A point is offered only its best few sites, unless that breaks a limit.</summary>
    private const int FewSites = 4;

    private readonly Subproblem _piece;
    private readonly DemandLevel _ground;
    private readonly Placer _placer;
    private readonly Rng _rng;
    private readonly bool _countIsFree,
        _hasLimits;
    private readonly TransportationSolver _transport = new();
    private readonly List<int>[] _members;
    private readonly List<double>[] _shares;
    private readonly double[] _paid,
        _perLoad;
    private State _now;

    public SplitDemandSearch(Subproblem piece, Layout layout, Placer placer, bool countIsFree, Rng rng)
    {
        (_piece, _ground, _placer, _countIsFree, _rng, _hasLimits) = (
            piece,
            piece.Level,
            placer,
            countIsFree,
            rng,
            piece.Level.Instance.Problem.HasLoadLimits
        );
        int slots = piece.Sites.Length + (countIsFree ? piece.Sites.Length / 2 + 4 : 0);
        (_members, _shares) = (
            [.. Enumerable.Range(0, slots).Select(_ => new List<int>())],
            [.. Enumerable.Range(0, slots).Select(_ => new List<double>())]
        );
        (_paid, _perLoad) = (
            new double[piece.Points.Length],
            [.. piece.Points.Select(point => _ground.Loads[point] > 0 ? 1 / _ground.Loads[point] : 1)]
        );
        _now = new State(new Facility?[slots], new double[slots][], new double[slots], new double[slots]);
        foreach ((int slot, int site) in piece.Sites.Index())
        {
            Put(slot, layout.Facilities[site]);
            _now.Prices[slot] = layout.IsFeasible ? layout.Flow.Duals[site] : 0;
        }

        for (int i = 0; i < piece.Points.Length; i++)
            _now.Loads[piece.Served[i]] += piece.Loads[i];
    }

    /// <summary>A count of pairs looked at: a clock that does not depend on the machine.</summary>
    public long Work { get; private set; }

    /// <summary>Anneals, then settles the best sites, exactly if asked. Returns them with their prices and loads, and the piece's score.</summary>
    public ((Facility Spot, double Price, double Load)[] Sites, double Score) Run(
        AnnealingSchedule schedule,
        bool exactly,
        SearchContext context
    )
    {
        Settle(
            double.PositiveInfinity,
            schedule.Work > 0 ? 1e-4
                : exactly ? 1e-12
                : 1e-6,
            schedule.Work > 0 ? 10 : (int)Math.Clamp(3e7 / _paid.Length / _members.Length, 6, 200),
            exactly,
            context
        );
        (State best, State kept, double[] paid) = (_now, _now, [.. _paid]);
        for (long start = Work; Work - start < schedule.Work && !context.Stopped && _paid.Length > 0; )
        {
            int open = kept.Facilities.Count(facility => facility is not null);
            double goal =
                kept.Score
                + schedule.At((Work - start) / schedule.Work)
                    * Math.Min(kept.Score, kept.Travel + _ground.BigM / 20)
                    / open
                    * _rng.NextExponential();
            (_now, Work) = (kept.Copy(), Work + _paid.Length);
            if (!Move(open, paid))
                continue;
            Settle(goal, 2e-4 / open, 15, exactly: false, context);
            if (_now.Score >= goal)
                continue;
            _paid.CopyTo(paid, 0);
            kept = _now;
            if (kept.Score < best.Score)
                best = kept;
        }

        _now = best.Copy();
        if (schedule.Work > 0)
            Settle(double.PositiveInfinity, 1e-7, 30, exactly, context);
        return (
            [
                .. Arrays
                    .Where(_members.Length, slot => _now.Facilities[slot] is not null)
                    .Select(slot => (_now.Facilities[slot]!, _now.Prices[slot], _now.Loads[slot])),
            ],
            _now.Score
        );
    }

    private bool Move(int open, double[] paid)
    {
        int[] movable = Arrays.Where(_members.Length, slot => _now.Facilities[slot] is { IsExisting: false });
        int choice = _rng.Next(_countIsFree ? 5 : 3),
            free = Array.IndexOf(_now.Facilities, null);
        bool opens = choice == 3 || movable.Length == 0;
        if (opens ? free < 0 : choice == 4 && open == 1)
            return false;
        int slot = opens ? free : movable[_rng.Next(movable.Length)];
        if (choice == 4 && !opens)
        {
            _now.Facilities[slot] = null;
            return true;
        }

        // To a costly point anywhere, or to one not far away: the cheapest at the site's present place of a few.
        int point = Math.Max(0, _rng.Draw(paid));
        for (int tries = opens || choice == 0 ? 0 : open / 2; tries > 0; tries--)
        {
            int other = _rng.Next(paid.Length);
            if (
                _now.Costs[slot][other] * _ground.Weights[_piece.Points[point]]
                < _now.Costs[slot][point] * _ground.Weights[_piece.Points[other]]
            )
                point = other;
        }

        if (_placer.Near(point, _now.Facilities, _rng) is not { } facility)
            return false;
        Put(slot, facility);
        _now.Loads[slot] = _piece.Loads.Sum() / open * (0.5 + 2 * _rng.NextDouble());
        return true;
    }

    private void Put(int slot, Facility facility)
    {
        (_now.Facilities[slot], _now.Costs[slot]) = (facility, _placer.Costs(facility));
        Work += 2 * _paid.Length;
    }

    /// <summary>Never ends worse than its first allocation.</summary>
    private void Settle(double goal, double tolerance, int rounds, bool exactly, SearchContext context)
    {
        Allocate();
        for (int round = 0; round < rounds && !context.Stopped; round++)
        {
            State before = _now;
            _now = before.Copy();
            bool moved = _ground.Instance.IsConcave;
            for (int slot = 0; slot < _members.Length; slot++)
            {
                if (_now.Facilities[slot] is not { IsExisting: false } facility)
                    continue;
                Facility better = _placer.Best(
                    facility,
                    Span(_members[slot]),
                    Span(_shares[slot]),
                    _now.Loads[slot],
                    _now.Facilities,
                    exactly
                );
                if (!ReferenceEquals(better, facility))
                    Put(slot, better);
                (moved, Work) = (moved || !ReferenceEquals(better, facility), Work + 15 * _members[slot].Count);
            }

            if (moved)
                Allocate();
            double gain = before.Score - _now.Score;
            if (gain < -1e-13 * before.Score)
                _now = before;
            if (gain <= tolerance * before.Score || (round > 0 && _now.Score - goal > 4 * gain))
                return;
        }
    }

    private static ReadOnlySpan<T> Span<T>(List<T> list) =>
        System.Runtime.InteropServices.CollectionsMarshal.AsSpan(list);

    private void Allocate()
    {
        int[] slots = Arrays.Where(_members.Length, slot => _now.Facilities[slot] is not null);
        FacilityData[] terms = Array.ConvertAll(slots, slot => _now.Facilities[slot]!.Data);
        double[] prices = Arrays.Pick(_now.Prices, slots),
            slopes = Array.ConvertAll(slots, slot => _ground.Slope(_now.Loads[slot]));
        double[][] costs = Arrays.Pick(_now.Costs, slots);
        Ship(costs, terms, prices, slopes, _hasLimits ? FewSites : 1);
        if (
            _transport.Excess > 0
            && slots.Length > FewSites
            && terms.Sum(limits => limits.Capacity) >= _piece.Loads.Sum()
        )
            Ship(costs, terms, prices = new double[slots.Length], slopes, slots.Length);

        Array.Clear(_now.Loads);
        foreach (int slot in slots)
        {
            _members[slot].Clear();
            _shares[slot].Clear();
        }

        (double total, _now.Travel) = (0, 0);
        for (int i = 0; i < _paid.Length; i++)
        {
            _paid[i] = 0;
            for (int arc = _transport.First(i); arc < _transport.First(i + 1); arc++)
            {
                if (_transport.Flow(arc) <= 0)
                    continue;
                int slot = slots[_transport.SinkOf(arc)];
                double share = _piece.Loads[i] > 0 ? _transport.Flow(arc) * _perLoad[i] : _piece.Shares[i];
                _members[slot].Add(i);
                _shares[slot].Add(share);
                _now.Loads[slot] += share * _ground.Loads[_piece.Points[i]];
                _paid[i] += _now.Costs[slot][i] >= _ground.BigM ? _now.Costs[slot][i] : share * _now.Costs[slot][i];
            }

            (total, _now.Travel) = (total + _paid[i], _now.Travel + (_paid[i] < _ground.BigM ? _paid[i] : 0));
        }

        foreach ((int k, int slot) in slots.Index())
            (_now.Prices[slot], total) = (
                _transport.Excess > 0 ? 0 : prices[k],
                total
                    + terms[k].FixedCost
                    + (_ground.Instance.IsConcave ? _ground.Instance.LoadCost(_now.Loads[slot]) : 0)
            );
        _now.Score = total + _ground.PenaltyFor(_transport.Excess);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Ship(double[][] costs, FacilityData[] terms, double[] prices, double[] slopes, int each)
    {
        each = Math.Min(each, costs.Length);
        Span<double> keys = stackalloc double[each],
            added = stackalloc double[costs.Length];
        Span<int> best = stackalloc int[each];
        for (int s = 0; s < costs.Length; s++)
            added[s] = prices[s] + slopes[s];
        double charge = _ground.BigM;
        _transport.Clear(_paid.Length);
        for (int i = 0; i < _paid.Length; i++)
        {
            double perLoad = _perLoad[i],
                priced = _piece.Loads[i] > 0 ? 1 : 0;
            int count = 0;
            for (int s = 0; s < costs.Length; s++)
                Selection.KeepLeast(keys, best, ref count, costs[s][i] * perLoad + priced * added[s], s);

            // A site out of reach is an option only for a point that has no other.
            for (int k = 0; k < count && (k == 0 || costs[best[k]][i] < charge); k++)
                _transport.AddArc(best[k], costs[best[k]][i] * perLoad + priced * slopes[best[k]]);
            _transport.EndPoint();
        }

        _transport.Solve(_piece.Loads, terms, prices);
        Work += 300 + (long)_paid.Length * (costs.Length + 12 * each);
    }

    /// <summary>Indexed by slot; a closed slot has no spot.</summary>
    private sealed record State(Facility?[] Facilities, double[][] Costs, double[] Prices, double[] Loads)
    {
        public double Score,
            Travel;

        public State Copy() =>
            new([.. Facilities], [.. Costs], [.. Prices], [.. Loads]) { Score = Score, Travel = Travel };
    }
}
