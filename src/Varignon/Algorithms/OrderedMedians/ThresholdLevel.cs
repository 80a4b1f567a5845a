using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.OrderedMedians;

/// <summary>The points that count in an ordered median, with neighbours together, or a coarse copy of them.</summary>
/// <param name="Points">Their positions. The weights are not used.</param>
/// <param name="Ordered">The objective on them.</param>
/// <param name="ToExisting">Each one's distance to the nearest existing site.</param>
/// <param name="Links">Each point's index in the demand; or in a coarse copy, each original point's cell.</param>
internal sealed record ThresholdLevel(PointSet Points, OrderedMedian Ordered, double[] ToExisting, int[] Links)
{
    /// <summary>Lowers a distance by more than the recheck does, so that it caps no multiplier further.</summary>
    private const double CapMargin = 1 - 1e-10;

    private static readonly ContinuousThresholdParameters Parameters = ContinuousThresholdParameters.Default;

    public static ThresholdLevel Of(ContinuousDomain domain, OrderedMedian ordered, SearchContext context)
    {
        int[] counted = Arrays.Where(ordered.Count, point => ordered.Factors[point] > 0);
        CurveOrder.Sort(counted, domain.Coordinates!.Places);
        PointSet points = domain.Coordinates.Weighted(ordered.Masses).Subset(counted);
        return new(points, ordered.Subset(counted), DistancesToExisting(points, domain, context), counted);
    }

    /// <summary>What a point pays at its nearest existing site; infinity if there is none.</summary>
    public double Cap(ThresholdCost cost, int point) =>
        double.IsFinite(ToExisting[point]) ? cost.Of(point, ToExisting[point] * CapMargin) : double.PositiveInfinity;

    /// <summary>Whether points can be merged, which needs them to have one factor.</summary>
    public bool CanBeCoarsened => !Ordered.Factors.AsSpan().ContainsAnyExcept(Ordered.Factors[0]);

    /// <summary>
    /// A copy with about this many cells, which are smaller where a solution serves the points worse.
    /// </summary>
    public ThresholdLevel Coarse(int cells, MeasuredSolution near, ContinuousDomain domain, SearchContext context)
    {
        double longest = Math.Max(near.Threshold / Ordered.Factors[0], double.Epsilon);
        double[] remoteness = Array.ConvertAll(Links, point => Math.Min(1, near.Distances[point] / longest));
        bool isBlend = Ordered.CountsOnlyLargest;
        double meanPlain = Math.Max(Ordered.Plain.Average(), double.Epsilon);
        double ImportanceOf(double share, int point) =>
            isBlend
                ? Ordered.Plain[point] / meanPlain + Parameters.InnerImportance * (1 + share)
                : (Parameters.InnerImportance + share * share)
                    * Math.Pow(Ordered.Masses[point], Parameters.MassImportance);

        double[] importance = [.. remoteness.Select(ImportanceOf)];
        var coarsening = new Coarsening(new PointSet(Points.Geometry, Points.Positions, importance), existing: []);
        int[] cellOf = coarsening.CellOfEachPoint(cells);
        if (isBlend)
            SetOutliersApart(cellOf, remoteness);
        int[][] members = Arrays.Group(cellOf, cellOf.Max() + 1);

        double[] CentreOf(int[] cell)
        {
            double[] mean = Points.Subset(cell).Mean();
            Points.Geometry.Project(mean);
            return mean;
        }

        double[] Totals(double[] values) => Array.ConvertAll(members, cell => Sum.Of(Arrays.Pick(values, cell)));
        double[] factors = Arrays.Filled(members.Length, Ordered.Factors[0]);
        var ordered = new OrderedMedian(factors, Totals(Ordered.Masses), Ordered.Total, Totals(Ordered.Plain));
        var points = new PointSet(Points.Geometry, [.. members.SelectMany(CentreOf)], ordered.Masses);
        return new(points, ordered, DistancesToExisting(points, domain, context), cellOf);
    }

    /// <summary>
    /// This coarse copy as the bound sees it. In a blend, passing the limit is all or nothing, which says little of a
    /// cell's several points. So only single points are held to it.
    /// </summary>
    public ThresholdLevel ForBound()
    {
        if (!Ordered.CountsOnlyLargest)
            return this;
        int[][] members = Arrays.Group(Links, Points.Count);
        double[] masses = [.. Ordered.Masses.Select((mass, cell) => members[cell].Length == 1 ? mass : 0)];
        return this with { Ordered = Ordered with { Masses = masses } };
    }

    /// <summary>Shares the multipliers of this coarse copy among the original points.</summary>
    public double[] Spread(double[] multipliers, ThresholdCost cost, OrderedMedian original)
    {
        var spread = new double[Links.Length];
        foreach ((int point, int cell) in Links.Index())
        {
            // A multiplier goes by the plain weights, but what a mass adds to it beyond the limit goes by mass.
            double plain = Ordered.Plain[cell];
            double mass = Ordered.Masses[cell];
            double toLimit = mass > 0 ? cost.Limit / Ordered.Factors[cell] : double.PositiveInfinity;
            double radius = plain > 0 ? Math.Min(multipliers[cell] / plain, toLimit) : 0;
            double restPerMass = mass > 0 ? Math.Max(0, multipliers[cell] - plain * radius) / mass : 0;
            spread[point] = original.Plain[point] * radius + original.Masses[point] * restPerMass;
        }

        return spread;
    }

    /// <summary>The same sites, for these points.</summary>
    public ContinuousDomain DomainLike(ContinuousDomain domain)
    {
        double[][] rows =
        [
            .. Points.Positions.Chunk(Points.Dims).Select(position => Points.Geometry.Unembed(position)),
        ];
        var coordinates = new DemandCoordinates(
            domain.Coordinates!.Places.Like(rows),
            Points.Geometry,
            Points.Positions
        );
        return new ContinuousDomain(coordinates, domain.Ruler, domain.Existing, domain.NewSite)
        {
            Reach = domain.Reach,
            Region = domain.Region,
            Border = domain.Border,
        };
    }

    /// <summary>
    /// A cell's centre would hide the point that decides the longest distance, so that gets a cell of its own.
    /// </summary>
    private static void SetOutliersApart(int[] cellOf, double[] remoteness)
    {
        int cells = cellOf.Max() + 1;
        foreach (int[] members in Arrays.Group(cellOf, cells).Where(members => members.Length > 1))
        {
            int outlier = members.MaxBy(point => remoteness[point]);
            if (remoteness[outlier] > Parameters.OutlierShare)
                cellOf[outlier] = cells++;
        }
    }

    private static double[] DistancesToExisting(PointSet points, ContinuousDomain domain, SearchContext context) =>
        new CoordinateSpace(points.Geometry, points.Positions, domain.ExistingPositions, domain.Ruler.Unlimited)
            .Nearest(Arrays.Range(domain.ExistingCount), context)
            .Distances;
}
