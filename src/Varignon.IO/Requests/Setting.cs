namespace Varignon.IO.Requests;

/// <summary>What a setting's text stands for, and so how a plan file records it.</summary>
internal enum SettingKind
{
    Text,
    Number,
    Flag,
    File,
}

/// <summary>One option, in the words that the command line, the service and the plan file share.</summary>
/// <remarks>A message mentions it in a hole, so that the service can list the options concerned.</remarks>
/// <param name="Name">Its name without the leading dashes, such as <c>max-distance</c>.</param>
/// <param name="Kind">What it takes.</param>
/// <param name="Placeholder">What the help shows for its value.</param>
/// <param name="Help">One line for the help.</param>
internal sealed record Setting(string Name, SettingKind Kind, string Placeholder, string Help) : Mention
{
    /// <summary>Whether it may be given several times. In JSON it is then a list.</summary>
    public bool IsRepeatable { get; init; }

    /// <summary>Its name on the command line, such as <c>--max-distance</c>.</summary>
    public string Flag => "--" + Name;

    /// <summary>Its name in JSON, such as <c>maxDistance</c>.</summary>
    public string JsonName
    {
        get
        {
            string[] words = Name.Split('-');
            return words[0] + string.Concat(words.Skip(1).Select(Capitalised));
        }
    }

    /// <summary>Only the command line and the service have requests, so every vocabulary gives the flag.</summary>
    public override string In(Vocabulary vocabulary) => Flag;

    private static string Capitalised(string word) => char.ToUpperInvariant(word[0]) + word[1..];
}
