using System.Collections.Concurrent;

namespace Varignon.IO;

/// <summary>The temporary files and folders of this process, so that none outlives a signal that ends it.</summary>
internal static class TemporaryFiles
{
    /// <summary>The paths in use. The values are not used.</summary>
    private static readonly ConcurrentDictionary<string, bool> InUse = [];

    /// <summary>Notes a file that is about to be made.</summary>
    public static void Track(string path) => InUse[path] = true;

    /// <summary>Makes a folder that only this user can read. <see cref="Remove"/> it afterwards.</summary>
    /// <exception cref="InvalidInputException">The system's temporary folder cannot be written.</exception>
    public static string NewFolder()
    {
        string folder = InTemporaryFolder(() => Directory.CreateTempSubdirectory("varignon").FullName);
        Track(folder);
        return folder;
    }

    /// <summary>Makes an empty file in the system's temporary folder, which the caller is to delete.</summary>
    public static string NewFile() => InTemporaryFolder(Path.GetTempFileName);

    /// <summary>Writes a file in a <see cref="NewFolder"/>.</summary>
    public static void WriteAllBytes(string path, byte[] bytes) =>
        InTemporaryFolder(() =>
        {
            File.WriteAllBytes(path, bytes);
            return path;
        });

    /// <summary>Deletes a file or a folder if it is there, and forgets it.</summary>
    public static void Remove(string path)
    {
        if (Directory.Exists(path))
            Directory.Delete(path, recursive: true);
        else if (File.Exists(path))
            File.Delete(path);
        InUse.TryRemove(path, out _);
    }

    /// <summary>Deletes all that are in use, for a process that a signal is about to end.</summary>
    public static void Abandon()
    {
        foreach (string path in InUse.Keys)
        {
            try
            {
                Remove(path);
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                // Nobody is left to tell, and the others can still be deleted.
            }
        }
    }

    /// <summary>Makes something in the system's temporary folder, and blames that folder for a failure.</summary>
    private static string InTemporaryFolder(Func<string> make)
    {
        try
        {
            return make();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            string variable = OperatingSystem.IsWindows() ? "TMP" : "TMPDIR";
            throw new InvalidInputException(
                ErrorCode.UnwritableOutput,
                $"The temporary folder {Path.GetTempPath()} cannot be written: it is missing, full or protected. "
                    + $"Make room there, or name another in the variable {variable}.",
                failure
            );
        }
    }
}
