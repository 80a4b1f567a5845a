namespace Varignon.IO.Requests;

/// <summary>What a setting's text stands for, and so how a plan file records it.</summary>
internal enum SettingKind
{
    Text,
    Number,
    Flag,
    File,
}

/// <summary>One option, in the words that the command line and the plan file share.</summary>
/// <param name="Name">Without the dashes.</param>
/// <param name="Kind">What it takes.</param>
/// <param name="Placeholder">What the help shows after it.</param>
/// <param name="Help">One line for the help.</param>
internal sealed record Setting(string Name, SettingKind Kind, string Placeholder, string Help)
{
    public string Flag => "--" + Name;

    public string JsonName =>
        string.Concat(Name.Split('-').Select((word, i) => i == 0 ? word : char.ToUpperInvariant(word[0]) + word[1..]));
}
