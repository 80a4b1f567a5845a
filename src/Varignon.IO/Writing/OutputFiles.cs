namespace Varignon.IO.Writing;

/// <summary>
/// Writes files completely or not at all. Each is written under a temporary name in its own folder, and they are
/// renamed once all of them are complete.
/// </summary>
internal static class OutputFiles
{
    /// <summary>How many bytes a writer collects before it passes them on.</summary>
    public const int BufferBytes = 1 << 16;

    /// <summary>The parameter by which the public methods take the name of an output.</summary>
    private static readonly Property PathParameter = new("", "path");

    /// <summary>Refuses, before any work is done, a path that is one of the inputs or cannot be written.</summary>
    public static void Check(string path, IEnumerable<string> inputs)
    {
        if (Directory.Exists(path))
            throw Unwritable($"The output {path} is a folder; name a file.");

        ReportingFailures(path, () =>
        {
            string? overwritten = inputs.FirstOrDefault(input => File.Exists(input) && IsSameFile(input, path));
            if (overwritten is not null)
                throw Unwritable($"The output {path} would overwrite the input {overwritten}; choose another name.");

            // The only sure test of whether a folder can be written is to write in it.
            File.Create(TemporaryBeside(path), bufferSize: 1, FileOptions.DeleteOnClose).Dispose();
        });
    }

    public static void Write(IEnumerable<(string Path, Action<Stream> Write)> files)
    {
        var begun = new List<(string Temporary, string Path)>();
        try
        {
            foreach ((string path, Action<Stream> write) in files)
            {
                string temporary = TemporaryBeside(path);
                begun.Add((temporary, path));
                TemporaryFiles.Track(temporary);
                ReportingFailures(path, () => WriteToDisk(temporary, write));
            }

            foreach ((string temporary, string path) in begun)
                ReportingFailures(path, () => File.Move(temporary, path, overwrite: true));
        }
        finally
        {
            foreach ((string temporary, _) in begun)
                TemporaryFiles.Remove(temporary);
        }
    }

    /// <summary>The refusal of an output, for which the caller should give another path.</summary>
    public static InvalidInputException Unwritable(Phrase text, Exception? cause = null) =>
        new(new Diagnostic(ErrorCode.UnwritableOutput, text) { Property = PathParameter }, cause);

    private static void WriteToDisk(string path, Action<Stream> write)
    {
        // FileShare.Delete lets a signal's handler remove the file while it is open.
        using var stream = new FileStream(
            path,
            FileMode.CreateNew,
            FileAccess.ReadWrite,
            FileShare.Delete,
            BufferBytes
        );
        write(stream);
        stream.Flush(flushToDisk: true);
    }

    private static string TemporaryBeside(string path)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        return Path.Combine(folder, $".varignon-{Path.GetRandomFileName()}.tmp");
    }

    private static bool IsSameFile(string first, string second)
    {
        StringComparison comparison = OperatingSystem.IsLinux()
            ? StringComparison.Ordinal
            : StringComparison.OrdinalIgnoreCase;
        return string.Equals(ResolveLinks(Path.GetFullPath(first)), ResolveLinks(Path.GetFullPath(second)), comparison);
    }

    /// <summary>Follows symbolic links in every part of a full path.</summary>
    private static string ResolveLinks(string path)
    {
        string? parent = Path.GetDirectoryName(path);
        if (parent is null)
            return path;

        var entry = new FileInfo(Path.Combine(ResolveLinks(parent), Path.GetFileName(path)));
        if (entry.LinkTarget is null)
            return entry.FullName;

        return ResolveLinks(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    /// <summary>Runs an action, and turns a failure of the file system into a refusal that names the output.</summary>
    private static void ReportingFailures(string path, Action action)
    {
        try
        {
            action();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            string reason = failure switch
            {
                DirectoryNotFoundException => "its folder does not exist. Create it first.",
                UnauthorizedAccessException => "permission is denied. Choose another folder.",
                _ => failure.Message,
            };
            throw Unwritable($"The output {path} cannot be written: {reason}", failure);
        }
    }
}
