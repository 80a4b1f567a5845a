namespace Varignon.Modeling;

/// <summary>A plan breaks a constraint. From the solver that is a bug; from a file, a false plan.</summary>
internal sealed class BrokenPlanException(string message) : Exception(message);

/// <summary>The constraints on who goes where, and on the sites.</summary>
internal static class Constraints
{
    /// <summary>Every point is served in full, and by one site unless it may be split.</summary>
    public static void CheckShares(Instance instance, Allocation served)
    {
        var totals = new double[instance.Demand.Count];
        for (int k = 0; k < served.Points.Length; k++)
        {
            bool isFair = served.Shares[k] == 1 || (instance.Problem.Split && served.Shares[k] is > 0 and < 1);
            if (!isFair || (served.Sites[k] < 0 && instance.CoverRadius is null))
                throw new BrokenPlanException(
                    $"The point '{instance.Demand.Ids[served.Points[k]]}' is not served whole by one site."
                );
            totals[served.Points[k]] += served.Shares[k];
        }

        if (Array.FindIndex(totals, total => Math.Abs(total - 1) > 1e-12) is >= 0 and var point)
            throw new BrokenPlanException(
                $"The shares of the point '{instance.Demand.Ids[point]}' add up to {totals[point]}, not 1."
            );
    }

    /// <summary>Every load is within its limits, and every new site where it may stand.</summary>
    public static void CheckSites(Instance instance, Solution choice, PlanSite[] sites)
    {
        // Shares of a split point are rounded, each by a part of the whole demand's last digit.
        double slack = instance.Problem.Split ? 1e-11 * Sum.Of(instance.Demand.LoadArray) : 0;
        foreach (PlanSite site in sites)
        {
            if (
                new FacilityData(0, site.MinLoad, site.Capacity ?? double.PositiveInfinity).Excess(site.Load)
                > slack + 1e-13 * site.Load
            )
                throw new BrokenPlanException(
                    $"The site '{site.Id}' has a load of {site.Load}, outside its limits of {site.MinLoad} and {site.Capacity ?? double.PositiveInfinity}."
                );
        }

        if (FirstMisplaced(instance, choice) is { } misplaced)
            throw new BrokenPlanException(
                $"The site '{misplaced}' stands where --forbidden or --within does not allow it."
            );
        if (FirstTooClose(instance, choice) is { } crowded)
            throw new BrokenPlanException($"The site '{crowded}' is nearer to another than --separation allows.");
    }

    /// <summary>The id of a new site that is too near to an earlier one, if there is one.</summary>
    public static string? FirstTooClose(Instance instance, Solution choice) =>
        instance.Problem.Separation is null
            ? null
            : choice
                .Open.Where(
                    (site, s) =>
                        site >= choice.Table.Existing
                        && !choice.Open[..s].All(other => AreApart(instance, choice.Table, site, other))
                )
                .Select(site => choice.Table.Ids[site])
                .FirstOrDefault();

    public static bool AreApart(Instance instance, FacilityTable table, int site, int other) =>
        instance.Problem.Separation is not { } separation
        || instance.Geometry.Length(
            instance.Geometry.Embed(table.Places!.Row(site)),
            instance.Geometry.Embed(table.Places.Row(other))
        ) * instance.Ruler.Scale
            >= separation * (1 - Tolerances.Reach);

    /// <summary>The id of a new site outside the allowed region, if there is one.</summary>
    public static string? FirstMisplaced(Instance instance, Solution choice)
    {
        FacilityTable table = choice.Table;
        if (instance.Region is not { } region || table.Places is not { } places)
            return null;
        return choice
            .Open.Where(site => site >= table.Existing && !region.Allows(places.Row(site), places.IsGeographic))
            .Select(site => table.Ids[site])
            .FirstOrDefault();
    }
}
