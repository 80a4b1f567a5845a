using System.Runtime.CompilerServices;

namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// Each point's few cheapest open slots, as they were at the last <see cref="Refresh"/>. A slot in a list may have
/// moved or closed since.
/// </summary>
internal sealed class CandidateSlots(SingleSourceState state)
{
    /// <summary>The most slots in a point's list, and so the stride of the lists and the size of a buffer.</summary>
    private const int MaxPerPoint = 6;

    private readonly int[] _slots = new int[state.PointCount * MaxPerPoint];
    private int _perPoint;

    /// <summary>A point's slots, the cheapest first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Of(int point) => new(_slots, point * MaxPerPoint, _perPoint);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Refresh()
    {
        int[] open = Arrays.Where(state.SlotCount, state.IsOpen);
        _perPoint = Math.Min(MaxPerPoint, open.Length);
        double[][] costs = state.Costs;
        Span<double> buffer = stackalloc double[MaxPerPoint];
        Span<double> leastCosts = buffer[.._perPoint];
        for (int point = 0; point < state.PointCount; point++)
        {
            Span<int> cheapest = _slots.AsSpan(point * MaxPerPoint, _perPoint);
            int count = 0;
            foreach (int slot in open)
                Selection.KeepLeast(leastCosts, cheapest, ref count, costs[slot][point], slot);
        }
    }
}
