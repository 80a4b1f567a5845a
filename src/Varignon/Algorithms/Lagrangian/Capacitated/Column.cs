namespace Varignon.Algorithms.Lagrangian;

/// <summary>A member of the working set: a place for a new site, and the chord by which it pays for its load.</summary>
internal sealed record Column(double[] Position, LoadChord Chord);
