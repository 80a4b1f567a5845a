using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>A demand level whose new sites come from a table.</summary>
internal sealed class DiscreteLevel : DemandLevel
{
    private (int[] Sites, double[] Distances)? _unlimited;

    private DiscreteLevel(
        LocationModel model,
        DiscreteDomain domain,
        Space space,
        double[] weights,
        double[] loads,
        double bigM
    )
        : base(model, weights, loads, bigM)
    {
        Domain = domain;
        Space = space;
    }

    public DiscreteDomain Domain { get; }

    public FacilityTable Table => Domain.Table;

    /// <summary>The distances from this level's points.</summary>
    public Space Space { get; }

    /// <summary>
    /// Each point's nearest existing site without load limits, which it can always fall back on, and the distance to
    /// it; -1 and infinity if it reaches none.
    /// </summary>
    public (int[] Sites, double[] Distances) Unlimited => _unlimited ??= NearestUnlimited();

    private int[] NearestPoints => field ??= Space.NearestPoints();

    /// <summary>The level of the points themselves.</summary>
    public static DiscreteLevel Of(LocationModel model, DiscreteDomain domain)
    {
        // Big M is twice the cost of opening every site and serving every point from the farthest.
        FacilityTable table = domain.Table;
        double[] weights = model.CostsPerDistance();
        double handling = (model.TotalCount ?? table.Count) * model.UnavoidableCost;
        double bigM = 2 * (table.Space.Longest * Sum.Of(weights) + Sum.Of(table.FixedCosts) + handling) + Tiny;
        return new DiscreteLevel(model, domain, table.Space, weights, model.Demand.Loads, bigM);
    }

    public override (Space Space, int[] Sites) SpaceTo(Facility[] facilities) =>
        (Space, Array.ConvertAll(facilities, facility => facility.Site));

    public override Func<Placer>[] Placers(Layout layout, int[][] groups, int[][] points, bool sitesMove, Rng rng)
    {
        int[][] pools = sitesMove
            ? ClosedCandidates(layout, groups, points, rng)
            : Arrays.Filled<int[]>(groups.Length, []);
        Func<Placer> PlacerOf(int[] group, int index) =>
            () =>
                new DiscretePlacer(
                    this,
                    points[index],
                    [.. Arrays.Pick(layout.Facilities, group), .. pools[index].Select(Domain.At)]
                );
        return [.. groups.Select(PlacerOf)];
    }

    public override DiscreteLevel Coarse(double cells)
    {
        if (Space is not CoordinateSpace full || Merge(full.Geometry, full.PointPositions, cells) is not { } merged)
            return this;
        var coarse = new CoordinateSpace(full.Geometry, merged.Positions, full.SitePositions, full.Ruler);
        return new DiscreteLevel(Model, Domain, coarse, merged.Weights, merged.Loads, BigM);
    }

    protected override int[] ReportingOrder(Layout layout) =>
        [.. Arrays.Range(layout.Facilities.Length).OrderBy(site => layout.Facilities[site].Site)];

    /// <summary>
    /// Without coordinates no site is nearest to a point that reaches none, so such points are dealt out.
    /// </summary>
    protected override double AdoptStranded(Facility[] facilities, TransportationSolution flow, SearchContext context)
    {
        int[]? nearest = null;
        if (Space is CoordinateSpace limited)
        {
            var unlimited = new CoordinateSpace(
                limited.Geometry,
                limited.PointPositions,
                limited.SitePositions,
                Ruler.Raw
            );
            nearest = unlimited.Nearest(SpaceTo(facilities).Sites, context).Nearest;
        }

        int[] stranded = StrandedEntries(flow);
        foreach (int entry in stranded)
        {
            int point = flow.Allocation.Points[entry];
            flow.Allocation.Sites[entry] = nearest?[point] ?? point % facilities.Length;
        }

        return BigM * stranded.Length;
    }

    /// <summary>
    /// Gives each closed candidate to the group that serves its nearest point. Where a group would get too many, those
    /// near a site are preferred.
    /// </summary>
    private int[][] ClosedCandidates(Layout layout, int[][] groups, int[][] points, Rng rng)
    {
        var groupOfPoint = new int[Points];
        for (int group = 0; group < groups.Length; group++)
        {
            foreach (int point in points[group])
                groupOfPoint[point] = group;
        }

        int GroupOf(int home)
        {
            if (groups.Length == 1)
                return 0;
            return home < 0 ? rng.Next(groups.Length) : groupOfPoint[home];
        }

        int[] groupOfSite = Array.ConvertAll(NearestPoints, GroupOf);
        foreach (Facility open in layout.Facilities)
            groupOfSite[open.Site] = -1;

        var distances = new double[Points];
        int[] entries = layout.Flow.Allocation.Points;
        for (int entry = 0; entry < entries.Length; entry++)
            distances[entries[entry]] = Math.Min(layout.Flow.Distances[entry], Require.Largest);
        double NoisyDistance(int site) =>
            NearestPoints[site] < 0
                ? 0
                : distances[NearestPoints[site]] * Math.Pow(rng.NextDouble(), Parameters.CandidateNoise);

        int[][] pools = Arrays.Group(groupOfSite, groups.Length);
        for (int group = 0; group < groups.Length; group++)
        {
            int affordable = Math.Min(Parameters.MostCandidates, Parameters.MostCosts / (points[group].Length + 1));
            int most = Math.Max(Parameters.CandidatesPerSite * groups[group].Length, affordable);
            if (pools[group].Length > most)
                pools[group] = [.. pools[group].OrderBy(NoisyDistance).Take(most)];
        }

        return pools;
    }

    private (int[] Sites, double[] Distances) NearestUnlimited()
    {
        // Under a concave cost, what a point pays at a site depends on the others.
        int[] sites = Arrays.Where(Table.Existing, site => !Table.Data[site].HasLoadLimits && !Model.Cost.IsConcave);
        (int[] nearest, double[] distances) = Space.Nearest(sites, SearchContext.Serial);
        return (Array.ConvertAll(nearest, index => index < 0 ? -1 : sites[index]), distances);
    }
}
