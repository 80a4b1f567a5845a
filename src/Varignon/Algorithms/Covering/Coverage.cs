using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// What the p-center, set covering and maximal covering searches need to know of a model, whether its sites are
/// discrete or continuous. A point's <em>value</em> is its factor times its distance, and it is covered at a
/// <em>limit</em> if its value is at most that. Solutions here hold only the new facilities.
/// </summary>
internal abstract class Coverage(Facility[] existing, double[] factors)
{
    /// <summary>Widens a radius by more than the rounding error of computing it, so that no point is lost.</summary>
    internal const double RadiusMargin = 1e-14;

    /// <summary>As the largest number of neighbours in a query, this asks for all within the radius.</summary>
    internal const int AllNeighbours = int.MaxValue - 1;

    /// <summary>What each point's distance is multiplied by; 0 for a point that need not be covered.</summary>
    public double[] Factors => factors;

    /// <summary>Each point's value at its nearest existing facility.</summary>
    public double[] Served => field ??= Values([], SearchContext.Serial).Values;

    /// <summary>Whether <see cref="Sets"/> is complete, so that a failure to cover with its sets is a proof.</summary>
    public abstract bool CanRefute { get; }

    /// <summary>Whether facilities can stand anywhere, so that the sets have to be constructed.</summary>
    public abstract bool IsContinuous { get; }

    /// <summary>
    /// Whether <see cref="Sets"/> ignores forbidden areas. Its sets then serve for proofs only, and solutions have to
    /// come from <see cref="AllowedSets"/>.
    /// </summary>
    public abstract bool SetsAreRelaxed { get; }

    public static Coverage Of(SiteDomain domain, double[] factors) =>
        domain.Match<Coverage>(
            discrete => new DiscreteCoverage(discrete, factors),
            continuous => new ContinuousCoverage(continuous, factors)
        );

    /// <summary>
    /// Each point's nearest facility, as an index into the solution, and its value there. The index is negative for an
    /// existing facility or for none. The value is 0 if the factor is, even at an infinite distance.
    /// </summary>
    public (int[] Nearest, double[] Values) Values(Facility[] solution, SearchContext context)
    {
        (Space space, int[] sites) = SpaceTo([.. existing, .. solution]);
        (int[] nearest, double[] values) = space.Nearest(sites, context);
        for (int point = 0; point < values.Length; point++)
        {
            nearest[point] -= existing.Length;
            values[point] = factors[point] > 0 ? factors[point] * values[point] : 0;
        }

        return (nearest, values);
    }

    /// <summary>
    /// Sets such that whatever one facility can cover of the subset at the limit lies within one of them. With
    /// continuous sites they may also hold points that are too far by up to the share <paramref name="blur"/>.
    /// </summary>
    public abstract List<CoverSet> Sets(int[] subset, double limit, double blur, SearchContext context);

    /// <summary>The sets for finding a solution, whose facilities all stand where they are allowed to.</summary>
    public virtual List<CoverSet> AllowedSets(int[] subset, double limit, double blur, SearchContext context) =>
        Sets(subset, limit, blur, context);

    /// <summary>
    /// Allowed places for a search from a solution: its own, others near them, and for each point of the subset the
    /// nearest. The pool is whole if it holds every place there is.
    /// </summary>
    public abstract (SitePool Pool, bool IsWhole) PoolAround(Facility[] solution, int[] subset, double limit, Rng rng);

    /// <summary>The places of exactly these facilities.</summary>
    public abstract SitePool PoolOf(Facility[] facilities);

    /// <summary>
    /// Finds the places that are worth most when these points have these multipliers. It needs <see cref="CanRefute"/>,
    /// and ignores forbidden areas.
    /// </summary>
    public abstract Pricing Price(int[] points, double[] multipliers, double limit, SearchContext context);

    /// <summary>Moves each facility to where the largest value of its own points in the subset is least.</summary>
    public abstract Facility[] Recentre(Facility[] solution, int[] subset, double precision, SearchContext context);

