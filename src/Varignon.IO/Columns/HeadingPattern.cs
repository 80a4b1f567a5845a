namespace Varignon.IO.Columns;

/// <summary>
/// The headings that consist of one core word and any others that do not change its meaning, as Annual Fixed Cost in
/// EUR does. Headings are compared in the form of <see cref="ColumnNames.Plain"/>, so separators do not count.
/// </summary>
/// <param name="cores">The core words, with spaces between them.</param>
/// <param name="qualifiers">The words that may stand on either side of the core.</param>
/// <param name="units">The words that may only follow it.</param>
internal sealed class HeadingPattern(string cores, string qualifiers = "", string units = "")
{
    /// <summary>A longer heading is a description. The limit also bounds the search.</summary>
    private const int LongestHeading = 48;

    public bool Matches(string plain) => plain.Length <= LongestHeading && Matches(plain, hasCore: false);

    private bool Matches(ReadOnlySpan<char> rest, bool hasCore)
    {
        if (rest.IsEmpty)
            return hasCore;
        return GoesOn(rest, qualifiers, hasCore) || GoesOn(rest, hasCore ? units : cores, hasCore: true);
    }

    /// <summary>Whether the text begins with one of the words, and matches from there.</summary>
    private bool GoesOn(ReadOnlySpan<char> text, ReadOnlySpan<char> words, bool hasCore)
    {
        while (!words.IsEmpty)
        {
            int space = words.IndexOf(' ');
            ReadOnlySpan<char> word = space < 0 ? words : words[..space];
            if (!word.IsEmpty && text.StartsWith(word) && Matches(text[word.Length..], hasCore))
                return true;
            words = space < 0 ? [] : words[(space + 1)..];
        }

        return false;
    }
}
