namespace Varignon;

/// <summary>Numbers ids in their order of first appearance.</summary>
internal sealed class IdIndex
{
    private readonly Dictionary<string, int> _numbers = [];
    private readonly List<string> _ids = [];

    public int Count => _ids.Count;

    public IReadOnlyList<string> Ids => _ids.AsReadOnly();

    public int Add(string id)
    {
        Require.That(id is not null, "An id is null; give every item one.");
        if (!_numbers.TryAdd(id, _ids.Count))
            return _numbers[id];
        _ids.Add(id);
        return _ids.Count - 1;
    }

    /// <summary>-1 for an id that is not here.</summary>
    public int Find(string id) => _numbers.GetValueOrDefault(id, -1);

    /// <summary>The number of each id. One that is not here is refused, as an id <paramref name="of"/> that is not <paramref name="among"/>.</summary>
    public int[] FindAll(IReadOnlyList<string> ids, Phrase of, Phrase among)
    {
        int[] numbers = [.. ids.Select(Find)];
        int first = Array.IndexOf(numbers, -1),
            missing = numbers.Count(number => number < 0);
        if (first < 0)
            return numbers;
        throw new InvalidInputException(
            ErrorCode.NotFound,
            $"The id '{ids[first]}' of {of}{Advice.LikeOthers(missing)} is not among {among}, which are named like "
                + $"'{_ids[0]}'. Ids must match letter for letter; {Remedy.ChooseIdColumn}."
        );
    }
}
