using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>Rechecks the Lagrangian bound on the median with sites from a list, and any branching after it.</summary>
internal static class MultiplierCheck
{
    /// <summary>A lower bound on the cost of transport and of the new sites.</summary>
    /// <exception cref="FalseClaimException">Some choice of sites beats the bound of the branching.</exception>
    public static double Bound(LocationModel model, FacilityTable table, Certificate certificate, SearchContext context)
    {
        // No point pays more than at its nearest existing site.
        double[] weights = model.CostsPerDistance();
        double[] toExisting = table.Space.Nearest(table.ExistingSites(), context).Distances;
        double CapOf(double distance, int point) => double.IsFinite(distance) ? weights[point] * distance : distance;
        var costs = new ListedCosts(table, weights, [.. toExisting.Select(CapOf)], table.FixedCosts, model.Opening);

        if (certificate.Branching is not { } branching)
            return costs.Bound(certificate.All(), branching: null, context);
        double goal = branching.Bound * (1 - ListedCosts.ClaimMargin) - model.UnavoidableCost;
        return costs.Bound(certificate.All(), (goal, branching.Nodes), context);
    }
}
