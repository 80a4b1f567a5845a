using System.Globalization;

namespace Varignon;

/// <summary>How a front end names settings. This one suits a C# caller; the command line has its own.</summary>
internal class Vocabulary
{
    public static Vocabulary CSharp { get; } = new();

    public virtual string Name(Property property) => property.FullName;

    public virtual string Advise(Remedy remedy) => remedy.Text;

    /// <summary>A property with a value, as the user would write it.</summary>
    public virtual string Assignment(Property property, object value) => $"{Name(property)} = {Value(value)}";

    /// <summary>A number, a member of an enumeration, a text or a <see cref="Keyword"/>.</summary>
    public virtual string Value(object value) =>
        value switch
        {
            Keyword keyword => keyword.CSharp,
            Enum member => $"{member.GetType().Name}.{member}",
            string text => $"\"{text}\"",
            bool flag => flag ? "true" : "false",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}

/// <summary>A value that C# writes as an expression and the other front ends as a word.</summary>
internal sealed record Keyword(string CSharp, string Word)
{
    /// <summary>The demand points, as the value of <see cref="Property.Candidates"/>.</summary>
    public static Keyword Demand => new("SiteList.Of(demand)", "demand");

    /// <summary>Text that is written alike everywhere: a placeholder, or a number that has been rounded.</summary>
    public static Keyword Verbatim(string text) => new(text, text);
}

/// <summary>A value of a setting by itself, such as the name of an objective.</summary>
internal sealed record SettingValue(object Value) : Mention
{
    public override string In(Vocabulary vocabulary) => vocabulary.Value(Value);
}
