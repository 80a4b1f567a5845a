using Varignon.Algorithms.Covering;
using Varignon.Algorithms.Lagrangian;
using Varignon.Algorithms.OrderedMedians;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;
using Varignon.Solving;
using static Varignon.FalseClaimException;

namespace Varignon.Verifying;

/// <summary>Recomputes the bound that a certificate proves, by the arguments of docs/proofs.md. Branching is no part of it.</summary>
internal sealed class BoundCheck(Instance instance, Certificate certificate, SearchContext context)
{
    private readonly Problem _problem = instance.Problem;

    /// <summary>The most new sites that a plan can have; null for any number.</summary>
    private int? Count =>
        _problem.Count is { } asked
            ? Math.Min(asked, SiteTables.MostSites(instance, context)) - instance.ExistingCount
            : null;

    /// <summary><paramref name="claimed"/> lets a check stop once it has got that far.</summary>
    public double Recompute(double claimed)
    {
        bool needsValues =
            certificate.Kind
            is ProofKind.Radii
                or ProofKind.Multipliers
                or ProofKind.LoadMultipliers
                or ProofKind.Covering
                or ProofKind.Masses;
        Unless(
            (
                !needsValues
                || (
                    certificate.Values.Length == instance.Demand.Count
                    && Array.TrueForAll(certificate.Values, float.IsFinite)
                )
            )
                && certificate is { Scale: > 0 and < 1e150, Limit: >= 0 and < 1e300 }
                && double.IsFinite(certificate.Peak),
            "The certificate does not hold one finite number per point."
        );
        return _problem.Objective switch
        {
            Objective.Median => Math.Max(instance.UnavoidableCost, Median(Count)),
            Objective.Center or Objective.Centrum => Centrum(),
            Objective.AntiCentrum when certificate.Kind == ProofKind.Alone => AntiCentrumSolver.Ceiling(
                instance,
                Count!.Value,
                claimed,
                1e11,
                context
            ),
            Objective.Cover => Cover(Count!.Value),
            Objective.Fewest => Math.Max(
                Math.Max(1, instance.ExistingCount),
                Math.Max(CountBisectionSolver.ByCapacity(instance, context), Fewest())
            ),
            _ => throw WrongKind(),
        };
    }

    private static FalseClaimException WrongKind() =>
        new("The certificate is of a kind that does not apply to this problem.");

    private double Inner(Problem problem) =>
        new BoundCheck(new Instance(problem), certificate.Inner ?? throw WrongKind(), context).Recompute(0);

    private double Median(int? count)
    {
        double sites = instance.UnavoidableCost + (count ?? 0) * _problem.SiteCost;
        bool onePrice = _problem.Candidates?.Costs is null;
        double FromRaw(double raw) =>
            sites + raw * _problem.DistanceCost * instance.Ruler.Scale - instance.RoundingLoss;
        switch (certificate.Kind)
        {
            case ProofKind.Unavoidable when onePrice:
                return sites;
            case ProofKind.Convexity
                when onePrice
                    && instance.HasGeometry
                    && !instance.Geometry.IsSphere
                    && count == 1
                    && instance.ExistingCount == 0
                    && certificate.Position.Length == instance.Geometry.Dims
                    && Array.TrueForAll(certificate.Position, coordinate => Math.Abs(coordinate) <= Require.Largest):
                return FromRaw(
                    ConvexityBound.Bound(
                        new PointSet(instance.Geometry, instance.Positions, instance.Weights),
                        certificate.Position
                    )
                );
            case ProofKind.Radii
                when onePrice && instance.HasGeometry && ContinuousLagrangianBound.Covers(instance.Geometry):
                return FromRaw(RadiiCheck.Bound(instance, certificate, count, context));
            case ProofKind.Multipliers when instance.IsListed:
                return instance.UnavoidableCost + MultiplierCheck.Bound(instance, certificate, count, context);
            case ProofKind.LoadMultipliers when instance.IsListed:
                return KnapsackScores.Bound(
                    instance,
                    SiteTables.Candidates(instance, context),
                    certificate.All(),
                    count,
                    context
                );
            case ProofKind.LoadMultipliers
                when !instance.IsConcave && ContinuousLagrangianBound.Covers(instance.Geometry):
                ConfirmLoadPeak();
                return CapacitatedPeakSearch.Bound(instance, certificate.All(), certificate.Peak, count, context);
            default:
                throw WrongKind();
        }
    }

    private double Centrum()
    {
        var tail = OrderedMedian.Of(instance);
        switch (certificate.Kind)
        {
            case ProofKind.Unavoidable:
                return 0;
            case ProofKind.Masses:
                return Inner(Subproblems.Median(instance, tail.WeightsBelow(certificate.All())));
            case ProofKind.Covering when Campaigns.IsCenter(_problem):
                Unless(
                    CoveringBound.Refutes(
                        instance,
                        certificate.All(),
                        tail.Factors,
                        certificate.Limit,
                        Count!.Value,
                        context
                    ),
                    $"The certificate does not rule out a plan within {certificate.Limit}."
                );
                return RoundingAllowance.RoundedUp(
                    certificate.Limit,
                    instance.IsListed
                        && SiteTables.Candidates(instance, context).Space.IsIntegral
                        && Array.TrueForAll(tail.Factors, double.IsInteger)
                );
            default:
                throw WrongKind();
        }
    }

    private double Cover(int count)
    {
        switch (certificate.Kind)
        {
            case ProofKind.Unavoidable:
                return Sum.Of(instance.Weights);
            case ProofKind.Covering:
                return CoveringBound.MostCovered(instance, certificate.All(), certificate.Peak, count, context);
            case ProofKind.Capacity:
                return CapacitatedCoveringSolver.ByCapacity(instance, count, context);
            case ProofKind.Reduced when instance.IsListed:
                (Problem reduced, double missing) = CapacitatedCoveringSolver.Reduce(
                    instance,
                    SiteTables.Candidates(instance, context),
                    instance.ExistingCount + count,
                    context
                );
                return CapacitatedCoveringSolver.FromReduced(instance, Inner(reduced), missing);
            default:
                throw WrongKind();
        }
    }

    /// <summary>One more than the count that the certificate rules out; 0 if it does not do so without branching.</summary>
    private double Fewest()
    {
        int count = (int)Math.Min(certificate.Limit, 1e9);
        return certificate.Kind switch
        {
            ProofKind.Unavoidable => 0,
            ProofKind.Covering when _problem is { Radius: not null, Share: null or 1 } => CoveringBound.Refutes(
                instance,
                certificate.All(),
                Array.ConvertAll(instance.Weights, weight => weight > 0 ? 1.0 : 0),
                instance.CoverRadius!.Value,
                count,
                context
            )
                ? instance.ExistingCount + count + 1
                : 0,
            ProofKind.Fewer => CountBisectionSolver.Misses(instance, Inner(Subproblems.WithCount(instance, count)))
                ? count + 1
                : 0,
            _ => throw WrongKind(),
        };
    }

    private void ConfirmLoadPeak()
    {
        long boxes = 0;
        double ceiling = new CapacitatedPeakSearch(
            CapacitatedPeakSearch.PointsOf(instance),
            instance.Demand.LoadArray,
            certificate.All(),
            FacilityData.Of(_problem)
        ).Explore((_, _, top) => top <= certificate.Peak || Interlocked.Increment(ref boxes) > 2_000_000, context);
        Unless(
            ceiling <= certificate.Peak,
            $"A place may gain {ceiling}, which the certificate's peak of {certificate.Peak} does not allow."
        );
    }
}
