using Varignon.Algorithms;
using Varignon.Algorithms.Covering;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// The center under load limits or a reach: a bisection on the reach, with a median problem at each step. The lower
/// bound leaves the limits out.
/// </summary>
/// <param name="model">Has a fixed count.</param>
/// <param name="objective">What solutions are judged by.</param>
/// <param name="largestFactor">The most that any point's distance is multiplied by.</param>
/// <param name="relaxed">The solver of the same model without the limits.</param>
/// <param name="settings">Gives the seed and the start.</param>
internal sealed class CapacitatedCenterSolver(
    LocationModel model,
    Center objective,
    double largestFactor,
    PCenterSolver relaxed,
    RunSettings settings
) : AnytimeSolver
{
    private static readonly CapacitatedCenterParameters Parameters = CapacitatedCenterParameters.Default;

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
            Offer(ModelSolver.Solve(model, Median.Objective, first, context), context);
        relaxed.Search(
            Parameters.StartIntensity * intensity,
            context.Within(Parameters.RelaxedTimeShare * context.SecondsLeft)
        );

        double low = Math.Min(relaxed.Objective, Objective);
        int steps = model.Demand.Count > Parameters.LargeDemand ? Parameters.Steps.Large : Parameters.Steps.Small;
        for (int step = 0; step < steps && low < Objective * (1 - Parameters.Precision) && !context.Stopped; step++)
        {
            double limit = step == 0 ? low : (low + Objective) / 2;
            double reach = Math.Min(limit / largestFactor, model.Sites.Reach ?? double.PositiveInfinity);
            LocationModel within = model with { Sites = model.Sites.WithReach(reach) };
            RunSettings next = first with { Start = Facilities, Intensity = Parameters.StepIntensity * intensity };
            if (ModelSolver.TrySolve(within, Median.Objective, next, context) is { } result)
                Offer(result, context);
            if (Objective > limit * (1 + Parameters.LimitMargin))
                low = limit;
        }
    }

    public override bool Prove(double intensity, double enough, SearchContext context) =>
        relaxed.Prove(intensity, enough, context);

    public override Solution Best(SearchContext context) => _incumbent.Best!;

    public override Certificate? Certify() => relaxed.Certify();

    private void Offer(SolveResult median, SearchContext context)
    {
        Solution solution = model.Sites.Adopt(median.Solution);
        _incumbent.Offer(solution, Evaluator.Evaluate(model, objective, solution, context).Objective);
    }
}
