using System.Security.Cryptography;
using Varignon.IO.Formats;

namespace Varignon.IO;

/// <summary>
/// The bytes of one input. They are read once, so that what is hashed is what is parsed. Only a large table that is
/// merely summed up stays on disk.
/// </summary>
/// <param name="path">The path as the user wrote it, or the name that was given with a stream.</param>
/// <param name="stored">The bytes as they are stored; null for a file that stays on disk.</param>
internal sealed class InputFile(string path, byte[]? stored)
{
    public const string StandardInput = "-";

    /// <summary>The most bytes of a file, packed or unpacked, which is about what one array can hold.</summary>
    public const int MostBytes = 2_000_000_000;

    /// <summary>Why a reader's overloads for a path and for a stream may both have optional parameters.</summary>
    public const string OverloadsAreDistinct = "The first parameters differ in type, so no call is ambiguous.";

    /// <summary>Follows the name of an SQLite database in that of its log, which holds its latest changes.</summary>
    public const string LogSuffix = "-wal";

    /// <summary>Sets a sheet or a layer apart from the path, as in book.xlsx#Depots.</summary>
    private const char PartMark = '#';

    /// <summary>A text file of more bytes stays on disk if it may. A smaller one would save too little.</summary>
    private const long LargestLoaded = 4 << 20;

    /// <summary>The extensions of the files that belong to a .shp.</summary>
    public static string[] Sidecars => [".dbf", ".prj", ".cpg"];

    /// <summary>The sheet or layer that was asked for.</summary>
    public string? Part { get; private init; }

    /// <summary>The files that belong to this one, by their extensions. They count in its hash.</summary>
    public Dictionary<string, byte[]> Companions { get; private init; } = [];

    public string Path => path;

    /// <summary>What messages call the file.</summary>
    public string Name => path == StandardInput ? "standard input" : path;

    /// <summary>The extension in lower case, with the dot, and without a final .gz or .bz2.</summary>
    public string Extension => ExtensionOf(path);

    /// <summary>The bytes, unpacked if they were compressed.</summary>
    public byte[] Content => field ??= stored is not null && !Compression.IsPacked(stored) ? stored : ReadContent();

    /// <summary>Whether it is a text file that is best read in pieces, with <see cref="OpenContent"/>.</summary>
    public bool IsOnDisk => stored is null;

    /// <summary>Stops the unpacking of <see cref="Content"/>.</summary>
    private CancellationToken Cancellation { get; init; }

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

    /// <summary>As <see cref="Read"/>, but a large file of delimited text stays on disk.</summary>
    public static InputFile ReadOrLeave(string path, Func<Stream>? standardInput = null)
    {
        if (ExtensionOf(path) is not (".csv" or ".tsv" or ".txt") || !File.Exists(path))
            return Read(path, standardInput);

        var entry = new FileInfo(path);
        FileSystemInfo target = entry.ResolveLinkTarget(returnFinalTarget: true) ?? entry;
        return target is FileInfo { Length: > LargestLoaded }
            ? new InputFile(path, stored: null)
            : Read(path, standardInput);
    }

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

    /// <summary>The same database without its log; null if it has none.</summary>
    public InputFile? WithoutLog() =>
        Companions.ContainsKey(LogSuffix) ? new InputFile(path, stored) { Part = Part } : null;

    /// <summary>The hash of the bytes as they are stored, followed by those of the companions.</summary>
    public string Sha256()
    {
        if (stored is null)
        {
            using Stream stream = OpenStored();
            return Convert.ToHexStringLower(SHA256.HashData(stream));
        }

        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(stored);
        foreach (string extension in Sidecars.Append(LogSuffix).Where(Companions.ContainsKey))
            hash.AppendData(Companions[extension]);
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    /// <summary>The <see cref="Content"/> as a stream, which does not hold it all in memory.</summary>
    public Stream OpenContent() => Compression.Open(OpenStored(), Name);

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
            throw ReadFailures.Explain(failure, Name, format);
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
        void AddCompanion(string key, string? companion)
        {
            if (File.Exists(companion))
                file.Companions[key] = ReadBytes(companion, standardInput: null, cancellation);
        }

        // An editor leaves an empty log beside a database that it merely has open.
        if (Sqlite.IsDatabase(bytes) && new FileInfo(path + LogSuffix) is { Exists: true, Length: > 0 })
            AddCompanion(LogSuffix, path + LogSuffix);
        if (file.Extension == ".shp")
        {
            foreach (string extension in Sidecars)
                AddCompanion(extension, FindBeside(path, extension));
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

    private static string ExtensionOf(string path) =>
        System.IO.Path.GetExtension(Compression.WithoutExtension(path)).ToLowerInvariant();

    private static InvalidInputException Unreadable(string name, Exception failure) =>
        new(ErrorCode.UnreadableInput, $"{name} cannot be read: {failure.Message}", failure);

    private Stream OpenStored()
    {
        try
        {
            return stored is null
                ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite)
                : new MemoryStream(stored);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw Unreadable(path, failure);
        }
    }

    private byte[] ReadContent()
    {
        using Stream content = OpenContent();
        return ReadAll(content, Name, Cancellation);
    }
}
