using Varignon.Algorithms;
using Varignon.Algorithms.Covering;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// The center under load limits or a reach: a bisection on the objective, with a median problem on the pairs within it
/// at each step. The lower bound leaves the limits out.
/// </summary>
/// <param name="model">Has a fixed count.</param>
/// <param name="objective">What solutions are judged by.</param>
/// <param name="relaxed">The solver of the same model without the limits.</param>
/// <param name="settings">Gives the seed and the start.</param>
internal sealed class CapacitatedCenterSolver(
    LocationModel model,
    Center objective,
    PCenterSolver relaxed,
    RunSettings settings
) : AnytimeSolver
{
    private static readonly CapacitatedCenterParameters Parameters = CapacitatedCenterParameters.Default;

    private readonly double[] _factors = objective.Ordered.Factors;
    private readonly Incumbent<Solution> _incumbent = new();
    private int _turns;

    public override double Objective => _incumbent.Value;

    public override double? Bound => relaxed.Bound;

    public override Facility[] Facilities => model.Sites.NewFacilities(_incumbent.Best!);

    public override void Search(double intensity, SearchContext context)
    {
        var first = new RunSettings(settings.Seed + _turns++)
        {
            NoBound = true,
            Start = settings.Start,
            Intensity = Parameters.StartIntensity,
        };
        if (_incumbent.Best is null)
            Offer(ModelSolver.Solve(model, Median.Objective, first, context).Solution, context);
        relaxed.Search(
            Parameters.StartIntensity * intensity,
            context.Within(Parameters.RelaxedTimeShare * context.SecondsLeft)
        );

        double low = Math.Min(relaxed.Objective, Objective);
        int steps = model.Demand.Count > Parameters.LargeDemand ? Parameters.Steps.Large : Parameters.Steps.Small;
        double width =
            model.Demand.Count > Parameters.SmallDemand ? Parameters.RoughWidth / intensity : Parameters.Precision;
        for (int step = 0; step < steps && low < Objective * (1 - width) && !context.Stopped; step++)
        {
            double limit = step == 0 ? low : (low + Objective) / 2;
            Facility[] start = step == 0 ? relaxed.Facilities : Facilities;
            RunSettings next = first with { Start = start, Intensity = Parameters.StepIntensity * intensity };
            if (SolveWithin(limit, next, context) is { } found)
                Offer(found, context);
            if (Objective > limit * (1 + Parameters.LimitMargin))
                low = limit;
        }
    }

    public override bool Prove(double intensity, double enough, SearchContext context) =>
        relaxed.Prove(intensity, enough, context);

    public override Solution Best(SearchContext context) => _incumbent.Best!;

    public override Certificate? Certify() => relaxed.Certify();

    /// <summary>A solution in which no point's value is above a limit, if one is found.</summary>
    private Solution? SolveWithin(double limit, RunSettings run, SearchContext context)
    {
        // Where the factors differ, each point has a reach of its own. Only a list can hold that.
        bool hasOneReach = Array.TrueForAll(_factors, factor => factor == _factors[0]);
        double ReachOf(double factor) => factor > 0 ? SiteDomain.LimitOf(limit / factor) : double.MaxValue;
        if (
            !hasOneReach
            && model.Sites is DiscreteDomain discrete
            && ReachModel.Create(
                model,
                discrete.Table,
                Array.ConvertAll(_factors, ReachOf),
                unservedDistance: null,
                context
            )
                is { } within
        )
        {
            SolveResult? median = ModelSolver.TrySolve(within.Model, Median.Objective, run, context);
            return median is null ? null : within.SolutionOf(median.Evaluation.Service);
        }

        double reach = Math.Min(limit / _factors.Max(), model.Sites.Reach ?? double.PositiveInfinity);
        return ModelSolver
            .TrySolve(model with { Sites = model.Sites.WithReach(reach) }, Median.Objective, run, context)
            ?.Solution;
    }

    private void Offer(Solution found, SearchContext context)
    {
        Solution solution = model.Sites.Adopt(found);
        _incumbent.Offer(solution, Evaluator.Evaluate(model, objective, solution, context).Objective);
        Solution centred = CenterRelocation.Recentred(model, _factors, solution, context);
        if (
            Evaluator.TryEvaluate(model, objective, centred, context) is { } evaluation
            && evaluation.Objective < Objective * (1 - Parameters.Precision)
        )
            _incumbent.Offer(centred, evaluation.Objective);
    }
}
