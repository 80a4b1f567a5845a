using Varignon.Algorithms;
using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.Exact;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// Branch and bound under load limits, for an objective that is a sum over assignments: it is the cost of an
/// <see cref="AssignmentProblem"/>, or minus that if more is better.
/// </summary>
/// <param name="model">Is discrete.</param>
/// <param name="objective">What solutions are judged by.</param>
/// <param name="heuristic">The default method.</param>
/// <param name="distances">The model's distances.</param>
/// <param name="problemOf">Writes the model out.</param>
internal sealed class BranchingSolver(
    LocationModel model,
    IObjective objective,
    AnytimeSolver heuristic,
    DistanceTable distances,
    Func<DistanceTable, AssignmentProblem> problemOf
) : ExactSolver(model, objective, heuristic)
{
    protected override bool ComesFirst => ModelObjective.ServiceRadius is null && Pairs <= Parameters.TinyPairs;

    private double Pairs => (double)Model.Demand.Count * distances.Table.Count;

    private AssignmentProblem Assignments => field ??= problemOf(distances);

    /// <summary>The heuristic itself if the model is too large, or not discrete.</summary>
    public static AnytimeSolver Around(
        AnytimeSolver heuristic,
        LocationModel model,
        IObjective objective,
        Func<DistanceTable, AssignmentProblem> problemOf
    ) =>
        DistanceTable.Of(model, Parameters.MostPairsToOptimise) is { } distances
            ? new BranchingSolver(model, objective, heuristic, distances, problemOf)
            : heuristic;

    /// <summary>
    /// The bound that a certificate's tree proves. Its limit is the objective that the tree had to beat.
    /// </summary>
    public static double CheckBound(
        LocationModel model,
        Sense sense,
        Certificate certificate,
        Func<DistanceTable, AssignmentProblem> problemOf,
        SearchContext context
    )
    {
        DistanceTable distances = DistanceTable.Of(model, Parameters.MostPairsToOptimise)
            ?? throw BoundCheck.WrongKind();
        var goal = new BranchingGoal((int)sense * certificate.Limit, IsDecision: false);
        return (int)sense * BranchingCheck.Confirm(problemOf(distances), goal, certificate, context);
    }

    protected override bool CloseGap(double work, SearchContext context)
    {
        if (!HasSolution)
        {
            // The ascent needs a cost to aim at, so any solution comes first.
            var first = new CapacitatedBranchAndBound(AnySolution(), BranchingGoal.AnySolution, proof: null, context)
            {
                MostWork = work,
            };
            first.Run();
            if (first.Best is not { } found || !Offer(Model.Sites.Adopt(found), context))
                return first.Bound > 0;
        }

        if (Pairs > Parameters.MostPairsByDefault && work <= Parameters.Work)
            return false;
        int sense = (int)ModelObjective.Sense;
        double limit = Objective;
        if (limit == 0 && ModelObjective.Sense == Sense.Minimise)
        {
            OfferBound(0, new Certificate(ProofKind.Unavoidable));
            return true;
        }

        var tree = new CapacitatedBranchAndBound(
            Assignments,
            new BranchingGoal(sense * limit, IsDecision: false),
            proof: null,
            context
        )
        {
            MostWork = work,
        };
        tree.Run();
        if (tree.Best is { } better)
            Offer(better, context);
        if (tree.Bound is not { } cost)
            return false;

        // The tree's bound is raised by no more than a limit's tolerance, which the recheck has too.
        double bound = sense * Math.Min(cost, sense * Objective) + 0.0;
        OfferBound(bound, new Certificate(ProofKind.LoadBranching) { Limit = limit, Branching = (bound, tree.Nodes) });
        return Tolerances.GapOf(Objective, bound) <= Tolerances.OptimalGap;
    }

    protected override ImpossibleException Impossible() => new LoadFeasibility(Model).OutOfReach();

    protected override Solution Finished(Evaluation best, SearchContext context) =>
        ModelObjective.ServiceRadius is { } radius
            ? CapacitatedTieBreaker.Shorten(Model, ModelObjective, best, distances, _ => radius, context)
            : best.Solution;

    private AssignmentProblem AnySolution()
    {
        LocationModel costless = Model with { Cost = ServiceCost.Distance };
        double? radius = ModelObjective.ServiceRadius;
        return AssignmentProblem.Feasibility(
            costless,
            new DistanceTable(distances.Table.WithoutCosts()),
            (_, distance) => radius is null || distance <= radius,
            _ => radius is not null
        );
    }
}
