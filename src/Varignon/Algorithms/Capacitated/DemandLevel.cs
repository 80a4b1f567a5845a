using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// The demand, or a coarse copy of it, with the sites that are open to it. It is what the search under load limits,
/// reach, areas or concave costs works on, in a discrete domain and a continuous one alike.
/// </summary>
internal abstract class DemandLevel(LocationModel model, double[] weights, double[] loads, double bigM)
{
    /// <summary>Keeps big M, and any quotient by the total load, defined when all costs or all loads are 0.</summary>
    protected const double Tiny = 1e-100;

    protected static readonly DemandLevelParameters Parameters = DemandLevelParameters.Default;

    private Coarsening? _coarsening;

    public LocationModel Model => model;

    /// <summary>Each point's cost per unit of distance.</summary>
    public double[] Weights => weights;

    public double[] Loads => loads;

    public int Points => loads.Length;

    public double TotalLoad { get; } = Sum.Of(loads);

    /// <summary>
    /// More than any feasible solution costs. A point out of reach pays at least this, and so does a solution that
    /// breaks a load limit.
    /// </summary>
    public double BigM => bigM;

    public Facility[] Existing => model.Sites.Existing;

    /// <summary>The distances from this level's points to these sites, and the sites' indices in that space.</summary>
    public abstract (Space Space, int[] Sites) SpaceTo(Facility[] facilities);

    /// <summary>
    /// One placer for each group of sites, which serves these points. No two are offered the same candidate.
    /// </summary>
    public abstract Func<Placer>[] Placers(Layout layout, int[][] groups, int[][] points, bool sitesMove, Rng rng);

    /// <summary>
    /// A coarser level of about this many points; this one if that would save little or has no meaning.
    /// </summary>
    public abstract DemandLevel Coarse(double cells);

    /// <summary>What a site with this load would pay for one unit more, beyond what all pay alike.</summary>
    public double Slope(double load) => model.Cost.MarginalOfLoad(load, TotalLoad);

    /// <summary>The penalty for this much load outside the limits.</summary>
    public double PenaltyFor(double excess) =>
        excess > 0 ? bigM * (1 + excess * Points / Math.Max(TotalLoad, Tiny)) : 0;

    /// <summary>
    /// Shares the points among these sites, splitting them where that helps. With concave costs, each site's slope is
    /// taken at its last load.
    /// </summary>
    public Layout Allocate(Facility[] facilities, double[]? duals, double[]? lastLoads, SearchContext context)
    {
        (Space space, int[] sites) = SpaceTo(facilities);
        FacilityData[] data = Array.ConvertAll(facilities, facility => facility.Data);
        int rounds = model.Cost.IsConcave ? Parameters.LinearisationRounds : 1;
        Layout? best = null;
        for (int round = 0; round < rounds; round++)
        {
            double[]? slopes = lastLoads is null ? null : Array.ConvertAll(lastLoads, Slope);
            var flow = TransportationSolution.Solve(space, sites, data, weights, loads, duals, slopes, context);
            Layout layout = Score(facilities, flow, context);
            if (best is not null && layout.Score >= best.Score * (1 - Parameters.LinearisationTolerance))
                break;
            best = layout;
            duals = flow.Duals;
            lastLoads = LoadsOf(layout);
        }

        return best!;
    }

    /// <summary>Allocates from scratch, with no duals or loads to start from.</summary>
    public Layout Allocate(Facility[] facilities, SearchContext context) =>
        Allocate(facilities, duals: null, lastLoads: null, context);

