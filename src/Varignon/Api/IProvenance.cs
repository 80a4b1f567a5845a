namespace Varignon;

/// <summary>
/// What a reader leaves with demand or sites for the writers, such as their file's coordinate system.
/// </summary>
internal interface IProvenance;
