using Varignon.Algorithms.Exact;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>Spends what a center or a cover under load limits leaves free on a shorter total distance.</summary>
internal static class CapacitatedTieBreaker
{
    /// <param name="model">Is discrete, and has no costs.</param>
    /// <param name="objective">Must not get worse.</param>
    /// <param name="best">The solution to shorten. Its served points stay served, and its count stays.</param>
    /// <param name="distances">The model's distances.</param>
    /// <param name="reachOf">How far each point may go.</param>
    /// <param name="context">Ends the search early when it stops.</param>
    public static Solution Shorten(
        LocationModel model,
        IObjective objective,
        Evaluation best,
        DistanceTable distances,
        Func<int, double> reachOf,
        SearchContext context
    )
    {
        Service service = best.Service;
        var isServed = new bool[model.Demand.Count];
        foreach (int entry in Arrays.Where(service.Count, entry => service.Sites[entry] >= 0))
            isServed[service.PointOf(entry)] = true;

        double[] weights = model.Demand.Weights;
        var problem = new AssignmentProblem(
            model.WithTotalCount(best.Solution.Open.Length),
            distances,
            (point, distance) =>
                isServed[point] && distance <= reachOf(point) ? weights[point] * distance : double.PositiveInfinity,
            point => !isServed[point]
        );
        double present = Arrays
            .Where(service.Count, entry => service.Sites[entry] >= 0)
            .Sum(entry => service.ShareOf(entry) * weights[service.PointOf(entry)] * service.Distances[entry]);
        var tree = new CapacitatedBranchAndBound(
            problem,
            new BranchingGoal(present, IsDecision: false),
            proof: null,
            context
        )
        {
            MostWork = present > 0 ? ExactParameters.Default.TieBreakWork : 0,
        };
        tree.Run();

        Evaluation? shorter = tree.Best is { } found ? Evaluator.TryEvaluate(model, objective, found, context) : null;
        int sense = (int)objective.Sense;
        return sense * shorter?.Objective <= sense * best.Objective ? shorter!.Solution : best.Solution;
    }
}
