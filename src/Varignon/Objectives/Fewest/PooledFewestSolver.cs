using Varignon.Algorithms;
using Varignon.Algorithms.Exact;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>The fewest sites that cover under capacities, with sites anywhere and few points.</summary>
internal sealed class PooledFewestSolver(
    LocationModel model,
    IObjective objective,
    CoverageGoal goal,
    AnytimeSolver heuristic
) : PooledSolver(model, objective, heuristic)
{
    protected override (LocationModel, DistanceTable, Question)? AskForBetter(SearchContext context)
    {
        if (!HasSolution || Objective <= Math.Max(Math.Max(1, Model.ExistingCount), Bound ?? 0))
            return null;
        int count = (int)Objective - 1;
        (LocationModel pooled, DistanceTable distances) = CoverPool.Of(
            Model.WithTotalCount(count),
            Model.Demand.Indicators(),
            goal.Radius,
            context
        );
        return (pooled, distances, ExactFewestSolver.With(pooled, goal, distances, count));
    }
}
