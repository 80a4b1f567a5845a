using System.Buffers.Binary;
using System.IO.Compression;
using System.Security.Cryptography;

namespace Varignon.IO;

/// <summary>The bytes of one input. They are read once, so that what is hashed is what is parsed.</summary>
internal sealed class InputFile(string path, byte[] stored)
{
    public const string StandardInput = "-";

    /// <summary>The most bytes of a file, packed or unpacked, which is about what one array can hold.</summary>
    public const int MostBytes = 2_000_000_000;

    /// <summary>Why a reader's overloads for a path and for a stream may both have optional parameters.</summary>
    public const string OverloadsAreDistinct = "The first parameters differ in type, so no call is ambiguous.";

    /// <summary>Sets a sheet or a layer apart from the path, as in book.xlsx#Depots.</summary>
    private const char PartMark = '#';

    private const string GzipExtension = ".gz";

    /// <summary>The bytes of a gzip file's header and trailer.</summary>
    private const int ShortestGzip = 18;

    /// <summary>The extensions of the files that belong to a .shp.</summary>
    public static string[] Sidecars => [".dbf", ".prj", ".cpg"];

    /// <summary>The sheet or layer that was asked for.</summary>
    public string? Part { get; private init; }

    /// <summary>The files that belong to this one, by their extensions. They count in its hash.</summary>
    public Dictionary<string, byte[]> Companions { get; private init; } = [];

    /// <summary>The path as the user wrote it, or the name that was given with a stream.</summary>
    public string Path => path;

    /// <summary>What messages call the file.</summary>
    public string Name => path == StandardInput ? "standard input" : path;

    /// <summary>The extension in lower case, with the dot, and without a final .gz.</summary>
    public string Extension => ExtensionOf(path);

    /// <summary>The bytes, unpacked if they were gzipped.</summary>
    public byte[] Content => field ??= IsGzipped ? Unpack() : stored;

    /// <summary>Stops the unpacking of <see cref="Content"/>.</summary>
    private CancellationToken Cancellation { get; init; }

    private bool IsGzipped => stored is [0x1F, 0x8B, ..];

    /// <summary>Takes book.xlsx#Depots apart, unless there is a file of that name.</summary>
    public static (string File, string? Part) Split(string path, Func<string, bool> exists)
    {
        if (exists(path))
            return (path, null);
        for (int mark = 0; mark < path.Length; mark++)
        {
            if (path[mark] == PartMark && exists(path[..mark]))
                return (path[..mark], path[(mark + 1)..]);
        }

        return (path, null);
    }

    /// <summary>Reads a file with those that belong to it, or standard input. The path may name a part.</summary>
    public static InputFile Read(string path, Func<Stream>? standardInput = null) =>
        Load(path, standardInput, CancellationToken.None);

    /// <summary>Reads a file for a public reader, at the layer that the options name.</summary>
    public static InputFile FromPath(string path, ReadOptions? options) =>
        Load(path, standardInput: null, options?.CancellationToken ?? default).At(options?.Layer);

    /// <summary>Reads the rest of a caller's stream for a public reader, and leaves it open.</summary>
    public static InputFile FromStream(Stream stream, string name, ReadOptions? options)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        if (!stream.CanRead)
            throw new ArgumentException("The stream is closed, or is not open for reading.", nameof(stream));

        string extension = ExtensionOf(name);
        bool isPartOfShapefile = extension is ".shp" or ".shx" || Sidecars.Contains(extension);
        Require.That(
            !isPartOfShapefile,
            ErrorCode.UnreadableInput,
            $"{name}: a Shapefile is several files, and a stream holds only one. "
                + $"Pack the .shp, .dbf and .prj in one .zip, and give that."
        );

