using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Varignon.Modeling;
using Varignon.Runtime;
using Removal = Varignon.Algorithms.Capacitated.SingleSourceState.Removal;

namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// Simulated annealing for a single-source subproblem, by ruin and recreate (Schrimpf and others, 2000). Each trial
/// removes a few neighbouring points and perhaps moves a site, inserts the points where they cost least, and recentres
/// the sites that it has touched.
/// </summary>
/// <remarks>
/// A load outside its limits pays a penalty per unit, which rises while the site keeps breaking them and falls while it
/// does not. So the search can pass through solutions that it may not keep.
/// </remarks>
internal sealed class RuinAndRecreate
{
    /// <summary>Excesses that differ by less than this share count as equal, as the loads drift.</summary>
    private const double ExcessTolerance = 1e-9;

    /// <summary>The mean cost is at least this share of big M per point, so that the penalties are never 0.</summary>
    private const double MinMeanCostShare = 1e-9;

    /// <summary>Guards the division by a total load of 0.</summary>
    private const double TinyLoad = 1e-100;

    private readonly RuinAndRecreateParameters _parameters = RuinAndRecreateParameters.Default;
    private readonly SingleSourceState _state;
    private readonly CandidateSlots _candidates;
    private readonly RuinStep _ruin;
    private readonly Rng _rng;

    /// <summary>The scale of the temperature: the mean cost of a point at the start.</summary>
    private readonly double _meanCost;

    /// <summary>The scale of the penalties: the mean cost per unit of load at the start.</summary>
    private readonly double _unitPenalty;

    // The best solution so far, by slot and by point.
    private readonly Facility?[] _bestFacilities;
    private readonly int[] _bestSlotOf;
    private double _bestExcess;
    private double _bestCost;

    public RuinAndRecreate(SingleSourceState state, Rng rng)
    {
        _state = state;
        _rng = rng;
        _candidates = new CandidateSlots(state);
        _ruin = new RuinStep(state, _candidates, rng);
        _meanCost = MeanCostOf(state);
        _unitPenalty = _meanCost * state.PointCount / Math.Max(state.PointLoads.Sum(), TinyLoad);
        _bestFacilities = [.. state.Facilities];
        _bestSlotOf = [.. state.SlotOf];
        _bestExcess = state.TotalExcess();
        _bestCost = state.TotalCost();
    }

    /// <summary>
    /// Returns the best solution seen: the minimum load outside the limits first, then the least cost.
    /// </summary>
    /// <param name="schedule">The annealing, with its work in trials.</param>
    /// <param name="duals">The sites' duals in the transportation problem, which the penalties must outweigh.</param>
    /// <param name="context">The stop rule.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SingleSourceResult Run(AnnealingSchedule schedule, double[] duals, SearchContext context)
    {
        if (_state.PointCount == 0)
            return BestResult();

        StartPenalties(duals);
        long trial = 0;
        for (long batch = 0; trial < schedule.Work; batch++)
        {
            if (batch % _parameters.BatchesPerStopCheck == 0 && context.Stopped)
                break;
            if (batch == 0 || (_state.SitesMove && batch % _parameters.BatchesPerRefresh == 0))
                _candidates.Refresh();
            AdaptPenalties(isUrgent: _bestExcess > 0 && trial > _parameters.PatientShare * schedule.Work);

            double temperature = schedule.At(trial / schedule.Work) * _meanCost;
            double batchEnd = Math.Min(trial + _parameters.TrialsPerBatch, schedule.Work);
            for (; trial < batchEnd; trial++)
            {
                if (RunTrial(allowance: temperature * _rng.NextExponential()))
                    RememberIfBest();
            }
        }

        return BestResult();
    }

