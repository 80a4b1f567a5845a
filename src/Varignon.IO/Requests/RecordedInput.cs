namespace Varignon.IO.Requests;

/// <summary>A file that a request has read.</summary>
/// <param name="Setting">The option that named it.</param>
/// <param name="Path">As the user wrote it.</param>
/// <param name="Part">The sheet or the layer that the path named, if any.</param>
/// <param name="Sha256">Its hash, which is computed in the background. Its bytes are released after that.</param>
internal sealed record RecordedInput(Setting Setting, string Path, string? Part, Task<string> Sha256);
