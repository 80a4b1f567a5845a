using Varignon.Algorithms;
using Varignon.Algorithms.Covering;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// The fewest sites for a mean distance (Friedman and Killian's search), for a share of the weight, or under
/// capacities. Counts are tried by doubling and bisection, each as a problem of its own.
/// </summary>
internal sealed class CountBisectionSolver(LocationModel model, ServiceGoal goal, RunSettings settings) : AnytimeSolver
{
    /// <summary>The intensity for a count that is probably far from the answer. 1 is a default solve.</summary>
    private const double RoughIntensity = 0.2;

    /// <summary>Once the bisection is down to this many counts, each gets the full effort.</summary>
    private const int CloseCounts = 3;

    /// <summary>
    /// The solves of a turn that follow the goal's guess of the count. Bisection ends what they leave.
    /// </summary>
    private const int MostGuesses = 4;

    /// <summary>A guess from a count that failed is at most this many times that count.</summary>
    private const int LargestGrowth = 10;

    private readonly int _fewestAtAll = goal.FewestAtAll(model);
    private readonly Incumbent<Solution> _incumbent = new();
    private readonly BestBound _bound = new();

    // The highest count for which nothing was found.
    private int _failed = Math.Max(1, model.ExistingCount) - 1;
    private int _turns;
    private CapacitatedCovers? _covers;

    // The count that the last solution suggests.
    private double? _likely;

    public override double Objective => _incumbent.Value;

    public override double? Bound => _bound.Value;

    public override Facility[] Facilities => model.Sites.NewFacilities(_incumbent.Best!);

    private int Count => (int)Objective;

    /// <summary>Whether a rough solve is far quicker than a full one, and yet gives a fair bound.</summary>
    private bool HasRoughBounds => goal is CoverageGoal && model is { HasLoadLimits: false, Sites: ContinuousDomain };

    /// <summary>Whether the <see cref="ExactFewestSolver"/> around this one rules counts out sooner.</summary>
    private bool LeavesProofToTrees => _covers is not null && ExactFewestSolver.Suits(model);

    public override void Search(double intensity, SearchContext context)
    {
        _turns++;
        bool hasCover = CoverWithinCapacities(intensity, context);
        if (_turns == 1 && !hasCover)
            Begin(context);
        else if (_turns > 1)
            _failed = Math.Max((int)(Bound ?? Math.Max(1, model.ExistingCount)) - 1, Count - 2);

        // The proof solves for one site fewer at full effort in any case.
        bool staysRough = _turns == 1 && HasRoughBounds && !settings.NoBound;
        if (_turns == 1 && hasCover && !settings.NoBound && !LeavesProofToTrees)
            return;
        for (int step = 0; _failed + 1 < Count && !context.Stopped; step++)
        {
            double next = (step < MostGuesses ? _likely : null) ?? (_failed + Count) / 2;
            int count = (int)Math.Clamp(Math.Ceiling(next), _failed + 1, Count - 1);
            double effort = staysRough || Count - _failed > CloseCounts ? RoughIntensity : 1;
            if (!Offer(TrySolve(count, Searching(effort * intensity), context)))
                _failed = count;
        }
    }

    public override bool Prove(double intensity, double enough, SearchContext context)
    {
        _bound.Offer(Math.Min(Count, _fewestAtAll), new Certificate(ProofKind.Unavoidable));
        if (LeavesProofToTrees)
            return false;
        if (HasRoughBounds && _bound.Certify()?.Kind != ProofKind.Fewer)
            RuleOut(RoughIntensity, context);
        RuleOut(intensity, context);
        if (Bound < Objective && goal is MeanDistanceGoal && goal.RadiusForAll(model) is { } reach)
            RuleOutByCovering(reach, intensity, context);
        return Bound < Objective;
    }

    public override Solution Best(SearchContext context) => _incumbent.Best!;

    public override Certificate? Certify() => _bound.Certify();

    private static Certificate RulingOut(int count, Certificate inner) =>
        new(ProofKind.Fewer)
        {
            Limit = count,
            Inner = inner,
            Branching = inner.Branching is { } branching ? (count + 1, branching.Nodes) : null,
        };

