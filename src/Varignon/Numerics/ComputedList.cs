using System.Collections;
using System.Globalization;

namespace Varignon;

/// <summary>A read-only list whose items are made on request, so that millions of ids or assignments take no memory.</summary>
internal sealed class ComputedList<T>(int count, Func<int, T> item) : IReadOnlyList<T>
{
    public int Count => count;

    public T this[int index] =>
        (uint)index < (uint)count ? item(index) : throw new ArgumentOutOfRangeException(nameof(index));

    public IEnumerator<T> GetEnumerator()
    {
        for (int i = 0; i < count; i++)
            yield return item(i);
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

/// <summary>The ids of a list's rows.</summary>
internal static class RowIds
{
    /// <summary>A private copy of the ids; without any, the rows' numbers from 1.</summary>
    public static IReadOnlyList<string> From(IEnumerable<string>? ids, Places? places)
    {
        Require.That(ids is not null || places is not null, "Give coordinates, ids or both.");
        IReadOnlyList<string> list = ids switch
        {
            null => new ComputedList<string>(places!.Count, i => (i + 1).ToString(CultureInfo.InvariantCulture)),
            ComputedList<string> immutable => immutable,
            _ => Array.AsReadOnly(
                ids.Select(id => id ?? throw new InvalidInputException("An id is null; give every row one.")).ToArray()
            ),
        };
        Require.That(
            places is null || places.Count == list.Count,
            $"There are {places?.Count} places but {list.Count} ids; give one per place."
        );
        return list;
    }
}