    /// <summary>A new facility at or near a point, other than those of the solution; null if there is none.</summary>
    public abstract Facility? Near(int point, IEnumerable<Facility> solution);

    /// <summary>
    /// Farthest-first traversal: adds a facility at the worst-served point until there are <paramref name="count"/>, or
    /// all points are covered at the limit.
    /// </summary>
    public Facility[] Extend(Facility[] solution, int count, double limit, SearchContext context)
    {
        List<Facility> extended = [.. solution];
        double[] values = Values(solution, context).Values;
        int[] points = Arrays.Range(factors.Length);
        var distances = new double[points.Length];
        while (extended.Count < count)
        {
            double worst = values.Max();
            if (worst <= limit)
                break;

            int worstPoint = Array.IndexOf(values, worst);
            if (Near(worstPoint, extended) is not { } facility)
                break;

            extended.Add(facility);
            (Space space, int[] sites) = SpaceTo([facility]);
            space.Column(sites[0], points, distances);
            for (int i = 0; i < values.Length; i++)
                values[i] = factors[i] > 0 ? double.MinNative(values[i], factors[i] * distances[i]) : 0;

            // A point that even its nearest site does not cover must not attract all the remaining facilities.
            values[worstPoint] = Math.Min(values[worstPoint], Math.Max(limit, 0));
        }

        return [.. extended];
    }

    /// <summary>
    /// The distances to these facilities, and their sites in that space. Any limit on reach is ignored, so that the
    /// search can tell how far off it is.
    /// </summary>
    protected abstract (Space Space, int[] Sites) SpaceTo(Facility[] facilities);

    /// <summary>The sets of these sites of a space, without those that lie within another.</summary>
    protected List<CoverSet> SetsOf(
        Space space,
        int[] sites,
        Func<int, Facility> facilityAt,
        int[] subset,
        double limit,
        SearchContext context
    )
    {
        List<int>?[] covered = CoveredBy(space, sites, subset, limit, context);
        int[] useful = Arrays.Where(sites.Length, index => covered[index] is not null);
        var sets = new MaximalSets(subset.Length);
        foreach (int index in useful.OrderByDescending(index => covered[index]!.Count))
        {
            int[] members = [.. covered[index]!];
            if (!sets.HasSupersetOf(members))
                sets.Add(new CoverSet(facilityAt(sites[index]), members));
        }

        return sets.All;
    }

    /// <summary>For each facility of the solution, the points of the subset that have it as their nearest.</summary>
    protected int[][] Clusters(Facility[] solution, int[] subset, SearchContext context)
    {
        (Space space, int[] sites) = SpaceTo([.. existing, .. solution]);
        NearRows near = space.Near(subset, sites, radii: null, least: 1, most: 1, context);
        var nearest = new int[subset.Length];
        for (int row = 0; row < subset.Length; row++)
        {
            bool reachesSite = near.Start[row] < near.Start[row + 1];
            nearest[row] = reachesSite ? near.Site[near.Start[row]] - existing.Length : -1;
        }

        return Array.ConvertAll(Arrays.Group(nearest, solution.Length), rows => Arrays.Pick(subset, rows));
    }

    /// <summary>For each site, the ascending indices of the subset's points that it covers; null for none.</summary>
    private List<int>?[] CoveredBy(Space space, int[] sites, int[] subset, double limit, SearchContext context)
    {
        double[] radii = Array.ConvertAll(subset, point => limit / factors[point] * (1 + RadiusMargin));
        NearRows near = space.Near(subset, sites, radii, least: 0, AllNeighbours, context);
        var covered = new List<int>?[sites.Length];
        for (int row = 0; row < subset.Length; row++)
        {
            double factor = factors[subset[row]];
            for (int k = near.Start[row]; k < near.Start[row + 1] && factor * near.Distance[k] <= limit; k++)
            {
                List<int> members = covered[near.Site[k]] ??= [];
                members.Add(row);
            }
        }

        return covered;
    }
}
