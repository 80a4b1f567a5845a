namespace Varignon.Algorithms.Lagrangian;

/// <summary>What has been decided about a site.</summary>
internal enum SiteFixing : byte
{
    Free,
    Open,
    Closed,
}
