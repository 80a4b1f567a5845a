using Varignon.Modeling;

namespace Varignon.Algorithms.Capacitated;

/// <summary>Facilities with the flow of demand to them: a solution as the capacitated search keeps it.</summary>
/// <param name="Facilities">The open sites, the existing ones first.</param>
/// <param name="Flow">Who goes where.</param>
/// <param name="Score">The objective, plus a big-M penalty for whatever breaks a constraint.</param>
/// <param name="IsFeasible">Whether nothing does.</param>
internal sealed record Layout(Facility[] Facilities, TransportationSolution Flow, double Score, bool IsFeasible);
