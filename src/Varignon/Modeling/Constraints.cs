using Varignon.Distances;

namespace Varignon.Modeling;

/// <summary>
/// The constraints that hold under every objective. Each check throws <see cref="ViolationException"/>.
/// </summary>
internal static class Constraints
{
    /// <summary>The shares of split points are rounded, which may move a load by this share of the total.</summary>
    private const double SplitNoise = 1e-11;

    /// <summary>The order of summing may move a load by this share of itself.</summary>
    private const double SumNoise = 1e-13;

    /// <summary>Every point is accounted for in full, and goes to one site unless it may be split.</summary>
    public static void CheckShares(LocationModel model, Allocation allocation, bool mayGoUnserved)
    {
        var totals = new double[model.Demand.Count];
        for (int entry = 0; entry < allocation.Points.Length; entry++)
        {
            int point = allocation.Points[entry];
            double share = allocation.Shares[entry];
            bool isAllowedShare = share == 1 || (model.AllowsSplit && share is > 0 and < 1);
            if (!isAllowedShare || (allocation.Sites[entry] < 0 && !mayGoUnserved))
            {
                throw new ViolationException(
                    ErrorCode.LoadLimits,
                    $"The point {new PointName(point)} is not served whole by one site."
                );
            }

            totals[point] += share;
        }

        int wrong = Array.FindIndex(totals, total => Math.Abs(total - 1) > Tolerances.Share);
        if (wrong >= 0)
        {
            throw new ViolationException(
                ErrorCode.LoadLimits,
                $"The shares of the point {new PointName(wrong)} add up to {totals[wrong]}, not 1."
            );
        }
    }

    /// <summary>The right number of sites is open, each where it may stand and with a load within its limits.</summary>
    public static void CheckSites(LocationModel model, Service service)
    {
        Solution solution = service.Solution;
        if (!model.Opening.Allows(solution.Open.Length - solution.Table.Existing))
        {
            throw new ViolationException(
                ErrorCode.SiteNotAllowed,
                $"{solution.Open.Length} sites are open, not the {model.TotalCount} asked for."
            );
        }

        CheckLoads(model, service);
        if (model.Sites.Region is { } region && solution.Table.Places is { } places)
            CheckPlaces(region, places, solution);
    }

    private static void CheckLoads(LocationModel model, Service service)
    {
        double splitNoise = model.AllowsSplit ? SplitNoise * model.Demand.TotalLoad : 0;
        Solution solution = service.Solution;
        for (int site = 0; site < solution.Open.Length; site++)
        {
            FacilityData data = solution.Table.Data[solution.Open[site]];
            double load = service.BySite[site].Load;
            if (data.Excess(load) > splitNoise + SumNoise * load)
            {
                throw new ViolationException(
                    ErrorCode.LoadLimits,
                    $"The site {new SiteName(site)} has a load of {load}, outside its limits of {data.MinLoad} and "
                        + $"{data.Capacity}."
                );
            }
        }
    }

    private static void CheckPlaces(Region region, Places places, Solution solution)
    {
        for (int site = solution.Table.Existing; site < solution.Open.Length; site++)
        {
            if (!region.Allows(places.Row(solution.Open[site]), places.IsGeographic))
            {
                throw new ViolationException(
                    ErrorCode.SiteNotAllowed,
                    $"The site {new SiteName(site)} stands where {Property.Forbidden} or {Property.Within} does not "
                        + $"allow it."
                );
            }
        }
    }
}
