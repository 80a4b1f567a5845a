using Varignon.Algorithms;
using Varignon.Algorithms.OrderedMedians;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// Runs the median's solver on exponential costs. A rough first solution sets their scale, and it is set again whenever
/// the search gets far below it.
/// </summary>
internal sealed class EquitySolver(LocationModel model, Equity objective, RunSettings settings) : AnytimeSolver
{
    /// <summary>The intensity of the solves that only set the scale. 1 is a default solve.</summary>
    private const double RoughIntensity = 0.05;

    /// <summary>The share of the time left that each of them may take.</summary>
    private const double RoughTimeShare = 0.2;

    /// <summary>
    /// When aversion times objective is above this, the optimum is nearer to a center than to a median.
    /// </summary>
    private const double CenterLike = 20;

    private readonly Incumbent<Solution> _incumbent = new();
    private readonly BestBound _bound = new();
    private ExponentialCost? _cost;
    private AnytimeSolver? _median;

    public override double Objective => _incumbent.Value;

    public override double? Bound => _bound.Value;

    public override Facility[] Facilities => model.Sites.NewFacilities(_incumbent.Best!);

    public override void Search(double intensity, SearchContext context)
    {
        if (_incumbent.Best is null)
            Begin(context);
        do
        {
            if (_cost?.IsScaledFor(Objective) != true)
                Rescale(context);
            _median!.Search(intensity, context);
            Collect(context);
        } while (!_cost!.IsScaledFor(Objective) && !context.Stopped);
    }

    public override bool Prove(double intensity, double enough, SearchContext context)
    {
        // A relative gap in the costs is at least as large as the one that it leaves in the objective.
        _bound.Offer(0, new Certificate(ProofKind.Unavoidable));
        bool canImprove = _median!.Prove(intensity, enough, context);
        Collect(context);
        if (_median.Bound is not { } leastCost || _median.Certify() is not { } inner)
            return canImprove;

        double bound = _cost!.LeastValue(leastCost);
        var certificate = new Certificate(ProofKind.Reduced)
        {
            Limit = _cost.Reference,
            Inner = inner,
            Branching = inner.Branching is { } branching ? (bound, branching.Nodes) : null,
        };
        _bound.Offer(bound, certificate);
        return canImprove;
    }

    public override Solution Best(SearchContext context) => _incumbent.Best!;

    public override Certificate? Certify() => _bound.Certify();

    private void Begin(SearchContext context)
    {
        SearchContext Briefly() => context.Within(RoughTimeShare * context.SecondsLeft);

        var rough = new RunSettings(settings.Seed) { NoBound = true, Intensity = RoughIntensity };
        if (
            settings.Start is { } start
            && start.Length == model.Opening.Count
            && !model.HasLoadLimits
            && model.Sites.IsComplete
        )
            Offer(model.Sites.ToSolution(start), context);
        Offer(
            ModelSolver.Solve(model, Median.Objective, rough with { Start = settings.Start }, Briefly()).Solution,
            context
        );
        if (objective.Aversion * Objective <= CenterLike)
            return;
        var center = new Center(OrderedMedian.Blend(model.Demand.Weights, weighted: false, share: 1));
        if (ModelSolver.TrySolve(model, center, rough, Briefly()) is { } result)
            Offer(result.Solution, context);
    }

    private void Rescale(SearchContext context)
    {
        _cost = new ExponentialCost(model.Demand, objective.Aversion, reference: Objective);
        var run = new RunSettings(settings.Seed) { Start = Facilities };
        _median = Median.Objective.CreateSolver(_cost.MedianOn(model), run, context);
    }

    private void Collect(SearchContext context)
    {
        if (_median!.HasSolution)
            Offer(_median.Best(context), context);
    }

    private void Offer(Solution found, SearchContext context)
    {
        Solution solution = model.Sites.Adopt(found);
        _incumbent.Offer(solution, Evaluator.Evaluate(model, objective, solution, context).Objective);
    }
}
