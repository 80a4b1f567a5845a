using Varignon.Algorithms.Capacitated;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// A Lagrangian lower bound that takes load limits or concave costs into account (docs/proofs.md). The constraints
/// that every point is served are relaxed, which leaves each site a knapsack problem. The multipliers start from the
/// duals of a good layout.
/// </summary>
internal abstract class CapacitatedLagrangianBound
{
    /// <summary>Guards against division by zero when there is no load.</summary>
    private const double SmallestTotalLoad = 1e-100;

    /// <summary>The best bound so far, or null if there is none yet.</summary>
    public double? Bound { get; private set; }

    /// <summary>The proof of <see cref="Bound"/>.</summary>
    public Certificate? Certificate { get; private set; }

    private static CapacitatedLagrangianBoundParameters Shared => CapacitatedLagrangianBoundParameters.Default;

    /// <summary>The bound that suits the demand, or null if there is none or it would take too long.</summary>
    public static CapacitatedLagrangianBound? For(DemandLevel demand, Layout layout, SearchContext context) =>
        demand switch
        {
            DiscreteLevel discrete when HasBound(discrete) => new DiscreteCapacitatedBound(discrete, layout),
            ContinuousLevel level when HasBound(level) => new ContinuousCapacitatedBound(level, layout, context),
            _ => null,
        };

    /// <summary>
    /// For a list so dense that it is nearly as good as sites anywhere, the bound for those, which is much cheaper to
    /// work on. Its certificate is the inner one of <see cref="ProofKind.Anywhere"/>. Null for any other model.
    /// </summary>
    public static CapacitatedLagrangianBound? Anywhere(DemandLevel demand, Layout layout, SearchContext context)
    {
        if (demand is not DiscreteLevel { Table: var table } list)
            return null;

        bool isLarge = (double)list.Points * table.Count >= Shared.LargeListPairs;
        bool isDense = table.Count >= Shared.DenseListCandidates * layout.Facilities.Length;
        if (!isLarge || !isDense || list.Domain.CapacitatedRelaxation() is not { } domain)
            return null;

        Facility Placed(Facility facility)
        {
            double[] coordinates = table.Places!.Row(facility.Site);
            var place = new Place(coordinates, domain.Geometry.Embed(coordinates));
            return new Facility(
                Site: -1,
                place,
                facility.IsExisting ? facility.Data : domain.NewSite,
                facility.IsExisting
            );
        }

        var level = ContinuousLevel.Of(demand.Model with { Sites = domain }, domain);
        return For(level, layout with { Facilities = Array.ConvertAll(layout.Facilities, Placed) }, context);
    }

    /// <summary>Works on the bound. Returns false if more calls would gain nothing.</summary>
    /// <param name="intensity">A factor on the work done.</param>
    /// <param name="upper">The cost of the best solution known.</param>
    /// <param name="enough">The relative gap at which the work may stop.</param>
    /// <param name="context">Limits the time.</param>
    public abstract bool Improve(double intensity, double upper, double enough, SearchContext context);

    /// <summary>The existing sites, and new ones that the relaxation favours; null if it has none to suggest.</summary>
    public abstract Facility[]? Suggest(Rng rng, SearchContext context);

    /// <summary>Keeps a bound if it is the best so far.</summary>
    protected void Offer(double bound, Certificate certificate)
    {
        bool isBetter = Bound is null || bound > Bound.Value;
        if (double.IsFinite(bound) && isBetter)
        {
            Bound = bound;
            Certificate = certificate;
        }
    }

