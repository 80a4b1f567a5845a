using System.Runtime.CompilerServices;

namespace Varignon.Algorithms.Capacitated;

/// <summary>A node of <see cref="TransportationSolver"/>'s graph.</summary>
internal sealed class Sink
{
    public FacilityData Limits;
    public double Price;

    /// <summary>The load that the sink is taken to hold, and how much more its points really bring.</summary>
    public double Held,
        Surplus;

    /// <summary>The first of a list of arcs with load whose exits are not noted yet; a sink that no path crosses never needs them.</summary>
    public int FirstArc;

    public Exits[] Exits = [];
    public int ExitCount;

    // The state of the search for a path.
    public double Length;
    public int Previous,
        FromArc,
        ToArc;
    public bool IsSettled;

    private int[] _targets = [];

    public double RoomUp =>
        Held < Limits.MinLoad ? Limits.MinLoad - Held
        : Held < Limits.Capacity ? Limits.Capacity - Held
        : double.PositiveInfinity;

    public double RoomDown =>
        Held > Limits.Capacity ? Held - Limits.Capacity
        : Held > Limits.MinLoad ? Held - Limits.MinLoad
        : double.PositiveInfinity;

    /// <summary>The cost of holding one unit more.</summary>
    public double SlopeUp(double penalty) =>
        Held < Limits.MinLoad ? -penalty
        : Held < Limits.Capacity ? 0
        : penalty;

    /// <summary>The saving from holding one unit less.</summary>
    public double SlopeDown(double penalty) =>
        Held > Limits.Capacity ? penalty
        : Held > Limits.MinLoad ? 0
        : -penalty;

    public void Reset(FacilityData terms, double price) =>
        (Limits, Price, Held, Surplus, FirstArc, ExitCount, Length, IsSettled) = (
            terms,
            price,
            0,
            0,
            -1,
            0,
            double.PositiveInfinity,
            false
        );

    /// <summary>An amount that fills the room lands on the limit exactly, or the next path would find a crumb of room.</summary>
    public void Hold(double amount) =>
        Held =
            amount > 0
                ? amount < RoomUp
                    ? Held + amount
                    : Held < Limits.MinLoad
                        ? Limits.MinLoad
                        : Limits.Capacity
                : -amount < RoomDown
                    ? Held + amount
                    : Held > Limits.Capacity
                        ? Limits.Capacity
                        : Limits.MinLoad;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Exits ExitsTo(int sink)
    {
        int[] targets = _targets;
        for (int k = 0; k < ExitCount; k++)
        {
            if (targets[k] == sink)
                return Exits[k];
        }

        return NewExits(sink);
    }

    private Exits NewExits(int sink)
    {
        if (ExitCount == Exits.Length)
        {
            Array.Resize(ref _targets, ExitCount + 8);
            Array.Resize(ref Exits, ExitCount + 8);
        }

        Exits exits = Exits[ExitCount] ??= new();
        (exits.To, exits.Count, _targets[ExitCount++]) = (sink, 0, sink);
        return exits;
    }
}

/// <summary>Moving load from one arc of a point to another, at this cost per unit.</summary>
internal readonly record struct Exit(double Cost, int From, int To);

/// <summary>The exits from one sink to another, as a heap with the cheapest on top. Those whose load has gone are dropped when they surface.</summary>
internal sealed class Exits
{
    private Exit[] _heap = new Exit[16];

    public int To,
        Count;

    public ref Exit Top => ref _heap[0];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Push(Exit exit)
    {
        if (Count == _heap.Length)
            Array.Resize(ref _heap, 2 * Count);
        Exit[] heap = _heap;
        int at = Count++;
        for (; at > 0 && heap[(at - 1) >> 1].Cost > exit.Cost; at = (at - 1) >> 1)
            heap[at] = heap[(at - 1) >> 1];
        heap[at] = exit;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pop()
    {
        Exit[] heap = _heap;
        Exit last = heap[--Count];
        int at = 0;
        for (int child = 1; child < Count; child = 2 * at + 1)
        {
            if (child + 1 < Count && heap[child + 1].Cost < heap[child].Cost)
                child++;
            if (heap[child].Cost >= last.Cost)
                break;
            (heap[at], at) = (heap[child], child);
        }

        heap[at] = last;
    }
}
