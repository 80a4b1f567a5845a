using Varignon.Modeling;

namespace Varignon.Compilation;

/// <summary>The ranges of a request's settings, and the combinations that are refused under every objective.</summary>
internal static class ProblemRules
{
    public static void CheckHasDemand(Problem problem) =>
        Require.Given(problem.Demand is not null, Property.Demand, $"A problem needs demand.");

    public static void Check(Problem problem)
    {
        CheckHasDemand(problem);
        Require.That(
            Enum.IsDefined(problem.Objective),
            ErrorCode.InvalidValue,
            $"{Property.Objective} is {(int)problem.Objective}, which is not one of the objectives."
        );
        Require.NotNegative(problem.MinWeight, Property.MinWeight);
        CheckCount(problem);
        CheckCosts(problem);
        CheckDistanceSource(problem);
        CheckLimits(problem);
        new ObjectiveFit(problem).Check();
    }

    /// <summary>What choosing sites needs beyond what evaluating them does.</summary>
    public static void CheckSolvable(Problem problem)
    {
        new ObjectiveFit(problem).CheckSolvable();
        Require.Given(
            problem.Round is null || !problem.IsAnywhere,
            Property.Candidates,
            $"{Property.Round} needs sites from a list; add {Property.Candidates}, such as "
                + $"{Property.Candidates.SetTo(Keyword.Demand)}."
        );
        bool allHaveOwnCosts = problem.Existing is null && problem.Candidates?.Costs?.Any(double.IsNaN) == false;
        Conflict(
            problem.SiteCost == 0 || !allHaveOwnCosts,
            $"{Property.SiteCost} has no effect, because every candidate has a cost of its own; leave it out, or "
                + $"remove the cost column."
        );
    }

    public static void Check(SolveOptions options)
    {
        Require.AtLeastOne(options.Threads, Property.Threads);
        Require.AtLeastOne(options.Restarts, Property.Restarts);
        Require.That(
            options.TimeLimit is null || options.TimeLimit >= TimeSpan.Zero,
            ErrorCode.InvalidValue,
            $"{Property.TimeLimit} is negative; give a number of seconds."
        );
        Require.That(
            options.Gap is null or (>= 0 and < 1),
            ErrorCode.InvalidValue,
            $"{Property.Gap} is {options.Gap}; give a share from 0 to below 1, such as 0.001 for 0.1%."
        );
        Conflict(
            options.Gap is null || !options.NoBound,
            $"{Property.Gap} needs a bound, so it cannot go with {Property.NoBound}; leave one out."
        );
    }

    private static void Conflict(bool isAvoided, Phrase message) =>
        Require.That(isAvoided, ErrorCode.ConflictingSettings, message);

    private static void CheckCount(Problem problem)
    {
        Require.AtLeastOne(problem.Count, Property.Count);
        int existing = problem.Existing?.Count ?? 0;
        if (problem.Count is { } count)
        {
            Conflict(
                count >= existing,
                $"{Property.Count.SetTo(count)} is less than the {existing} sites of {Property.Existing}. The count "
                    + $"includes them: give at least {existing}."
            );
        }
    }

    private static void CheckCosts(Problem problem)
    {
        Require.NotNegative(problem.SiteCost, Property.SiteCost);
        Require.NotNegative(problem.UnitCost, Property.UnitCost);
        Require.Positive(problem.DistanceCost, Property.DistanceCost);
        Require.That(
            problem.UnitCostExponent is > 0 and <= 1,
            ErrorCode.InvalidValue,
            $"{Property.UnitCostExponent} is {problem.UnitCostExponent}; give a number above 0 and at most 1. Costs "
                + $"that grow faster than load are not supported."
        );
        Conflict(
            problem.UnitCostExponent == 1 || problem.UnitCost > 0,
            $"{Property.UnitCostExponent} has no effect without {Property.UnitCost}; give both or neither."
        );
    }

