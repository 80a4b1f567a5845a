using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// Anneals one piece with every point whole: take a few neighbouring points out, perhaps move a site, put them back
/// where they cost least, and re-centre. A load outside its limits pays a fine per unit that rises while the site keeps
/// breaking them and falls while it does not, so the search can pass through plans that it may not keep.
/// </summary>
internal sealed class RuinAndRecreate
{
    private const int NearSlots = 6;

    private readonly DemandLevel _ground;
    private readonly Placer _placer;
    private readonly Rng _rng;
    private readonly bool _sitesMove,
        _countIsFree,
        _isConcave;
    private readonly double[] _pointLoads;
    private readonly int[] _slotOf,
        _placeOf;

    // By slot. A closed slot has no spot, and its terms allow nothing.
    private readonly Facility?[] _facilities;
    private readonly double[][] _costs;
    private readonly FacilityData[] _terms;
    private readonly List<int>[] _members;
    private readonly double[] _loads,
        _travel,
        _fines;

    // Each point's few cheapest slots, as they were when last listed, and the slot that the present trial has moved.
    private readonly int[] _near;
    private int _each,
        _moved;

    // What a trial has changed, to take it back.
    private readonly SlotSet _touched;
    private readonly (Facility? Spot, double[] Costs, double Load, double Travel)[] _saved;
    private readonly List<(int Point, int Slot)> _removed = [];
    private double _before;

    /// <summary>The points start at <paramref name="served"/>. <paramref name="held"/> is each site's load from points that are not in the piece.</summary>
    public RuinAndRecreate(
        DemandLevel ground,
        Placer placer,
        Facility[] facilities,
        double[] loads,
        int[] served,
        double[]? held,
        bool countIsFree,
        Rng rng
    )
    {
        (_ground, _placer, _rng, _pointLoads, _sitesMove, _isConcave) = (
            ground,
            placer,
            rng,
            loads,
            held is null,
            ground.Instance.IsConcave
        );
        _countIsFree = countIsFree && _sitesMove;
        int slots = facilities.Length + (_countIsFree ? facilities.Length / 4 + 3 : 0);
        (_facilities, _costs, _terms, _members) = (
            new Facility?[slots],
            new double[slots][],
            new FacilityData[slots],
            [.. Enumerable.Range(0, slots).Select(_ => new List<int>())]
        );
        (_loads, _travel, _fines, _touched, _saved) = (
            new double[slots],
            new double[slots],
            new double[slots],
            new(slots),
            new (Facility?, double[], double, double)[slots]
        );
        (_slotOf, _placeOf) = (new int[loads.Length], new int[loads.Length]);
        for (int slot = 0; slot < facilities.Length; slot++)
            Put(slot, facilities[slot]);
        held?.CopyTo(_loads, 0);
        for (int point = 0; point < loads.Length; point++)
            Add(point, served[point]);
        _near = new int[loads.Length * NearSlots];
    }

