using Varignon.IO;

namespace Varignon.Web.Jobs;

/// <summary>A file that came in a request. Its name serves for messages and its format, and is never opened.</summary>
internal sealed record Upload(string Name, byte[] Bytes)
{
    private const int MaxNameLength = 200;

    /// <summary>An upload under the last part of a path.</summary>
    /// <exception cref="Refusal">That is no usable name.</exception>
    public static Upload Named(string? path, byte[] bytes)
    {
        path ??= "";
        string name = path[(path.LastIndexOfAny(['/', '\\']) + 1)..];

        // In a request these two names stand for something else than a file.
        bool isReserved = name is InputFile.StandardInput or Order.DemandAsCandidates;
        if (isReserved || name.Length is 0 or > MaxNameLength || name.Any(char.IsControl))
        {
            throw Refusal.BadRequest(
                $"Give the file a name of 1 to {MaxNameLength} characters with its extension, such as towns.csv."
            );
        }

        return new Upload(name, bytes);
    }
}
