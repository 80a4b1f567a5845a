namespace Varignon;

/// <summary>Which settings each objective needs, takes and refuses. docs/models.md has the same as a table.</summary>
internal static class ObjectiveRules
{
    public static string Name(Objective objective) =>
        objective == Objective.AntiCentrum ? "anti-centrum" : objective.ToString().ToLowerInvariant();

    public static void Check(Problem problem)
    {
        Objective objective = problem.Objective;
        string name = $"--objective {Name(objective)}";
        Require.That(Enum.IsDefined(objective), "The objective is unknown.");
        void Only(bool given, string option, params Objective[] takers) =>
            Require.That(
                !given || takers.Contains(objective),
                $"{option} does not go with {name}; it is for {string.Join(" or ", takers.Select(Name))}."
            );
        Only(problem.K is not null, "--k", Objective.Centrum, Objective.AntiCentrum);
        Only(problem.Share is not null, "--share", Objective.Centrum, Objective.Fewest);
        Only(problem.Radius is not null, "--radius", Objective.Cover, Objective.Fewest);
        Only(problem.MeanDistance is not null, "--mean-distance", Objective.Fewest);
        Only(problem.Weighted, "--weighted", Objective.Center, Objective.Centrum, Objective.AntiCentrum);
        Only(problem.Blend is not null, "--blend", Objective.Center);
        Only(problem.Separation is not null, "--separation", Objective.AntiCentrum);
        Only(
            problem.SiteCost > 0 || problem.UnitCost > 0 || problem.DistanceCost != 1,
            "--site-cost, --unit-cost or --distance-cost",
            Objective.Median
        );
        Only(
            problem.HasLoadLimits,
            "A capacity or a least load",
            Objective.Median,
            Objective.Center,
            Objective.Centrum,
            Objective.Cover,
            Objective.Fewest
        );
        Only(
            problem.MaxDistance is not null && problem.MeanDistance is null,
            "--max-distance",
            Objective.Median,
            Objective.Center,
            Objective.Centrum
        );

        Require.That(problem.K is null or >= 1, $"--k is {problem.K}; give 1 or more.");
        Require.That(
            problem.Share is null or (> 0 and <= 1),
            $"--share is {problem.Share}; give a number above 0 and at most 1, such as 0.95."
        );
        Require.That(
            problem.Blend is null or (>= 0 and <= 1),
            $"--blend is {problem.Blend}; give a number from 0 (the mean) to 1 (the longest distance)."
        );
        Require.NotNegative(problem.Radius ?? 0, "--radius");
        Require.NotNegative(problem.MeanDistance ?? 0, "--mean-distance");
        Require.NotNegative(problem.Separation ?? 0, "--separation");
        Require.That(
            objective != Objective.Centrum || problem.K is null != problem.Share is null,
            $"{name} needs either --k or --share."
        );
        Require.That(
            objective != Objective.AntiCentrum || problem.K is not null,
            $"{name} needs --k; --k 1 keeps the nearest point as far as can be."
        );
        Require.That(objective != Objective.Cover || problem.Radius is not null, $"{name} needs --radius.");
        Require.That(
            objective != Objective.Fewest || problem.Radius is null != problem.MeanDistance is null,
            $"{name} needs either --radius or --mean-distance."
        );
        Require.That(
            problem.MeanDistance is null || problem.Share is null,
            "--share goes with --radius, not with --mean-distance."
        );
        Require.That(
            !problem.Weighted || problem.Share is null,
            "--share already counts by weight; leave --weighted out."
        );
        Require.That(
            !problem.Split || objective != Objective.Centrum && problem.Blend is null,
            $"--split does not go with {name}{(problem.Blend is null ? "" : " and --blend")}, where each point needs one distance."
        );
        Require.That(
            objective != Objective.Fewest
                || (
                    problem.MinLoad == 0
                    && new[] { problem.Candidates, problem.Existing }.All(sites =>
                        sites?.MinLoads?.Any(load => load > 0) != true
                    )
                ),
            $"A least load does not go with {name}, as one more site could then make things worse; use --site-cost with --max-distance."
        );
        Require.That(
            problem.MeanDistance is null || (problem.Weighting == Weighting.Linear && problem.MinWeight == 0),
            "--mean-distance counts by the weights as read, so it cannot go with --weighting or --min-weight."
        );
    }

    public static void CheckSolvable(Problem problem)
    {
        string name = $"--objective {Name(problem.Objective)}";
        Require.That(
            problem.Objective == Objective.Fewest ? problem.Count is null : problem.Count is not null,
            problem.Count is null
                ? $"{name} needs the number of sites; give -p."
                : $"{name} finds the number of sites; leave -p out."
        );
        bool isAnywhere = problem.IsAnywhere;
        Require.That(
            !isAnywhere
                || problem.Demand.Places!.Dimensions == 2
                || problem.Objective is Objective.Center or Objective.Centrum
                || problem.MeanDistance is not null,
            $"{name} with sites anywhere needs two dimensions; add --candidates, such as --candidates demand."
        );
    }
}
