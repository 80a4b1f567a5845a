using System.Runtime.CompilerServices;
using Varignon.Modeling;

namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// A node of the graph of <see cref="TransportationSolver"/>. The cost of its load is convex and piecewise linear:
/// nothing within the limits, and a penalty for each unit outside them.
/// </summary>
internal sealed class Sink
{
    /// <summary>Stands for a missing arc or node.</summary>
    public const int None = -1;

    /// <summary>The table of heaps grows by this many entries at a time, as a sink has few neighbours.</summary>
    private const int HeapTableGrowth = 8;

    public FacilityData Limits;

    /// <summary>The node's potential: what a point pays here per unit of load, on top of its arc's cost.</summary>
    public double Dual;

    /// <summary>The load that the sink is taken to hold.</summary>
    public double Held;

    /// <summary>How much more than <see cref="Held"/> its points really bring; negative if they bring less.</summary>
    public double Surplus;

    /// <summary>
    /// The head of a linked list of arcs with flow whose exits are not in <see cref="Heaps"/> yet. A sink that no path
    /// crosses never needs them.
    /// </summary>
    public int FirstPendingArc;

    /// <summary>One heap of exits for each neighbouring sink. The first <see cref="HeapCount"/> are in use.</summary>
    public ExitHeap[] Heaps = [];

    public int HeapCount;

    /// <summary>The length of the shortest path to here that the present search has found.</summary>
    public double PathLength;

    /// <summary>The node before this one on that path.</summary>
    public int Previous;

    /// <summary>The arc that the path's last step takes load from; none if the step passes the slack node.</summary>
    public int FromArc;

    /// <summary>The arc of the same point that the step puts the load on.</summary>
    public int ToArc;

    /// <summary>Whether <see cref="PathLength"/> is final.</summary>
    public bool IsSettled;

    /// <summary>The targets of <see cref="Heaps"/>, side by side so that they are quick to search.</summary>
    private int[] _targets = [];

    /// <summary>How far <see cref="Held"/> can rise before its cost per unit changes.</summary>
    public double RoomUp
    {
        get
        {
            if (Held < Limits.MinLoad)
                return Limits.MinLoad - Held;
            return Held < Limits.Capacity ? Limits.Capacity - Held : double.PositiveInfinity;
        }
    }

    /// <summary>How far <see cref="Held"/> can fall before its cost per unit changes.</summary>
    public double RoomDown
    {
        get
        {
            if (Held > Limits.Capacity)
                return Held - Limits.Capacity;
            return Held > Limits.MinLoad ? Held - Limits.MinLoad : double.PositiveInfinity;
        }
    }

    /// <summary>The cost of holding one unit more.</summary>
    public double SlopeUp(double penalty)
    {
        if (Held < Limits.MinLoad)
            return -penalty;
        return Held < Limits.Capacity ? 0 : penalty;
    }

    /// <summary>The saving from holding one unit less.</summary>
    public double SlopeDown(double penalty)
    {
        if (Held > Limits.Capacity)
            return penalty;
        return Held > Limits.MinLoad ? 0 : -penalty;
    }

    /// <summary>Empties the sink for a new problem, and keeps its memory.</summary>
    public void Reset(FacilityData limits, double dual)
    {
        Limits = limits;
        Dual = dual;
        Held = 0;
        Surplus = 0;
        FirstPendingArc = None;
        HeapCount = 0;
        PathLength = double.PositiveInfinity;
        IsSettled = false;
    }

    /// <summary>
    /// Raises <see cref="Held"/>. An amount that fills <see cref="RoomUp"/> lands exactly on the limit, or the next
    /// path would be limited to the rounding error that is left.
    /// </summary>
    public void HoldMore(double amount)
    {
        if (amount < RoomUp)
            Held += amount;
        else
            Held = Held < Limits.MinLoad ? Limits.MinLoad : Limits.Capacity;
    }

    /// <summary>Lowers <see cref="Held"/>, and lands exactly on a limit as <see cref="HoldMore"/> does.</summary>
    public void HoldLess(double amount)
    {
        if (amount < RoomDown)
            Held -= amount;
        else
            Held = Held > Limits.Capacity ? Limits.Capacity : Limits.MinLoad;
    }

    /// <summary>The heap of exits to another sink, which is added if there is none yet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ExitHeap HeapTo(int target)
    {
        int[] targets = _targets;
        for (int k = 0; k < HeapCount; k++)
        {
            if (targets[k] == target)
                return Heaps[k];
        }

        return AddHeap(target);
    }

    private ExitHeap AddHeap(int target)
    {
        if (HeapCount == Heaps.Length)
        {
            Array.Resize(ref _targets, HeapCount + HeapTableGrowth);
            Array.Resize(ref Heaps, HeapCount + HeapTableGrowth);
        }

        Heaps[HeapCount] ??= new ExitHeap();
        ExitHeap heap = Heaps[HeapCount];
        heap.Reset(target);
        _targets[HeapCount] = target;
        HeapCount++;
        return heap;
    }
}
