using Varignon.Bounds;
using Varignon.Evaluation;
using Varignon.Running;
using Varignon.Solving;
using Varignon.Spaces;
using static Varignon.Bounds.FalseClaimException;

namespace Varignon.Verifying;

/// <summary>Recomputes the bound that a certificate proves, by the arguments of docs/proofs.md. Branching is no part of it.</summary>
internal sealed class BoundCheck(Instance instance, Certificate certificate, Effort effort)
{
    private readonly Problem _problem = instance.Problem;

    /// <summary>The most new sites that a plan can have; null for any number.</summary>
    private int? Count =>
        _problem.Count is { } asked
            ? Math.Min(asked, SiteTables.MostSites(instance, effort)) - instance.ExistingCount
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
            Objective.AntiCentrum when certificate.Kind == ProofKind.Alone => AntiCentrumCampaign.Ceiling(
                instance,
                Count!.Value,
                claimed,
                1e11,
                effort
            ),
            Objective.Cover => Cover(Count!.Value),
            Objective.Fewest => Math.Max(
                Math.Max(1, instance.ExistingCount),
                Math.Max(FewestByStepsCampaign.ByCapacity(instance, effort), Fewest())
            ),
            _ => throw WrongKind(),
        };
    }

    private static FalseClaimException WrongKind() =>
        new("The certificate is of a kind that does not apply to this problem.");

    private double Inner(Problem problem) =>
        new BoundCheck(new Instance(problem), certificate.Inner ?? throw WrongKind(), effort).Recompute(0);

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
                    Convexity.Bound(
                        new PointSet(instance.Geometry, instance.Positions, instance.Weights),
                        certificate.Position
                    )
                );
            case ProofKind.Radii when onePrice && instance.HasGeometry && AnywhereRelaxation.Covers(instance.Geometry):
                return FromRaw(RadiiCheck.Bound(instance, certificate, count, effort));
            case ProofKind.Multipliers when instance.IsListed:
                return instance.UnavoidableCost + MultiplierCheck.Bound(instance, certificate, count, effort);
            case ProofKind.LoadMultipliers when instance.IsListed:
                return LoadScores.Bound(
                    instance,
                    SiteTables.Candidates(instance, effort),
                    certificate.All(),
                    count,
                    effort
                );
            case ProofKind.LoadMultipliers when !instance.IsConcave && AnywhereRelaxation.Covers(instance.Geometry):
                ConfirmLoadPeak();
                return LoadBoxes.Bound(instance, certificate.All(), certificate.Peak, count, effort);
            default:
                throw WrongKind();
        }
    }

    private double Centrum()
    {
        var tail = Tail.Of(instance);
        switch (certificate.Kind)
        {
            case ProofKind.Unavoidable:
                return 0;
            case ProofKind.Masses:
                return Inner(Subproblems.Median(instance, tail.WeightsBelow(certificate.All())));
            case ProofKind.Covering when Campaigns.IsCenter(_problem):
                Unless(
                    CoverCheck.Refutes(
                        instance,
                        certificate.All(),
                        tail.Factors,
                        certificate.Limit,
                        Count!.Value,
                        effort
                    ),
                    $"The certificate does not rule out a plan within {certificate.Limit}."
                );
                return Allowance.RoundedUp(
                    certificate.Limit,
                    instance.IsListed
                        && SiteTables.Candidates(instance, effort).Space.IsWhole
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
                return CoverCheck.MostCovered(instance, certificate.All(), certificate.Peak, count, effort);
            case ProofKind.Capacity:
                return LoadedCoverCampaign.ByCapacity(instance, count, effort);
            case ProofKind.Reduced when instance.IsListed:
                (Problem reduced, double missing) = LoadedCoverCampaign.Reduce(
                    instance,
                    SiteTables.Candidates(instance, effort),
                    instance.ExistingCount + count,
                    effort
                );
                return LoadedCoverCampaign.FromReduced(instance, Inner(reduced), missing);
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
            ProofKind.Covering when _problem is { Radius: not null, Share: null or 1 } => CoverCheck.Refutes(
                instance,
                certificate.All(),
                Array.ConvertAll(instance.Weights, weight => weight > 0 ? 1.0 : 0),
                instance.CoverRadius!.Value,
                count,
                effort
            )
                ? instance.ExistingCount + count + 1
                : 0,
            ProofKind.Fewer => FewestByStepsCampaign.Misses(instance, Inner(Subproblems.WithCount(instance, count)))
                ? count + 1
                : 0,
            _ => throw WrongKind(),
        };
    }

    private void ConfirmLoadPeak()
    {
        long boxes = 0;
        double ceiling = new LoadBoxes(
            LoadBoxes.PointsOf(instance),
            instance.Demand.LoadArray,
            certificate.All(),
            Terms.Of(_problem)
        ).Explore((_, _, top) => top <= certificate.Peak || Interlocked.Increment(ref boxes) > 2_000_000, effort);
        Unless(
            ceiling <= certificate.Peak,
            $"A place may gain {ceiling}, which the certificate's peak of {certificate.Peak} does not allow."
        );
    }
}
