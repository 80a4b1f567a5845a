using System.Text;
using System.Text.Unicode;

namespace Varignon.IO;

/// <summary>Brings a text file to UTF-8, which is what the parsers read.</summary>
internal static class TextDecoding
{
    /// <summary>Windows-1252, which is assumed for text that is not Unicode.</summary>
    private const int WesternCodePage = 1252;

    /// <summary>Control-Z, with which DOS programs end a file.</summary>
    private const byte EndOfFileMark = 0x1A;

    /// <summary>The bytes at the start of a file on disk from which its encoding and its separator are told.</summary>
    private const int StartLength = 1 << 16;

    public static Encoding Western => EncodingNamed("windows-1252");

    /// <summary>
    /// The content as UTF-8 without a byte-order mark. Unless the options name the encoding, its mark decides. Without
    /// one it is UTF-16 or UTF-8 if it looks so, and else Windows-1252.
    /// </summary>
    public static ArraySegment<byte> ToUtf8(InputFile file, ReadContext context) => ToUtf8(file.Content, file, context);

    /// <summary>The first lines of the content, likewise.</summary>
    public static ArraySegment<byte> StartAsUtf8(InputFile file, ReadContext context) =>
        ToUtf8(StartOf(file), file, context);

    /// <summary>The whole content as a stream, in the encoding that its first lines show.</summary>
    public static Stream OpenAsUtf8(InputFile file, ReadContext context)
    {
        (Encoding? encoding, int markLength) = Choose(StartOf(file), context);
        Stream content = file.OpenContent();
        content.ReadExactly(new byte[markLength]);
        return encoding is null ? content : Encoding.CreateTranscodingStream(content, encoding, Encoding.UTF8);
    }

    public static Encoding EncodingNamed(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception failure) when (failure is ArgumentException or NotSupportedException)
        {
            throw new InvalidInputException(
                ErrorCode.InvalidValue,
                $"{ReadProperty.Encoding} '{name}' is unknown; use a name such as utf-8, windows-1250 or shift_jis.",
                failure
            );
        }
    }

    private static ArraySegment<byte> ToUtf8(byte[] bytes, InputFile file, ReadContext context)
    {
        (Encoding? encoding, int markLength) = Choose(bytes, context);
        context.ThrowIfCancelled();

        int length = bytes.Length - markLength;
        ArraySegment<byte> text = encoding is null
            ? new ArraySegment<byte>(bytes, markLength, length)
            : Encoding.Convert(encoding, Encoding.UTF8, bytes, markLength, length);
        context.ThrowIfCancelled();

        while (text.Count > 0 && text[^1] is EndOfFileMark or 0)
            text = text[..^1];
        Require.That(
            !text.AsSpan().Contains((byte)0),
            ErrorCode.UnreadableInput,
            $"{file.Name} is not a text file. "
                + $"If it is in another format, give it that extension or name it with {ReadProperty.Format}."
        );
        if (context.Encoding is null && encoding?.CodePage == WesternCodePage)
        {
            context.Warn(
                $"{file.Name} is not UTF-8 and was read as Windows-1252. If names look wrong, "
                    + $"give {ReadProperty.Encoding}, such as {ReadProperty.Encoding.SetTo("windows-1250")}."
            );
        }

        return text;
    }

    /// <summary>The first bytes of the content, which end with a whole character.</summary>
    private static byte[] StartOf(InputFile file)
    {
        using Stream content = file.OpenContent();
        var start = new byte[StartLength];
        int length = content.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);

        // Only UTF-16 and UTF-32 have zeros, and their characters fit the length.
        bool isWide = start.AsSpan(0, length).Contains((byte)0);
        return start[..(isWide ? length : start.AsSpan(0, length).LastIndexOfAnyInRange((byte)0, (byte)0x7F) + 1)];
    }

    /// <summary>The encoding that the options name, or else the one that the bytes show.</summary>
    private static (Encoding? Encoding, int MarkLength) Choose(byte[] bytes, ReadContext context)
    {
        Encoding? given = context.Encoding is { } name ? EncodingNamed(name) : null;
        return given is null ? Detect(bytes) : (given, MarkLength(bytes, given));
    }

    private static int MarkLength(ReadOnlySpan<byte> bytes, Encoding encoding) =>
        bytes.StartsWith(encoding.Preamble) ? encoding.Preamble.Length : 0;

    /// <summary>The encoding is null for valid UTF-8, which needs no conversion.</summary>
    private static (Encoding? Encoding, int MarkLength) Detect(ReadOnlySpan<byte> bytes)
    {
        // The mark of UTF-32 starts with that of UTF-16, so it is tried first.
        foreach (Encoding marked in (Encoding[])[Encoding.UTF32, Encoding.Unicode, Encoding.BigEndianUnicode])
        {
            if (bytes.StartsWith(marked.Preamble))
                return (marked, marked.Preamble.Length);
        }

        // Without a mark, UTF-16 shows by the zero byte in each Latin character.
        if (bytes is [not 0, 0, _, 0, ..])
            return (Encoding.Unicode, 0);
        if (bytes is [0, not 0, 0, ..])
            return (Encoding.BigEndianUnicode, 0);

        Encoding? encoding = Utf8.IsValid(bytes) ? null : Western;
        return (encoding, MarkLength(bytes, Encoding.UTF8));
    }
}
