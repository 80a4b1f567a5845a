using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Modeling;

/// <summary>
/// A median problem that holds only the pairs within each point's own reach, with the way back from its solutions.
/// Covering under load limits, and shortening a cover, both come down to it.
/// </summary>
internal sealed class ReachModel
{
    /// <summary>The most pairs of a point and a site, which take about 0.4 GB.</summary>
    public const int MostPairs = 30_000_000;

    /// <summary>Each point may have this many pairs beyond its even share of <see cref="MostPairs"/>.</summary>
    private const int SparePairs = 20;

    private readonly FacilityTable _table;
    private readonly int[] _points;
    private readonly double? _unservedDistance;

    private ReachModel(
        LocationModel model,
        FacilityTable table,
        int[] points,
        NearRows near,
        double[] reach,
        double? unservedDistance,
        SearchContext context
    )
    {
        _table = table;
        _points = points;
        _unservedDistance = unservedDistance;

        FacilityData[] dummy = unservedDistance is null ? [] : [FacilityData.Free];
        FacilityData[] limits = Array.ConvertAll(table.Data, site => site with { FixedCost = 0 });
        FacilityData[] data = [.. limits[..table.Existing], .. dummy, .. limits[table.Existing..]];
        NearRows rows = NearRows.Build(points.Length, context, () =>
            (row, list) =>
                FillRow(near, row, reach[points[row]], model.AllowsSplit ? 0 : model.Demand.Loads[points[row]], list)
        );
        var space = new MatrixSpace(rows, data.Length);
        var sites = new FacilityTable(data, table.Existing + dummy.Length, places: null, Ruler.Raw, _ => space);

        double[] weights = Arrays.Pick(model.Demand.Weights, points);
        if (weights.Max() == 0)
            Array.Fill(weights, 1);
        var demand = new DemandData(weights, weights, Arrays.Pick(model.Demand.Loads, points));
        Domain = new DiscreteDomain(sites);
        Model = model with { Demand = demand, Sites = Domain, Cost = ServiceCost.Distance };
    }

    public LocationModel Model { get; }

    public DiscreteDomain Domain { get; }

    /// <summary>Null if no point has a reach, or the pairs are too many.</summary>
    /// <param name="model">Gives the demand and the number of new sites.</param>
    /// <param name="table">The sites to choose from.</param>
    /// <param name="reach">How far each point may go. One with a negative reach is left out.</param>
    /// <param name="unservedDistance">If given, a dummy site without limits takes any point at this distance.</param>
    /// <param name="context">The threads.</param>
    public static ReachModel? Create(
        LocationModel model,
        FacilityTable table,
        double[] reach,
        double? unservedDistance,
        SearchContext context
    )
    {
        int[] points = Arrays.Where(reach.Length, point => reach[point] >= 0);
        if (points.Length == 0)
            return null;
        int mostPerPoint = SparePairs + MostPairs / points.Length;
        double[] radii = Arrays.Pick(reach, points);
        NearRows near = table.Space.Near(points, Arrays.Range(table.Count), radii, 0, mostPerPoint, context);
        bool isCutShort = near.Beyond.Where((beyond, row) => beyond < radii[row]).Any();
        return isCutShort ? null : new ReachModel(model, table, points, near, reach, unservedDistance, context);
    }

    /// <summary>The sites of a solution of <see cref="Model"/>, in the table that it was made from.</summary>
    public Solution SitesOf(Solution solution) =>
        new(_table, [.. solution.Open.Select(SiteInTable).Where(site => site >= 0)]);

    /// <summary>The same with who goes where. What the dummy site takes is unserved, as is a point left out.</summary>
    public Solution SolutionOf(Service service)
    {
        Solution sites = SitesOf(service.Solution);
        int[] rankOf = Arrays.IndexOfEach(sites.Open, _table.Count);
        int[] ranks = [.. service.Solution.Open.Select(SiteInTable).Select(site => site < 0 ? -1 : rankOf[site])];
        Allocation inner = service.ToAllocation();
        IEnumerable<(int Point, int Site, double Share)> included = inner.Points.Select(
            (point, entry) => (_points[point], ranks[inner.Sites[entry]], inner.Shares[entry])
        );
        IEnumerable<(int Point, int Site, double Share)> leftOut = Arrays
            .Range(_table.Space.Points)
            .Except(_points)
            .Select(point => (point, -1, 1.0));
        (int Point, int Site, double Share)[] entries = [.. included.Concat(leftOut).OrderBy(entry => entry.Point)];
        var allocation = new Allocation(
            Array.ConvertAll(entries, entry => entry.Point),
            Array.ConvertAll(entries, entry => entry.Site),
            Array.ConvertAll(entries, entry => entry.Share)
        );
        return sites with { Allocation = allocation };
    }

    /// <summary>The dummy site comes after the existing ones, and moves the candidates up by one.</summary>
    private int SiteInModel(int site) => _unservedDistance is null || site < _table.Existing ? site : site + 1;

    /// <summary>-1 for the dummy site.</summary>
    private int SiteInTable(int site)
    {
        if (_unservedDistance is null || site < _table.Existing)
            return site;
        return site == _table.Existing ? -1 : site - 1;
    }

    /// <summary>
    /// A site that cannot hold a point whole is left out, or a search that splits points would count on it.
    /// </summary>
    private double FillRow(NearRows near, int row, double reach, double wholeLoad, NearList list)
    {
        list.Count = 0;
        for (int k = near.Start[row]; k < near.Start[row + 1]; k++)
        {
            if (near.Distance[k] <= reach && wholeLoad <= _table.Data[near.Site[k]].Capacity * (1 + Tolerances.Load))
                list.Add(SiteInModel(near.Site[k]), near.Distance[k]);
        }

        if (_unservedDistance is { } distance)
            list.Add(_table.Existing, distance);
        list.Sort();
        return double.PositiveInfinity;
    }
}
