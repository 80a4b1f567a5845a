using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Varignon.Algorithms.Capacitated;

/// <summary>A way out of a sink: moving load from one arc of a point to another, at this cost per unit.</summary>
internal readonly record struct Exit(double Cost, int FromArc, int ToArc);

/// <summary>
/// The exits from one sink to another, as a binary heap with the cheapest on top. An exit whose arc has lost its flow
/// stays in the heap; the caller drops it when it comes to the top.
/// </summary>
internal sealed class ExitHeap
{
    private const int InitialCapacity = 16;

    private Exit[] _heap = new Exit[InitialCapacity];

    /// <summary>The sink that the exits lead to.</summary>
    public int Target { get; private set; }

    public int Count { get; private set; }

    public ref readonly Exit Top => ref _heap[0];

    /// <summary>Empties the heap for another target, and keeps its memory.</summary>
    public void Reset(int target)
    {
        Target = target;
        Count = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Push(Exit exit)
    {
        if (Count == _heap.Length)
            Array.Resize(ref _heap, 2 * Count);

        Exit[] heap = _heap;
        int hole = Count;
        Count++;
        while (hole > 0)
        {
            int parent = (hole - 1) >> 1;
            if (heap[parent].Cost <= exit.Cost)
                break;
            heap[hole] = heap[parent];
            hole = parent;
        }

        heap[hole] = exit;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pop()
    {
        Debug.Assert(Count > 0, "The heap is empty.");
        Exit[] heap = _heap;
        Count--;
        Exit last = heap[Count];
        int hole = 0;
        for (int child = 1; child < Count; child = 2 * hole + 1)
        {
            if (child + 1 < Count && heap[child + 1].Cost < heap[child].Cost)
                child++;
            if (heap[child].Cost >= last.Cost)
                break;
            heap[hole] = heap[child];
            hole = child;
        }

        heap[hole] = last;
    }
}
