using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.Covering;
using Varignon.Algorithms.Lagrangian;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Solving;

/// <summary>
/// The most weight served within the radius under load limits: a median problem on the pairs within it, in which a point
/// may also go unserved at a distance far beyond. With sites anywhere, the candidates are the sites of the plan without
/// limits and a sample of the points.
/// </summary>
internal sealed class CapacitatedCoveringSolver(
    DemandLevel ground,
    MaximalCoveringSolver relaxed,
    int count,
    SolveOptions options
) : AnytimeSolver
{
    private readonly Instance _instance = ground.Instance;
    private Solution? _best;
    private double _covered = double.NegativeInfinity;
    private (double Bound, Certificate? Certificate)? _proof;
    private int _turns;

    public override double Objective => _covered;

    public override double? Bound => _proof?.Bound;

    /// <summary>The median problem on a table's sites, and the distance of going unserved.</summary>
    public static (Problem Problem, double Missing) Reduce(
        Instance instance,
        FacilityTable table,
        int open,
        SearchContext context
    )
    {
        double radius = instance.CoverRadius!.Value,
            missing = Math.ScaleB(1, Math.ILogB(Math.Max(radius, 1e-20)) + 24);
        Problem? problem = Subproblems.WithinReach(
            instance,
            table,
            Arrays.Filled(instance.Demand.Count, radius),
            missing,
            open,
            context
        );
        return (
            problem
                ?? throw new InvalidInputException(
                    "With load limits, --radius may take in at most 30 million pairs of a point and a site; use fewer candidates, or a smaller radius."
                ),
            missing
        );
    }

    /// <summary>No plan serves more, if none of the reduced problem costs less than <paramref name="reduced"/>.</summary>
    public static double FromReduced(Instance instance, double reduced, double missing) =>
        CoveringBound.Total(
            instance,
            Math.Max(0, Sum.Of(instance.Weights) * (1 + 1e-14) - reduced / missing)
                / (1 - instance.CoverRadius!.Value / missing),
            0
        );

    /// <summary>No plan serves more than the points that bring most weight for their load, up to the capacities of the largest sites.</summary>
    public static double ByCapacity(Instance instance, int fresh, SearchContext context)
    {
        FacilityData[] terms = instance.IsListed
            ? SiteTables.Candidates(instance, context).Data
            : new Impossibility(instance, null, instance.ExistingCount + fresh).All;
        double room = terms[..instance.ExistingCount]
            .Concat(terms[instance.ExistingCount..].OrderBy(site => -site.Capacity).Take(fresh))
            .Sum(site => site.Capacity);
        var knapsack = new Knapsack(null);
        for (int point = 0; point < instance.Demand.Count; point++)
            knapsack.Add(point, instance.Weights[point], instance.Demand.LoadArray[point]);
        return CoveringBound.Total(
            instance,
            knapsack.Solve(new FacilityData(0, 0, room), instance.Problem.Split ? 0 : KnapsackScores.Steps)
                * (1 + RoundingAllowance.ForSum(instance.Demand.Count)),
            0
        );
    }

    public override void Search(double intensity, SearchContext context)
    {
        relaxed.Search(0.3 * intensity, context.Within(0.3 * context.SecondsLeft));
        Solve(noBound: true, intensity, context);
    }

    public override bool Prove(double intensity, double enough, SearchContext context)
    {
        Take(ByCapacity(_instance, count, context), new Certificate(ProofKind.Capacity));
        if (_covered >= _proof!.Value.Bound * (1 - enough))
            return false;
        bool canImprove = relaxed.Prove(intensity, enough, context.Within(0.3 * context.SecondsLeft));
        Take(relaxed.Bound!.Value, relaxed.Certify());
        if (ground is DiscreteLevel && _covered < _proof.Value.Bound * (1 - enough))
            Solve(noBound: false, intensity, context);
        return canImprove || ground is DiscreteLevel;
    }

    public override Solution Best(SearchContext context) => _best!;

    public override Certificate? Certify() => _proof?.Certificate;

    private void Solve(bool noBound, double intensity, SearchContext context)
    {
        FacilityTable table = (ground as DiscreteLevel)?.Table ?? Sampled(context);
        (Problem problem, double missing) = Reduce(
            _instance,
            table,
            Math.Min(table.Count, table.Existing + count),
            context
        );
        Plan plan;
        try
        {
            plan = Engine.Solve(
                problem,
                new SolveOptions { NoBound = noBound, Seed = options.Seed + _turns++ },
                0.5 * intensity,
                context
            );
        }
        catch (ImpossibleException) when (ground is DiscreteLevel)
        {
            throw new ImpossibleException(
                "No choice of sites finds every one its least load within --radius; lower --min-load or the count, or raise --radius."
            );
        }
        catch (VarignonException failure) when (failure is ImpossibleException or NoPlanFoundException)
        {
            if (_best is not null)
                return;
            throw new NoPlanFoundException(
                "No sites were found that each have their least load within --radius, and none were ruled out; lower --min-load or the count, or raise --radius."
            );
        }

        Solution choice = Subproblems.BackFromReach(table, plan, assigned: true);
        if (ground is ContinuousLevel)
            choice = Subproblems.Choose(ground, Subproblems.Spots(ground, choice), context) with
            {
                Allocation = choice.Allocation,
            };
        if (Evaluator.Price(_instance, choice, context).Objective is var covered && covered > _covered)
            (_best, _covered) = (choice, covered);
        if (plan.Bound is { } bound && plan.Certificate!.Branching is null)
            Take(
                FromReduced(_instance, bound, missing),
                new Certificate(ProofKind.Reduced) { Inner = plan.Certificate }
            );
    }

    private FacilityTable Sampled(SearchContext context)
    {
        var anywhere = (ContinuousLevel)ground;
        var rng = new Rng(options.Seed + _turns);
        IEnumerable<Facility> drawn = Enumerable
            .Range(0, Math.Min(ground.Points, 15 * count + 50))
            .Select(k => ground.Points <= 15 * count + 50 ? k : rng.Draw(_instance.Weights))
            .Select(anywhere.AtPoint);
        return Subproblems
            .Choose(
                ground,
                [
                    .. Enumerable.Repeat(relaxed.Sites, Math.Min(count, 4)).SelectMany(sites => sites),
                    .. drawn,
                    .. Enumerable.Repeat(anywhere.AtPoint(0), count),
                ],
                context
            )
            .Table;
    }

    private void Take(double bound, Certificate? certificate)
    {
        if (!(_proof?.Bound <= bound))
            _proof = (bound, certificate);
    }
}
