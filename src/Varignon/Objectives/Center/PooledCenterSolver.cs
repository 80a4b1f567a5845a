using Varignon.Algorithms;
using Varignon.Algorithms.Exact;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>The center under load limits or a reach, with sites anywhere and few points.</summary>
internal sealed class PooledCenterSolver(LocationModel model, Center objective, AnytimeSolver heuristic)
    : PooledSolver(model, objective, heuristic)
{
    /// <summary>
    /// Each round asks for a solution that is better by this share, which is more than a pool's blur.
    /// </summary>
    private const double Step = 3e-4;

    private readonly double[] _factors = objective.Ordered.Factors;

    protected override (LocationModel, DistanceTable, Question)? AskForBetter(SearchContext context)
    {
        double reach = Model.Sites.Ruler.Limit;
        double limit = HasSolution ? Objective * (1 - Step) : reach * _factors.Max();
        if (limit == 0 || double.IsInfinity(limit))
            return null;
        (LocationModel pooled, DistanceTable distances) = CoverPool.Of(Model, FactorsAt(limit), limit, context);
        double allowed = limit * (1 + Step / 2);
        var within = AssignmentProblem.Feasibility(pooled, distances, (point, distance) =>
            _factors[point] * distance <= allowed
        );
        return (pooled, distances, new Question(within, BranchingGoal.AnySolution));
    }

    /// <summary>Each new site moves to the centre of its own points.</summary>
    protected override Solution Relocated(Solution solution, SearchContext context) =>
        CenterRelocation.Recentred(Model, _factors, solution, context);

    /// <summary>Factors under which a point is within the limit only if it is within reach too.</summary>
    private double[] FactorsAt(double limit) =>
        Array.ConvertAll(_factors, factor => Math.Max(factor, limit / Model.Sites.Ruler.Limit));
}
