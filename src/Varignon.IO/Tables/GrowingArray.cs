namespace Varignon.IO.Tables;

/// <summary>A growing list that hands over its own array if it was told the right size, as fresh memory costs more than parsing does.</summary>
internal sealed class GrowingArray<T>
    where T : unmanaged
{
    private T[] _items = [];

    public int Count { get; private set; }

    public void Expect(int count) => _items = GC.AllocateUninitializedArray<T>(count);

    public void Add(T value)
    {
        if (Count == _items.Length)
            Array.Resize(ref _items, Math.Max(16, 2 * Count));
        _items[Count++] = value;
    }

    /// <summary>The items; the list is spent afterwards.</summary>
    public T[] Take()
    {
        (T[] all, _items) = (Count == _items.Length ? _items : _items[..Count], []);
        return all;
    }
}
