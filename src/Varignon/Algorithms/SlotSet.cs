using System.Runtime.CompilerServices;

namespace Varignon.Algorithms;

/// <summary>A set of small numbers that keeps their order of arrival and is emptied in time proportional to its size.</summary>
internal sealed class SlotSet(int capacity)
{
    private readonly int[] _items = new int[capacity];
    private readonly bool[] _contains = new bool[capacity];
    private int _count;

    public ReadOnlySpan<int> Items => new(_items, 0, _count);

    public bool Contains(int item) => _contains[item];

    /// <summary>False if the item was there already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(int item)
    {
        if (_contains[item])
            return false;
        _items[_count++] = item;
        return _contains[item] = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        foreach (int item in Items)
            _contains[item] = false;
        _count = 0;
    }
}
