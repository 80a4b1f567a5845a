using Varignon.Compilation;

namespace Varignon.Studies;

/// <summary>Keeps finished results. <c>after</c> is null for a scenario solved by itself, or else the objective of the plan that it was solved again from.</summary>
internal interface IResultStore
{
    ScenarioResult? Find(int index, double? after);

    void Save(int index, double? after, ScenarioResult result);
}

/// <summary>
/// One run of a sweep. No scenario depends on another until all are solved, and what follows depends only on their results,
/// so a sweep done in any order, on any number of machines, ends the same.
/// </summary>
internal sealed class SweepRun(Scenario[] scenarios, double holdout, CancellationToken cancellation)
{
    private readonly ScenarioSolver _solver = new(
        holdout,
        [.. scenarios.Select(scenario => scenario.Problem.Weighting)],
        cancellation
    );

    public IResultStore? Store { get; init; }

    /// <summary>Told the index of each scenario that is about to be solved.</summary>
    public Action<int>? Starting { get; init; }

    public ScenarioResult[] All()
    {
        ScenarioResult[] results = Each(Arrays.Range(scenarios.Length));
        IEnumerable<int> counted = Enumerable
            .Range(0, results.Length)
            .Where(k => scenarios[k].Problem.Count is not null);
        foreach (
            int[] family in counted
                .GroupBy(k => FamilyOf(scenarios[k]))
                .Select(group => group.OrderBy(k => scenarios[k].Problem.Count).ToArray())
        )
        {
            ScenarioResult? smaller = null;
            foreach (int k in family)
            {
                if (smaller?.Count < results[k].Count)
                    results[k] = Following(k, results[k], smaller);
                if (results[k].Objective is not null)
                    smaller = results[k];
            }

            int[] solved = [.. family.Where(k => results[k].Objective is not null)];
            if (
                solved.Length > 1
                && HasSiteCosts(scenarios[solved[0]].Problem)
                && solved.MinBy(k => results[k].Objective) is var cheapest
            )
                results[cheapest] = results[cheapest] with { IsCheapest = true };
        }

        return results;
    }

    /// <summary>These scenarios, each by itself.</summary>
    public ScenarioResult[] Each(int[] indices)
    {
        ScenarioResult[] results =
        [
            .. indices
                .TakeWhile((_, place) => place == 0 || !cancellation.IsCancellationRequested)
                .Select(k => Kept(k, null, () => _solver.Solve(scenarios[k]))),
        ];
        if (
            results.Length == scenarios.Length
            && results is [{ Message: { } reason }, ..]
            && Array.TrueForAll(results, result => result.Status == ScenarioStatus.Refused)
        )
            throw new InvalidInputException(reason);
        return results;
    }

    /// <summary>What scenarios that differ only in their count have in common.</summary>
    public static Scenario FamilyOf(Scenario scenario) =>
        scenario with
        {
            Problem = scenario.Problem with { Count = null },
        };

    private ScenarioResult Following(int index, ScenarioResult result, ScenarioResult smaller)
    {
        Problem problem = result.Scenario.Problem;

        // What all sites cost alike is left out of the comparison.
        bool IsWorse(ScenarioResult other) =>
            !(
                problem.Sense * (other.Objective - smaller.Objective)
                <= problem.SiteCost * (other.Sites.Count - smaller.Sites.Count) * (1 + 1e-12)
            );
        if (
            result.Status is not (ScenarioStatus.Refused or ScenarioStatus.Impossible)
            && IsWorse(result)
            && MoreCannotHurt(problem)
            && !cancellation.IsCancellationRequested
        )
        {
            ScenarioResult first = result;
            result = Kept(index, smaller.Objective, () => _solver.Again(first, smaller, IsWorse));
        }

        return result with
        {
            Gain = problem.Sense * (smaller.Objective - result.Objective) / (result.Count - smaller.Count) + 0.0,
        };
    }

    private ScenarioResult Kept(int index, double? after, Func<ScenarioResult> solve)
    {
        if (Store?.Find(index, after) is { } saved)
            return saved;
        Starting?.Invoke(index);
        ScenarioResult result = solve();
        if (!cancellation.IsCancellationRequested && result.Status != ScenarioStatus.Refused)
            Store?.Save(index, after, result);
        return result;
    }

    private static bool HasSiteCosts(Problem problem) =>
        problem.Objective == Objective.Median
        && (problem.SiteCost > 0 || problem.UnitCostExponent < 1 || problem.Candidates?.Costs is not null);

    private static bool MoreCannotHurt(Problem problem) =>
        problem is { Objective: not Objective.AntiCentrum, MinLoad: 0 }
        && problem.Candidates?.MinLoads?.Any(load => load > 0) != true
        && problem.Candidates?.Costs?.Any(cost => !double.IsNaN(cost) && cost != problem.SiteCost) != true;
}
