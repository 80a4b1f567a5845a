using Varignon.Studies;

namespace Varignon;

/// <summary>Many scenarios, one table.</summary>
public static class Sweep
{
    /// <summary>
    /// Solves each scenario by itself, and returns their results in order. Scenarios that differ only in <see cref="Problem.Count"/> are then compared: where
    /// more sites cannot hurt, one that came out worse than a smaller count is solved again from that plan. One without a plan is a result too.
    /// </summary>
    /// <param name="scenarios">What to solve.</param>
    /// <param name="holdout">The share of the points, below 1, that is kept out of each solve and scored afterwards. The scenario's seed picks them.</param>
    /// <param name="cancellation">Cuts the running scenario short, and leaves out the rest.</param>
    /// <exception cref="InvalidInputException">Every scenario is refused.</exception>
    public static IReadOnlyList<ScenarioResult> Run(
        IEnumerable<Scenario> scenarios,
        double holdout = 0,
        CancellationToken cancellation = default
    ) => new SweepRun([.. scenarios], holdout, cancellation).All();
}
