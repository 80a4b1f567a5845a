namespace Varignon.Distances;

/// <summary>A place both as the user sees it and as the solver does.</summary>
/// <param name="Coordinates">The user's coordinates. They are authoritative: they are checked and reported.</param>
/// <param name="Position">The same place as <see cref="Geometry"/> embeds it.</param>
internal sealed record Place(double[] Coordinates, double[] Position);
