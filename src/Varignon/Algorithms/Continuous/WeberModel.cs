using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Continuous;

/// <summary>
/// The multi-source Weber problem: distinct weighted points, capped by the existing sites, and a number of new sites or
/// their fixed cost. Costs here are <em>raw</em>: weight times length, without units.
/// </summary>
internal sealed class WeberModel
{
    private readonly LocationModel _model;
    private readonly DemandCoordinates _demand;
    private readonly double _siteCost;
    private readonly double _unavoidableCost;

    // The first demand point at each distinct place without an existing site: those of Points, then the weightless.
    private readonly int[] _rows;

    public WeberModel(LocationModel model, ContinuousDomain domain, SearchContext context)
    {
        _model = model;
        Domain = domain;
        _demand = domain.Coordinates!;
        _siteCost = domain.NewSite.FixedCost;
        _unavoidableCost = model.UnavoidableCost;
        Existing = domain.ExistingPositions;
        (_rows, double[] weights, PointOfEachRow) = MergeEqualPlaces();
        double[] positions = PointSet.Gather(_demand.Positions, _demand.Geometry.Dims, _rows.AsSpan(0, weights.Length));
        Points = new PointSet(_demand.Geometry, positions, weights).CappedBy(Existing, context);
        RawToObjective = model.Cost.PerDistance * domain.Ruler.Scale;
        Count = model.Opening.Count is { } count ? Math.Min(count, _rows.Length) : null;
        FixedCost = Count is null ? _siteCost / RawToObjective : null;
    }

    public ContinuousDomain Domain { get; }

    /// <summary>Possibly none, when every weighted point has an existing site on it.</summary>
    public PointSet Points { get; }

    /// <summary>For each point of the demand, its index in <see cref="Points"/>, or -1.</summary>
    public int[] PointOfEachRow { get; }

    public int DemandCount => PointOfEachRow.Length;

    public Coarsening Coarsening => field ??= new Coarsening(Points, Existing);

    /// <summary>The existing sites' positions.</summary>
    public double[] Existing { get; }

    public int ExistingCount => _model.ExistingCount;

    /// <summary>The number of new sites; null if <see cref="FixedCost"/> decides.</summary>
    public int? Count { get; }

    public OpeningRule Opening => Count is { } count ? OpeningRule.Exactly(count) : OpeningRule.Free;

    /// <summary>The raw cost of a new site, if the count is free.</summary>
    public double? FixedCost { get; }

    public double RawToObjective { get; }

    /// <summary>
    /// The objective of a solution with this raw cost of transport. Exact unless load costs are concave.
    /// </summary>
    public double Objective(double raw, int newSites) => raw * RawToObjective + newSites * _siteCost + _unavoidableCost;

    /// <summary>
    /// The lower bound on the objective that follows from a raw one, which includes the fixed costs only if the count
    /// is free.
    /// </summary>
    public double Bound(double raw) =>
        Math.Max(_unavoidableCost, Objective(raw, _model.Opening.Count ?? 0) - _model.RoundingLoss);

    /// <summary>A site on each of the first distinct places, the weighted ones first.</summary>
    public double[] OnPlaces(int count) => PointSet.Gather(_demand.Positions, Points.Dims, _rows.AsSpan(0, count));

    /// <summary>The distinct positions of a start, and no more than can be of use.</summary>
    public double[] PositionsOf(Facility[] start)
    {
        double[] positions = [.. Existing, .. Facility.PositionsOf(start)];
        int[] first = DistinctPositions.FirstOfEach(positions, Points.Dims);
        int[] distinct = Arrays.Where(first.Length, row => row >= ExistingCount && first[row] == row);
        int kept = Math.Min(distinct.Length, Count ?? Points.Count);
        return PointSet.Gather(positions, Points.Dims, distinct.AsSpan(0, kept));
    }

    /// <summary>
    /// The solution with sites at these positions, the one that serves most weight first. A site on a demand point gets
    /// that point's coordinates to the last digit.
    /// </summary>
    public Solution ToSolution(double[] sites, SearchContext context)
    {
        int dims = Points.Dims;
        int count = sites.Length / dims;
        var coordinates = new double[count][];
        var served = new double[count];
        bool mayStandOnWeightless = _rows.Length > Points.Count && count >= Points.Count;
        double[] places = mayStandOnWeightless ? OnPlaces(_rows.Length) : Points.Positions;
        (int[] nearest, double[] lengths) = new KdTree(Points.Geometry, sites).Assign(places, context);
        double samePlace = Points.Geometry.IsSphere ? ContinuousDomain.SamePlaceOnSphere : 0;
        for (int i = 0; count > 0 && i < nearest.Length; i++)
        {
            if (i < Points.Count && lengths[i] < Points.Cap(i))
                served[nearest[i]] += Points.Weights[i];
            if (lengths[i] <= samePlace)
                coordinates[nearest[i]] = _demand.Places.Row(_rows[i]);
        }

        for (int site = 0; site < count; site++)
            coordinates[site] ??= Points.Geometry.Unembed(sites.AsSpan(site * dims, dims));
        IEnumerable<int> order = Arrays.Range(count).OrderBy(site => -served[site]);
        return Domain.ToSolution(order.Select(site => Domain.New(coordinates[site])));
    }

    /// <summary>Sums the weights at each place, and drops the places that have an existing site.</summary>
    private (int[] Rows, double[] Weights, int[] PointOfEachRow) MergeEqualPlaces()
    {
        int existing = ExistingCount;
        int count = _model.Demand.Count;
        double[] weights = _model.Demand.Weights;
        double[] all = existing == 0 ? _demand.Positions : [.. Existing, .. _demand.Positions];
        int[] first = DistinctPositions.FirstOfEach(all, _demand.Geometry.Dims);

        // Negative for a point that has an existing site on it.
        int FirstAtPlaceOf(int point) => first[existing + point] - existing;

        var totals = new double[count];
        for (int point = 0; point < count; point++)
        {
            if (FirstAtPlaceOf(point) >= 0)
                totals[FirstAtPlaceOf(point)] += weights[point];
        }

        int[] weighted = Arrays.Where(count, point => totals[point] > 0);
        int[] weightless = Arrays.Where(count, point => totals[point] == 0 && FirstAtPlaceOf(point) == point);
        CurveOrder.Sort(weighted, _demand.Places);
        int[] pointOf = Arrays.IndexOfEach(weighted, count);
        for (int point = 0; point < count; point++)
            pointOf[point] = FirstAtPlaceOf(point) < 0 ? -1 : pointOf[FirstAtPlaceOf(point)];
        return ([.. weighted, .. weightless], Arrays.Pick(totals, weighted), pointOf);
    }
}