        CancellationToken cancellation = options?.CancellationToken ?? default;
        try
        {
            byte[] bytes = StreamBytes.ReadToEnd(stream, name, mayStall: true, cancellation);
            return new InputFile(name, bytes) { Part = options?.Layer, Cancellation = cancellation };
        }
        catch (Exception failure) when (failure is IOException or InvalidDataException)
        {
            throw Unreadable(name, failure);
        }
    }

    /// <summary>The rest of a stream that the library itself opened, such as an entry of an archive.</summary>
    public static byte[] ReadAll(Stream stream, string name, CancellationToken cancellation = default) =>
        StreamBytes.ReadToEnd(stream, name, mayStall: false, cancellation);

    /// <summary>The same file, at this sheet or layer if one is given.</summary>
    public InputFile At(string? part)
    {
        if (part is null)
            return this;
        return new InputFile(path, stored)
        {
            Part = part,
            Companions = Companions,
            Cancellation = Cancellation,
        };
    }

    /// <summary>The hash of the bytes as they are stored, followed by those of the companions.</summary>
    public string Sha256()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(stored);
        foreach (string extension in Sidecars.Where(Companions.ContainsKey))
            hash.AppendData(Companions[extension]);
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    /// <summary>Refuses a file without a byte, such as a failed download or export leaves.</summary>
    public void RequireContent() =>
        Require.That(
            Content.Length > 0,
            ErrorCode.UnreadableInput,
            $"{Name} is empty. Get the file again, or save it anew."
        );

    /// <summary>Runs a library's reader, which reports damage through exceptions of many kinds.</summary>
    public T Parse<T>(string format, Func<T> read)
    {
        RequireContent();
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is not (VarignonException or OperationCanceledException))
        {
            throw new InvalidInputException(
                ErrorCode.UnreadableInput,
                $"{Name} cannot be read as {format}: it is damaged, cut short or locked by a password. "
                    + $"Get the file again, or save it anew.",
                failure
            );
        }
    }

    /// <summary>The content as UTF-8 without a byte-order mark, whatever its encoding.</summary>
    public ArraySegment<byte> Text(ReadContext context) => TextDecoding.ToUtf8(this, context);

    /// <summary>An error whose message is the file's name, a colon and the <paramref name="fault"/>.</summary>
    public InvalidInputException Error(
        Phrase fault,
        ErrorCode code = ErrorCode.UnreadableInput,
        Exception? cause = null
    ) => new(code, $"{Name}: {fault}", cause);

    private static InputFile Load(string pathAndPart, Func<Stream>? standardInput, CancellationToken cancellation)
    {
        (string path, string? part) = Split(pathAndPart, File.Exists);
        byte[] bytes = ReadBytes(path, standardInput, cancellation);
        var file = new InputFile(path, bytes) { Part = part, Cancellation = cancellation };
        if (file.Extension != ".shp")
            return file;

        foreach (string extension in Sidecars)
        {
            if (FindBeside(path, extension) is { } sidecar)
                file.Companions[extension] = ReadBytes(sidecar, standardInput: null, cancellation);
        }

        return file;
    }

    private static byte[] ReadBytes(string path, Func<Stream>? standardInput, CancellationToken cancellation)
    {
        Require.That(!Directory.Exists(path), ErrorCode.UnreadableInput, $"{path} is a folder; name a file.");
        standardInput ??= Console.OpenStandardInput;
        try
        {
            using Stream stream =
                path == StandardInput
                    ? standardInput()
                    : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            return ReadAll(stream, path, cancellation);
        }
        catch (Exception failure)
            when (failure is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InvalidInputException(
                ErrorCode.UnreadableInput,
                $"{path}: there is no such file. Check the name and the folder.",
                failure
            );
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw Unreadable(path, failure);
        }
    }

    /// <summary>The path of the file with the same name and this extension, in either case, if there is one.</summary>
    private static string? FindBeside(string path, string extension)
    {
        string[] spellings = [extension, extension.ToUpperInvariant()];
        return spellings.Select(spelling => System.IO.Path.ChangeExtension(path, spelling)).FirstOrDefault(File.Exists);
    }

    private static string ExtensionOf(string path)
    {
        if (path.EndsWith(GzipExtension, StringComparison.OrdinalIgnoreCase))
            path = path[..^GzipExtension.Length];
        return System.IO.Path.GetExtension(path).ToLowerInvariant();
    }

    private static InvalidInputException Unreadable(string name, Exception failure) =>
        new(ErrorCode.UnreadableInput, $"{name} cannot be read: {failure.Message}", failure);

    private byte[] Unpack()
    {
        const string Damaged = "the gzip data is damaged or cut short; get the file again.";
        byte[] content;
        try
        {
            using var stream = new GZipStream(new MemoryStream(stored), CompressionMode.Decompress);
            content = ReadAll(stream, Name, Cancellation);
        }
        catch (InvalidDataException failure)
        {
            throw Error(Damaged, cause: failure);
        }

        // GZipStream takes a truncated file for a short one. The trailer ends with the length of the last member.
        if (stored.Length < ShortestGzip)
            throw Error(Damaged);
        uint declaredLength = BinaryPrimitives.ReadUInt32LittleEndian(stored.AsSpan(^sizeof(uint)));
        return declaredLength <= content.Length ? content : throw Error(Damaged);
    }
}
