using System.Diagnostics;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Varignon;

/// <summary>
/// A message whose settings are named only when it is shown. It is written as an interpolated string:
/// <c>$"{Property.Count} is {count}; give 1 or more."</c> Numbers are formatted at once, in the invariant culture.
/// </summary>
/// <remarks>
/// A conditional expression between two interpolated strings is a plain string, and loses its mentions. Write its
/// branches with <see cref="Of"/>.
/// </remarks>
[InterpolatedStringHandler]
internal sealed class Phrase
{
    public Phrase(int literalLength, int formattedCount) { }

    /// <summary>For a check: the phrase is put together only if the condition fails.</summary>
    public Phrase(int literalLength, int formattedCount, bool condition, out bool isNeeded) => isNeeded = !condition;

    private Phrase(IEnumerable<object> parts) => Parts = [.. parts];

    public static Phrase Empty => new([]);

    public Property? FirstProperty =>
        Parts.Select(part => part as Property ?? (part as PropertyValue)?.Property).OfType<Property>().FirstOrDefault();

    /// <summary>Each is a string or a <see cref="Mention"/>.</summary>
    private List<object> Parts => field ??= [];

    public static implicit operator Phrase(string text) => new([text]);

    public static Phrase operator +(Phrase first, Phrase second) => new([.. first.Parts, .. second.Parts]);

    /// <summary>Makes an interpolated string a phrase where the compiler would take it for a string.</summary>
    public static Phrase Of(Phrase phrase) => phrase;

    public static Phrase Join(string separator, IEnumerable<Phrase> phrases) =>
        new(phrases.SelectMany(phrase => phrase.Parts.Prepend(separator)).Skip(1));

    public void AppendLiteral(string text) => Parts.Add(text);

    public void AppendFormatted(object? value, string? format = null)
    {
        if (value is Phrase phrase)
            Parts.AddRange(phrase.Parts);
        else if (value is Mention mention)
            Parts.Add(mention);
        else if (value is IFormattable formattable)
            Parts.Add(formattable.ToString(format, CultureInfo.InvariantCulture));
        else
            Parts.Add(value?.ToString() ?? "");
    }

    public bool Mentions<T>()
        where T : Mention => Parts.Exists(part => part is T);

    /// <summary>The same with those mentions spelled out for which <paramref name="text"/> has one.</summary>
    public Phrase Resolve(Func<Mention, string?> text) =>
        new(Parts.Select(part => part is Mention mention ? text(mention) ?? part : part));

    public string In(Vocabulary vocabulary)
    {
        var text = new StringBuilder();
        foreach (object part in Parts)
            text.Append(part is Mention mention ? mention.In(vocabulary) : (string)part);
        return text.ToString();
    }

    public override string ToString()
    {
        Debug.Assert(Parts.TrueForAll(part => part is string), "A phrase became a string without a vocabulary.");
        return In(Vocabulary.CSharp);
    }
}

/// <summary>A part of a <see cref="Phrase"/> that is worded later.</summary>
internal abstract record Mention
{
    public abstract string In(Vocabulary vocabulary);

    public sealed override string ToString()
    {
        Debug.Fail($"{In(Vocabulary.CSharp)} was put into a string, where a front end cannot reword it.");
        return In(Vocabulary.CSharp);
    }
}
