using System.Globalization;
using Varignon.Compilation;
using Varignon.Runtime;

namespace Varignon.Studies;

/// <summary>Solves and scores one scenario at a time.</summary>
internal sealed class ScenarioSolver
{
    /// <summary>The most points on a small map. Every result keeps a site for each of them.</summary>
    private const int SampleSize = 1500;

    /// <summary>In <see cref="ScenarioResult.SampleSites"/>, a point that is unserved or held out.</summary>
    private const int NoSite = -1;

    private readonly double _holdout;
    private readonly Weighting[] _weightings;
    private readonly CancellationToken _cancellation;

    /// <summary>The split that was made last, which the next scenario can usually share.</summary>
    private HoldoutSplit? _split;

    /// <summary>Sets what all scenarios of a sweep share.</summary>
    /// <param name="holdout">The share of the points that each solve leaves out.</param>
    /// <param name="weightings">Those that each plan is scored under, beside the <see cref="Named"/> ones.</param>
    /// <param name="cancellation">Cuts a solve short.</param>
    public ScenarioSolver(double holdout, Weighting[] weightings, CancellationToken cancellation)
    {
        Require.That(
            holdout is >= 0 and < 1,
            ErrorCode.InvalidValue,
            $"{Property.Holdout} is {holdout}; give a share from 0 to below 1, such as 0.15."
        );
        _holdout = holdout;
        _weightings = [.. Named.Union(weightings)];
        _cancellation = cancellation;
    }

    /// <summary>The weightings that have a name, under which every plan is scored.</summary>
    public static Weighting[] Named =>
        [Weighting.Linear, Weighting.Uniform, Weighting.Sqrt, Weighting.Log, Weighting.Square];

    /// <summary>
    /// The rows that stand for the demand on a small map, in ascending order. They are spread evenly over those that
    /// have weight.
    /// </summary>
    public static int[] Sample(Demand demand)
    {
        int[] weighted = Arrays.Where(demand.Count, row => demand.WeightArray[row] > 0);
        if (weighted.Length <= SampleSize)
            return weighted;

        var sample = new int[SampleSize];
        for (int index = 0; index < SampleSize; index++)
            sample[index] = weighted[(long)index * weighted.Length / SampleSize];
        return sample;
    }

    public ScenarioResult Solve(Scenario scenario) =>
        Attempt(scenario, (problem, options) => Solver.Solve(problem, options, _cancellation));

    /// <summary>
    /// Improves on a <paramref name="first"/> result that is worse than that of a <paramref name="smaller"/> count. The
    /// scenario is solved from the smaller plan's sites. If that is still worse, sites are just added to that plan.
    /// </summary>
    public ScenarioResult Again(ScenarioResult first, ScenarioResult smaller, Func<ScenarioResult, bool> isWorse)
    {
        ScenarioResult second = SolveFrom(smaller, first.Scenario);
        if (isWorse(second) && first.Objective is not null)
        {
            ScenarioResult withIdleSites = WithIdleSites(smaller, first);
            ScenarioResult reassigned = Attempt(first.Scenario, (problem, _) =>
                Solver.Evaluate(problem with { Count = null }, withIdleSites.SiteList)
            );

            // Under limits on load the assignment is a search too, and may come out worse than the one that is known.
            second = isWorse(reassigned) ? withIdleSites : reassigned;
        }

        if (second.Objective is null)
            return first;
        string warning = $"By itself this count came out worse than {smaller.Count}, so it was started from that plan.";
        return WithBound(second, first.Bound) with { Warnings = [.. second.Warnings, warning] };
    }

    /// <summary>
    /// The smaller plan as a result for the scenario of the larger. Some of the larger plan's sites make up the count,
    /// and serve no point.
    /// </summary>
    private static ScenarioResult WithIdleSites(ScenarioResult smaller, ScenarioResult larger)
    {
        // A site that may stand anywhere is known by its place, and its id is just its number in the plan.
        Problem problem = larger.Scenario.Problem;
        bool IsSame(PlanSite one, PlanSite other) =>
            problem.IsAnywhere ? one.Coordinates!.SequenceEqual(other.Coordinates!) : one.Id == other.Id;
        bool IsNew(PlanSite site) => !smaller.Sites.Any(known => IsSame(known, site));

        List<PlanSite> sites = [.. smaller.Sites];
        foreach (PlanSite site in larger.Sites.Where(IsNew).Take(larger.Sites.Count - smaller.Sites.Count))
        {
            string id = problem.IsAnywhere ? (sites.Count + 1).ToString(CultureInfo.InvariantCulture) : site.Id;
            sites.Add(new PlanSite(id, site.Coordinates, false) { Capacity = site.Capacity, Cost = problem.SiteCost });
        }

        return smaller with
        {
            Scenario = larger.Scenario,
            Sites = [.. sites],
            Objective = smaller.Objective + problem.SiteCost * (sites.Count - smaller.Sites.Count),
            Gain = null,
        };
    }

