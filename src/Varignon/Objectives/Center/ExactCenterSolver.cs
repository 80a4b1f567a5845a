using Varignon.Algorithms;
using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.Exact;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>The center under load limits on a small list. Its optimum is some point's value at some site.</summary>
internal sealed class ExactCenterSolver(
    LocationModel model,
    Center objective,
    AnytimeSolver heuristic,
    DistanceTable distances
) : DecisionSolver(model, objective, heuristic)
{
    private readonly double[] _factors = objective.Ordered.Factors;

    protected override double[] Values => field ??= ValuesOf(distances, _factors);

    /// <summary>The heuristic itself if the model is too large, or not discrete.</summary>
    public static AnytimeSolver Around(AnytimeSolver heuristic, LocationModel model, Center objective) =>
        DistanceTable.Of(model, Parameters.MostPairs) is { } distances
            ? new ExactCenterSolver(model, objective, heuristic, distances)
            : heuristic;

    public static double CheckBound(
        LocationModel model,
        double[] factors,
        Certificate certificate,
        SearchContext context
    )
    {
        DistanceTable distances = DistanceTable.Of(model, Parameters.MostPairs) ?? throw BoundCheck.WrongKind();
        return CheckBound(
            ValuesOf(distances, factors),
            limit => Within(model, distances, factors, limit),
            certificate,
            context
        );
    }

    protected override Question Ask(double value) => Within(Model, distances, _factors, value);

    protected override ImpossibleException Impossible() => new LoadFeasibility(Model).OutOfReach();

    protected override Solution Finished(Evaluation best, SearchContext context)
    {
        double ReachOf(int point) => best.Objective * (1 + Tolerances.SameDistance) / _factors[point];

        return CapacitatedTieBreaker.Shorten(
            Model,
            ModelObjective,
            best,
            distances,
            point => _factors[point] > 0 ? ReachOf(point) : double.MaxValue,
            context
        );
    }

    /// <summary>With 0, so that the list is never empty.</summary>
    private static double[] ValuesOf(DistanceTable distances, double[] factors) =>
        [
            .. distances
                .Columns.SelectMany(column => column.Select((distance, point) => factors[point] * distance))
                .Where(double.IsFinite)
                .Append(0)
                .Distinct()
                .Order(),
        ];

    private static Question Within(LocationModel model, DistanceTable distances, double[] factors, double limit) =>
        new(
            AssignmentProblem.Feasibility(model, distances, (point, distance) => factors[point] * distance <= limit),
            BranchingGoal.AnySolution
        );
}
