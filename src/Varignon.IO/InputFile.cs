using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Unicode;
using Varignon.Runtime;

namespace Varignon.IO;

/// <summary>The bytes of one input, read once, so that what is hashed is what is parsed.</summary>
internal sealed class InputFile
{
    public const string StandardInput = "-";

    /// <summary>The most bytes of a file, packed or unpacked.</summary>
    public const int MostBytes = 2_000_000_000;

    private readonly byte[] _stored;
    private byte[]? _content;

    public InputFile(string path, byte[] bytes) => (Path, _stored) = (path, bytes);

    /// <summary>The extensions of the files that belong to a .shp.</summary>
    public static string[] Sidecars => [".dbf", ".prj", ".cpg"];

    /// <summary>The sheet or layer that was asked for.</summary>
    public string? Part { get; private init; }

    /// <summary>The files that belong to this one, by their extensions. They count in its hash.</summary>
    public Dictionary<string, byte[]> Companions { get; private init; } = [];

    /// <summary>As the user wrote it.</summary>
    public string Path { get; }

    /// <summary>For messages.</summary>
    public string Name => Path == StandardInput ? "standard input" : Path;

    /// <summary>In lower case, with the dot, and without a final .gz.</summary>
    public string Extension =>
        System
            .IO.Path.GetExtension(Path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? Path[..^3] : Path)
            .ToLowerInvariant();

    /// <summary>The bytes, unpacked if they were gzipped.</summary>
    public byte[] Content => _content ??= _stored is [0x1F, 0x8B, ..] ? Unpack() : _stored;

    /// <summary>Takes book.xlsx#Depots apart, unless there is a file of that name.</summary>
    public static (string File, string? Part) Split(string path, Func<string, bool> exists)
    {
        for (int mark = exists(path) ? -1 : path.IndexOf('#'); mark >= 0; mark = path.IndexOf('#', mark + 1))
        {
            if (exists(path[..mark]))
                return (path[..mark], path[(mark + 1)..]);
        }

        return (path, null);
    }

    public static InputFile Read(string path, Func<Stream>? standardInput = null)
    {
        (path, string? part) = Split(path, File.Exists);
        try
        {
            if (Directory.Exists(path))
                throw new InvalidInputException($"{path} is a folder; name a file.");
            using Stream stream =
                path == StandardInput
                    ? (standardInput ?? Console.OpenStandardInput)()
                    : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            var file = new InputFile(path, ReadAll(stream, path)) { Part = part };
            foreach (string extension in file.Extension == ".shp" ? Sidecars : [])
            {
                string? beside = new[] { extension, extension.ToUpperInvariant() }
                    .Select(end => System.IO.Path.ChangeExtension(path, end))
                    .FirstOrDefault(File.Exists);
                if (beside is not null)
                    file.Companions[extension] = Read(beside)._stored;
            }

            return file;
        }
        catch (Exception failure)
            when (failure is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InvalidInputException($"{path}: there is no such file. Check the name and the folder.", failure);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InvalidInputException($"{path} cannot be read: {failure.Message}", failure);
        }
    }

    public static byte[] ReadAll(Stream stream, string name)
    {
        string tooLarge =
            $"{name} is larger than the limit of 2 GB; leave out the columns or rows that are not needed.";
        if (stream.CanSeek && stream.Length > 0)
        {
            Require.That(stream.Length <= MostBytes, tooLarge);
            if (stream.Length > 1e7)
                Memory.Need(
                    1.5 * stream.Length,
                    Memory.Available,
                    $"Leave out the columns or rows of {name} that are not needed"
                );
            byte[] bytes = GC.AllocateUninitializedArray<byte>((int)stream.Length);
            stream.ReadExactly(bytes);
            return bytes;
        }

        using var all = new MemoryStream();
        var buffer = new byte[1 << 16];
        for (int read; (read = stream.Read(buffer)) > 0; all.Write(buffer, 0, read))
            Require.That(all.Length + read <= MostBytes, tooLarge);
        return all.ToArray();
    }

    /// <summary>The same file, at this sheet or layer if one is given.</summary>
    public InputFile At(string? part) =>
        part is null ? this : new(Path, _stored) { Part = part, Companions = Companions };

    public string Sha256()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(_stored);
        foreach (string extension in Sidecars.Where(Companions.ContainsKey))
            hash.AppendData(Companions[extension]);
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    /// <summary>Runs a library's reader, which reports damage through exceptions of many kinds.</summary>
    public T Parse<T>(string format, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is not (VarignonException or OperationCanceledException))
        {
            throw new InvalidInputException(
                $"{Name} cannot be read as {format}: it is damaged, cut short or locked by a password. Get the file again, or save it anew.",
                failure
            );
        }
    }

    /// <summary>The content as UTF-8 without a byte-order mark: by its mark, else as UTF-16 or UTF-8 if it looks so, else as Windows-1252.</summary>
    public ArraySegment<byte> Text(ReadContext context)
    {
        byte[] bytes = Content;
        (Encoding? encoding, int mark) = bytes switch
        {
            _ when context.Encoding is { } name => (
                Named(name),
                bytes.AsSpan().StartsWith(Named(name).Preamble) ? Named(name).Preamble.Length : 0
            ),
            [0xEF, 0xBB, 0xBF, ..] => (null, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            [not 0, 0, _, 0, ..] => (Encoding.Unicode, 0),
            [0, not 0, 0, ..] => (Encoding.BigEndianUnicode, 0),
            _ => (null, 0),
        };
        if (encoding is null && !Utf8.IsValid(bytes))
            encoding = Named("windows-1252");
        ArraySegment<byte> text = encoding is null
            ? new ArraySegment<byte>(bytes, mark, bytes.Length - mark)
            : Encoding.Convert(encoding, Encoding.UTF8, bytes, mark, bytes.Length - mark);
        while (text.Count > 0 && text[^1] is 0x1A or 0)
            text = text[..^1];
        Require.That(
            !text.AsSpan().Contains((byte)0),
            $"{Name} is not a text file. If it is in another format, give it that extension or name it with --format."
        );
        if (context.Encoding is null && encoding?.CodePage == 1252)
            context.Warn(
                $"{Name} is not UTF-8 and was read as Windows-1252. If names look wrong, give --encoding, such as --encoding windows-1250."
            );
        return text;
    }

    /// <summary>An error whose message is the file's name, a colon and the <paramref name="fault"/>.</summary>
    public InvalidInputException Error(
        Phrase fault,
        ErrorCode code = ErrorCode.UnreadableInput,
        Exception? cause = null
    ) => new(code, $"{Name}: {fault}", cause);

    public static Encoding Named(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception failure) when (failure is ArgumentException or NotSupportedException)
        {
            throw new InvalidInputException(
                $"--encoding '{name}' is unknown; use a name such as utf-8, windows-1250 or shift_jis.",
                failure
            );
        }
    }

    private byte[] Unpack()
    {
        const string Damaged = "the gzip data is damaged or cut short; get the file again.";
        try
        {
            using var stream = new GZipStream(new MemoryStream(_stored), CompressionMode.Decompress);
            byte[] content = ReadAll(stream, Name);

            // GZipStream takes a truncated file for a short one. The trailer holds the length of the last member.
            uint declared = _stored.Length < 18 ? uint.MaxValue : BitConverter.ToUInt32(_stored, _stored.Length - 4);
            return declared <= content.Length ? content : throw Error(Damaged);
        }
        catch (InvalidDataException)
        {
            throw Error(Damaged);
        }
    }
}