    /// <summary>
    /// What each point pays at its cheapest site of a layout, duals included, and first multipliers a little above
    /// that.
    /// </summary>
    /// <param name="level">The points, which may be coarser than those that the layout was made for.</param>
    /// <param name="layout">A good layout.</param>
    /// <param name="loads">The load of each of its sites.</param>
    /// <param name="duals">What a unit of load costs at each of its sites.</param>
    /// <param name="context">Supplies the threads.</param>
    protected static (double[] Paid, double[] Multipliers) Start(
        DemandLevel level,
        Layout layout,
        double[] loads,
        double[] duals,
        SearchContext context
    )
    {
        NearRows cheapest = CheapestSites(level, layout, duals, context);
        var paid = new double[level.Points];
        for (int point = 0; point < paid.Length; point++)
        {
            double cost = cheapest.At(point, 0);
            paid[point] = double.IsFinite(cost) ? cost : 0;
        }

        // What a site costs beyond what its points pay for their load.
        var netCosts = new double[layout.Facilities.Length];
        for (int site = 0; site < netCosts.Length; site++)
        {
            double concaveCost = level.Model.Cost.IsConcave ? level.Model.Cost.OfLoad(loads[site]) : 0;
            netCosts[site] = layout.Facilities[site].Data.FixedCost + concaveCost - duals[site] * loads[site];
        }

        // No multiplier needs to rise by more than the cost of the whole layout.
        double LimitedCost(int point, double cost) => Math.Min(cost, paid[point] + layout.Score);

        bool countIsFree = level.Model.Opening.Count is null;
        double siteCost = layout.Score / layout.Facilities.Length;
        return (paid, DualAscent.Between(cheapest, LimitedCost, netCosts, countIsFree, siteCost));
    }

    /// <summary>What one more unit of load costs at each site: the dual of its limits plus its cost's slope.</summary>
    protected static double[] DualsOf(DemandLevel level, Layout layout)
    {
        double[] loads = level.LoadsOf(layout);
        var duals = new double[loads.Length];
        for (int site = 0; site < duals.Length; site++)
        {
            double dualOfLimits = layout.IsFeasible ? layout.Flow.Duals[site] : 0;
            duals[site] = level.Slope(loads[site]) + dualOfLimits;
        }

        return duals;
    }

    /// <summary>
    /// Each point's share of the weight plus its share of the load, which is about 2 in all. Heavier points have
    /// larger multipliers, which have farther to go.
    /// </summary>
    protected static double[] Scales(DemandLevel level)
    {
        double totalWeight = Sum.Of(level.Weights);
        double totalLoad = Math.Max(level.TotalLoad, SmallestTotalLoad);
        bool hasReach = level is DiscreteLevel { Space.IsComplete: false } list && list.Unlimited.Sites.Contains(-1);
        double equalScale = (hasReach ? Shared.EqualScaleWithReach : Shared.EqualScale) / level.Points;
        var scales = new double[level.Points];
        for (int point = 0; point < scales.Length; point++)
            scales[point] = level.Weights[point] / totalWeight + level.Loads[point] / totalLoad + equalScale;
        return scales;
    }

    private static bool HasBound(DiscreteLevel level) =>
        (double)level.Points * level.Table.Count <= Shared.MaximumPairs;

    private static bool HasBound(ContinuousLevel level) => ContinuousLagrangianBound.Covers(level.Geometry);

    /// <summary>
    /// Each point's nearest sites, with costs that include the duals in place of distances, in order.
    /// </summary>
    private static NearRows CheapestSites(DemandLevel level, Layout layout, double[] duals, SearchContext context)
    {
        (Space space, int[] sites) = level.SpaceTo(layout.Facilities);

        // A coarse cell may be out of reach of every site, although its points are not.
        if (level is ContinuousLevel && space is CoordinateSpace all)
            space = new CoordinateSpace(all.Geometry, all.PointPositions, all.SitePositions, all.Ruler.Unlimited);
        int neighbours = Math.Min(sites.Length, Shared.StartingNeighbours);
        NearRows rows = space.Near(Arrays.Range(level.Points), sites, radii: null, neighbours, neighbours, context);
        for (int point = 0; point < level.Points; point++)
        {
            Range row = rows.Start[point]..rows.Start[point + 1];
            Span<double> costs = rows.Distance.AsSpan(row);
            Span<int> rowSites = rows.Site.AsSpan(row);
            for (int k = 0; k < costs.Length; k++)
                costs[k] = level.Weights[point] * costs[k] + level.Loads[point] * duals[rowSites[k]];
            costs.Sort(rowSites);
        }

        return rows;
    }
}
