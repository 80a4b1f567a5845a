namespace Varignon.IO.Writing;

/// <summary>Writes files whole or not at all: each goes to a temporary name beside it, and all are renamed once all are complete.</summary>
internal static class OutputFiles
{
    private static readonly System.Collections.Concurrent.ConcurrentDictionary<string, bool> Unfinished = [];

    /// <summary>Removes the files that are being written, for a process that is about to be ended by a signal.</summary>
    public static void Abandon()
    {
        foreach (string temporary in Unfinished.Keys)
            Guard(temporary, () => File.Delete(temporary));
    }

    /// <summary>Refuses, before any work is done, a path that is one of the inputs or cannot be written.</summary>
    public static void Check(string path, IEnumerable<string> inputs)
    {
        Require.That(!Directory.Exists(path), $"The output {path} is a folder; name a file.");
        Guard(path, () =>
        {
            string? input = inputs.FirstOrDefault(input => File.Exists(input) && SameFile(input, path));
            Require.That(input is null, $"The output {path} would overwrite the input {input}; choose another name.");
            File.Create(Temporary(path), 1, FileOptions.DeleteOnClose).Dispose();
        });
    }

    public static void Write(IEnumerable<(string Path, Action<Stream> Write)> files)
    {
        var written = new List<(string Temporary, string Path)>();
        try
        {
            foreach ((string path, Action<Stream> write) in files)
            {
                written.Add((Temporary(path), path));
                Unfinished[written[^1].Temporary] = true;
                Guard(path, () =>
                {
                    using var stream = new FileStream(
                        written[^1].Temporary,
                        FileMode.CreateNew,
                        FileAccess.ReadWrite,
                        FileShare.Delete,
                        1 << 16
                    );
                    write(stream);
                    stream.Flush(flushToDisk: true);
                });
            }

            foreach ((string temporary, string path) in written)
                Guard(path, () => File.Move(temporary, path, overwrite: true));
        }
        finally
        {
            foreach ((string temporary, _) in written)
            {
                if (File.Exists(temporary))
                    File.Delete(temporary);
                Unfinished.TryRemove(temporary, out _);
            }
        }
    }

    private static string Temporary(string path) =>
        Path.Combine(Path.GetDirectoryName(Path.GetFullPath(path))!, $".varignon-{Path.GetRandomFileName()}.tmp");

    private static bool SameFile(string a, string b) =>
        Resolve(Path.GetFullPath(a))
            .Equals(
                Resolve(Path.GetFullPath(b)),
                OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase
            );

    /// <summary>Follows links in every part of a full path.</summary>
    private static string Resolve(string path)
    {
        if (Path.GetDirectoryName(path) is not { } parent)
            return path;
        var entry = new FileInfo(Path.Combine(Resolve(parent), Path.GetFileName(path)));
        return entry.LinkTarget is null
            ? entry.FullName
            : Resolve(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    private static void Guard(string path, Action action)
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
            throw new InvalidInputException($"The output {path} cannot be written: {reason}", failure);
        }
    }
}
