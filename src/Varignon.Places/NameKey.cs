using System.Buffers;
using System.Text;

namespace Varignon.Geocoding;

/// <summary>The form in which names are compared: small letters and digits, without accents or abbreviations.</summary>
internal static class NameKey
{
    private static readonly SearchValues<char> Umlauts = SearchValues.Create("äöüÄÖÜ");

    /// <summary>
    /// Each plain letter, followed by its accented forms. The framework cannot take accents off where a program runs
    /// without culture data, as the command line does.
    /// </summary>
    private const string AccentedLetters =
        "aàáâãäåāăąǎạảấầẩẫậắằẳẵặ cçćĉċč dďđðḍḑ eèéêëēĕėęěəẹẻẽếềểễệ gĝğġģ hĥħḥḩẖ iìíîïĩīĭįıİǐỉị jĵ kķ lĺļľŀł "
        + "nñńņňṅṇ oòóôõöøōŏőơǒọỏốồổỗộớờởỡợ rŕŗřṛ sśŝşšșṣ tţťŧțṭ uùúûüũūŭůűųưǔụủứừửữự wŵ yýÿŷỳỵỷỹ zźżžẓẕ";

    private static readonly Dictionary<char, char> PlainLetters = IndexAccentedLetters();

    public static string Of(string name)
    {
        var key = new StringBuilder(name.Length);
        int wordStart = 0;

        // The added space ends the last word.
        foreach (char character in name + " ")
        {
            if (char.IsLetterOrDigit(character) && !IsApostrophe(character))
            {
                AppendPlain(key, char.ToLowerInvariant(character));
            }
            else if (!IsPartOfWord(character))
            {
                Abbreviate(key, wordStart);
                wordStart = key.Length;
            }
        }

        return key.ToString();
    }

    /// <summary>The keys that a name is found by. One with umlauts is also found as it is typed without them.</summary>
    public static string[] AllOf(string name)
    {
        if (!name.AsSpan().ContainsAny(Umlauts))
            return [Of(name)];

        var spelledOut = new StringBuilder(name.ToLowerInvariant());
        spelledOut.Replace("ä", "ae").Replace("ö", "oe").Replace("ü", "ue");
        return [Of(name), Of(spelledOut.ToString())];
    }

    /// <summary>
    /// The fewest letters to insert, delete or replace to turn one key into the other (Levenshtein's distance).
    /// </summary>
    public static int EditDistance(string first, string second)
    {
        // The entry at j is the distance from the part of the first that has been passed to j letters of the second.
        int[] distances = [.. Enumerable.Range(0, second.Length + 1)];
        foreach (char letter in first)
        {
            int diagonal = distances[0];
            distances[0]++;
            for (int j = 1; j <= second.Length; j++)
            {
                int byReplacing = diagonal + (letter == second[j - 1] ? 0 : 1);
                diagonal = distances[j];
                distances[j] = Math.Min(byReplacing, 1 + Math.Min(distances[j], distances[j - 1]));
            }
        }

        return distances[^1];
    }

    private static bool IsApostrophe(char character) => character is '\'' or '’' or '‘' or 'ʻ' or 'ʼ' or '`';

    /// <summary>An apostrophe or a combining accent is dropped, but does not end its word.</summary>
    private static bool IsPartOfWord(char character) =>
        IsApostrophe(character) || character is >= '\u0300' and <= '\u036F';

    private static void AppendPlain(StringBuilder key, char letter)
    {
        string? pair = letter switch
        {
            'ß' => "ss",
            'æ' => "ae",
            'œ' => "oe",
            'þ' => "th",
            _ => null,
        };
        if (pair is not null)
            key.Append(pair);
        else
            key.Append(char.IsAscii(letter) ? letter : PlainLetters.GetValueOrDefault(letter, letter));
    }

    /// <summary>Shortens the last word as addresses do, so that Saint Louis is St. Louis.</summary>
    private static void Abbreviate(StringBuilder key, int wordStart)
    {
        const string Borough = "borough";
        string word = key.ToString(wordStart, key.Length - wordStart);
        string shortened = word switch
        {
            "saint" or "sankt" => "st",
            "sainte" => "ste",
            "fort" => "ft",
            "mount" => "mt",
            _ when word.EndsWith(Borough, StringComparison.Ordinal) => word[..^Borough.Length] + "boro",
            _ => word,
        };
        key.Length = wordStart;
        key.Append(shortened);
    }

    private static Dictionary<char, char> IndexAccentedLetters()
    {
        var plain = new Dictionary<char, char>();
        foreach (string forms in AccentedLetters.Split(' '))
        {
            foreach (char accented in forms)
                plain[accented] = forms[0];
        }

        return plain;
    }
}
