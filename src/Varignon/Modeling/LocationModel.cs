namespace Varignon.Modeling;

/// <summary>
/// A facility location problem in numbers. Points and sites are known by index alone, and a subproblem is
/// <c>model with { ... }</c>. The objective is kept apart, so that the same model can be solved under another.
/// </summary>
/// <param name="Demand">Who is served.</param>
/// <param name="Sites">Where sites may stand, and the distances to them.</param>
/// <param name="Opening">Which sets of new sites may open.</param>
/// <param name="Cost">What service costs.</param>
internal sealed record LocationModel(DemandData Demand, SiteDomain Sites, OpeningRule Opening, ServiceCost Cost)
{
    /// <summary>Whether a point may be shared among sites. If not, the model is single-source.</summary>
    public bool AllowsSplit { get; init; }

    public bool HasLoadLimits => Sites.HasLoadLimits;

    public int ExistingCount => Sites.ExistingCount;

    /// <summary>The number of open sites with the existing ones, if it is fixed.</summary>
    public int? TotalCount => Opening.Count + ExistingCount;

    /// <summary>
    /// What every solution pays: the existing sites, and the load as if one site had it all, which is exact unless its
    /// cost is concave.
    /// </summary>
    public double UnavoidableCost =>
        Sites.Existing.Sum(facility => facility.Data.FixedCost) + Cost.OfLoad(Demand.TotalLoad);

    /// <summary>The most that rounding the distances can take off the cost of transport.</summary>
    public double RoundingLoss =>
        Sites.Ruler.Round switch
        {
            null => 0,
            Rounding.Floor => Cost.PerDistance * Demand.TotalWeight,
            _ => 0.5 * Cost.PerDistance * Demand.TotalWeight,
        };

    /// <summary>What one unit of distance costs each point.</summary>
    public double[] CostsPerDistance() => Array.ConvertAll(Demand.Weights, weight => Cost.PerDistance * weight);

    /// <summary>
    /// The model with this many open sites, existing ones included, or as many as there are places for.
    /// </summary>
    public LocationModel WithTotalCount(int count) =>
        this with
        {
            Opening = OpeningRule.Exactly(Sites.Available(count - ExistingCount)),
        };
}