    /// <summary>A result that has a plan, with the bound that another solve of its scenario proved.</summary>
    private static ScenarioResult WithBound(ScenarioResult result, double? bound)
    {
        // Round-off may leave a bound just beyond a plan that is optimal.
        double objective = result.Objective!.Value;
        if (result.Scenario.Problem.Sense * (bound - objective) > 0)
            bound = objective;

        bool isOptimal = bound is not null && Tolerances.GapOf(objective, bound.Value) <= Tolerances.OptimalGap;
        return result with { Bound = bound, Status = isOptimal ? ScenarioStatus.Optimal : ScenarioStatus.Feasible };
    }

    private static ScenarioResult WithoutPlan(Scenario scenario, VarignonException failure, Vocabulary vocabulary)
    {
        ScenarioStatus status = failure switch
        {
            ImpossibleException => ScenarioStatus.Impossible,
            NoPlanFoundException => ScenarioStatus.NoPlanFound,
            _ => ScenarioStatus.Refused,
        };
        return new ScenarioResult(scenario, status)
        {
            Message = failure.Diagnostic.Text.In(vocabulary),
            Refusal = status == ScenarioStatus.Refused ? failure.Diagnostic : null,
        };
    }

    /// <summary>Over the points that reach a site. It is not finite if they weigh nothing, or on overflow.</summary>
    private static double MeanDistance(Plan plan, Weighting weighting)
    {
        double[] weights = plan.Problem.Demand.WeightArray;
        var totalWeight = default(Sum);
        var totalDistance = default(Sum);
        foreach (Assignment assignment in plan.Assignments)
        {
            if (!double.IsFinite(assignment.Distance))
                continue;
            double weight = assignment.Share * weighting.Apply(weights[assignment.Point]);
            totalWeight.Add(weight);
            totalDistance.Add(weight * assignment.Distance);
        }

        return totalDistance.Value / totalWeight.Value;
    }

    /// <summary>The site of each row of the sample. Both the sample and the assignments ascend.</summary>
    /// <param name="plan">The plan.</param>
    /// <param name="sample">Rows of the whole demand.</param>
    /// <param name="rowOfPoint">The row of each of the plan's points, if some rows were held out.</param>
    private static int[] SampleSites(Plan plan, int[] sample, int[]? rowOfPoint)
    {
        int[] sites = Arrays.Filled(sample.Length, NoSite);
        int next = 0;
        foreach (Assignment assignment in plan.Assignments)
        {
            int row = rowOfPoint?[assignment.Point] ?? assignment.Point;
            while (next < sample.Length && sample[next] < row)
                next++;
            if (next < sample.Length && sample[next] == row)
                sites[next] = assignment.Site ?? NoSite;
        }

        return sites;
    }

    /// <summary>Computes no bound, as the scenario's first solve has one.</summary>
    private ScenarioResult SolveFrom(ScenarioResult start, Scenario scenario)
    {
        Plan SolveOnce(Problem problem, SolveOptions options)
        {
            SolveOptions fromStart = options with
            {
                Start = start.SiteList,
                Restarts = null,
                NoBound = true,
                Gap = null,
            };
            return Solver.Solve(problem, fromStart, _cancellation);
        }

        return Attempt(scenario, SolveOnce);
    }

    /// <summary>Makes a plan for the points that are not held out. A failure to do so is a result too.</summary>
    private ScenarioResult Attempt(Scenario scenario, Func<Problem, SolveOptions, Plan> makePlan)
    {
        SolveOptions options = scenario.Options ?? new SolveOptions();
        HoldoutSplit? split = SplitOf(scenario.Problem.Demand, options.Seed);
        try
        {
            Plan plan = makePlan(split?.Kept(scenario.Problem) ?? scenario.Problem, options);
            return ResultOf(scenario, plan, split);
        }
        catch (VarignonException failure)
        {
            return WithoutPlan(scenario, failure, options.Vocabulary);
        }
    }

    /// <summary>Null if no points are held out.</summary>
    private HoldoutSplit? SplitOf(Demand demand, long seed)
    {
        if (_holdout == 0)
            return null;
        if (_split is null || _split.Whole != demand || _split.Seed != seed)
            _split = new HoldoutSplit(demand, _holdout, seed);
        return _split;
    }

    private ScenarioResult ResultOf(Scenario scenario, Plan plan, HoldoutSplit? split)
    {
        ScenarioStatus status = plan.Status == PlanStatus.Optimal ? ScenarioStatus.Optimal : ScenarioStatus.Feasible;
        return new ScenarioResult(scenario, status)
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
            MeanDistanceByWeighting = MeanDistances(plan),
            SampleSites = SampleSites(plan, Sample(scenario.Problem.Demand), split?.KeptRows),
        };
    }

    /// <summary>A weighting that leaves no weight, or overflows, has no entry.</summary>
    private Dictionary<Weighting, double> MeanDistances(Plan plan)
    {
        var means = new double[_weightings.Length];
        SearchContext.Start(null).For(means.Length, index => means[index] = MeanDistance(plan, _weightings[index]));
        return _weightings.Zip(means).Where(mean => double.IsFinite(mean.Second)).ToDictionary();
    }
}
