using Varignon.Algorithms.Lagrangian;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Solving;

/// <summary>
/// The fewest sites for a mean distance (Friedman and Killian's search), for a share of the weight, or under capacities.
/// One more site never hurts, so counts are tried by doubling and bisection, each as a problem of its own.
/// </summary>
internal sealed class CountBisectionSolver(Instance instance, SolveOptions options) : AnytimeSolver
{
    private readonly int _least = Math.Max(1, instance.ExistingCount);
    private Plan? _best;
    private int _failed = Math.Max(1, instance.ExistingCount) - 1,
        _turns;
    private int? _bound;
    private Certificate _certificate = new(ProofKind.Unavoidable);

    public override double Objective => _best?.Sites.Count ?? double.PositiveInfinity;

    public override double? Bound => _bound;

    /// <summary>Whether a bound on the problem with some count shows that count to miss the goal.</summary>
    public static bool Misses(Instance instance, double bound) =>
        instance.Problem.MeanDistance is { } goal
            ? bound > goal * Sum.Of(instance.Weights) * (1 + 2 * Tolerances.Reach)
            : bound < instance.WeightToCover * (1 - 1e-11);

    /// <summary>The fewest sites whose capacities hold all the load, where all must be served.</summary>
    public static int ByCapacity(Instance instance, SearchContext context)
    {
        if (!instance.Problem.HasLoadLimits || instance.Problem.Radius is not null)
            return 0;
        FacilityData[] terms = instance.IsListed
            ? SiteTables.Candidates(instance, context).Data
            : new Impossibility(instance, null, null).All;
        return instance.ExistingCount + KnapsackScores.FewestNew(instance, terms, instance.ExistingCount, null);
    }

    public override void Search(double intensity, SearchContext context)
    {
        if (_turns++ == 0)
            Begin(context);
        else
            _failed = Math.Max((_bound ?? _least) - 1, (int)Objective - 2);
        while (_failed + 1 < Objective && !context.Stopped)
        {
            int count = (_failed + (int)Objective) / 2;
            if (
                !Offer(
                    Subproblems.TrySolve(
                        Subproblems.WithCount(instance, count),
                        Plain,
                        (Objective - _failed > 3 ? 0.2 : 1) * intensity,
                        context
                    )
                )
            )
                _failed = count;
        }
    }

    public override bool Prove(double intensity, double enough, SearchContext context)
    {
        _bound ??= Math.Min((int)Objective, Math.Max(_least, ByCapacity(instance, context)));
        for (int back = 1; Objective - back >= _bound && !context.Stopped; back *= 2)
        {
            int count = (int)Objective - back;
            Plan? plan = Subproblems.TrySolve(
                Subproblems.WithCount(instance, count),
                Plain with
                {
                    NoBound = false,
                },
                intensity,
                context
            );
            if (Offer(plan))
                return true;
            if (plan?.Bound is not { } bound || !Misses(instance, bound))
                continue;
            (_bound, _certificate) = (
                count + 1,
                new(ProofKind.Fewer)
                {
                    Limit = count,
                    Inner = plan.Certificate,
                    Branching = plan.Certificate!.Branching is var (_, nodes) ? (count + 1, nodes) : null,
                }
            );
        }

        return _bound < Objective;
    }

    public override Solution Best(SearchContext context) => Subproblems.Back(instance, _best!, context);

    public override Certificate? Certify() => _certificate;

    private SolveOptions Plain => new() { NoBound = true, Seed = options.Seed + _turns };

    private void Begin(SearchContext context)
    {
        // With a site at every place, or enough there to hold all the load, nothing more can be gained.
        double copies = instance.Problem.Capacity is { } capacity ? Sum.Of(instance.Demand.LoadArray) / capacity : 0;
        int most = instance.IsListed
            ? SiteTables.Candidates(instance, context).Count
            : (int)Math.Min(1e7, instance.ExistingCount + instance.Demand.Count + Math.Ceiling(copies));
        if (options.Start is { } start)
            Offer(
                Subproblems.TrySolve(
                    Subproblems.WithCount(instance, Math.Min(most, start.Count + instance.ExistingCount)),
                    Plain with
                    {
                        Start = start,
                    },
                    0.2,
                    context
                )
            );
        for (
            int count = Math.Max(_least, Math.Min(most, ByCapacity(instance, context)));
            _best is null;
            count = Math.Min(most, 2 * count)
        )
        {
            Plan? plan =
                count < most
                    ? Subproblems.TrySolve(Subproblems.WithCount(instance, count), Plain, 0.2, context)
                    : Engine.Solve(Subproblems.WithCount(instance, most), Plain with { NoBound = false }, 1, context);
            if (Offer(plan))
                return;
            if ((_failed = count) < most)
                continue;
            string best = instance.Problem.Radius is null
                ? $"the mean distance is {instance.Say(plan!.MeanDistance)}. --mean-distance {Impossibility.RoundedUp(plan.MeanDistance)} would do."
                : $"only {100 * plan!.Objective / Sum.Of(instance.Weights):F2}% of the weight is served within --radius. Lower --share to that, or raise --radius{(instance.Problem.HasLoadLimits ? " or the capacities" : "")}.";
            throw plan.Bound is { } bound && Misses(instance, bound)
                ? new ImpossibleException($"Even with all {most} sites open, {best}")
                : new NoPlanFoundException($"In the best plan found with all {most} sites open, {best}");
        }
    }

    private bool Offer(Plan? plan)
    {
        bool Meets() =>
            instance.Problem.MeanDistance is { } goal
                ? plan.MeanDistance <= goal * (1 + Tolerances.Reach / 2)
                : plan.Objective >= instance.WeightToCover
                    && (
                        (instance.Problem.Share ?? 1) < 1
                        || instance.Problem.Split
                        || plan.Assignments.All(a => a.Site is not null || instance.Weights[a.Point] == 0)
                    );
        if (plan is null || !Meets())
            return false;
        if (plan.Sites.Count <= Objective)
            _best = plan;
        return true;
    }
}
