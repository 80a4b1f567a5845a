using Varignon.Algorithms.Exact;
using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>Recomputes a lower bound on the median from its certificate.</summary>
internal sealed class MedianBoundCheck(LocationModel model, Certificate certificate, SearchContext context)
{
    /// <summary>A peak under load limits that takes more boxes than this to confirm is rejected.</summary>
    private const long MostBoxes = 2_000_000;

    private readonly int? _count = model.Opening.Count;

    /// <summary>A bound for sites anywhere holds for a list too, if all its sites cost the same.</summary>
    private ContinuousDomain Anywhere => field ??= model.Sites.ContinuousRelaxation() ?? throw BoundCheck.WrongKind();

    private double CostOfSites =>
        model.UnavoidableCost + (_count ?? 0) * (model.Sites.UniformFixedCost ?? throw BoundCheck.WrongKind());

    public double Recompute() =>
        (certificate.Kind, model.Sites) switch
        {
            (ProofKind.Unavoidable, _) => CostOfSites,
            (ProofKind.Convexity, _) => FromRaw(ByConvexity()),
            (ProofKind.Radii, _) when ContinuousLagrangianBound.Covers(Anywhere.Geometry) => FromRaw(
                RadiiCheck.Bound(model, Anywhere, certificate, context)
            ),
            (ProofKind.Multipliers, DiscreteDomain discrete) => model.UnavoidableCost
                + MultiplierCheck.Bound(model, discrete.Table, certificate, context),
            (ProofKind.LoadMultipliers, DiscreteDomain discrete) => new LoadMultiplierCheck(
                model,
                discrete.Table,
                certificate.All()
            ).Bound(context),
            (ProofKind.Anywhere, DiscreteDomain discrete) => BoundCheck.OfInner(
                model with
                {
                    Sites = discrete.CapacitatedRelaxation() ?? throw BoundCheck.WrongKind(),
                },
                Median.Objective,
                certificate,
                context
            ),
            (ProofKind.LoadMultipliers, ContinuousDomain continuous) => ByCapacitatedPeak(continuous),
            (ProofKind.LoadBranching, _) => BranchingSolver.CheckBound(
                model,
                Sense.Minimise,
                certificate,
                distances => AssignmentProblem.Median(model, distances),
                context
            ),
            (ProofKind.PlaceMultipliers, ContinuousDomain continuous)
                when ContinuousLagrangianBound.Covers(continuous.Geometry) => new PlaceScoreCheck(
                model,
                continuous,
                context
            ).Bound(certificate),
            _ => throw BoundCheck.WrongKind(),
        };

    private double FromRaw(double raw) =>
        CostOfSites + raw * model.Cost.PerDistance * model.Sites.Ruler.Scale - model.RoundingLoss;

    private double ByConvexity()
    {
        Geometry geometry = Anywhere.Geometry;
        bool isConvex = !geometry.IsSphere && _count == 1 && model.ExistingCount == 0;
        bool hasPosition =
            certificate.Position.Length == geometry.Dims
            && Array.TrueForAll(certificate.Position, coordinate => Math.Abs(coordinate) <= Require.Largest);
        if (!isConvex || !hasPosition)
            throw BoundCheck.WrongKind();
        return new ConvexityCheck(Anywhere.Coordinates!.Weighted(model.Demand.Weights), certificate.Position).Bound();
    }

    private double ByCapacitatedPeak(ContinuousDomain domain)
    {
        if (model.Cost.IsConcave || !ContinuousLagrangianBound.Covers(domain.Geometry))
            throw BoundCheck.WrongKind();
        double[] multipliers = certificate.All();
        PointSet points = CapacitatedPeakSearch.PointsOf(model, domain);
        var search = new CapacitatedPeakSearch(points, model.Demand.Loads, multipliers, domain.NewSite);
        long boxes = 0;
        double ceiling = search.Explore(
            (_, _, top) => top <= certificate.Peak || Interlocked.Increment(ref boxes) > MostBoxes,
            context
        );
        FalseClaimException.Unless(
            ceiling <= certificate.Peak,
            $"A place may gain {ceiling}, which the certificate's peak of {certificate.Peak} does not allow."
        );
        return CapacitatedPeakSearch.Bound(model, domain, multipliers, certificate.Peak, context);
    }
}
