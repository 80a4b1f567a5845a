using Varignon.Compilation;
using Varignon.Runtime;

namespace Varignon.Studies;

/// <summary>Solves and scores one scenario at a time.</summary>
internal sealed class ScenarioSolver
{
    private const int SampleSize = 1500;

    private readonly double _holdout;
    private readonly Weighting[] _weightings;
    private readonly CancellationToken _cancellation;
    private HoldoutSplit? _split;

    public ScenarioSolver(double holdout, Weighting[] weightings, CancellationToken cancellation)
    {
        Require.That(holdout is >= 0 and < 1, $"--holdout is {holdout}; give a share from 0 to below 1, such as 0.15.");
        (_holdout, _weightings, _cancellation) = (holdout, [.. Named.Union(weightings)], cancellation);
    }

    public static Weighting[] Named =>
        [Weighting.Linear, Weighting.Uniform, Weighting.Sqrt, Weighting.Log, Weighting.Square];

    /// <summary>The rows that stand for the demand on a small map, ascending: evenly spread over those with weight.</summary>
    public static int[] Sample(Demand demand)
    {
        int[] weighted = Arrays.Where(demand.Count, row => demand.WeightArray[row] > 0);
        return weighted.Length <= SampleSize
            ? weighted
            : [.. Enumerable.Range(0, SampleSize).Select(k => weighted[(int)((long)k * weighted.Length / SampleSize)])];
    }

    public ScenarioResult Solve(Scenario scenario) =>
        Attempt(scenario, (problem, options) => Solver.Solve(problem, options, _cancellation));

    /// <summary>
    /// For a scenario whose <paramref name="first"/> result is worse than that of a <paramref name="smaller"/> count: a solve from that plan's sites; failing
    /// that, those sites with some of its own added; failing that, the smaller plan itself with the added sites idle.
    /// </summary>
    public ScenarioResult Again(ScenarioResult first, ScenarioResult smaller, Func<ScenarioResult, bool> isWorse)
    {
        ScenarioResult again = Attempt(first.Scenario, (problem, options) =>
            Solver.Solve(
                problem,
                options with
                {
                    Start = smaller.SiteList,
                    Restarts = null,
                    NoBound = true,
                    Gap = null,
                },
                _cancellation
            )
        );
        if (isWorse(again) && first.Objective is not null)
        {
            bool byPlace = first.Scenario.Problem.IsAnywhere;
            IEnumerable<PlanSite> fresh = first.Sites.Where(site =>
                !smaller.Sites.Any(old =>
                    byPlace ? old.Coordinates!.SequenceEqual(site.Coordinates!) : old.Id == site.Id
                )
            );
            string Id(PlanSite site, int k) => byPlace ? $"{smaller.Sites.Count + k + 1}" : site.Id;
            double cost = first.Scenario.Problem.SiteCost;
            PlanSite[] idle =
            [
                .. fresh
                    .Take(first.Sites.Count - smaller.Sites.Count)
                    .Select(
                        (site, k) =>
                            new PlanSite(Id(site, k), site.Coordinates, false) { Capacity = site.Capacity, Cost = cost }
                    ),
            ];
            ScenarioResult padded = smaller with
            {
                Scenario = first.Scenario,
                Sites = [.. smaller.Sites, .. idle],
                Objective = smaller.Objective + cost * idle.Length,
                Gain = null,
            };
            again = Attempt(first.Scenario, (problem, _) =>
                Solver.Evaluate(problem with { Count = null }, padded.SiteList)
            );
            if (isWorse(again))
                again = padded;
        }

        if (again.Objective is not { } objective)
            return first;
        double? bound = first.Scenario.Problem.Sense * (first.Bound - objective) > 0 ? objective : first.Bound;
        return again with
        {
            Bound = bound,
            Status =
                bound is { } proven && Tolerances.GapOf(objective, proven) <= Tolerances.OptimalGap
                    ? ScenarioStatus.Optimal
                    : ScenarioStatus.Feasible,
            Warnings =
            [
                .. again.Warnings,
                $"By itself this count came out worse than {smaller.Count}, so it was started from that plan.",
            ],
        };
    }

    private ScenarioResult Attempt(Scenario scenario, Func<Problem, SolveOptions, Plan> solve)
    {
        SolveOptions options = scenario.Options ?? new();
        Problem problem = scenario.Problem;
        HoldoutSplit? split =
            _holdout == 0
                ? null
                : _split =
                    _split?.Whole == problem.Demand && _split.Seed == options.Seed
                        ? _split
                        : new(problem.Demand, _holdout, options.Seed);
        try
        {
            Plan plan = solve(split?.Kept(problem) ?? problem, options);
            return new ScenarioResult(
                scenario,
                plan.Status == PlanStatus.Optimal ? ScenarioStatus.Optimal : ScenarioStatus.Feasible
            )
            {
                Objective = plan.Objective,
                Bound = plan.Bound,
                MeanDistance = plan.MeanDistance,
                MaxDistance = plan.MaxDistance,
                Unit = plan.Unit,
                Sites = plan.Sites,
                Warnings = plan.Warnings,
                StopReason = plan.StopReason,
                HoldoutMeanDistance = split?.Score(plan),
                MeanDistanceByWeighting = Means(plan),
                SampleSites = SampleSites(plan, Sample(problem.Demand), split?.KeptRows),
            };
        }
        catch (VarignonException refusal)
        {
            return new(
                scenario,
                refusal switch
                {
                    ImpossibleException => ScenarioStatus.Impossible,
                    NoPlanFoundException => ScenarioStatus.NoPlanFound,
                    _ => ScenarioStatus.Refused,
                }
            )
            {
                Message = refusal.Diagnostic.Text.In(scenario.Options?.Vocabulary ?? Vocabulary.CSharp),
            };
        }
    }

    /// <summary>A weighting that leaves no weight, or overflows, has no entry.</summary>
    private Dictionary<Weighting, double> Means(Plan plan)
    {
        var means = new double[_weightings.Length];
        double[] weights = plan.Problem.Demand.WeightArray;
        SearchContext
            .Start(null)
            .For(means.Length, k =>
            {
                (Sum total, Sum travel) = (default, default);
                foreach (Assignment assignment in plan.Assignments)
                {
                    double weight = double.IsFinite(assignment.Distance)
                        ? assignment.Share * _weightings[k].Apply(weights[assignment.Point])
                        : 0;
                    total.Add(weight);
                    travel.Add(weight > 0 ? weight * assignment.Distance : 0);
                }

                means[k] = travel.Value / total.Value;
            });
        return _weightings.Zip(means).Where(mean => double.IsFinite(mean.Second)).ToDictionary();
    }

    private static int[] SampleSites(Plan plan, int[] sample, int[]? rowOfPoint)
    {
        int[] sites = Arrays.Filled(sample.Length, -1);
        int next = 0;
        foreach (Assignment assignment in plan.Assignments)
        {
            int row = rowOfPoint?[assignment.Point] ?? assignment.Point;
            while (next < sample.Length && sample[next] < row)
                next++;
            if (next < sample.Length && sample[next] == row)
                sites[next] = assignment.Site ?? -1;
        }

        return sites;
    }
}
