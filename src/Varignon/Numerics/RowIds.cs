using System.Globalization;

namespace Varignon;

/// <summary>The ids of the rows of a list of points or sites.</summary>
internal static class RowIds
{
    /// <summary>An immutable copy of the ids. If none are given, the rows are numbered from 1.</summary>
    public static IReadOnlyList<string> From(IEnumerable<string>? ids, Places? places)
    {
        if (ids is null)
        {
            Require.That(places is not null, ErrorCode.MissingSetting, "Give coordinates, ids or both.");
            return new RowNumbers(places.Count);
        }

        IReadOnlyList<string> list = ImmutableCopy(ids);
        Require.That(
            places is null || places.Count == list.Count,
            ErrorCode.InvalidValue,
            $"There are {places?.Count} places but {list.Count} ids; give one per place."
        );
        return list;
    }

    private static IReadOnlyList<string> ImmutableCopy(IEnumerable<string> ids)
    {
        if (ids is ComputedList<string> immutable)
            return immutable;
        string[] copy = [.. ids];
        Require.That(
            !Array.Exists(copy, id => id is null),
            ErrorCode.InvalidValue,
            "An id is null; give every row one."
        );
        return Array.AsReadOnly(copy);
    }
}

/// <summary>The numbers from 1, which stand in for ids that were not given.</summary>
internal sealed class RowNumbers(int count)
    : ComputedList<string>(count, row => (row + 1).ToString(CultureInfo.InvariantCulture));
