using System.Diagnostics;
using Varignon.Algorithms;
using Varignon.Algorithms.Exact;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// Looks for better solutions of a small covering problem under load limits with sites anywhere, by branching on a
/// <see cref="CoverPool"/>. It proves nothing, as the pool is complete only up to rounding.
/// </summary>
internal abstract class PooledSolver(LocationModel model, IObjective objective, AnytimeSolver heuristic)
    : ExactSolver(model, objective, heuristic)
{
    /// <summary>Each round improves the solution, and few are needed.</summary>
    private const int MostRounds = 40;

    /// <summary>A pool, and the question on it whether the incumbent can be beaten; null if it surely cannot.</summary>
    protected abstract (LocationModel Pooled, DistanceTable Distances, Question Question)? AskForBetter(
        SearchContext context
    );

    protected override bool CloseGap(double work, SearchContext context)
    {
        for (int round = 0; round < MostRounds && work > 0 && !context.Stopped; round++)
        {
            if (AskForBetter(context) is not var (pooled, distances, question))
                return HasSolution;
            var tree = new CapacitatedBranchAndBound(question.Assignments, question.Goal, proof: null, context)
            {
                MostWork = work,
            };
            tree.Run();
            work -= tree.Work;
            double before = Objective;
            if (tree.Best is { } found)
                OfferPooled(pooled, distances, found, context);
            if (Objective == before)
                return HasSolution && (tree.Bound is not null || tree.Best is not null);
        }

        return false;
    }

    /// <summary>Moves the sites of a solution that the pool has given to better places, if there are any.</summary>
    protected virtual Solution Relocated(Solution solution, SearchContext context) => solution;

    protected override ImpossibleException Impossible() => throw new UnreachableException("A pool proves nothing.");

    private void OfferPooled(LocationModel pooled, DistanceTable distances, Solution found, SearchContext context)
    {
        if (
            ModelObjective.ServiceRadius is { } radius
            && Evaluator.TryEvaluate(pooled, ModelObjective, found, context) is { } evaluation
        )
            found = CapacitatedTieBreaker.Shorten(pooled, ModelObjective, evaluation, distances, _ => radius, context);
        Solution solution = Model.Sites.Adopt(found);
        Offer(solution, context);
        Offer(Relocated(solution, context), context);
    }
}
