namespace Varignon.Distances;

/// <summary>Which roads places may snap to, and how finely those roads are indexed.</summary>
internal sealed record RoadSnappingParameters
{
    public static RoadSnappingParameters Default { get; } = new();

    /// <summary>
    /// In junctions. A strongly connected component with this many is a network in its own right. Nothing snaps to a
    /// component that is both smaller and shorter than <see cref="MinComponentLengthShare"/>, as it is cut off.
    /// </summary>
    public int MinComponentJunctions { get; init; } = 1000;

    /// <summary>
    /// As a share of the length of the longest component. It keeps the main components of a map with few junctions.
    /// </summary>
    public double MinComponentLengthShare { get; init; } = 0.5;

    /// <summary>In kilometres. Closer marks make a larger index, and leave a query fewer segments to test.</summary>
    public double MinMarkSpacing { get; init; } = 0.1;

    /// <summary>
    /// The spacing widens until the map is at most this many spacings long, which limits the memory of the index.
    /// </summary>
    public double MaxSpacingsPerMap { get; init; } = 2e6;
}
