using Varignon.Modeling;

namespace Varignon.Algorithms.Capacitated;

/// <summary>A single-source solution of a subproblem. Less excess is better, and then less cost.</summary>
/// <param name="Facilities">The open sites.</param>
/// <param name="Assignment">Each point's index in <paramref name="Facilities"/>.</param>
/// <param name="Excess">The load outside the sites' limits.</param>
/// <param name="Cost">The cost, without any penalty for the excess.</param>
internal sealed record SingleSourceResult(Facility[] Facilities, int[] Assignment, double Excess, double Cost);
