using Varignon.Algorithms;
using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.Covering;
using Varignon.Algorithms.Lagrangian;
using Varignon.Algorithms.OrderedMedians;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>The p-center problem: the least longest distance, or weight times distance.</summary>
/// <param name="ordered">The same objective as an ordered median, of which only the largest value counts.</param>
internal sealed class Center(OrderedMedian ordered) : IObjective
{
    private readonly Centrum _asCentrum = new(ordered);

    public OrderedMedian Ordered => ordered;

    public Sense Sense => Sense.Minimise;

    public double? ServiceRadius => null;

    public double Value(LocationModel model, Service service) => _asCentrum.Value(model, service);

    public Solution Allocate(LocationModel model, Solution sites, SearchContext context) =>
        FixedSiteAllocation.Allocate(model, sites, context);

    public AnytimeSolver CreateSolver(LocationModel model, RunSettings settings, SearchContext context)
    {
        if (SingleFacilitySolver.Suits(model))
            return _asCentrum.CreateSolver(model, settings, context);
        var center = new PCenterSolver(
            model,
            ordered.Factors,
            settings.AllowedStart(model.Sites),
            new Rng(settings.Seed)
        );
        if (!model.HasLoadLimits && model.Sites.Reach is null)
            return center;
        var constrained = new CapacitatedCenterSolver(model, this, center, settings);
        if (CoverPool.Suits(model))
            return new PooledCenterSolver(model, this, constrained);
        return ExactCenterSolver.Around(constrained, model, this);
    }

    public double CheckBound(LocationModel model, Certificate certificate, double claimed, SearchContext context)
    {
        if (certificate.Kind == ProofKind.LoadBranching)
            return ExactCenterSolver.CheckBound(model, ordered.Factors, certificate, context);

        double root = RootBound(model, certificate, claimed, context);
        bool isOwn = certificate.Kind is ProofKind.Covering or ProofKind.Unavoidable;
        if (!isOwn || certificate.Branching is not { } branching || root >= branching.Bound)
            return root;

        // Without an inner certificate, the limit is the one from which the bound would follow.
        bool isIntegral = PCenterSolver.IsIntegral(model.Sites, ordered.Factors);
        double limit = certificate.Inner?.Limit ?? (isIntegral ? branching.Bound - 0.5 : branching.Bound);
        var check = new CoverTreeCheck(model.Sites, ordered.Factors, limit, context);
        bool refutes = check.Refutes(certificate, model.Opening.Count!.Value);
        return refutes ? Math.Max(root, RoundingAllowance.RoundedUp(limit, isIntegral)) : root;
    }

    /// <summary>The bound that the certificate proves without branching.</summary>
    private double RootBound(LocationModel model, Certificate certificate, double claimed, SearchContext context)
    {
        if (certificate.Kind != ProofKind.Covering)
            return _asCentrum.CheckBound(model, certificate, claimed, context);
        int count = model.Opening.Count!.Value;
        FalseClaimException.Unless(
            new CoveringCheck(model.Sites, certificate, ordered.Factors, certificate.Limit, context).Refutes(count),
            $"The certificate does not rule out a plan within {certificate.Limit}."
        );
        return RoundingAllowance.RoundedUp(certificate.Limit, PCenterSolver.IsIntegral(model.Sites, ordered.Factors));
    }
}
