using Varignon.Modeling;

namespace Varignon.Algorithms.Covering;

/// <summary>A possible facility with the points that it covers, out of some subset of the points.</summary>
/// <param name="Facility">The facility.</param>
/// <param name="Members">The points that it covers, as ascending indices into the subset.</param>
internal sealed record CoverSet(Facility Facility, int[] Members);
