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
            $"--unit-cost-exponent is {problem.UnitCostExponent}; give a number above 0 and at most 1. Costs that grow faster than load are not supported."
        );
        Require.That(
            problem.UnitCostExponent == 1 || problem.UnitCost > 0,
            "--unit-cost-exponent has no effect without --unit-cost; give both or neither."
        );
        int existing = problem.Existing?.Count ?? 0;
        Require.That(
            problem.Count is null || problem.Count >= existing,
            $"--count {problem.Count} is less than the {existing} sites of --existing. The count includes them: give at least {existing}."
        );
        CheckDistance(problem);
        CheckLimits(problem);
        ObjectiveRules.Check(problem);
    }

    /// <summary>What choosing sites needs beyond what pricing them does.</summary>
    public static void CheckSolvable(Problem problem)
    {
        if (problem.Objective != Objective.Median)
            ObjectiveRules.CheckSolvable(problem);
        Require.That(
            problem.Count is not null
                || problem.Objective == Objective.Fewest
                || problem.SiteCost > 0
                || problem.UnitCostExponent < 1
                || problem.Candidates?.Costs is not null,
            "Say how many sites to open with -p, or give --site-cost and let the costs decide."
        );
        Require.That(
            problem.Round is null
                || problem.Candidates is not null
                || problem.Matrix is not null
                || problem.Network is not null,
            "--round needs sites from a list; add --candidates, such as --candidates demand."
        );
        Require.That(
            problem.SiteCost == 0
                || problem.Existing is not null
                || problem.Candidates?.Costs?.Any(double.IsNaN) != false,
            "--site-cost has no effect, because every candidate has a cost of its own; leave it out, or remove the cost column."
        );
    }

    public static void Check(SolveOptions options)
    {
        Require.That(options.Threads is null or >= 1, $"--threads is {options.Threads}; give 1 or more.");
        Require.That(options.Restarts is null or >= 1, $"--restarts is {options.Restarts}; give 1 or more.");
        Require.That(
            options.TimeLimit is null || options.TimeLimit >= TimeSpan.Zero,
            "--time-limit is negative; give a number of seconds."
        );
        Require.That(
            options.Gap is null or (>= 0 and < 1),
            $"--gap is {options.Gap}; give a share from 0 to below 1, such as 0.001 for 0.1%."
        );
        Require.That(
            options.Gap is null || !options.NoBound,
            "--gap needs a bound, so it cannot go with --no-bound; leave one out."
        );
    }

    private static void CheckLimits(Problem problem)
    {
        if (problem.Capacity is { } capacity)
            Require.Positive(capacity, "--capacity");
        if (problem.MaxDistance is { } reach)
            Require.NotNegative(reach, "--max-distance");
        Require.NotNegative(problem.MinLoad, "--min-load");
        Require.That(
            !(problem.MinLoad > problem.Capacity),
            $"--min-load {problem.MinLoad} is above --capacity {problem.Capacity}; lower the one or raise the other."
        );
        foreach (
            SiteList sites in new[] { problem.Existing, problem.Candidates }
                .OfType<SiteList>()
                .Where(list => list.HasLoadLimits)
        )
        {
            int wrong = Enumerable
                .Range(0, sites.Count)
                .FirstOrDefault(site => sites.DataOf(site, problem) is var terms && terms.MinLoad > terms.Capacity, -1);
            if (wrong >= 0)
                throw new InvalidInputException(
                    $"The site '{sites.Ids[wrong]}' has a least load above its capacity; lower the one or raise the other."
                );
        }

        Require.That(
            (problem.Forbidden ?? problem.Within) is null
                || problem.Candidates is not null
                || problem.Network?.Roads is not null
                || problem is { Matrix: null, Network: null, Demand.Places.Dimensions: 2 },
            "--forbidden and --within need sites with two coordinates; with a matrix or a network, give them in a file with --candidates."
        );
    }

    private static void CheckDistance(Problem problem)
    {
        Require.That(problem.Matrix is null || problem.Network is null, "Give either --matrix or --network, not both.");
        Require.That(
            problem.Network is not null || problem.Direction is null,
            "--direction applies to a --network only; leave it out."
        );
        Require.That(
            problem.Network is not null || problem.Spacing is null,
            "--spacing places candidates along the edges of a --network; leave it out."
        );
        Require.That(
            problem.Spacing is null || problem.Candidates is null,
            "--spacing makes its own candidates, so it cannot go with --candidates; leave one out."
        );
        if (problem.Spacing is { } spacing)
            Require.Positive(spacing, "--spacing");
        if (problem.Matrix is not null || problem.Network is not null)
        {
            Require.That(
                problem.Distance is null && (problem.Units is null || problem.Network?.Roads is { IsTime: false }),
                "--distance and --units do not apply to a --matrix or a --network, which bring their own distances; leave them out. On roads, --units goes with --travel distance."
            );
            return;
        }

        Places? places = problem.Demand.Places;
        Require.That(
            places is not null,
            "The demand has no coordinates; give them, or distances with --matrix or --network."
        );
        Require.That(
            problem.Distance != DistanceKind.GreatCircle || places.IsGeographic,
            "--distance great-circle needs latitude and longitude; name their columns with --lat and --lon."
        );
        Require.That(
            problem.Units is null || (places.IsGeographic && problem.Distance is null or DistanceKind.GreatCircle),
            "--units applies to great-circle distances only; other distances are in the unit of the input. Leave it out."
        );
    }
}
