namespace Varignon.Distances;

/// <summary>An OpenStreetMap way that can be travelled.</summary>
/// <param name="Nodes">The places that it runs through, by their index in the map.</param>
/// <param name="Forward">The cost of a kilometre in the order of its nodes; infinite if that is not allowed.</param>
/// <param name="Backward">The cost of a kilometre in the other direction; infinite if that is not allowed.</param>
/// <param name="AllowsStops">Whether a trip can begin or end on it.</param>
internal sealed record Road(int[] Nodes, double Forward, double Backward, bool AllowsStops);
