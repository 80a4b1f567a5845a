using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// Rechecks a bound on the cover from a list that came from branching, as a bound on the weight lost.
/// </summary>
internal static class ListedCoverCheck
{
    /// <summary>An upper bound on the weight within the radius.</summary>
    /// <exception cref="FalseClaimException">Some choice of sites beats the bound of the branching.</exception>
    public static double MostCovered(
        LocationModel model,
        DiscreteDomain domain,
        double radius,
        Certificate certificate,
        SearchContext context
    )
    {
        double atRoot = new CoveringCheck(domain, certificate, model.Demand.Indicators(), radius, context).MostCovered(
            model
        );
        if (certificate.Branching is not { } branching || branching.Bound >= atRoot)
            return atRoot;

        // Points that no site covers are left out of both sums, so that their weight cannot drown the difference.
        FacilityTable table = domain.Table.Under(domain.Ruler with { Limit = radius });
        int[] nearest = table.Space.Nearest(Arrays.Range(table.Count), context).Nearest;
        int[] existing = table.Space.Nearest(table.ExistingSites(), context).Nearest;
        double[] coverable = [.. model.Demand.Weights.Select((weight, point) => nearest[point] >= 0 ? weight : 0)];
        double[] losses = [.. coverable.Select((weight, point) => existing[point] >= 0 ? 0 : weight)];
        var costs = new ListedCosts(table, new double[losses.Length], losses, new double[table.Count], model.Opening);

        double total = Sum.Of(coverable);
        double goal = total - branching.Bound * (1 + ListedCosts.ClaimMargin);
        double lost = costs.Bound(certificate.All(), (goal, branching.Nodes), context);
        return Math.Min(atRoot, total * (1 + PlainRelaxation.SumError) - Math.Max(0, lost));
    }
}