    /// <summary>Solves for ever fewer sites than the incumbent has, until a bound rules their count out.</summary>
    private void RuleOut(double intensity, SearchContext context)
    {
        int fewer = 1;
        while (Count - fewer >= Bound && !context.Stopped)
        {
            int count = Count - fewer;
            SolveResult? result = TrySolve(count, Searching(intensity) with { NoBound = false }, context);
            fewer = Offer(result) ? 1 : 2 * fewer;
            if (result is { Bound: { } bound, Certificate: { } inner } && goal.IsRuledOutBy(model, bound))
                _bound.Offer(count + 1, RulingOut(count, inner));
        }
    }

    /// <summary>
    /// A count at which no median is within reach gives no bound on the distance, but cannot cover all points.
    /// </summary>
    private void RuleOutByCovering(double reach, double intensity, SearchContext context)
    {
        var covering = new SetCoveringSolver(model, reach, Facilities, new Rng(settings.Seed + _turns));
        covering.Search(RoughIntensity * intensity, context);
        covering.Prove(intensity, enough: 0, context);
        if (covering.Bound is { } bound)
            _bound.Offer(bound, covering.Certify());
    }

    private RunSettings Searching(double intensity) =>
        new(settings.Seed + _turns) { NoBound = true, Intensity = intensity };

    private SolveResult? TrySolve(int count, RunSettings run, SearchContext context) =>
        ModelSolver.TrySolve(model.WithTotalCount(count), goal.AtFixedCount, run, context);

    /// <summary>
    /// Where every point is to be covered from a list, generating constraints is far quicker than solving for each
    /// count. Only the count below its best is then tried that way. Says whether there is a solution.
    /// </summary>
    private bool CoverWithinCapacities(double intensity, SearchContext context)
    {
        if (_turns == 1 && goal is CoverageGoal { Share: 1 } all)
            _covers = CapacitatedCovers.For(model, all.Radius, new Rng(settings.Seed), context);
        foreach (Solution cover in _covers?.Fewer(Objective, Bound ?? _fewestAtAll, intensity, context) ?? [])
        {
            _incumbent.Offer(cover, cover.Open.Length);
            _likely = Count - 1;
        }

        return _incumbent.Best is not null;
    }

    /// <summary>Doubles the count, or raises it as the goal suggests, until the goal is met.</summary>
    private void Begin(SearchContext context)
    {
        int most = model.Sites.MostUseful(model.Demand.TotalLoad);
        if (settings.Start is { Length: > 0 } start)
        {
            int given = Math.Min(most, start.Length + model.ExistingCount);
            Offer(TrySolve(given, Searching(RoughIntensity) with { Start = start }, context));
        }

        for (int count = _fewestAtAll; count < most && _incumbent.Best is null; count = Grown(count, most))
        {
            if (!Offer(TrySolve(count, Searching(RoughIntensity), context)))
                _failed = count;
        }

        if (_incumbent.Best is null)
            OpenAll(most, context);
    }

    private int Grown(int count, int most)
    {
        double doubled = 2.0 * count;
        double guess = Math.Clamp(
            Math.Ceiling(_likely ?? doubled),
            count + 1 + count / LargestGrowth,
            (double)LargestGrowth * count
        );
        return (int)Math.Min(most, guess < most && _likely is not null ? guess : doubled);
    }

    private void OpenAll(int most, SearchContext context)
    {
        RunSettings run = Searching(intensity: 1) with { NoBound = false };
        SolveResult all = ModelSolver.Solve(model.WithTotalCount(most), goal.AtFixedCount, run, context);
        if (Offer(all))
            return;
        Phrase shortfall = goal.Shortfall(model, all.Evaluation.Service);
        if (all.Bound is { } bound && goal.IsRuledOutBy(model, bound))
            throw new ImpossibleException(ErrorCode.GoalNotReached, $"Even with all {most} sites open, {shortfall}");
        throw new NoPlanFoundException(
            ErrorCode.GoalNotReached,
            $"In the best plan found with all {most} sites open, {shortfall}"
        );
    }

    /// <summary>
    /// Says whether a result meets the goal. Among equal counts the later is kept, as it had more effort.
    /// </summary>
    private bool Offer(SolveResult? result)
    {
        _likely = result is null ? null : goal.LikelyCount(model, result.Evaluation.Service);
        if (result is null || !goal.IsMet(model, result.Evaluation.Service))
            return false;
        int count = result.Solution.Open.Length;
        if (count <= Objective)
            _incumbent.Replace(result.Solution, count);
        return true;
    }
}
