using Varignon.Algorithms;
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

    private readonly int _fewestAtAll = goal.FewestAtAll(model);
    private readonly Incumbent<Solution> _incumbent = new();
    private readonly BestBound _bound = new();

    // The highest count for which nothing was found.
    private int _failed = Math.Max(1, model.ExistingCount) - 1;
    private int _turns;

    public override double Objective => _incumbent.Value;

    public override double? Bound => _bound.Value;

    public override Facility[] Facilities => model.Sites.NewFacilities(_incumbent.Best!);

    private int Count => (int)Objective;

    public override void Search(double intensity, SearchContext context)
    {
        _turns++;
        if (_turns == 1)
            Begin(context);
        else
            _failed = Math.Max((int)(Bound ?? Math.Max(1, model.ExistingCount)) - 1, Count - 2);

        while (_failed + 1 < Count && !context.Stopped)
        {
            int count = (_failed + Count) / 2;
            double effort = Count - _failed > CloseCounts ? RoughIntensity : 1;
            if (!Offer(TrySolve(count, Searching(effort * intensity), context)))
                _failed = count;
        }
    }

    public override bool Prove(double intensity, double enough, SearchContext context)
    {
        _bound.Offer(Math.Min(Count, _fewestAtAll), new Certificate(ProofKind.Unavoidable));
        for (int fewer = 1; Count - fewer >= Bound && !context.Stopped; fewer *= 2)
        {
            int count = Count - fewer;
            SolveResult? result = TrySolve(count, Searching(intensity) with { NoBound = false }, context);
            if (Offer(result))
                return true;
            if (result is { Bound: { } bound, Certificate: { } inner } && goal.IsRuledOutBy(model, bound))
                _bound.Offer(count + 1, RulingOut(count, inner));
        }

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

    private RunSettings Searching(double intensity) =>
        new(settings.Seed + _turns) { NoBound = true, Intensity = intensity };

    private SolveResult? TrySolve(int count, RunSettings run, SearchContext context) =>
        ModelSolver.TrySolve(model.WithTotalCount(count), goal.AtFixedCount, run, context);

    /// <summary>Doubles the count until the goal is met.</summary>
    private void Begin(SearchContext context)
    {
        int most = model.Sites.MostUseful(model.Demand.TotalLoad);
        if (settings.Start is { Length: > 0 } start)
        {
            int given = Math.Min(most, start.Length + model.ExistingCount);
            Offer(TrySolve(given, Searching(RoughIntensity) with { Start = start }, context));
        }

        for (int count = _fewestAtAll; count < most && _incumbent.Best is null; count *= 2)
        {
            if (!Offer(TrySolve(count, Searching(RoughIntensity), context)))
                _failed = count;
        }

        if (_incumbent.Best is null)
            OpenAll(most, context);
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
        if (result is null || !goal.IsMet(model, result.Evaluation.Service))
            return false;
        int count = result.Solution.Open.Length;
        if (count <= Objective)
            _incumbent.Replace(result.Solution, count);
        return true;
    }
}
