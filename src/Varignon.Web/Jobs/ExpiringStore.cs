using System.Security.Cryptography;

namespace Varignon.Web.Jobs;

/// <summary>
/// Keeps items under ids that cannot be guessed, within limits of number, size and age. The item that has been unused
/// longest goes first. It is thread-safe.
/// </summary>
/// <param name="maxCount">How many items may stay.</param>
/// <param name="maxBytes">How large they may be together. The last one used stays whatever its size.</param>
/// <param name="keptFor">How long an item stays after its last use.</param>
/// <param name="sizeOf">An item's bytes; null while it is in use, when it neither counts nor goes.</param>
/// <param name="missing">The message for an id that is not here.</param>
internal sealed class ExpiringStore<T>(
    int maxCount,
    long maxBytes,
    TimeSpan keptFor,
    Func<T, long?> sizeOf,
    string missing
)
{
    /// <summary>An id has so many hexadecimal digits, which are 96 random bits.</summary>
    private const int IdLength = 24;

    private readonly Dictionary<string, Entry> _entries = [];
    private readonly Lock _lock = new();
    private long _uses;

    public static string NewId() => RandomNumberGenerator.GetHexString(IdLength, lowercase: true);

    public void Put(string id, T item)
    {
        lock (_lock)
            MarkUsed(id, item);
        Trim();
    }

    /// <summary>Gets an item, which counts as a use of it.</summary>
    /// <exception cref="Refusal">There is none with this id.</exception>
    public T Get(string id)
    {
        lock (_lock)
        {
            Entry entry = _entries.GetValueOrDefault(id) ?? throw new Refusal(RefusalKind.NotFound, missing);
            MarkUsed(id, entry.Item);
            return entry.Item;
        }
    }

    public void Remove(string id)
    {
        lock (_lock)
            _entries.Remove(id);
    }

    /// <summary>Removes the items that are beyond a limit, and returns whether there were any.</summary>
    public bool Trim()
    {
        lock (_lock)
        {
            int countBefore = _entries.Count;
            int count = 0;
            long bytes = 0;
            foreach ((string id, Entry entry) in _entries.OrderByDescending(pair => pair.Value.Use).ToArray())
            {
                if (sizeOf(entry.Item) is not { } size)
                {
                    MarkUsed(id, entry.Item);
                    continue;
                }

                count++;
                bytes += size;
                bool isTooLarge = bytes > maxBytes && count > 1;
                bool isTooOld = Environment.TickCount64 - entry.UsedAt > keptFor.TotalMilliseconds;
                if (count > maxCount || isTooLarge || isTooOld)
                    _entries.Remove(id);
            }

            return _entries.Count < countBefore;
        }
    }

    private void MarkUsed(string id, T item) => _entries[id] = new Entry(item, Environment.TickCount64, _uses++);

    /// <summary>An item and its last use.</summary>
    /// <param name="Item">What is kept.</param>
    /// <param name="UsedAt">The time of that use, in milliseconds.</param>
    /// <param name="Use">The number of that use, which orders uses that the clock cannot tell apart.</param>
    private sealed record Entry(T Item, long UsedAt, long Use);
}
