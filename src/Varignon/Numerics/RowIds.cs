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
            if (places is null)
                throw Argument.Invalid(nameof(places), "Give coordinates, ids or both.", ErrorCode.MissingSetting);
            return new RowNumbers(places.Count);
        }

        IReadOnlyList<string> list = ImmutableCopy(ids);
        if (places is not null && places.Count != list.Count)
            throw Argument.Invalid(
                nameof(ids),
                $"There are {places.Count} places but {list.Count} ids; give one each."
            );
        return list;
    }

    private static IReadOnlyList<string> ImmutableCopy(IEnumerable<string> ids)
    {
        if (ids is ComputedList<string> immutable)
            return immutable;
        string[] copy = [.. ids];
        if (Array.Exists(copy, id => id is null))
            throw Argument.Invalid(nameof(ids), "An id is null; give every row one.");
        return Array.AsReadOnly(copy);
    }
}

/// <summary>The numbers from 1, which stand in for ids that were not given.</summary>
internal sealed class RowNumbers(int count)
    : ComputedList<string>(count, row => (row + 1).ToString(CultureInfo.InvariantCulture));
