using System.Diagnostics;
using Varignon.Algorithms;
using Varignon.Algorithms.Exact;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>The fewest sites under capacities on a small list.</summary>
internal sealed class ExactFewestSolver(
    LocationModel model,
    IObjective objective,
    ServiceGoal goal,
    AnytimeSolver heuristic,
    DistanceTable distances
) : DecisionSolver(model, objective, heuristic)
{
    /// <summary>
    /// The question's limit is beyond the goal by this share, which is more than the goal's tolerance.
    /// </summary>
    private const double GoalMargin = 4 * Tolerances.Reach;

    /// <summary>Stands in for a mean distance of 0, which no limit of a question may be.</summary>
    private const double Tiny = 1e-200;

    protected override double[] Values => field ??= CountsOf(distances.Table);

    public static bool Suits(LocationModel model) => DistanceTable.Of(model, Parameters.MostPairs) is not null;

    /// <summary>The heuristic itself if the model is too large, or not discrete.</summary>
    public static AnytimeSolver Around(
        AnytimeSolver heuristic,
        LocationModel model,
        IObjective objective,
        ServiceGoal goal
    ) =>
        DistanceTable.Of(model, Parameters.MostPairs) is { } distances
            ? new ExactFewestSolver(model, objective, goal, heuristic, distances)
            : heuristic;

    public static double CheckBound(
        LocationModel model,
        ServiceGoal goal,
        Certificate certificate,
        SearchContext context
    )
    {
        DistanceTable distances = DistanceTable.Of(model, Parameters.MostPairs) ?? throw BoundCheck.WrongKind();
        if (model.Sites.DataOfSites(distances.Table.Count).Any(site => site.MinLoad > 0))
            throw BoundCheck.WrongKind();
        return CheckBound(
            CountsOf(distances.Table),
            count => With(model, goal, distances, count),
            certificate,
            context
        );
    }

    protected override Question Ask(double value) => With(Model, goal, distances, value);

    protected override ImpossibleException Impossible() =>
        new(
            new Diagnostic(
                ErrorCode.GoalNotReached,
                $"Even with all {distances.Table.Count} sites open, the goal cannot be reached within their "
                    + $"capacities. Raise {Property.Capacity}, or ask for less."
            )
        );

    protected override Solution Finished(Evaluation best, SearchContext context) =>
        CapacitatedTieBreaker.Shorten(
            Model,
            ModelObjective,
            best,
            distances,
            _ => ModelObjective.ServiceRadius ?? double.MaxValue,
            context
        );

    private static double[] CountsOf(FacilityTable table)
    {
        int fewest = Math.Max(1, table.Existing);
        return [.. Enumerable.Range(fewest, table.Count - fewest + 1).Select(count => (double)count)];
    }

    /// <summary>One more site never hurts, so a count that is ruled out rules out all below it.</summary>
    public static Question With(LocationModel free, ServiceGoal goal, DistanceTable distances, double count)
    {
        LocationModel model = free.WithTotalCount((int)Math.Min(count, distances.Table.Count));
        DemandData demand = model.Demand;
        return goal switch
        {
            CoverageGoal { Share: 1 } all when !model.AllowsSplit => new(
                AssignmentProblem.Feasibility(
                    model,
                    distances,
                    (_, distance) => distance <= all.Radius,
                    point => demand.Weights[point] == 0
                ),
                BranchingGoal.AnySolution
            ),
            CoverageGoal some => new(
                AssignmentProblem.Covering(model, distances, some.Radius),
                new BranchingGoal(-some.Share * demand.TotalWeight * (1 - GoalMargin), IsDecision: true)
            ),
            MeanDistanceGoal mean => new(
                AssignmentProblem.Median(model, distances),
                new BranchingGoal(mean.Limit * demand.TotalWeight * (1 + GoalMargin) + Tiny, IsDecision: true)
            ),
            _ => throw new UnreachableException(),
        };
    }
}
