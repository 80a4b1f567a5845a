using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Varignon.Modeling;

namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// The solution that <see cref="RuinAndRecreate"/> works on: sites in numbered slots, and each point at one of them.
/// It keeps each slot's load and travel cost current, and records what a trial changes so that it can be undone.
/// </summary>
/// <remarks>
/// A trial runs from <see cref="BeginTrial"/> to <see cref="EndTrial"/>. The arrays are exposed for speed; callers
/// change none of them but <see cref="Penalties"/>, and that only between trials.
/// </remarks>
internal sealed partial class SingleSourceState
{
    private readonly bool _isConcave;

    /// <summary>Each slot's load from points that take no part; null if the sites move, when there are none.</summary>
    private readonly double[]? _heldLoads;

    /// <summary>Each slot's sum of its members' costs.</summary>
    private readonly double[] _travel;

    /// <summary>Each point's index in the members of its slot.</summary>
    private readonly int[] _memberIndex;

    // What the present trial has changed.
    private readonly SlotSet _touched;
    private readonly SavedSlot[] _saved;
    private readonly List<Removal> _removals = [];

    private SingleSourceState(
        DemandLevel level,
        Placer placer,
        Facility[] facilities,
        int spareSlots,
        double[] pointLoads,
        int[] assignment,
        double[]? heldLoads
    )
    {
        Level = level;
        Placer = placer;
        CountIsFree = spareSlots > 0;
        _isConcave = level.Model.Cost.IsConcave;
        _heldLoads = heldLoads;

        int slots = facilities.Length + spareSlots;
        Facilities = new Facility?[slots];
        Costs = new double[slots][];
        Data = new FacilityData[slots];
        Members = Array.ConvertAll(Facilities, _ => new List<int>());
        Loads = new double[slots];
        Penalties = new double[slots];
        _travel = new double[slots];
        _touched = new SlotSet(slots);
        _saved = new SavedSlot[slots];

        PointLoads = pointLoads;
        SlotOf = new int[pointLoads.Length];
        _memberIndex = new int[pointLoads.Length];

        for (int slot = 0; slot < facilities.Length; slot++)
            SetFacility(slot, facilities[slot]);
        heldLoads?.CopyTo(Loads, 0);
        for (int point = 0; point < pointLoads.Length; point++)
            Attach(point, assignment[point]);
    }

    public DemandLevel Level { get; }

    public Placer Placer { get; }

    public bool SitesMove => _heldLoads is null;

    /// <summary>Whether sites may open and close.</summary>
    public bool CountIsFree { get; }

    public int SlotCount => Facilities.Length;

    public int PointCount => SlotOf.Length;

    /// <summary>Each slot's site; null if the slot is closed.</summary>
    public Facility?[] Facilities { get; }

    /// <summary>By open slot, then by point: the cost of serving the point there.</summary>
    public double[][] Costs { get; }

    /// <summary>Each slot's fixed cost and limits. Those of a closed slot allow no load.</summary>
    public FacilityData[] Data { get; }

    /// <summary>Each slot's points, in no particular order.</summary>
    public List<int>[] Members { get; }

    /// <summary>Each slot's load.</summary>
    public double[] Loads { get; }

    /// <summary>Each slot's penalty per unit of load outside its limits.</summary>
    public double[] Penalties { get; }

    public double[] PointLoads { get; }

    /// <summary>Each point's slot. A point that has been removed keeps its old one until it is inserted.</summary>
    public int[] SlotOf { get; }

    /// <summary>The slots that the present trial has changed.</summary>
    public ReadOnlySpan<int> TouchedSlots => _touched.Items;

    /// <summary>The points that the present trial has removed. The caller may reorder them.</summary>
    public Span<Removal> Removals => CollectionsMarshal.AsSpan(_removals);

    /// <summary>The sum of the scores that the touched slots had before the trial.</summary>
    public double ScoreBefore { get; private set; }

    /// <summary>A whole subproblem, whose sites may move, and also open and close if the count is free.</summary>
    public static SingleSourceState WithMovingSites(
        Subproblem subproblem,
        Placer placer,
        Facility[] facilities,
        bool countIsFree
    )
    {
        int spareSlots = countIsFree ? RuinAndRecreateParameters.Default.SpareSlotsFor(facilities.Length) : 0;
        return new SingleSourceState(
            subproblem.Level,
            placer,
            facilities,
            spareSlots,
            subproblem.Loads,
            subproblem.Assignment,
            heldLoads: null
        );
    }

    /// <summary>
    /// Some points at sites that stay where they are, and that have <paramref name="heldLoads"/> from other points.
    /// </summary>
    public static SingleSourceState WithFixedSites(
        DemandLevel level,
        Placer placer,
        Facility[] facilities,
        double[] pointLoads,
        int[] assignment,
        double[] heldLoads
    ) => new(level, placer, facilities, spareSlots: 0, pointLoads, assignment, heldLoads);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsOpen(int slot) => Facilities[slot] is not null;

