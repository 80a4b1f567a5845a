using System.Globalization;
using Varignon.IO.Tables;

namespace Varignon.IO.Requests;

/// <summary>
/// The settings that a user gave, as text. The methods that parse a setting return null if it was not given, and
/// refuse text of the wrong form.
/// </summary>
internal sealed class Request
{
    /// <summary>The text of a flag that is set.</summary>
    public const string FlagText = "true";

    /// <summary>The characters besides letters and digits that no shell gives a meaning to.</summary>
    private const string PlainPunctuation = "+,-./:=_";

    /// <summary>Sets the items of a repeated setting apart within its text. No argument can hold it.</summary>
    private const char ItemSeparator = '\0';

    private readonly Dictionary<string, string> _values = [];

    /// <summary>Whether the demand's own points are the candidates.</summary>
    public bool CandidatesAreDemand => this[Settings.Candidates] == "demand";

    /// <summary>A setting's text. Null means that it is not given.</summary>
    public string? this[Setting setting]
    {
        get => _values.GetValueOrDefault(setting.Name);
        set
        {
            if (value is null)
                _values.Remove(setting.Name);
            else
                _values[setting.Name] = value;
        }
    }

    /// <summary>The text of a setting that is given once for each of these items; null if there is none.</summary>
    public static string? Repeated(string[] items) => items.Length == 0 ? null : string.Join(ItemSeparator, items);

    /// <summary>A word as a POSIX shell or PowerShell takes it.</summary>
    public static string Quoted(string word)
    {
        bool isPlain = word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || PlainPunctuation.Contains(c));
        if (isPlain)
            return word;

        // An apostrophe cannot be escaped within single quotes, so it goes between them, in double quotes.
        string escaped = word.Replace("'", "'\"'\"'", StringComparison.Ordinal);
        return $"'{escaped}'";
    }

    public bool Has(Setting setting) => _values.ContainsKey(setting.Name);

    /// <summary>Each text that a repeatable setting was given.</summary>
    public string[] All(Setting setting) => this[setting]?.Split(ItemSeparator) ?? [];

    /// <summary>Whether a setting is the word <c>none</c>, which switches off what a file says.</summary>
    public bool IsNone(Setting setting) => this[setting] == "none";

    /// <summary>A copy in which one setting has another text, or is not given.</summary>
    public Request With(Setting setting, string? text)
    {
        var copy = new Request();
        foreach ((string name, string value) in _values)
            copy._values[name] = value;
        copy[setting] = text;
        return copy;
    }

    /// <summary>A setting as a finite number.</summary>
    public double? Number(Setting setting)
    {
        if (this[setting] is not { } text)
            return null;

        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        if (!isNumber || !double.IsFinite(value))
            throw Invalid(setting, "a number, with a point as its decimal mark and no thousands marks");
        return value;
    }

    /// <summary>A setting as a 32-bit integer.</summary>
    public int? Whole(Setting setting) => (int?)Integer(setting, int.MaxValue);

    /// <summary>A setting as a 64-bit integer.</summary>
    public long? Long(Setting setting) => Integer(setting, long.MaxValue);

    /// <summary>The value of the choice that a setting names, in any letter case.</summary>
    public T? Choice<T>(Setting setting, params (string Name, T Value)[] choices)
        where T : struct
    {
        if (this[setting] is not { } text)
            return null;

        foreach ((string name, T value) in choices)
        {
            if (name.Equals(text, StringComparison.OrdinalIgnoreCase))
                return value;
        }

        throw Invalid(setting, "one of " + string.Join(", ", choices.Select(choice => choice.Name)));
    }

    /// <summary>The items of a setting, which commas separate.</summary>
    public string[]? List(Setting setting) => this[setting]?.Split(',', StringSplitOptions.TrimEntries);

    /// <summary>The command that asks for the same, quoted for a POSIX shell or PowerShell.</summary>
    public string CommandLine(string verb)
    {
        IEnumerable<string> arguments = Settings.All.Where(Has).Select(Argument);
        return string.Join(' ', ["varignon", verb, .. arguments]);
    }

    /// <summary>How a setting that is given is written on the command line.</summary>
    private string Argument(Setting setting)
    {
        if (setting.Kind == SettingKind.Flag)
            return setting.Flag;
        if (setting.IsRepeatable)
            return string.Join(' ', All(setting).Select(item => $"{setting.Flag} {Quoted(item)}"));

        // A path that starts like an option or a response file must not be taken for one.
        string text = this[setting]!;
        if (setting.Kind == SettingKind.File && text is ['-' or '@', _, ..])
            text = "./" + text;
        if (setting == Settings.Demand)
            return Quoted(text);

        string flag = setting == Settings.Count ? "-p" : setting.Flag;
        return $"{flag} {Quoted(text)}";
    }

    private long? Integer(Setting setting, long maxMagnitude)
    {
        if (this[setting] is not { } text)
            return null;

        bool isInteger = long.TryParse(text, CultureInfo.InvariantCulture, out long value);
        if (!isInteger || value < -maxMagnitude || value > maxMagnitude)
            throw Invalid(setting, $"a whole number, at most {maxMagnitude}");
        return value;
    }

    private InvalidInputException Invalid(Setting setting, string wanted) =>
        new(ErrorCode.InvalidValue, $"{setting} is {Table.Quote(this[setting]!)}; give {wanted}.");
}
