using Varignon.Modeling;
using Varignon.Objectives;

namespace Varignon.Compilation;

/// <summary>A site's cost and load limits: its own where its list gives them, and otherwise the problem's.</summary>
internal static class SiteData
{
    public static FacilityData Usual(Problem problem) =>
        new(problem.SiteCost, problem.MinLoad, problem.Capacity ?? double.PositiveInfinity);

    public static FacilityData Of(SiteList sites, int site, Problem problem)
    {
        double Own(IReadOnlyList<double>? values, double usual) =>
            values is null || double.IsNaN(values[site]) ? usual : values[site];

        FacilityData usual = Usual(problem);
        return new FacilityData(
            Own(sites.Costs, usual.FixedCost),
            Own(sites.MinLoads, usual.MinLoad),
            Own(sites.Capacities, usual.Capacity)
        );
    }

    /// <summary>
    /// The same without the terms that the objective does not use, so that they cannot sway a subproblem.
    /// </summary>
    public static FacilityData UsedBy(FacilityData data, ObjectiveTraits traits)
    {
        FacilityData limits = traits.TakesLoadLimits ? data : FacilityData.Free;
        return limits with { FixedCost = traits.UsesCosts ? data.FixedCost : 0 };
    }
}