    /// <summary>The mean cost of a point, in which those out of reach count as 0.</summary>
    private static double MeanCostOf(SingleSourceState state)
    {
        double bigM = state.Level.BigM;
        double total = 0;
        for (int point = 0; point < state.PointCount; point++)
        {
            double cost = state.Costs[state.SlotOf[point]][point];
            if (cost < bigM)
                total += cost;
        }

        return Math.Max(total / Math.Max(1, state.PointCount), MinMeanCostShare * bigM / state.Level.Points);
    }

    private void StartPenalties(double[] duals)
    {
        for (int slot = 0; slot < _state.SlotCount; slot++)
        {
            double dual = slot < duals.Length ? Math.Abs(duals[slot]) : 0;
            _state.Penalties[slot] = dual + _parameters.InitialPenalty * _unitPenalty;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AdaptPenalties(bool isUrgent)
    {
        double rise = isUrgent ? _parameters.UrgentPenaltyRise : _parameters.PenaltyRise;
        double decay = _parameters.PenaltyDecay;
        double lowest = _parameters.MinPenalty * _unitPenalty;
        double highest = _parameters.MaxPenalty * _unitPenalty;
        double[] penalties = _state.Penalties;
        for (int slot = 0; slot < penalties.Length; slot++)
        {
            bool breaksLimits = _state.Data[slot].Excess(_state.Loads[slot]) > 0;
            penalties[slot] = Math.Clamp(penalties[slot] * (breaksLimits ? rise : decay), lowest, highest);
        }
    }

    /// <summary>Runs one trial, and keeps it if it adds no more than the allowance to the score.</summary>
    /// <returns>Whether the score has changed.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool RunTrial(double allowance)
    {
        SingleSourceState state = _state;
        state.BeginTrial();
        int movedSlot = _ruin.Apply();
        bool hasChanged = Recreate(movedSlot);
        double scoreAfter = 0;
        foreach (int slot in state.TouchedSlots)
        {
            scoreAfter += state.Score(slot);
            hasChanged |= !ReferenceEquals(state.Facilities[slot], state.FacilityBefore(slot));
        }

        double change = scoreAfter - state.ScoreBefore;
        bool isPromising = change < allowance + _parameters.RecentringGainShare * state.ScoreBefore;
        if (hasChanged && state.SitesMove && isPromising)
            change = RecentreTouchedSlots() - state.ScoreBefore;
        state.AssertChangeInScore(change);

        bool isKept = change <= allowance;
        if (!isKept)
            state.Undo();
        else if (movedSlot != RuinStep.NoSlot && OutdatesCandidates(movedSlot))
            _candidates.Refresh();
        state.EndTrial();
        return isKept && change != 0;
    }

    /// <summary>
    /// Inserts the removed points, in random order or heaviest first. Tells whether any changed slots.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Recreate(int movedSlot)
    {
        Span<Removal> removals = _state.Removals;
        _rng.Shuffle(removals);
        if (_rng.Next(2) == 1)
            SortHeaviestFirst(removals, _state.PointLoads);

        bool hasChanged = false;
        foreach (Removal removal in removals)
            hasChanged |= InsertGreedily(removal.Point, movedSlot) != removal.Slot;
        return hasChanged;
    }

    /// <summary>An insertion sort, which suits a few points and keeps equal ones in their random order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SortHeaviestFirst(Span<Removal> removals, double[] loads)
    {
        for (int next = 1; next < removals.Length; next++)
        {
            for (int at = next; at > 0 && loads[removals[at].Point] > loads[removals[at - 1].Point]; at--)
                (removals[at], removals[at - 1]) = (removals[at - 1], removals[at]);
        }
    }

    /// <summary>
    /// Puts a point where it adds least to the score, and returns that slot. The options are its candidates, the slot
    /// that the trial has moved, and its old slot. Now and then one of them is overlooked, as in the greedy insertion
    /// with blinks of Christiaens and Vanden Berghe (2020).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int InsertGreedily(int point, int movedSlot)
    {
        ReadOnlySpan<int> candidates = _candidates.Of(point);
        int overlooked = _rng.Next(_parameters.BlinkPeriod);
        var best = new Insertion(RuinStep.NoSlot, double.PositiveInfinity);
        for (int option = 0; option < candidates.Length; option++)
        {
            if (option != overlooked)
                best = Cheaper(best, point, candidates[option]);
        }

        if (overlooked != candidates.Length && movedSlot != RuinStep.NoSlot)
            best = Cheaper(best, point, movedSlot);
        if (overlooked != candidates.Length + 1)
            best = Cheaper(best, point, _state.SlotOf[point]);

        int slot = best.Slot != RuinStep.NoSlot ? best.Slot : FirstOpenSlot();
        _state.Insert(point, slot);
        return slot;
    }

    /// <summary>
    /// The insertion of a point into a slot if that beats the best so far; otherwise the best so far.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Insertion Cheaper(Insertion best, int point, int slot)
    {
        SingleSourceState state = _state;
        if (!state.IsOpen(slot))
            return best;

        // More load can lower a slot's score only while the slot is below its minimum load.
        double cost = state.Costs[slot][point];
        double load = state.Loads[slot];
        if (cost >= best.Cost && load >= state.Data[slot].MinLoad)
            return best;

        cost += state.LoadScore(slot, load + state.PointLoads[point]) - state.LoadScore(slot, load);
        return cost < best.Cost ? new Insertion(slot, cost) : best;
    }

    private int FirstOpenSlot() => Array.FindIndex(_state.Facilities, facility => facility is not null);

    /// <summary>
    /// Moves each touched new site to a better place for its members. Returns the touched slots' score.
    /// </summary>
    private double RecentreTouchedSlots()
    {
        SingleSourceState state = _state;
        double score = 0;
        foreach (int slot in state.TouchedSlots)
        {
            if (state.Facilities[slot] is { IsExisting: false } facility)
            {
                ReadOnlySpan<int> members = CollectionsMarshal.AsSpan(state.Members[slot]);
                double load = state.Loads[slot];
                Facility better = state.Placer.Best(
                    facility,
                    members,
                    shares: [],
                    load,
                    state.Facilities,
                    exactly: false
                );
                if (!ReferenceEquals(better, facility))
                    state.Replace(slot, better);
            }

            score += state.Score(slot);
        }

        return score;
    }

    /// <summary>Whether a slot has opened, closed, or moved so far that its first member does not list it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool OutdatesCandidates(int movedSlot)
    {
        if (!_state.IsOpen(movedSlot) || _state.FacilityBefore(movedSlot) is null)
            return true;
        List<int> members = _state.Members[movedSlot];
        return members.Count > 0 && !_candidates.Of(members[0]).Contains(movedSlot);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RememberIfBest()
    {
        double excess = _state.TotalExcess();
        if (excess > _bestExcess * (1 + ExcessTolerance))
            return;

        double cost = _state.TotalCost();
        if (cost < _bestCost || excess < _bestExcess * (1 - ExcessTolerance))
        {
            _state.Facilities.CopyTo(_bestFacilities, 0);
            _state.SlotOf.CopyTo(_bestSlotOf, 0);
            _bestExcess = excess;
            _bestCost = cost;
        }
    }

    /// <summary>The best solution, without its closed slots.</summary>
    private SingleSourceResult BestResult()
    {
        int[] open = Arrays.Where(_bestFacilities.Length, slot => _bestFacilities[slot] is not null);
        Facility[] facilities = Array.ConvertAll(open, slot => _bestFacilities[slot]!);
        int[] indexOfSlot = Arrays.IndexOfEach(open, _bestFacilities.Length);
        return new SingleSourceResult(facilities, Arrays.Pick(indexOfSlot, _bestSlotOf), _bestExcess, _bestCost);
    }

    /// <summary>A slot for a point, and what the point would add to the score there.</summary>
    private readonly record struct Insertion(int Slot, double Cost);
}
