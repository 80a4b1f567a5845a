using Varignon.Compilation;

namespace Varignon.Studies;

/// <summary>Keeps finished results, so that a sweep can be resumed or shared out.</summary>
/// <remarks>
/// A result is known by its scenario's <c>index</c> and by <c>after</c>. That is null for a scenario that was solved by
/// itself, and else the objective of the plan that it was solved again from.
/// </remarks>
internal interface IResultStore
{
    ScenarioResult? Find(int index, double? after);

    void Save(int index, double? after, ScenarioResult result);
}

/// <summary>
/// One run of a sweep. No scenario depends on another until all are solved, and what follows depends only on their
/// results. So a sweep ends the same in whichever order, and on however many machines, it is done.
/// </summary>
/// <remarks>A <em>family</em> is a set of scenarios that differ only in their count.</remarks>
internal sealed class SweepRun(Scenario[] scenarios, double holdout, CancellationToken cancellation)
{
    /// <summary>The share by which the cost of the added sites may be passed through round-off.</summary>
    private const double CostTolerance = 1e-12;

    private readonly ScenarioSolver _solver = new(
        holdout,
        [.. scenarios.Select(scenario => scenario.Problem.Weighting)],
        cancellation
    );

    public IResultStore? Store { get; init; }

    /// <summary>Is told the index of each scenario that is about to be solved.</summary>
    public Action<int>? Starting { get; init; }

    /// <summary>What the scenarios of a family have in common.</summary>
    public static Scenario FamilyOf(Scenario scenario)
    {
        Problem withoutCount = scenario.Problem with { Count = null };
        return scenario with { Problem = withoutCount };
    }

    /// <summary>Solves every scenario, and then compares those of each family.</summary>
    public ScenarioResult[] All()
    {
        ScenarioResult[] results = Each(Arrays.Range(scenarios.Length));
        foreach (int[] family in Families(results.Length))
        {
            CompareCounts(family, results);
            MarkCheapest(family, results);
        }

        return results;
    }

    /// <summary>
    /// Solves these scenarios, each by itself. After a cancellation the rest are left out, but the first always has a
    /// result.
    /// </summary>
    public ScenarioResult[] Each(int[] indices)
    {
        var results = new List<ScenarioResult>();
        foreach (int index in indices)
        {
            results.Add(FindOrSolve(index, after: null, () => _solver.Solve(scenarios[index])));
            if (cancellation.IsCancellationRequested)
                break;
        }

        // If no scenario of the whole sweep can be honoured, the fault lies in the request.
        bool isWholeSweep = results.Count > 0 && results.Count == scenarios.Length;
        if (isWholeSweep && results.TrueForAll(result => result.Refusal is not null))
            throw new InvalidInputException(results[0].Refusal!);
        return [.. results];
    }

    private static bool HasSiteCosts(Problem problem) =>
        problem.Objective == Objective.Median
        && (problem.SiteCost > 0 || problem.UnitCostExponent < 1 || problem.Candidates?.Costs is not null);

    /// <summary>Whether any plan can take a further site that stays idle, at no loss but the usual site cost.</summary>
    private static bool MoreSitesCannotHurt(Problem problem)
    {
        IReadOnlyList<double> costs = problem.Candidates?.Costs ?? [];
        bool hasMinLoads = problem.MinLoad != 0 || problem.Candidates?.HasMinLoads == true;
        bool costsDiffer = costs.Any(cost => !double.IsNaN(cost) && cost != problem.SiteCost);
        return problem.Objective != Objective.AntiCentrum && !hasMinLoads && !costsDiffer;
    }

    /// <summary>
    /// Whether a result has no plan, or one that is worse than that of a smaller count by more than its further sites
    /// cost.
    /// </summary>
    private static bool IsWorse(ScenarioResult result, ScenarioResult smaller)
    {
        if (result.Objective is null)
            return true;
        Problem problem = result.Scenario.Problem;
        double? loss = problem.Sense * (result.Objective - smaller.Objective);
        double costOfFurtherSites = problem.SiteCost * (result.Sites.Count - smaller.Sites.Count);
        return loss > costOfFurtherSites * (1 + CostTolerance);
    }

    /// <summary>The improvement for each further site; null without a plan.</summary>
    private static double? GainOver(ScenarioResult smaller, ScenarioResult result)
    {
        double? improvement = result.Scenario.Problem.Sense * (smaller.Objective - result.Objective);
        double? gain = improvement / (result.Count - smaller.Count);

        // Adding 0 turns -0 into 0, which would otherwise be written with its sign.
        return gain + 0.0;
    }

    /// <summary>The families among the first scenarios, each as its indices in ascending order of count.</summary>
    private IEnumerable<int[]> Families(int scenarioCount) =>
        Enumerable
            .Range(0, scenarioCount)
            .Where(index => scenarios[index].Problem.Count is not null)
            .GroupBy(index => FamilyOf(scenarios[index]))
            .Select(family => family.OrderBy(index => scenarios[index].Problem.Count).ToArray());

    /// <summary>Compares each result with that of the next smaller count that has a plan.</summary>
    private void CompareCounts(int[] family, ScenarioResult[] results)
    {
        ScenarioResult? smaller = null;
        foreach (int index in family)
        {
            ScenarioResult result = results[index];
            if (smaller is not null && smaller.Count < result.Count)
            {
                result = NoWorseThan(smaller, index, result);
                results[index] = result with { Gain = GainOver(smaller, result) };
            }

            if (result.Objective is not null)
                smaller = results[index];
        }
    }

    private void MarkCheapest(int[] family, ScenarioResult[] results)
    {
        int[] solved = Array.FindAll(family, index => results[index].Objective is not null);
        if (solved.Length < 2 || !HasSiteCosts(scenarios[solved[0]].Problem))
            return;
        int cheapest = solved.MinBy(index => results[index].Objective);
        results[cheapest] = results[cheapest] with { IsCheapest = true };
    }

    /// <summary>The result itself or, if only the search can have made it worse, that of a second solve.</summary>
    private ScenarioResult NoWorseThan(ScenarioResult smaller, int index, ScenarioResult result)
    {
        bool isFinal = result.Status is ScenarioStatus.Refused or ScenarioStatus.Impossible;
        if (isFinal || cancellation.IsCancellationRequested)
            return result;
        if (!IsWorse(result, smaller) || !MoreSitesCannotHurt(result.Scenario.Problem))
            return result;

        ScenarioResult SolveAgain() => _solver.Again(result, smaller, other => IsWorse(other, smaller));
        return FindOrSolve(index, after: smaller.Objective, SolveAgain);
    }

    /// <summary>A result that was cut short or refused is not saved, so that a later run tries again.</summary>
    private ScenarioResult FindOrSolve(int index, double? after, Func<ScenarioResult> solve)
    {
        ScenarioResult? saved = Store?.Find(index, after);
        if (saved is not null)
            return saved;

        Starting?.Invoke(index);
        ScenarioResult result = solve();
        if (!cancellation.IsCancellationRequested && result.Status != ScenarioStatus.Refused)
            Store?.Save(index, after, result);
        return result;
    }
}
