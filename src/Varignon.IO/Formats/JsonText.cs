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

    /// <summary>
    /// Whether UTF-8 text starts with a brace and a quoted name, perhaps in a list, as no table does.
    /// </summary>
    public static bool StartsWithObject(ReadOnlySpan<byte> text)
    {
        text = text.TrimStart("[ \r\n\t\uFEFF"u8);
        return text.StartsWith("{"u8) && text[1..].TrimStart(" \r\n\t"u8).StartsWith("\""u8);
    }

    /// <summary>Null if the parent is no object, lacks the member, or has null for it.</summary>
    public static JsonElement? Member(JsonElement? parent, string name)
    {
        if (parent?.ValueKind != JsonValueKind.Object)
            return null;
        bool isPresent = parent.Value.TryGetProperty(name, out JsonElement value);
        return isPresent && value.ValueKind != JsonValueKind.Null ? value : null;
    }

    /// <summary>
    /// A value as a table's cell. A whole number stays one, as an id may have more digits than a double holds.
    /// </summary>
    public static object? CellOf(JsonElement? value, InputFile file) =>
        value?.ValueKind switch
        {
            null or JsonValueKind.Null => null,
            JsonValueKind.Number => value.Value.TryGetInt64(out long whole) ? whole : (object)value.Value.GetDouble(),
            JsonValueKind.String => file.Parse("JSON", value.Value.GetString),
            _ => value.Value.GetRawText(),
        };

    public static object?[] CellsOf(JsonElement list, InputFile file) =>
        [.. list.EnumerateArray().Select(cell => CellOf(cell, file))];

    /// <summary>The one value of a file, or the many of JSON Lines.</summary>
    public static JsonElement[] ParseAll(InputFile file, ReadContext context)
    {
        file.RequireContent();
        ArraySegment<byte> text = file.Text(context);

        // A sequence of GeoJSON texts has a record separator before each.
        const byte RecordSeparator = 0x1E;
        if (text.AsSpan().Contains(RecordSeparator))
            text = text.Select(each => each == RecordSeparator ? (byte)' ' : each).ToArray();

        var options = new JsonReaderOptions
        {
            AllowTrailingCommas = Lenient.AllowTrailingCommas,
            CommentHandling = Lenient.CommentHandling,
            MaxDepth = DeepestNesting,
            AllowMultipleValues = true,
        };
        var reader = new Utf8JsonReader(text, options);
        List<JsonElement> values = [];
        try
        {
            while (reader.Read())
            {
                context.ThrowIfCancelled();
                values.Add(JsonElement.ParseValue(ref reader));
            }
        }
        catch (JsonException failure)
        {
            throw Invalid(file, failure);
        }

        return [.. values];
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
            throw Invalid(file, failure);
        }
    }

    private static InvalidInputException Invalid(InputFile file, JsonException failure) =>
        new(
            ErrorCode.UnreadableInput,
            $"{file.Name}, line {failure.LineNumber + 1}, column {failure.BytePositionInLine + 1}: "
                + $"this is not valid JSON, or is nested more than {DeepestNesting} deep. Is the file complete?",
            failure
        );
}