    /// <summary>
    /// Returns the best plan seen: the least load outside the limits first, then the least cost. The schedule's work is
    /// in trials; <paramref name="prices"/> are those of the transport problem, which the fines must outweigh.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Facility[] Spots, int[] Served, double Excess, double Cost) Run(
        AnnealingSchedule schedule,
        double[] prices,
        SearchContext context
    )
    {
        int points = _slotOf.Length;
        double fair =
            Enumerable
                .Range(0, points)
                .Select(point => _costs[_slotOf[point]][point])
                .Where(cost => cost < _ground.BigM)
                .Sum() / Math.Max(1, points);
        fair = Math.Max(fair, 1e-9 * _ground.BigM / _ground.Points);
        double unitFine = fair * points / Math.Max(_pointLoads.Sum(), 1e-100),
            temperature = 0;
        for (int slot = 0; slot < _fines.Length; slot++)
            _fines[slot] = (slot < prices.Length ? Math.Abs(prices[slot]) : 0) + 2 * unitFine;
        (Facility?[] Spots, int[] Served, double Excess, double Cost) best = (
            [.. _facilities],
            [.. _slotOf],
            Excess(),
            Cost()
        );
        for (long trial = 0; trial < schedule.Work && points > 0; trial++)
        {
            if (trial % 64 == 0)
            {
                // Until some plan keeps the limits the fines soar, for the only way out may be very dear.
                double rise = best.Excess > 0 && trial > 0.2 * schedule.Work ? 8 : 1.2;
                if (trial % 1024 == 0 && context.Stopped)
                    break;
                if (trial % 2048 == 0 && (_sitesMove || trial == 0))
                    ListNearSlots();
                temperature = schedule.At(trial / schedule.Work) * fair;
                for (int slot = 0; slot < _fines.Length; slot++)
                    _fines[slot] = Math.Clamp(
                        _fines[slot] * (_terms[slot].Excess(_loads[slot]) > 0 ? rise : 0.99),
                        0.05 * unitFine,
                        1e10 * unitFine
                    );
            }

            double change = Try(temperature * _rng.NextExponential());
            if (change is 0 or double.NaN || Excess() is var excess && excess > best.Excess * (1 + 1e-9))
                continue;
            if (Cost() is var cost && (cost < best.Cost || excess < best.Excess * (1 - 1e-9)))
            {
                _facilities.CopyTo(best.Spots, 0);
                _slotOf.CopyTo(best.Served, 0);
                (best.Excess, best.Cost) = (excess, cost);
            }
        }

        int[] open = Arrays.Where(_facilities.Length, slot => best.Spots[slot] is not null);
        return (
            Array.ConvertAll(open, slot => best.Spots[slot]!),
            Arrays.Pick(MatrixSpace.PlacesOf(open, _facilities.Length), best.Served),
            best.Excess,
            best.Cost
        );
    }

    private double Excess()
    {
        double excess = 0;
        for (int slot = 0; slot < _terms.Length; slot++)
            excess += _facilities[slot] is null ? 0 : _terms[slot].Excess(_loads[slot]);
        return excess;
    }

    private double Cost()
    {
        double cost = 0;
        for (int slot = 0; slot < _terms.Length; slot++)
            cost += _facilities[slot] is null
                ? 0
                : _travel[slot] + _terms[slot].FixedCost + (_isConcave ? _ground.Instance.LoadCost(_loads[slot]) : 0);
        return cost;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LoadScore(int slot, double load) =>
        _fines[slot] * _terms[slot].Excess(load) + (_isConcave ? _ground.Instance.LoadCost(load) : 0);

    private double Score(int slot) =>
        _facilities[slot] is null ? 0 : _travel[slot] + _terms[slot].FixedCost + LoadScore(slot, _loads[slot]);

    /// <summary>One trial, kept if it adds less than the allowance. Returns what it added, or NaN if it was taken back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Try(double allowance)
    {
        (_before, _moved) = (0, -1);
        Ruin();
        Span<(int Point, int Slot)> removed = CollectionsMarshal.AsSpan(_removed);
        _rng.Shuffle(removed);
        for (int k = 1, sorted = _rng.Next(2) * removed.Length; k < sorted; k++)
        {
            for (int at = k; at > 0 && _pointLoads[removed[at].Point] > _pointLoads[removed[at - 1].Point]; at--)
                (removed[at], removed[at - 1]) = (removed[at - 1], removed[at]);
        }

        bool changed = false;
        foreach ((int point, int from) in removed)
            changed |= Insert(point) != from;
        double after = 0;
        foreach (int slot in _touched.Items)
            (after, changed) = (after + Score(slot), changed || !ReferenceEquals(_facilities[slot], _saved[slot].Spot));
        if (changed && _sitesMove && after - _before < allowance + 0.3 * _before)
            after = Recentre();

        bool keep = after - _before <= allowance;
        if (!keep)
            Undo();
        else if (
            _moved >= 0
            && (
                _facilities[_moved] is null
                || _saved[_moved].Spot is null
                || _members[_moved] is [var first, ..] && !_near.AsSpan(first * NearSlots, _each).Contains(_moved)
            )
        )
            ListNearSlots();
        _touched.Clear();
        _removed.Clear();
        return keep ? after - _before : double.NaN;
    }

    private double Recentre()
    {
        double score = 0;
        foreach (int slot in _touched.Items)
        {
            if (
                _facilities[slot] is { IsExisting: false } facility
                && _placer.Best(
                    facility,
                    CollectionsMarshal.AsSpan(_members[slot]),
                    [],
                    _loads[slot],
                    _facilities,
                    exactly: false
                )
                    is var better
                && !ReferenceEquals(better, facility)
            )
                Put(slot, better);
            score += Score(slot);
        }

        return score;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Ruin()
    {
        int seed = _rng.Next(_slotOf.Length),
            slot = _slotOf[seed];
        if (_sitesMove && _rng.NextDouble() < 0.2)
        {
            // A site moves to the seed: its own, a neighbour, or any; with a free count one may open or close instead.
            int choice = _rng.Next(_countIsFree ? 5 : 3),
                moved = choice == 0 ? slot
                : choice == 1 ? NextBest(seed)
                : choice == 3 ? Array.IndexOf(_facilities, null)
                : _rng.Next(_facilities.Length);
            Facility? facility = choice == 4 ? null : _placer.Near(seed, _facilities, _rng);
            if (
                moved >= 0
                && (choice == 3 || _facilities[moved] is { IsExisting: false })
                && (choice == 4 ? _facilities.Count(other => other is not null) > 1 : facility is not null)
            )
            {
                Touch(_moved = moved);
                while (_members[moved].Count > 0)
                    Remove(_members[moved][^1]);
                Put(moved, facility);
                for (int k = _members[slot].Count - 1; facility is not null && k >= 0; k--)
                {
                    if (_costs[moved][_members[slot][k]] < 1.5 * _costs[slot][_members[slot][k]])
                        Remove(_members[slot][k]);
                }

                if (_members[slot].Count > 0)
                    seed = _members[slot][0];
                else
                    return;
            }
        }

        // A walk from cluster to cluster, taking from each a few points that lie towards the last.
        for (int hops = 1 + _rng.Next(4); ; hops--)
        {
            int from = _slotOf[seed],
                next = NextBest(seed);
            Remove(seed);
            for (int more = _rng.Next(3); more > 0 && _members[from].Count > 0; more--)
                Remove(Towards(from, next < 0 ? from : next));
            if (hops == 0 || next < 0 || _members[next].Count == 0)
                return;
            seed = _rng.Next(2) == 0 ? Towards(next, from) : _members[next][_rng.Next(_members[next].Count)];
        }
    }

    /// <summary>Of a few members of one slot, the one that would lose least at another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Towards(int slot, int other)
    {
        List<int> members = _members[slot];
        (int best, double least) = (-1, double.PositiveInfinity);
        for (int tries = 1 + _rng.Next(1 + Math.Min(members.Count / 2, 12)); tries > 0; tries--)
        {
            int point = members[_rng.Next(members.Count)];
            if (_costs[other][point] - _costs[slot][point] is var loss && loss < least)
                (best, least) = (point, loss);
        }

        return best;
    }

    /// <summary>One of a point's cheapest slots other than its own, the cheaper the likelier; -1 if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NextBest(int point)
    {
        int skipped = BitOperations.LeadingZeroCount((uint)_rng.Next(int.MaxValue) | 1 << 27) - 1,
            found = -1;
        foreach (int slot in _near.AsSpan(point * NearSlots, _each))
        {
            if (slot == _slotOf[point] || _facilities[slot] is null)
                continue;
            found = slot;
            if (skipped-- == 0)
                break;
        }

        return found;
    }

    /// <summary>Puts a point where it costs least, now and then passing one slot over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Insert(int point)
    {
        (int best, double least, double load, int blind) = (
            -1,
            double.PositiveInfinity,
            _pointLoads[point],
            _rng.Next(32)
        );
        for (int k = 0; k < _each + 2; k++)
        {
            int slot =
                k < _each ? _near[point * NearSlots + k]
                : k == _each ? _moved
                : _slotOf[point];
            if (slot < 0 || k == blind || _facilities[slot] is null)
                continue;
            double cost = _costs[slot][point],
                held = _loads[slot];
            if (cost >= least && held >= _terms[slot].MinLoad)
                continue;
            cost += LoadScore(slot, held + load) - LoadScore(slot, held);
            if (cost < least)
                (best, least) = (slot, cost);
        }

        if (best < 0)
            best = Array.FindIndex(_facilities, facility => facility is not null);
        Touch(best);
        Add(point, best);
        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListNearSlots()
    {
        int[] open = Arrays.Where(_facilities.Length, slot => _facilities[slot] is not null);
        Span<double> keys = stackalloc double[NearSlots];
        _each = Math.Min(NearSlots, open.Length);
        for (int point = 0; point < _slotOf.Length; point++)
        {
            int count = 0;
            foreach (int slot in open)
                Selection.KeepLeast(
                    keys[.._each],
                    _near.AsSpan(point * NearSlots, _each),
                    ref count,
                    _costs[slot][point],
                    slot
                );
        }
    }

    private void Undo()
    {
        foreach ((int point, int from) in _removed)
        {
            if (_slotOf[point] == from)
                continue;
            Detach(point);
            Add(point, from);
        }

        foreach (int slot in _touched.Items)
        {
            (_facilities[slot], _costs[slot], _loads[slot], _travel[slot]) = _saved[slot];
            _terms[slot] = _facilities[slot]?.Data ?? default;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Touch(int slot)
    {
        if (_touched.Add(slot))
            (_saved[slot], _before) = (
                (_facilities[slot], _costs[slot], _loads[slot], _travel[slot]),
                _before + Score(slot)
            );
    }

    private void Put(int slot, Facility? facility)
    {
        (_facilities[slot], _terms[slot], _travel[slot]) = (facility, facility?.Data ?? default, 0);
        if (facility is not null)
            _costs[slot] = _placer.Costs(facility);
        foreach (int point in _members[slot])
            _travel[slot] += _costs[slot][point];
    }

    private void Remove(int point)
    {
        Touch(_slotOf[point]);
        _removed.Add((point, _slotOf[point]));
        Detach(point);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Detach(int point)
    {
        int slot = _slotOf[point];
        List<int> members = _members[slot];
        _placeOf[members[_placeOf[point]] = members[^1]] = _placeOf[point];
        members.RemoveAt(members.Count - 1);
        _loads[slot] = members.Count == 0 && _sitesMove ? 0 : _loads[slot] - _pointLoads[point];
        _travel[slot] = members.Count == 0 ? 0 : _travel[slot] - _costs[slot][point];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int point, int slot)
    {
        (_slotOf[point], _placeOf[point]) = (slot, _members[slot].Count);
        _members[slot].Add(point);
        (_loads[slot], _travel[slot]) = (
            _loads[slot] + _pointLoads[point],
            _travel[slot] + (_costs[slot]?[point] ?? 0)
        );
    }
}
