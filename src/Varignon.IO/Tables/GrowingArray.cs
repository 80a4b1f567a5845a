namespace Varignon.IO.Tables;

/// <summary>
/// A growing list that hands over its own array if it was told the right size. That spares a copy, and fresh memory
/// costs more than parsing does.
/// </summary>
internal sealed class GrowingArray<T>
    where T : unmanaged
{
    /// <summary>The capacity that growth starts from, which skips the smallest doublings.</summary>
    private const int FirstCapacity = 16;

    private T[] _items = [];

    public int Count { get; private set; }

    /// <summary>Reserves room. It must be called before the first item is added, if at all.</summary>
    public void Expect(int count) => _items = GC.AllocateUninitializedArray<T>(count);

    public void Add(T value)
    {
        int index = Count;
        if (index == _items.Length)
            Array.Resize(ref _items, Math.Max(FirstCapacity, 2 * index));
        _items[index] = value;
        Count = index + 1;
    }

    /// <summary>Hands over the items. The list cannot be used afterwards.</summary>
    public T[] Take()
    {
        T[] items = Count == _items.Length ? _items : _items[..Count];
        _items = [];
        return items;
    }
}
