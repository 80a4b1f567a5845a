using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Continuous;

/// <summary>
/// An instance with sites anywhere, reduced to what matters: distinct weighted points, capped by the existing sites,
/// and a number of new sites or their price. Costs here are raw: weight times length.
/// </summary>
internal sealed class WeberModel
{
    private readonly Instance _instance;

    // The rows of the demand that begin a distinct place with no existing site: first those of Points, then the weightless.
    private readonly int[] _rows;
    private Coarsening? _coarsening;

    /// <summary>With <paramref name="listedCount"/>, it stands beneath a listed problem that opens so many new sites.</summary>
    public WeberModel(Instance instance, SearchContext context, int? listedCount = null)
    {
        _instance = instance;
        Problem problem = instance.Problem;
        Existing = instance.Embed(problem.Existing, "--existing");
        (_rows, double[] weights, PointOfEachRow) = DistinctPlaces(instance, Existing);
        Points = new PointSet(
            instance.Geometry,
            PointSet.Gather(instance.Positions, instance.Geometry.Dims, _rows.AsSpan(0, weights.Length)),
            weights
        ).CappedBy(Existing, context);

        RawToObjective = problem.DistanceCost * instance.Ruler.Scale;
        Count = listedCount
            ?? (problem.Count is { } count ? Math.Min(count - instance.ExistingCount, _rows.Length) : null);
        FixedCost = Count is null ? problem.SiteCost / RawToObjective : null;
        if (listedCount is null && !problem.HasLoadLimits && Count + instance.ExistingCount < problem.Count)
            instance.Warnings.Add(
                $"There are only {Count + instance.ExistingCount} distinct places, so that many sites are open, not {problem.Count}."
            );
    }

    /// <summary>Possibly none, when every weighted point has an existing site on it.</summary>
    public PointSet Points { get; }

    /// <summary>For each point of the demand, its index in <see cref="Points"/>, or -1.</summary>
    public int[] PointOfEachRow { get; }

    public int DemandCount => PointOfEachRow.Length;

    public Coarsening Coarsening => _coarsening ??= new Coarsening(Points, Existing);

    public double[] Existing { get; }

    public int ExistingCount => _instance.ExistingCount;

    /// <summary>The number of new sites; null if <see cref="FixedCost"/> decides.</summary>
    public int? Count { get; }

    /// <summary>The raw cost of a new site, if the count is free.</summary>
    public double? FixedCost { get; }

    public double RawToObjective { get; }

    /// <summary>The objective of a plan with so many new sites and this raw cost. Exact unless site costs are concave in load.</summary>
    public double Objective(double raw, int newSites) =>
        raw * RawToObjective + newSites * _instance.Problem.SiteCost + _instance.UnavoidableCost;

    /// <summary>The bound on the objective that follows from a raw one, which includes the sites' price only if their count is free.</summary>
    public double Bound(double raw) => Objective(raw, Count ?? 0) - _instance.RoundingLoss;

    /// <summary>A site on each of the first so many distinct places, the weighted ones first.</summary>
    public double[] OnPlaces(int count) => PointSet.Gather(_instance.Positions, Points.Dims, _rows.AsSpan(0, count));

    /// <summary>The positions of the start's new sites.</summary>
    public double[] Start(SiteList start)
    {
        double[] positions = [.. Existing, .. _instance.Embed(start, "--start")];
        int[] first = DistinctPositions.FirstOfEach(positions, Points.Dims);
        int[] fresh = Arrays.Where(first.Length, row => row >= ExistingCount && first[row] == row);
        Require.That(
            !(fresh.Length + ExistingCount > _instance.Problem.Count),
            $"--start has {fresh.Length} new sites, but --count {_instance.Problem.Count} leaves room for {_instance.Problem.Count - ExistingCount}; remove some or raise the count."
        );
        return PointSet.Gather(positions, Points.Dims, fresh.AsSpan(0, Math.Min(fresh.Length, Count ?? Points.Count)));
    }

    /// <summary>Names the sites, the heaviest first. One that stands on a demand point gets that point's coordinates to the last digit.</summary>
    public Solution Choose(double[] sites, SearchContext context)
    {
        int dims = Points.Dims,
            count = sites.Length / dims;
        var coordinates = new double[count][];
        var weights = new double[count];
        double[] places =
            _rows.Length == Points.Count || count < Points.Count ? Points.Positions : OnPlaces(_rows.Length);
        (int[] nearest, double[] lengths) = new KdTree(Points.Geometry, sites).Assign(places, context);
        for (int i = 0; count > 0 && i < nearest.Length; i++)
        {
            if (i < Points.Count && lengths[i] < Points.Cap(i))
                weights[nearest[i]] -= Points.Weights[i];
            if (lengths[i] <= (Points.Geometry.IsSphere ? 1e-15 : 0))
                coordinates[nearest[i]] = _instance.Demand.Places!.Row(_rows[i]);
        }

        for (int s = 0; s < count; s++)
            coordinates[s] ??= Points.Geometry.Unembed(sites.AsSpan(s * dims, dims));
        return SiteTables.Numbered(
            _instance,
            [.. Arrays.Range(count).OrderBy(s => weights[s]).Select(s => coordinates[s])],
            context
        );
    }

    private static (int[] Rows, double[] Weights, int[] PointOfEachRow) DistinctPlaces(
        Instance instance,
        double[] existing
    )
    {
        int kept = instance.ExistingCount,
            count = instance.Demand.Count;
        int[] first = DistinctPositions.FirstOfEach(
            kept == 0 ? instance.Positions : [.. existing, .. instance.Positions],
            instance.Geometry.Dims
        );
        var totals = new double[count];
        for (int i = 0; i < count; i++)
        {
            if (first[kept + i] >= kept)
                totals[first[kept + i] - kept] += instance.Weights[i];
        }

        int[] weighted = Arrays.Where(count, i => totals[i] > 0),
            weightless = Arrays.Where(count, i => totals[i] == 0 && first[kept + i] == kept + i);
        CurveOrder.Sort(weighted, instance.Demand.Places!);
        int[] pointOf = MatrixSpace.PlacesOf(weighted, count);
        for (int i = 0; i < count; i++)
            pointOf[i] = first[kept + i] < kept ? -1 : pointOf[first[kept + i] - kept];
        return ([.. weighted, .. weightless], Arrays.Pick(totals, weighted), pointOf);
    }
}
