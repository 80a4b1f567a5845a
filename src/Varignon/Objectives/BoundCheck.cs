using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>What the objectives' checks of a certificate have in common.</summary>
internal static class BoundCheck
{
    /// <summary>A larger scale could overflow a sum of the certificate's values.</summary>
    private const double LargestScale = 1e150;

    private const double LargestLimit = 1e300;

    /// <summary>The bound that a certificate proves without branching. None of its numbers is trusted.</summary>
    /// <exception cref="FalseClaimException">It does not apply to this model, or is false.</exception>
    public static double Recompute(
        LocationModel model,
        IObjective objective,
        Certificate certificate,
        double claimed,
        SearchContext context
    )
    {
        bool hasValues =
            certificate.Values.Length == model.Demand.Count && Array.TrueForAll(certificate.Values, float.IsFinite);
        FalseClaimException.Unless(
            (hasValues || !NeedsValues(certificate.Kind))
                && certificate is { Scale: > 0 and < LargestScale, Limit: >= 0 and < LargestLimit }
                && double.IsFinite(certificate.Peak),
            "The certificate does not hold one finite number per point."
        );
        return certificate.Kind switch
        {
            ProofKind.Enumeration => EnumeratingSolver.CheckBound(model, objective, context),
            ProofKind.Relaxed => LimitRelaxation.CheckBound(model, objective, certificate, claimed, context),
            _ => objective.CheckBound(model, certificate, claimed, context),
        };
    }

    /// <summary>The bound that a certificate's inner one proves for a subproblem.</summary>
    public static double OfInner(
        LocationModel subproblem,
        IObjective objective,
        Certificate outer,
        SearchContext context
    ) => Recompute(subproblem, objective, outer.Inner ?? throw WrongKind(), claimed: 0, context);

    public static FalseClaimException WrongKind() =>
        new("The certificate is of a kind that does not apply to this problem.");

    private static bool NeedsValues(ProofKind kind) =>
        kind
            is ProofKind.Radii
                or ProofKind.Multipliers
                or ProofKind.LoadMultipliers
                or ProofKind.PlaceMultipliers
                or ProofKind.Covering
                or ProofKind.Masses
                or ProofKind.Gains;
}
