namespace Varignon.IO;

/// <summary>A file that the reader of another one opens when it needs it: a table to join, or a gazetteer.</summary>
/// <param name="Open">Gets the file.</param>
/// <param name="Own">The options for its columns, rows and system.</param>
internal sealed record FurtherFile(Func<InputFile> Open, ReadOptions Own);
