using Varignon.Modeling;

namespace Varignon.Algorithms.Capacitated;

/// <summary>A site, with its dual and its load in the last transportation problem that was solved for it.</summary>
internal readonly record struct SettledSite(Facility Facility, double Dual, double Load);

/// <summary>The sites that <see cref="SplitDemandSearch"/> has found for a subproblem, and their score.</summary>
internal sealed record SplitDemandResult(SettledSite[] Sites, double Score);
