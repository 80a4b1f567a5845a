namespace Varignon;

/// <summary>The ranges of a problem's settings, and the combinations that are refused. Messages use the command line's words.</summary>
internal static class ProblemRules
{
    public static void Check(Problem problem)
    {
        Require.That(problem.Demand is not null, "A problem needs demand.");
        Require.That(problem.Count is null or >= 1, $"--count is {problem.Count}; give 1 or more.");
        Require.NotNegative(problem.MinWeight, "--min-weight");
        Require.NotNegative(problem.SiteCost, "--site-cost");
        Require.NotNegative(problem.UnitCost, "--unit-cost");
        Require.Positive(problem.Circuity, "--circuity");
        Require.Positive(problem.DistanceCost, "--distance-cost");
        Require.That(
            problem.UnitCostExponent is > 0 and <= 1,
            $"--unit-cost-exponent is {problem.UnitCostExponent}; give a number above 0 and at most 1. Costs that grow faster than load are not supported.");
        Require.That(problem.UnitCostExponent == 1 || problem.UnitCost > 0, "--unit-cost-exponent has no effect without --unit-cost; give both or neither.");
        int existing = problem.Existing?.Count ?? 0;
        Require.That(
            problem.Count is null || problem.Count >= existing,
            $"--count {problem.Count} is less than the {existing} sites of --existing. The count includes them: give at least {existing}.");
        CheckDistance(problem);
    }

    public static void Check(SolveOptions options)
    {
        Require.That(options.Threads is null or >= 1, $"--threads is {options.Threads}; give 1 or more.");
        Require.That(options.Restarts is null or >= 1, $"--restarts is {options.Restarts}; give 1 or more.");
        Require.That(options.TimeLimit is null || options.TimeLimit >= TimeSpan.Zero, "--time-limit is negative; give a number of seconds.");
        Require.That(options.Gap is null or (>= 0 and < 1), $"--gap is {options.Gap}; give a share from 0 to below 1, such as 0.001 for 0.1%.");
        Require.That(options.Gap is null || !options.NoBound, "--gap needs a bound, so it cannot go with --no-bound; leave one out.");
    }

    private static void CheckDistance(Problem problem)
    {
        Places? places = problem.Demand.Places;
        Require.That(places is not null, "The demand has no coordinates; give them, or distances with --matrix or --network.");
        Require.That(
            problem.Distance != DistanceKind.GreatCircle || places.IsGeographic,
            "--distance great-circle needs latitude and longitude; name their columns with --lat and --lon.");
        Require.That(
            problem.Units is null || (places.IsGeographic && problem.Distance is null or DistanceKind.GreatCircle),
            "--units applies to great-circle distances only; other distances are in the unit of the input. Leave it out.");
    }
}
