using System.Security.Cryptography;

namespace Varignon.Web;

/// <summary>Things kept under ids that cannot be guessed, within a number, a size and an age. What has been unused longest goes first. Thread-safe.</summary>
/// <param name="most">How many may stay.</param>
/// <param name="mostBytes">How large they may be together; the newest stays whatever its size.</param>
/// <param name="keptFor">How long one stays after its last use.</param>
/// <param name="sizeOf">An item's bytes; null while it is in use, and so neither counts nor goes.</param>
/// <param name="missing">What to tell of an id that is not here.</param>
internal sealed class ExpiringStore<T>(
    int most,
    long mostBytes,
    TimeSpan keptFor,
    Func<T, long?> sizeOf,
    string missing
)
{
    private readonly Dictionary<string, (T Item, long Used, long Order)> _items = [];
    private readonly Lock _lock = new();
    private long _uses;

    public static string NewId() => RandomNumberGenerator.GetHexString(24, lowercase: true);

    public void Put(string id, T item)
    {
        lock (_lock)
            _items[id] = (item, Environment.TickCount64, _uses++);
        Trim();
    }

    public T Get(string id)
    {
        lock (_lock)
        {
            if (!_items.TryGetValue(id, out var kept))
                throw new Refusal(404, "not-found", missing);
            _items[id] = (kept.Item, Environment.TickCount64, _uses++);
            return kept.Item;
        }
    }

    public void Remove(string id)
    {
        lock (_lock)
            _items.Remove(id);
    }

    /// <summary>Whether anything went.</summary>
    public bool Trim()
    {
        lock (_lock)
        {
            (int before, int count, long bytes) = (_items.Count, 0, 0);
            foreach (
                (string id, (T item, long used, _)) in _items.OrderByDescending(entry => entry.Value.Order).ToArray()
            )
            {
                if (sizeOf(item) is not { } size)
                    _items[id] = (item, Environment.TickCount64, _uses++);
                else if (
                    ++count > most
                    || ((bytes += size) > mostBytes && count > 1)
                    || Environment.TickCount64 - used > keptFor.TotalMilliseconds
                )
                    _items.Remove(id);
            }

            return _items.Count < before;
        }
    }
}
