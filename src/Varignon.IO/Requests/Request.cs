using System.Globalization;

namespace Varignon.IO.Requests;

/// <summary>The settings that a user gave, as text. A flag that is set has the text "true".</summary>
internal sealed class Request
{
    private readonly Dictionary<string, string> _values = [];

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

    public bool Has(Setting setting) => _values.ContainsKey(setting.Name);

    /// <summary>A copy in which one setting has another text, or none.</summary>
    public Request With(Setting setting, string? text)
    {
        var copy = new Request();
        foreach ((string name, string value) in _values)
            copy._values[name] = value;
        copy[setting] = text;
        return copy;
    }

    /// <summary>The command that asks for the same, quoted for a POSIX shell or PowerShell.</summary>
    public string CommandLine(string verb)
    {
        static string Quoted(string word) =>
            word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || "+,-./:=_".Contains(c))
                ? word
                : $"'{word.Replace("'", "'\"'\"'", StringComparison.Ordinal)}'";
        IEnumerable<string> words = Settings
            .All.Where(Has)
            .Select(setting =>
            {
                string text =
                    setting.Kind == SettingKind.File && this[setting] is ['-' or '@', _, ..]
                        ? "./" + this[setting]
                        : this[setting]!;
                return setting == Settings.Demand ? Quoted(text)
                    : setting.Kind == SettingKind.Flag ? setting.Flag
                    : $"{(setting == Settings.Count ? "-p" : setting.Flag)} {Quoted(text)}";
            });
        return string.Join(' ', ["varignon", verb, .. words]);
    }

    public double? Number(Setting setting) =>
        this[setting] switch
        {
            null => null,
            var text
                when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                    && double.IsFinite(value) => value,
            _ => throw Invalid(setting, "a number, with a point as its decimal mark and no thousands marks"),
        };

    public int? Whole(Setting setting) => (int?)Long(setting, int.MaxValue);

    public long? Long(Setting setting, long most = long.MaxValue) =>
        this[setting] switch
        {
            null => null,
            var text
                when long.TryParse(text, CultureInfo.InvariantCulture, out long value)
                    && value >= -most
                    && value <= most => value,
            _ => throw Invalid(setting, $"a whole number, at most {most}"),
        };

    public T? Choice<T>(Setting setting, params (string Name, T Value)[] choices)
        where T : struct
    {
        if (this[setting] is not { } text)
            return null;
        int index = Array.FindIndex(choices, choice => choice.Name.Equals(text, StringComparison.OrdinalIgnoreCase));
        return index >= 0
            ? choices[index].Value
            : throw Invalid(setting, "one of " + string.Join(", ", choices.Select(choice => choice.Name)));
    }

    public string[]? List(Setting setting) => this[setting]?.Split(',', StringSplitOptions.TrimEntries);

    private InvalidInputException Invalid(Setting setting, string wanted) =>
        new($"{setting.Flag} is {Tables.Table.Quote(this[setting]!)}; give {wanted}.");
}
