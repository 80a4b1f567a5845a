using System.Runtime.CompilerServices;

namespace Varignon.Algorithms;

/// <summary>
/// A set of integers from 0 to below its capacity. It keeps the order of insertion, and is cleared in time
/// proportional to its size.
/// </summary>
internal sealed class SlotSet(int capacity)
{
    private readonly int[] _items = new int[capacity];
    private readonly bool[] _contains = new bool[capacity];
    private int _count;

    /// <summary>The present items in the order of insertion. Items added later do not appear in the span.</summary>
    public ReadOnlySpan<int> Items => new(_items, 0, _count);

    public bool Contains(int item) => _contains[item];

    /// <summary>Adds an item, and returns false if it was there already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(int item)
    {
        if (_contains[item])
            return false;

        _contains[item] = true;
        _items[_count] = item;
        _count++;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        foreach (int item in Items)
            _contains[item] = false;
        _count = 0;
    }
}
