using System.Text.Json;

namespace Varignon.IO.Formats;

/// <summary>Parses a file of JSON.</summary>
internal static class JsonText
{
    /// <summary>The levels of nesting that are allowed, which is the library's default.</summary>
    private const int DeepestNesting = 64;

    /// <summary>Files that were edited by hand have comments and commas to spare.</summary>
    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = DeepestNesting,
    };

    /// <summary>Whether UTF-8 text starts with a brace and a quoted name, as no table does.</summary>
    public static bool StartsWithObject(ReadOnlySpan<byte> text)
    {
        text = text.TrimStart(" \r\n\t\uFEFF"u8);
        return text.StartsWith("{"u8) && text[1..].TrimStart(" \r\n\t"u8).StartsWith("\""u8);
    }

    public static JsonElement Parse(InputFile file, ReadContext context)
    {
        file.RequireContent();
        try
        {
            // The document is left to the garbage collector, as its elements outlive this call.
            return JsonDocument.Parse(file.Text(context).AsMemory(), Lenient).RootElement;
        }
        catch (JsonException failure)
        {
            throw new InvalidInputException(
                ErrorCode.UnreadableInput,
                $"{file.Name}, line {failure.LineNumber + 1}, column {failure.BytePositionInLine + 1}: "
                    + $"this is not valid JSON, or is nested more than {DeepestNesting} deep. Is the file complete?",
                failure
            );
        }
    }
}