    /// <summary>Scores a flow. A point that reaches no site is put with the nearest, to pull on it.</summary>
    public Layout Score(Facility[] facilities, TransportationSolution flow, SearchContext context)
    {
        Allocation allocation = flow.Allocation;
        var score = default(Sum);
        bool hasStranded = false;
        for (int entry = 0; entry < allocation.Points.Length; entry++)
        {
            double distance = flow.Distances[entry];
            if (double.IsInfinity(distance))
                hasStranded = true;
            else
                score.Add(allocation.Shares[entry] * (weights[allocation.Points[entry]] * distance));
        }

        if (hasStranded)
            score.Add(AdoptStranded(facilities, flow, context));
        double[] siteLoads = LoadsOf(allocation, facilities.Length);
        for (int site = 0; site < facilities.Length; site++)
            score.Add(facilities[site].Data.FixedCost + model.Cost.OfLoad(siteLoads[site]));
        return new Layout(facilities, flow, score.Value + PenaltyFor(flow.Excess), !hasStranded && flow.Excess == 0);
    }

    public double[] LoadsOf(Layout layout) => LoadsOf(layout.Flow.Allocation, layout.Facilities.Length);

    public double[] LoadsOf(Allocation allocation, int sites)
    {
        var totals = new Sum[sites];
        for (int entry = 0; entry < allocation.Points.Length; entry++)
            totals[Math.Max(0, allocation.Sites[entry])]
                .Add(allocation.Shares[entry] * loads[allocation.Points[entry]]);
        return Array.ConvertAll(totals, total => total.Value);
    }

    /// <summary>A layout on the points themselves as a solution.</summary>
    public Solution ToSolution(Layout layout)
    {
        int[] order = ReportingOrder(layout);
        Facility[] added = Arrays.Pick(layout.Facilities, order.AsSpan(Existing.Length));
        Allocation allocation = layout.Flow.Allocation;
        int[] rankOf = Arrays.IndexOfEach(order, order.Length);
        return model.Sites.ToSolution(added) with
        {
            Allocation = allocation with { Sites = Arrays.Pick(rankOf, allocation.Sites) },
        };
    }

    /// <summary>Each point's index in the level that <see cref="Coarse"/> has made of this many cells.</summary>
    public int[] CellOfEachPoint(double cells) => _coarsening!.CellOfEachPoint(cells);

    /// <summary>A layout's facilities in the order in which a solution lists them.</summary>
    protected abstract int[] ReportingOrder(Layout layout);

    /// <summary>Gives each entry that is out of reach a site all the same, and returns the penalty for them.</summary>
    protected abstract double AdoptStranded(Facility[] facilities, TransportationSolution flow, SearchContext context);

    protected static int[] StrandedEntries(TransportationSolution flow) =>
        Arrays.Where(flow.Distances.Length, entry => double.IsInfinity(flow.Distances[entry]));

    /// <summary>
    /// Cells of the points at these positions, cut by weight and load together; null if they would be too many.
    /// </summary>
    protected MergedPoints? Merge(Geometry geometry, double[] positions, double cells)
    {
        if (cells > Parameters.LargestCoarseShare * Points)
            return null;
        _coarsening ??= new Coarsening(new PointSet(geometry, positions, Importances()), []);
        PointSet level = _coarsening.Level(cells);
        int[] cellOf = _coarsening.CellOfEachPoint(cells);
        var merged = new MergedPoints(level.Positions, new double[level.Count], new double[level.Count]);
        for (int point = 0; point < Points; point++)
        {
            merged.Weights[cellOf[point]] += weights[point];
            merged.Loads[cellOf[point]] += loads[point];
        }

        return merged;
    }

    private double[] Importances()
    {
        double totalWeight = Sum.Of(weights);
        double totalLoad = Math.Max(TotalLoad, Tiny);
        double floor = model.Sites.Ruler.IsLimited ? Parameters.LeastImportanceWithReach : Parameters.LeastImportance;
        double least = floor / Points;
        return [.. weights.Select((weight, point) => weight / totalWeight + loads[point] / totalLoad + least)];
    }

    /// <summary>Cells, each with the summed weight and load of its points.</summary>
    protected sealed record MergedPoints(double[] Positions, double[] Weights, double[] Loads);
}
