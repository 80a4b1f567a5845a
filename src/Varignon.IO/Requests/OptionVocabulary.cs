using System.Text.Json;

namespace Varignon.IO.Requests;

/// <summary>Names settings as the command line does. <c>Problem.MaxDistance</c> is <c>--max-distance</c>.</summary>
internal sealed class OptionVocabulary : Vocabulary
{
    public static OptionVocabulary Instance { get; } = new();

    /// <summary>The name of a property's option, without its dashes.</summary>
    public static string OptionOf(Property property) =>
        property == Property.Baseline ? "baseline" : KebabCase(property.Name);

    public override string Name(Property property) =>
        property == Property.Demand ? "the demand" : $"--{OptionOf(property)}";

    public override string Assignment(Property property, object value) =>
        value is true ? Name(property) : $"{(property == Property.Count ? "-p" : Name(property))} {Value(value)}";

    public override string Value(object value) =>
        value switch
        {
            Keyword keyword => keyword.Word,
            Enum member => KebabCase(member.ToString()),
            string text => text,
            _ => base.Value(value),
        };

    private static string KebabCase(string name) => JsonNamingPolicy.KebabCaseLower.ConvertName(name);
}
