using Varignon.Algorithms;
using Varignon.Algorithms.Covering;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>The fewest sites that reach a goal. To cover every point is the location set covering problem.</summary>
internal sealed class FewestSites(ServiceGoal goal) : IObjective
{
    /// <summary>A certificate's count is cut to this, so that it fits an integer.</summary>
    private const double LargestCount = 1e9;

    public Sense Sense => Sense.Minimise;

    public double? ServiceRadius => goal.AtFixedCount.ServiceRadius;

    public double Value(LocationModel model, Service service) =>
        goal.IsMet(model, service)
            ? service.Solution.Open.Length
            : throw new ViolationException(ErrorCode.GoalNotReached, goal.Violation(model, service));

    public Solution Allocate(LocationModel model, Solution sites, SearchContext context) =>
        goal.AtFixedCount.Allocate(model, sites, context);

    public AnytimeSolver CreateSolver(LocationModel model, RunSettings settings, SearchContext context)
    {
        if (goal is CoverageGoal { Share: 1 } all && !model.HasLoadLimits)
            return new SetCoveringSolver(model, all.Radius, settings.AllowedStart(model.Sites), new Rng(settings.Seed));
        var bisection = new CountBisectionSolver(model, goal, settings);
        if (goal is CoverageGoal coverage && model.HasLoadLimits && CoverPool.Suits(model))
            return new PooledFewestSolver(model, this, coverage, bisection);
        return model.HasLoadLimits ? ExactFewestSolver.Around(bisection, model, this, goal) : bisection;
    }

    public double CheckBound(LocationModel model, Certificate certificate, double claimed, SearchContext context)
    {
        double root = Math.Max(goal.FewestAtAll(model), Certified(model, certificate, context));
        bool isOwn = certificate.Kind is ProofKind.Covering or ProofKind.Unavoidable;
        if (!isOwn || goal.RadiusForAll(model) is not { } radius || !(certificate.Branching?.Bound > root))
            return root;

        int bound = (int)Math.Min(certificate.Branching.Value.Bound, LargestCount);
        var check = new CoverTreeCheck(model.Sites, model.Demand.Indicators(), radius, context);
        return bound > root && check.Refutes(certificate, bound - model.ExistingCount - 1) ? bound : root;
    }

    /// <summary>
    /// One more than the count that the certificate rules out; 0 if it does not do so without branching.
    /// </summary>
    private double Certified(LocationModel model, Certificate certificate, SearchContext context)
    {
        int count = (int)Math.Min(certificate.Limit, LargestCount);
        switch (certificate.Kind)
        {
            case ProofKind.Unavoidable:
                return 0;
            case ProofKind.Covering when goal.RadiusForAll(model) is { } radius:
                double[] factors = model.Demand.Indicators();
                bool refutes = new CoveringCheck(model.Sites, certificate, factors, radius, context).Refutes(count);
                return refutes ? model.ExistingCount + count + 1 : 0;
            case ProofKind.Fewer when count >= Math.Max(1, model.ExistingCount):
                double bound = BoundCheck.OfInner(model.WithTotalCount(count), goal.AtFixedCount, certificate, context);
                return goal.IsRuledOutBy(model, bound) ? count + 1 : 0;
            case ProofKind.LoadBranching:
                return ExactFewestSolver.CheckBound(model, goal, certificate, context);
            default:
                throw BoundCheck.WrongKind();
        }
    }
}
