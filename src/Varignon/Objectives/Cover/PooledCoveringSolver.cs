using Varignon.Algorithms;
using Varignon.Algorithms.Exact;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>Maximal covering under load limits, with sites anywhere and few points.</summary>
internal sealed class PooledCoveringSolver(LocationModel model, MaximalCovering objective, AnytimeSolver heuristic)
    : PooledSolver(model, objective, heuristic)
{
    /// <summary>Points without weight are in the pool too, as they can make up a minimum load.</summary>
    protected override (LocationModel, DistanceTable, Question)? AskForBetter(SearchContext context)
    {
        (LocationModel pooled, DistanceTable distances) = CoverPool.Of(
            Model,
            Arrays.Filled(Model.Demand.Count, 1.0),
            objective.Radius,
            context
        );
        var goal = HasSolution
            ? new BranchingGoal(-Objective, IsDecision: false)
            : new BranchingGoal(Model.Demand.TotalWeight, IsDecision: true);
        return (pooled, distances, new Question(AssignmentProblem.Covering(pooled, distances, objective.Radius), goal));
    }
}