    private static void CheckLimits(Problem problem)
    {
        Require.NotNegative(problem.MaxDistance ?? 0, Property.MaxDistance);
        Require.NotNegative(problem.MinLoad, Property.MinLoad);
        if (problem.Capacity is { } capacity)
        {
            Require.Positive(capacity, Property.Capacity);
            Conflict(
                problem.MinLoad <= capacity,
                $"{Property.MinLoad.SetTo(problem.MinLoad)} is above {Property.Capacity.SetTo(capacity)}; lower the "
                    + $"one or raise the other."
            );
        }

        CheckOwnLimits(problem, problem.Existing, Property.Existing);
        CheckOwnLimits(problem, problem.Candidates, Property.Candidates);

        bool sitesHavePlaces =
            problem.Candidates is not null
            || problem.Network?.Roads is not null
            || problem is { Matrix: null, Network: null, Demand.Places.Dimensions: 2 };
        Conflict(
            (problem.Forbidden ?? problem.Within) is null || sitesHavePlaces,
            $"{Property.Forbidden} and {Property.Within} need sites with two coordinates; with a matrix or a network, "
                + $"give them in a file with {Property.Candidates}."
        );
    }

    private static void CheckOwnLimits(Problem problem, SiteList? sites, Property role)
    {
        if (sites is not { HasLoadLimits: true })
            return;
        for (int site = 0; site < sites.Count; site++)
        {
            FacilityData data = SiteData.Of(sites, site, problem);
            Require.That(
                data.MinLoad <= data.Capacity,
                ErrorCode.ConflictingSettings,
                $"The site '{sites.Ids[site]}' of {role} has a minimum load above its capacity; lower the one or raise "
                    + $"the other."
            );
        }
    }

    private static void CheckDistanceSource(Problem problem)
    {
        Require.Positive(problem.Circuity, Property.Circuity);
        Conflict(
            problem.Matrix is null || problem.Network is null,
            $"Give either {Property.Matrix} or {Property.Network}, not both."
        );
        Conflict(
            problem.Network is not null || problem.Direction is null,
            $"{Property.Direction} applies to a {Property.Network} only; leave it out."
        );
        if (problem.Spacing is { } spacing)
            CheckSpacing(problem, spacing);
        if (problem is { Matrix: null, Network: null })
        {
            CheckCoordinates(problem);
            return;
        }

        Conflict(
            problem.Distance is null && (problem.Units is null || problem.Network?.Roads is { IsTime: false }),
            $"{Property.Distance} and {Property.Units} do not apply to a {Property.Matrix} or a {Property.Network}, "
                + $"which bring their own distances; leave them out. On roads, {Property.Units} goes with travel by "
                + $"distance."
        );
    }

    private static void CheckSpacing(Problem problem, double spacing)
    {
        Conflict(
            problem.Network is not null,
            $"{Property.Spacing} places candidates along the edges of a {Property.Network}; leave it out."
        );
        Conflict(
            problem.Candidates is null,
            $"{Property.Spacing} makes its own candidates, so it cannot go with {Property.Candidates}; leave one out."
        );
        Require.Positive(spacing, Property.Spacing);
    }

    private static void CheckCoordinates(Problem problem)
    {
        Places? places = problem.Demand.Places;
        Require.Given(
            places is not null,
            Property.Demand,
            $"The demand has no coordinates; give them, or distances with {Property.Matrix} or {Property.Network}."
        );
        Conflict(
            problem.Distance != DistanceKind.GreatCircle || places.IsGeographic,
            $"{Property.Distance.SetTo(DistanceKind.GreatCircle)} needs latitude and longitude; "
                + $"{Remedy.GiveLatitudeAndLongitude}."
        );
        Conflict(
            problem.Units is null || (places.IsGeographic && problem.Distance is null or DistanceKind.GreatCircle),
            $"{Property.Units} applies to great-circle distances only; other distances are in the unit of the input. "
                + $"Leave it out."
        );
    }
}
