namespace Varignon.IO.Columns;

/// <summary>The columns that one input was read from, which a plan records.</summary>
/// <param name="Input">The option that names it; null for the demand.</param>
/// <param name="Header">The names of all its columns.</param>
/// <param name="Used">Those that have a role.</param>
internal sealed record InputColumns(string? Input, string[] Header, UsedColumn[] Used);
