using System.Text;

namespace Varignon;

/// <summary>
/// Numbers ids in their order of first appearance. An id matches one of them letter for letter or, failing that,
/// without regard to case, outer spaces and leading zeros, if only one matches so.
/// </summary>
internal sealed class IdIndex
{
    /// <summary>The number of an id that is not here.</summary>
    public const int Missing = -1;

    private readonly Dictionary<string, int> _numbers = [];
    private readonly List<string> _ids = [];

    /// <summary>The numbers by the <see cref="Stem"/> of their ids, which is missing where several share it.</summary>
    private Dictionary<string, int>? _numbersByStem;

    public IdIndex() { }

    public IdIndex(IEnumerable<string> ids)
    {
        foreach (string id in ids)
            Add(id);
    }

    public int Count => _ids.Count;

    public IReadOnlyList<string> Ids => _ids.AsReadOnly();

    /// <summary>Returns the id's number, which is a new one unless the id is here already.</summary>
    public int Add(string id)
    {
        if (!_numbers.TryAdd(id, _ids.Count))
            return _numbers[id];
        _ids.Add(id);
        _numbersByStem = null;
        return _ids.Count - 1;
    }

    /// <summary>The number of exactly this id, or <see cref="Missing"/>.</summary>
    public int Find(string id) => _numbers.GetValueOrDefault(id, Missing);

    /// <summary>The number of the id that this one matches, or <see cref="Missing"/>.</summary>
    public int Match(ReadOnlySpan<char> id)
    {
        if (_numbers.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(id, out int number))
            return number;

        Dictionary<string, int> byStem = _numbersByStem ??= IndexStems();
        return byStem.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(Stem(id), out number) ? number : Missing;
    }

    /// <summary>The number that each id matches. One that matches none, or another one's, is refused.</summary>
    /// <param name="ids">The ids to look up.</param>
    /// <param name="of">For the refusal, what has those ids, such as "the demand".</param>
    /// <param name="among">For the refusal, what this index holds, such as "the candidates".</param>
    public int[] FindAll(IReadOnlyList<string> ids, Phrase of, Phrase among)
    {
        int[] numbers = [.. ids.Select(Find)];
        if (!numbers.Contains(Missing))
            return numbers;

        numbers = [.. ids.Select(id => Match(id))];
        int first = Array.IndexOf(numbers, Missing);
        if (first < 0)
        {
            RefuseSharedMatches(ids, numbers, of, among);
            return numbers;
        }

        string likeOthers = Advice.LikeOthers(numbers.Count(number => number == Missing));
        string example = Count > 0 ? $", which are named like '{_ids[0]}'" : "";
        throw new InvalidInputException(
            ErrorCode.NotFound,
            $"The id '{ids[first]}' of {of}{likeOthers} is not among {among}{example}. "
                + $"Ids must match, but for letter case and leading zeros; "
                + $"{Remedy.ChooseIdColumn}.{AccentAdvice(ids[first])}"
        );
    }

    /// <summary>An id without its outer spaces and leading zeros. Zero itself keeps one.</summary>
    private static ReadOnlySpan<char> Stem(ReadOnlySpan<char> id)
    {
        ReadOnlySpan<char> trimmed = id.Trim();
        ReadOnlySpan<char> stem = trimmed.TrimStart('0');
        return stem.IsEmpty && !trimmed.IsEmpty ? "0" : stem;
    }

    /// <summary>
    /// A further sentence for ids that may look the same and differ in how their accents are stored. They cannot be
    /// brought to one form here, as the command line runs without culture data.
    /// </summary>
    private string AccentAdvice(string id)
    {
        static bool HasSeparateAccent(string text) => text.AsSpan().ContainsAnyInRange('\u0300', '\u036F');

        bool mayDiffer = !Ascii.IsValid(id) && HasSeparateAccent(id) != _ids.Exists(HasSeparateAccent);
        return mayDiffer
            ? " One list stores its accents as characters of their own; save both in one Unicode form, such as NFC."
            : "";
    }

    private Dictionary<string, int> IndexStems()
    {
        var byStem = new Dictionary<string, int>(_ids.Count, StringComparer.OrdinalIgnoreCase);
        for (int number = 0; number < _ids.Count; number++)
        {
            string stem = Stem(_ids[number]).ToString();
            if (!byStem.TryAdd(stem, number))
                byStem[stem] = Missing;
        }

        return byStem;
    }

    /// <summary>A list that has both 7 and 007 tells them apart, so they cannot both stand for one id here.</summary>
    private void RefuseSharedMatches(IReadOnlyList<string> ids, int[] numbers, Phrase of, Phrase among)
    {
        var spellings = new string?[Count];
        for (int k = 0; k < numbers.Length; k++)
        {
            string earlier = spellings[numbers[k]] ??= ids[k];
            Require.That(
                earlier == ids[k],
                ErrorCode.Ambiguous,
                $"The ids '{earlier}' and '{ids[k]}' of {of} could both be '{_ids[numbers[k]]}' among {among}. "
                    + $"Write each letter for letter as it stands there."
            );
        }
    }
}
