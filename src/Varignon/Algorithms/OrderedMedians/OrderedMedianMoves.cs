using System.Runtime.CompilerServices;
using Varignon.Algorithms.Continuous;
using Varignon.Algorithms.Discrete;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.OrderedMedians;

/// <summary>
/// The moves of <see cref="OrderedMedianSearch"/>. Swaps work alike for discrete and continuous sites; the subclasses
/// say which candidates they try, and which other moves there are.
/// </summary>
internal abstract class OrderedMedianMoves
{
    /// <summary>A point without an existing facility counts as this many times farther than any real one.</summary>
    private const double UnservedDistanceFactor = 1e6;

    /// <summary>The share of its value that a point pays even below the threshold, which breaks ties.</summary>
    private const double TieBreakShare = 1e-9;

    /// <summary>What a point without weight pays per unit of distance, so that it still has to be reached.</summary>
    private const double MinUnitCost = 1e-15;

    private readonly SiteDomain _domain;

    /// <param name="domain">The demand, and where facilities may stand.</param>
    /// <param name="objective">The objective, for all points.</param>
    /// <param name="lacksPairs">Whether some pairs of a point and a site have no distance.</param>
    /// <param name="rng">The source of all random choices.</param>
    protected OrderedMedianMoves(SiteDomain domain, OrderedMedian objective, bool lacksPairs, Rng rng)
    {
        _domain = domain;
        Existing = domain.Existing;
        Objective = objective;
        Rng = rng;

        bool reachMatters = lacksPairs || domain.Ruler.IsLimited;
        Counted = Arrays.Where(objective.Count, point => reachMatters || objective.Factors[point] > 0);
    }

    protected static OrderedMedianSearchParameters Parameters { get; } = OrderedMedianSearchParameters.Default;

    protected Facility[] Existing { get; }

    protected OrderedMedian Objective { get; }

    protected Rng Rng { get; }

    /// <summary>The points that count in the objective, or that might reach no facility.</summary>
    protected int[] Counted { get; }

    public static OrderedMedianMoves For(SiteDomain domain, OrderedMedian objective, Rng rng) =>
        domain.Match<OrderedMedianMoves>(
            discrete => new DiscreteOrderedMedianMoves(discrete, objective, rng),
            continuous => new ContinuousOrderedMedianMoves(continuous, objective, rng)
        );

    /// <summary>The objective of these new facilities, infinite if a point reaches none, and its threshold.</summary>
    public (double Value, double Threshold) Value(Facility[] solution, SearchContext context)
    {
        (Space space, int[] sites) = _domain.SpaceTo([.. Existing, .. solution]);
        double[] distances = space.Nearest(sites, context).Distances;
        return distances.Any(double.IsInfinity) ? (double.PositiveInfinity, 0) : Objective.Of(distances);
    }

    /// <summary>
    /// The solution with some facilities moved at random; null if this kind of site has no such move.
    /// </summary>
    public abstract Facility[]? Kick(Facility[] solution);

    /// <summary>A solution that is at least as good, with facilities moved as far as they can be by degrees.</summary>
    public abstract Facility[] Recentre(Facility[] solution, double precision, SearchContext context);

    /// <summary>
    /// Anneals the p-median problem of this threshold. Its columns are the solution's facilities, followed by
    /// candidates at or near a sample of the points.
    /// </summary>
    public Facility[] Swap(Facility[] solution, double threshold, SearchContext context)
    {
        int sampleSize = Parameters.SamplesPerFacility * solution.Length + Parameters.ExtraSamples;
        int[] sample = RandomPoints(Math.Min(Counted.Length, sampleSize));
        Facility[] columns = [.. solution, .. Candidates(sample, solution, context)];
        int[] points = Counted.Length <= Parameters.MaxRows ? Counted : RandomPoints(Parameters.MaxRows);

        SparseCostMatrix matrix = DistanceMatrix(points, columns, solution.Length, context);
        TurnIntoCosts(matrix, points, threshold);

        double work = Math.Min(Parameters.MaxAnnealingWork, Parameters.AnnealingWorkPerEntry * matrix.Size);
        var schedule = new AnnealingSchedule(work, Parameters.AnnealingHot, Parameters.AnnealingCold);
        int[] open = InterchangeSearch.Anneal(matrix, Arrays.Range(solution.Length), schedule, Rng, context);
        return Arrays.Pick(columns, open);
    }

    /// <summary>The facilities that swaps may open in this solution, at or near these points.</summary>
    protected abstract IEnumerable<Facility> Candidates(int[] sample, Facility[] solution, SearchContext context);

    private int[] RandomPoints(int count) => Arrays.Pick(Counted, ContinuousStarts.Uniform(Counted.Length, count, Rng));

    /// <summary>
    /// The distances from these points to the nearer of the columns, of which the first <paramref name="count"/> are
    /// open. Each point's distance is capped by that to its nearest existing facility.
    /// </summary>
    private SparseCostMatrix DistanceMatrix(int[] points, Facility[] columns, int count, SearchContext context)
    {
        (Space space, int[] sites) = _domain.SpaceTo([.. Existing, .. columns]);
        double[] toExisting = space.Nearest(sites[..Existing.Length], context).Distances;
        double unserved = UnservedDistanceFactor * space.Longest + 1;
        double[] weights = Arrays.Filled(points.Length, 1.0);
        double[] caps = Array.ConvertAll(points, point => Math.Min(toExisting[point], unserved));
        var fixedCosts = new double[columns.Length];
        var model = new UncapacitatedModel(
            space,
            points,
            weights,
            caps,
            sites[Existing.Length..],
            fixedCosts,
            OpeningRule.Exactly(count)
        );

        NearRows nearestOpen = model.Nearest(Arrays.Range(count), Parameters.FacilitiesPerRow, context);
        var radii = new double[points.Length];
        for (int row = 0; row < radii.Length; row++)
            radii[row] = nearestOpen.At(row, Parameters.FacilitiesPerRow - 1);

        int[] allColumns = Arrays.Range(model.Candidates);
        return model.ToMatrix(allColumns, radii, Parameters.MinRowLength, Parameters.MaxRowLength, context);
    }

    /// <summary>Replaces each distance in the matrix by what its point pays there at this threshold.</summary>
    private void TurnIntoCosts(SparseCostMatrix matrix, int[] points, double threshold)
    {
        for (int row = 0; row < points.Length; row++)
        {
            int point = points[row];
            for (int k = matrix.Start[row]; k < matrix.Start[row + 1]; k++)
                matrix.Cost[k] = CostAt(point, matrix.Cost[k], threshold);
            matrix.Beyond[row] = CostAt(point, matrix.Beyond[row], threshold);
            matrix.Fallback[row] = CostAt(point, matrix.Fallback[row], threshold);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double CostAt(int point, double distance, double threshold)
    {
        double mass = Objective.Masses[point];
        double factor = Objective.Factors[point];
        double excess = Math.Max(0, factor * distance - threshold);
        double unitCost = Objective.Plain[point] + TieBreakShare * mass * factor + MinUnitCost;
        return mass * excess + unitCost * distance;
    }
}
