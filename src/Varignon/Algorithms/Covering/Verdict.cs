using Varignon.Modeling;

namespace Varignon.Algorithms.Covering;

/// <summary>What is known of whether a given number of new facilities can cover all points at a limit.</summary>
/// <param name="Cover">A solution that does; null if none was found.</param>
/// <param name="Needed">A lower bound on the number of new facilities that it takes.</param>
/// <param name="Multipliers">If a proof was tried: the Lagrangian multipliers, one per point.</param>
/// <param name="Nodes">The nodes of branch and bound that the proof took.</param>
internal sealed record Verdict(Facility[]? Cover, double Needed = 0, double[]? Multipliers = null, long Nodes = 0);
