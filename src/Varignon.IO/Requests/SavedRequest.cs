namespace Varignon.IO.Requests;

/// <summary>The request that a plan file records.</summary>
/// <param name="Request">The options that the plan was made with.</param>
/// <param name="Directory">The folder that their paths are relative to.</param>
/// <param name="Hashes">Each input's SHA-256, by the JSON name of its option.</param>
/// <param name="Amendments">How they were read otherwise than by release 0.1.</param>
internal sealed record SavedRequest(
    Request Request,
    string Directory,
    IReadOnlyDictionary<string, string> Hashes,
    Amendment[] Amendments
);
