namespace Varignon;

/// <summary>Numbers ids in their order of first appearance.</summary>
internal sealed class IdIndex
{
    /// <summary>The number of an id that is not here.</summary>
    private const int Missing = -1;

    private readonly Dictionary<string, int> _numbers = [];
    private readonly List<string> _ids = [];

    public int Count => _ids.Count;

    public IReadOnlyList<string> Ids => _ids.AsReadOnly();

    /// <summary>Returns the id's number, which is a new one unless the id is here already.</summary>
    public int Add(string id)
    {
        if (!_numbers.TryAdd(id, _ids.Count))
            return _numbers[id];
        _ids.Add(id);
        return _ids.Count - 1;
    }

    /// <summary>The id's number, or -1 if it is not here.</summary>
    public int Find(string id) => _numbers.GetValueOrDefault(id, Missing);

    /// <summary>The number of each id. An id that is not here is refused.</summary>
    /// <param name="ids">The ids to look up.</param>
    /// <param name="of">For the refusal, what has those ids, such as "the demand".</param>
    /// <param name="among">For the refusal, what this index holds, such as "the candidates".</param>
    public int[] FindAll(IReadOnlyList<string> ids, Phrase of, Phrase among)
    {
        int[] numbers = [.. ids.Select(Find)];
        int first = Array.IndexOf(numbers, Missing);
        if (first < 0)
            return numbers;

        string likeOthers = Advice.LikeOthers(numbers.Count(number => number == Missing));
        string example = Count > 0 ? $", which are named like '{_ids[0]}'" : "";
        throw new InvalidInputException(
            ErrorCode.NotFound,
            $"The id '{ids[first]}' of {of}{likeOthers} is not among {among}{example}. "
                + $"Ids must match letter for letter; {Remedy.ChooseIdColumn}."
        );
    }
}
