namespace Varignon.Algorithms.Lagrangian;

/// <summary>The outcome of a <see cref="PeakSearch"/>.</summary>
/// <param name="Ceiling">No place gains more.</param>
/// <param name="Places">The best place found in each patch that rises above the floor, one after the other.</param>
/// <param name="Gains">What each of those places gains.</param>
/// <param name="RanOutOfWork">Whether boxes were left unsettled because the limit on work was reached.</param>
internal sealed record Peaks(double Ceiling, double[] Places, double[] Gains, bool RanOutOfWork);
