using Varignon.IO.Tables;

namespace Varignon.IO.Formats;

/// <summary>The kind of part that a file may have several of: sheets or layers.</summary>
/// <param name="Noun">What messages call one.</param>
/// <param name="Setting">The setting that picks one.</param>
internal sealed record PartKind(string Noun, Property Setting)
{
    /// <summary>The most parts that a message lists.</summary>
    private const int MostListed = 30;

    public static PartKind Sheet { get; } = new("sheet", ReadProperty.Sheet);

    public static PartKind Layer { get; } = new("layer", ReadProperty.Layer);

    /// <summary>
    /// The part that was asked for, or else the only one, or else the <paramref name="preferred"/> one. Failing that,
    /// the caller is told to choose.
    /// </summary>
    public string Pick(InputFile file, string[] parts, string? preferred)
    {
        Require.That(parts.Length > 0, ErrorCode.UnreadableInput, $"{file.Name} has no {Noun} that can be read.");
        if (file.Part is not null)
            return Find(parts, file.Part) ?? throw NoSuchPart(file, parts, file.Part);
        if (parts.Length == 1)
            return parts[0];
        return Find(parts, preferred) ?? throw SeveralParts(file, parts);
    }

    /// <summary>Tries the exact name, and then any letter case without the space around it.</summary>
    private static string? Find(string[] parts, string? name) =>
        Array.Find(parts, part => part == name)
        ?? Array.Find(parts, part => part.Trim().Equals(name?.Trim(), StringComparison.OrdinalIgnoreCase));

    private static string List(string[] parts) => string.Join(", ", parts.Take(MostListed).Select(Table.Quote));

    private InvalidInputException NoSuchPart(InputFile file, string[] parts, string name)
    {
        Phrase text = $"{file.Name} has no {Noun} {Table.Quote(name)}. It has: {List(parts)}.";
        return new InvalidInputException(new Diagnostic(ErrorCode.NotFound, text) { Property = Setting });
    }

    private InvalidInputException SeveralParts(InputFile file, string[] parts) =>
        new(
            ErrorCode.Ambiguous,
            $"{file.Name} has several {Noun}s: {List(parts)}. "
                + $"Choose one with {ReadProperty.PartChoice(Setting, file.Name, parts[0])}."
        );
}