    /// <summary>The site that a touched slot had before the trial.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Facility? FacilityBefore(int slot) => _saved[slot].Facility;

    /// <summary>The load outside the limits, over all open slots.</summary>
    public double TotalExcess()
    {
        double excess = 0;
        for (int slot = 0; slot < SlotCount; slot++)
        {
            if (IsOpen(slot))
                excess += Data[slot].Excess(Loads[slot]);
        }

        return excess;
    }

    /// <summary>The cost of all open slots, without penalties.</summary>
    public double TotalCost()
    {
        double cost = 0;
        for (int slot = 0; slot < SlotCount; slot++)
        {
            if (IsOpen(slot))
                cost += _travel[slot] + Data[slot].FixedCost + ConcaveCost(Loads[slot]);
        }

        return cost;
    }

    /// <summary>A slot's cost with its penalty.</summary>
    public double Score(int slot) =>
        IsOpen(slot) ? _travel[slot] + Data[slot].FixedCost + LoadScore(slot, Loads[slot]) : 0;

    /// <summary>The part of a slot's score that depends on its load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LoadScore(int slot, double load) => Penalties[slot] * Data[slot].Excess(load) + ConcaveCost(load);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void BeginTrial()
    {
        ScoreBefore = 0;
        TakeSnapshot();
    }

    /// <summary>Forgets what the trial changed, whether it was kept or undone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndTrial()
    {
        _touched.Clear();
        _removals.Clear();
    }

    /// <summary>Takes a point out of its slot. The trial must insert it again.</summary>
    public void Remove(int point)
    {
        int slot = SlotOf[point];
        Touch(slot);
        _removals.Add(new Removal(point, slot));
        Detach(point);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Insert(int point, int slot)
    {
        Debug.Assert(IsOpen(slot), "A point is put into a closed slot.");
        Touch(slot);
        Attach(point, slot);
    }

    /// <summary>Gives a slot another site, or closes it with null. The slot keeps its members.</summary>
    public void Replace(int slot, Facility? facility)
    {
        Debug.Assert(facility is not null || Members[slot].Count == 0, "A slot with members is closed.");
        Touch(slot);
        SetFacility(slot, facility);
    }

    /// <summary>Restores the solution from before the trial, except for the order of each slot's members.</summary>
    public void Undo()
    {
        foreach ((int point, int slot) in _removals)
        {
            if (SlotOf[point] == slot)
                continue;
            Detach(point);
            Attach(point, slot);
        }

        foreach (int slot in _touched.Items)
        {
            SavedSlot saved = _saved[slot];
            Facilities[slot] = saved.Facility;
            Data[slot] = saved.Facility?.Data ?? default;
            Costs[slot] = saved.Costs;
            Loads[slot] = saved.Load;
            _travel[slot] = saved.Travel;
        }

        AssertRestored();
    }

    /// <summary>A linear cost of load is the same in every solution, and is left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ConcaveCost(double load) => _isConcave ? Level.Model.Cost.OfLoad(load) : 0;

    /// <summary>Saves a slot before the trial first changes it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Touch(int slot)
    {
        if (!_touched.Add(slot))
            return;
        _saved[slot] = new SavedSlot(Facilities[slot], Costs[slot], Loads[slot], _travel[slot]);
        ScoreBefore += Score(slot);
    }

    private void SetFacility(int slot, Facility? facility)
    {
        Facilities[slot] = facility;
        Data[slot] = facility?.Data ?? default;
        if (facility is not null)
            Costs[slot] = Placer.Costs(facility);
        _travel[slot] = 0;
        foreach (int point in Members[slot])
            _travel[slot] += Costs[slot][point];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Attach(int point, int slot)
    {
        SlotOf[point] = slot;
        _memberIndex[point] = Members[slot].Count;
        Members[slot].Add(point);
        Loads[slot] += PointLoads[point];
        _travel[slot] += Costs[slot][point];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Detach(int point)
    {
        int slot = SlotOf[point];
        List<int> members = Members[slot];
        int index = _memberIndex[point];
        int last = members[^1];
        members[index] = last;
        _memberIndex[last] = index;
        members.RemoveAt(members.Count - 1);

        // An empty slot starts again from exactly 0, which drops the rounding errors that it has gathered.
        bool isEmpty = members.Count == 0;
        Loads[slot] = isEmpty && SitesMove ? 0 : Loads[slot] - PointLoads[point];
        _travel[slot] = isEmpty ? 0 : _travel[slot] - Costs[slot][point];
    }

    /// <summary>A point that a trial has removed, and the slot that it came from.</summary>
    public readonly record struct Removal(int Point, int Slot);

    private readonly record struct SavedSlot(Facility? Facility, double[] Costs, double Load, double Travel);
}
