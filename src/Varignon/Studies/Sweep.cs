using Varignon.Studies;

namespace Varignon;

/// <summary>Solves many scenarios, to compare them in one table.</summary>
public static class Sweep
{
    /// <summary>
    /// Solves each scenario by itself, and returns their results in order. A scenario without a plan has a result too.
    /// Scenarios that differ only in <see cref="Problem.Count"/> are then compared: where more sites cannot hurt, one
    /// that came out worse than a smaller count is solved again from that plan.
    /// </summary>
    /// <param name="scenarios">What to solve.</param>
    /// <param name="holdout">
    /// The share of the points, below 1, that is kept out of each solve and scored afterwards. The scenario's seed
    /// picks them.
    /// </param>
    /// <param name="cancellation">Cuts the running scenario short, and leaves out the rest.</param>
    /// <exception cref="InvalidInputException">The share is out of range, or every scenario is refused.</exception>
    public static IReadOnlyList<ScenarioResult> Run(
        IEnumerable<Scenario> scenarios,
        double holdout = 0,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(scenarios);
        Scenario WithTotalCount(Scenario scenario) =>
            scenario.Problem.Add is null ? scenario : scenario with { Problem = scenario.Problem.WithTotalCount() };

        return new SweepRun([.. scenarios.Select(WithTotalCount)], holdout, cancellation).All();
    }
}
