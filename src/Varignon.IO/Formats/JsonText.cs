using System.Text.Json;

namespace Varignon.IO.Formats;

/// <summary>Parses a file of JSON, nested at most 64 deep.</summary>
internal static class JsonText
{
    public static JsonElement Parse(InputFile file, ReadContext context)
    {
        try
        {
            // The document is left to the collector, as its elements outlive this call.
            return JsonDocument
                .Parse(
                    file.Text(context).AsMemory(),
                    new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
                )
                .RootElement;
        }
        catch (JsonException failure)
        {
            throw new InvalidInputException(
                $"{file.Name}, line {failure.LineNumber + 1}, column {failure.BytePositionInLine + 1}: this is not valid JSON, or is nested more than 64 deep. Is the file complete?",
                failure
            );
        }
    }
}
