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
    // The multipliers of the first tree's root, from which later trees start.
    private Certificate? _start;
    private bool _isTooHard;

    // By how much each tree is to raise the bound, and the work of the last that did.
    private double? _stride;
    private double _lastWork;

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
        DistanceTable.Of(model, Parameters.MostPairs) is { } distances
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
        DistanceTable distances = DistanceTable.Of(model, Parameters.MostPairs) ?? throw BoundCheck.WrongKind();
        bool hasStart =
            certificate.Values.Length == model.Demand.Count && Array.TrueForAll(certificate.Values, float.IsFinite);
        var goal = new BranchingGoal((int)sense * certificate.Limit, IsDecision: false)
        {
            Start = hasStart ? certificate.All() : null,
        };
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

        if (Objective == 0 && ModelObjective.Sense == Sense.Minimise)
        {
            OfferBound(0, new Certificate(ProofKind.Unavoidable));
            return true;
        }

        if (Pairs <= Parameters.MostPairsAtOnce && !_isTooHard)
            _isTooHard = Branch(Objective, work, context) is null && work >= Parameters.Work;
        else
            Narrow(work, context);
        return Bound is { } bound && Tolerances.GapOf(Objective, bound) <= Tolerances.OptimalGap;
    }

    /// <summary>
    /// A tree grows quickly with the bound that it is to prove, and proves nothing unless it is finished. So each asks
    /// for a further part of the gap, for as long as the next can be afforded.
    /// </summary>
    private void Narrow(double work, SearchContext context)
    {
        bool isDefault = work <= Parameters.Work;
        if (isDefault && Facilities.Length > Parameters.MostByDefault.Sites && Pairs > Parameters.MostByDefault.Pairs)
            return;

        work *= Parameters.NarrowingWork;
        if (_start is null && Certify() is { Kind: ProofKind.LoadMultipliers } known)
            _start = known with { Kind = ProofKind.LoadBranching };
        while (Bound is { } bound && Tolerances.GapOf(Objective, bound) > Tolerances.OptimalGap && !context.Stopped)
        {
            _stride ??= Parameters.Stride * (Objective - bound);
            bool isLast = Math.Round((Objective - bound) / _stride.Value) <= 1;
            double limit = isLast ? Objective : bound + _stride.Value;
            bool isGood = isDefault && Tolerances.GapOf(Objective, bound) <= Parameters.GoodGap;
            double allowed = _lastWork == 0 || isGood ? Parameters.TrialShare * work : work;
            if (
                allowed < Parameters.TreeGrowth * _lastWork
                || Branch(limit, allowed, context) is not { } used
                || Bound == bound
            )
                return;
            _lastWork = used;
            work -= used;
        }
    }

    /// <summary>
    /// Proves that no solution beats a limit, or finds the best. Returns the work, or null if it ran out.
    /// </summary>
    private double? Branch(double limit, double work, SearchContext context)
    {
        int sense = (int)ModelObjective.Sense;
        var goal = new BranchingGoal(sense * limit, IsDecision: false) { Start = _start?.All() };
        var tree = new CapacitatedBranchAndBound(Assignments, goal, proof: null, context) { MostWork = work };
        tree.Run();
        if (tree.Best is { } better)
            Offer(better, context);
        if (tree.Bound is { } cost)
        {
            // The tree's bound is raised by no more than a limit's tolerance, which the recheck has too.
            double bound = sense * Math.Min(cost, sense * Objective) + 0.0;
            Certificate start = _start ?? new Certificate(ProofKind.LoadBranching);
            OfferBound(bound, start with { Limit = limit, Branching = (bound, tree.Nodes) });
        }

        _start ??= tree.RootCertificate();
        return tree.Bound is null ? null : tree.Work;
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
