using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Modeling;

/// <summary>New sites come from a table: candidates, the columns of a matrix or the nodes of a network.</summary>
internal sealed class DiscreteDomain(FacilityTable table) : SiteDomain
{
    public FacilityTable Table => table;

    public Space Space => table.Space;

    public override Ruler Ruler => table.Ruler;

    public override int Points => Space.Points;

    public override Facility[] Existing => field ??= Array.ConvertAll(table.ExistingSites(), At);

    public override bool HasLoadLimits { get; } = Array.Exists(table.Data, site => site.HasLoadLimits);

    public override bool IsComplete => Space.IsComplete;

    public override bool IsIntegral => Space.IsIntegral;

    public override double? UniformFixedCost
    {
        get
        {
            ReadOnlySpan<double> costs = table.FixedCosts.AsSpan(table.Existing);
            if (costs.IsEmpty)
                return 0;
            return costs.ContainsAnyExcept(costs[0]) ? null : costs[0];
        }
    }

    /// <summary>For each site, the point nearest to it, the first among equals; -1 if none reaches it.</summary>
    public int[] NearestPoints => field ??= Space.NearestPoints();

    public Facility At(int site) => new(site, Place: null, table.Data[site], IsExisting: site < table.Existing);

    public override T Match<T>(Func<DiscreteDomain, T> discrete, Func<ContinuousDomain, T> continuous) =>
        discrete(this);

    public override int Available(int wanted) => Math.Min(wanted, table.Count - table.Existing);

    public override int MostUseful(double totalLoad) => table.Count;

    public override FacilityData[] DataOfSites(int totalCount) => table.Data;

    public override (Space Space, int[] Sites) SpaceTo(Facility[] facilities) =>
        (Space, Array.ConvertAll(facilities, facility => facility.Site));

    public override double[] DistancesToExisting(SearchContext context) =>
        table.Unlimited.Nearest(table.ExistingSites(), context).Distances;

    public override Solution ToSolution(IEnumerable<Facility> added) =>
        ToSolution(added.Select(facility => facility.Site));

    public Solution ToSolution(IEnumerable<int> added) => new(table, [.. table.ExistingSites(), .. added.Order()]);

    public override Facility[] NewFacilities(Solution solution) => Array.ConvertAll(solution.NewSites, At);

    public override Facility Allowed(Facility facility) => At(facility.Site);

    public override Facility[] FilledUp(Facility[] added, int count)
    {
        if (added.Length >= count)
            return added;
        IEnumerable<int> unused = table.Candidates().Except(added.Select(facility => facility.Site));
        return [.. added, .. unused.Take(count - added.Length).Select(At)];
    }

    public override SiteDomain? WithoutLimits() =>
        HasLoadLimits || Reach is not null
            ? new DiscreteDomain(table.WithoutLimits()) { Region = Region, Coordinates = Coordinates }
            : null;

    public override SiteDomain WithReach(double reach) =>
        new DiscreteDomain(table.Under(Ruler with { Limit = LimitOf(reach) }))
        {
            Reach = reach,
            Region = Region,
            Coordinates = Coordinates,
        };

    public override ContinuousDomain? ContinuousRelaxation()
    {
        if (Coordinates is not { } demand || UniformFixedCost is not { } fixedCost)
            return null;
        Facility Placed(Facility existing)
        {
            double[] coordinates = table.Places!.Row(existing.Site);
            return existing with { Site = -1, Place = new Place(coordinates, demand.Geometry.Embed(coordinates)) };
        }

        FacilityData newSite = FacilityData.Free with { FixedCost = fixedCost };
        return new ContinuousDomain(demand, Ruler, Array.ConvertAll(Existing, Placed), newSite) { Reach = Reach };
    }

    /// <summary>
    /// The <see cref="ContinuousRelaxation"/> in which a new site has the widest load limits of any candidate. Null if
    /// there is none, or if distances are rounded.
    /// </summary>
    public ContinuousDomain? CapacitatedRelaxation()
    {
        FacilityData[] candidates = table.Data[table.Existing..];
        if (candidates.Length == 0 || Ruler.Round is not null || ContinuousRelaxation() is not { } free)
            return null;

        FacilityData widest = free.NewSite with
        {
            MinLoad = candidates.Min(site => site.MinLoad),
            Capacity = candidates.Max(site => site.Capacity),
        };
        return new ContinuousDomain(Coordinates!, Ruler, free.Existing, widest) { Reach = Reach };
    }

    /// <summary>
    /// The same sites, with every distance replaced by its image under a curve. A median problem on it minimises the
    /// weighted sum of those images. Pairs that are out of reach stay so.
    /// </summary>
    public DiscreteDomain Through(IPointCurves curve) => new(table.Through(curve)) { Region = Region };
}
