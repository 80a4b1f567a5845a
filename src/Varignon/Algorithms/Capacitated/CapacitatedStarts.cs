using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// First sites for the <see cref="CapacitatedSolver"/>, and what it falls back on when they lead to nothing feasible.
/// </summary>
internal abstract class CapacitatedStarts(DemandLevel level, Rng rng)
{
    /// <summary>
    /// A point counts as at least this share of the mean load, so that boxes without load have a centre.
    /// </summary>
    private const double LeastLoadShare = 1e-9;

    /// <summary>The same where there is no load at all.</summary>
    private const double Tiny = 1e-100;

    private static readonly CapacitatedSolverParameters Parameters = CapacitatedSolverParameters.Default;

    private readonly LocationModel _model = level.Model;

    public LoadFeasibility Feasibility { get; } = new(level.Model);

    protected Facility[] Existing => level.Existing;

    /// <summary>
    /// The uncapacitated solution, the user's start if there is one, and sites with equal loads. Each has the right
    /// count, and room for the load if any choice has.
    /// </summary>
    public Facility[][] All(Solution uncapacitated, Facility[]? start)
    {
        Facility[] first = Fit(Allowed(_model.Sites.NewFacilities(uncapacitated)), uncapacitated.Open.Length);
        List<Facility[]> starts = [first];
        if (start is not null)
            starts.Add(Fit(Allowed(start), fewest: 1));
        int added = first.Length - Existing.Length;
        if (_model.HasLoadLimits && _model.Sites.Coordinates is { } demand && added > 0)
            starts.Add(Fit(Near(EqualLoads(demand, added)), first.Length));
        return [.. starts];
    }

    /// <summary>A layout whose loads are within their limits, if trying all ways finds one.</summary>
    /// <exception cref="ImpossibleException">That, or the points' distances, prove that there is none.</exception>
    public abstract Layout? Exhaust(SearchContext context);

    /// <summary>New sites at these positions, or at the nearest places that are allowed and not taken.</summary>
    protected abstract Facility[] Near(double[] positions);

    /// <summary>These sites, each at an allowed place.</summary>
    protected abstract Facility[] Allowed(Facility[] facilities);

    /// <summary>
    /// A function that gives a further site at or near a point, other than these and those that it has given.
    /// </summary>
    protected abstract Func<int, Facility> NewSites(IEnumerable<Facility> taken);

    /// <summary>Trades small sites for larger ones while the load does not fit.</summary>
    protected abstract void Enlarge(List<Facility> facilities);

    /// <summary>The layout of a packing whose open sites are these facilities.</summary>
    protected Layout LayoutOf(LoadFeasibility.Packing packing, Facility[] facilities, SearchContext context)
    {
        if (packing.SiteOfPoint is not { } sites)
            return level.Allocate(facilities, context);
        int[] ranks = Arrays.Pick(Arrays.IndexOfEach(packing.Open, packing.Open[^1] + 1), sites);
        return CapacitatedSearch.SingleSource(level, facilities, ranks, new double[facilities.Length], context);
    }

    protected bool LacksRoom(List<Facility> facilities) =>
        facilities.Sum(facility => facility.Data.Capacity) < level.TotalLoad;

    /// <summary>
    /// The existing sites and these, brought to the count. If that is free, there are at least
    /// <paramref name="fewest"/>, enough to hold the load, and no more than can all have their minimum.
    /// </summary>
    protected Facility[] Fit(Facility[] given, int fewest)
    {
        List<Facility> facilities = [.. Existing, .. given];
        int? count = _model.TotalCount;
        int most = _model.Sites.MostUseful(level.TotalLoad);
        bool NeedsMore() =>
            count is null
                ? (facilities.Count < fewest || LacksRoom(facilities)) && facilities.Count < most
                : facilities.Count < count;
        bool NeedsFewer() =>
            count is null
                ? facilities.Sum(facility => facility.Data.MinLoad) > level.TotalLoad
                : facilities.Count > count;

        Func<int, Facility> newSiteNear = NewSites(facilities);
        double[] cumulative = [.. level.Loads];
        for (int point = 1; point < cumulative.Length; point++)
            cumulative[point] += cumulative[point - 1];
        while (NeedsMore())
            facilities.Add(newSiteNear(DrawByLoad(cumulative)));
        while (facilities.Count > Math.Max(1, Existing.Length) && NeedsFewer())
            facilities.RemoveAt(Existing.Length + rng.Next(facilities.Count - Existing.Length));
        Enlarge(facilities);
        return [.. facilities];
    }

    private static void Halve(PointSet points, int parts, List<double> centres)
    {
        if (parts == 1 || points.Count == 1)
        {
            double[] centre = points.Mean();
            points.Geometry.Project(centre);
            centres.AddRange(centre);
            return;
        }

        (double[] low, double[] high) = points.Box();
        int widest = Arrays.Range(points.Dims).MaxBy(axis => high[axis] - low[axis]);
        int[] order = [.. Arrays.Range(points.Count).OrderBy(point => points[point][widest])];
        int firstParts = parts / 2;
        double missing = Sum.Of(points.Weights) * firstParts / parts - points.Weights[order[0]];
        int cut = 1;
        while (cut < order.Length - 1 && missing > points.Weights[order[cut]] / 2)
        {
            missing -= points.Weights[order[cut]];
            cut++;
        }

        Halve(points.Subset(order.AsSpan(0, cut)), firstParts, centres);
        Halve(points.Subset(order.AsSpan(cut)), parts - firstParts, centres);
    }

    private int DrawByLoad(double[] cumulative)
    {
        int found = Array.BinarySearch(cumulative, rng.NextDouble() * cumulative[^1]);
        return Math.Min(found < 0 ? ~found : found, cumulative.Length - 1);
    }

    /// <summary>
    /// The centres of boxes of equal load, which have the right density for sites that are all equally full.
    /// </summary>
    private double[] EqualLoads(DemandCoordinates demand, int count)
    {
        double least = LeastLoadShare * level.TotalLoad / level.Points;
        PointSet points = demand.Weighted(Array.ConvertAll(level.Loads, load => load + least + Tiny));
        int cells = Parameters.EqualLoadCellsPerSite * count;
        if (points.Count > 2 * cells)
            points = new Coarsening(points, []).Cells(cells);
        var centres = new List<double>();
        Halve(points, count, centres);
        return [.. centres];
    }
}
