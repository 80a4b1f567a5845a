namespace Varignon.Geocoding;

/// <summary>Things by the keys of their names. Several may share a key, and one may have several.</summary>
internal sealed class NameIndex<T>
    where T : class
{
    /// <summary>A name is suggested if it differs from the typed one in at most one letter of so many.</summary>
    private const int LettersPerTypo = 3;

    private readonly Dictionary<string, List<T>> _byKey = [];

    public IReadOnlyList<T> this[string key] => _byKey.GetValueOrDefault(key) ?? [];

    public void Add(string key, T item)
    {
        if (!_byKey.TryGetValue(key, out List<T>? items))
            _byKey[key] = [item];
        else if (!ReferenceEquals(items[^1], item))
            items.Add(item);
    }

    /// <summary>Adds a thing under every key of a name.</summary>
    public void AddNamed(string name, T item)
    {
        foreach (string key in NameKey.AllOf(name))
            Add(key, item);
    }

    /// <summary>What has a key that begins with this one.</summary>
    public IEnumerable<T> StartingWith(string start) =>
        _byKey.Where(entry => entry.Key.StartsWith(start, StringComparison.Ordinal)).SelectMany(entry => entry.Value);

    /// <summary>What has a key like this one, each with the number of typing errors between the two.</summary>
    public IEnumerable<(T Item, int Typos)> Resembling(string key)
    {
        int allowed = Math.Max(1, key.Length / LettersPerTypo);
        foreach ((string other, List<T> items) in _byKey)
        {
            if (Math.Abs(other.Length - key.Length) > allowed)
                continue;
            int typos = NameKey.EditDistance(key, other);
            if (typos > allowed)
                continue;
            foreach (T item in items)
                yield return (item, typos);
        }
    }
}
