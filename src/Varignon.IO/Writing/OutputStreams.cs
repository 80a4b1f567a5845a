namespace Varignon.IO.Writing;

/// <summary>What the public overloads that write to a caller's stream have in common.</summary>
internal static class OutputStreams
{
    /// <summary>The parameter that names the format, as a stream has no extension.</summary>
    public static Property FormatParameter { get; } = new("", "format");

    public static void RequireWritable(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        if (!stream.CanWrite)
            throw new ArgumentException("The stream is closed or cannot be written.", nameof(stream));
    }

    /// <summary>The name of a format as an extension: in lower case, with its dot.</summary>
    public static string ExtensionOf(string format)
    {
        string name = format.ToLowerInvariant();
        return name.StartsWith('.') ? name : "." + name;
    }

    public static InvalidInputException UnknownFormat(string format, string known) =>
        new(ErrorCode.InvalidValue, $"{FormatParameter} is '{format}'; give {known}.");

    /// <summary>Lets a writer start at position 0 and seek, as it can in a new file, whatever the stream.</summary>
    public static void WriteThroughMemory(Stream stream, Action<Stream> write)
    {
        using var buffer = new MemoryStream();
        write(buffer);
        buffer.WriteTo(stream);
    }
}
