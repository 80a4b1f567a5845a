using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// Looks for a given number of facilities that cover all points, where there are too many for a proof. One
/// <see cref="RowWeightingSearch"/> runs for an <em>epoch</em> on a fixed pool of places. Its rows are a subset of the
/// points, which grows whenever a cover of them leaves other points out. Unless the pool holds every candidate, the
/// next epoch draws a new one around the present sites. The subset carries over from one question to the next.
/// </summary>
internal sealed class CoverSearch(Coverage coverage, Rng rng)
{
    private static readonly CoverSearchParameters Parameters = CoverSearchParameters.Default;

    /// <summary>For each point, its weight in the search; 0 if it is not in the subset.</summary>
    private readonly int[] _weights = new int[coverage.Factors.Length];

    /// <summary>The work of all questions so far, in the units of <see cref="RowWeightingSearch"/>.</summary>
    public double Work { get; private set; }

    /// <summary>At most this many facilities that cover all points at the limit; null if the work runs out.</summary>
    /// <param name="limit">The largest value that counts as covered.</param>
    /// <param name="count">The number of new facilities.</param>
    /// <param name="solution">The facilities to start from, which may be too many.</param>
    /// <param name="work">The work to spend.</param>
    /// <param name="context">Stops the work early.</param>
    public Facility[]? Find(double limit, int count, Facility[] solution, double work, SearchContext context)
    {
        double lastWork = Work + work;
        int[] needy = Arrays.Where(_weights.Length, point => coverage.Served[point] > limit);
        bool takesAll = needy.Length <= Parameters.AllPointsPerSite * count;
        foreach (int point in needy)
            _weights[point] = takesAll || _weights[point] > 0 ? 1 : 0;

        while (Work < lastWork && !context.Stopped)
        {
            int[] subset = Array.FindAll(needy, point => _weights[point] > 0);
            (solution, Outcome outcome) = RunEpoch(limit, count, solution, [.. subset], lastWork, context);
            if (outcome != Outcome.Open)
                return outcome == Outcome.Covered ? solution : null;
        }

        return null;
    }

    private (Facility[] Solution, Outcome Outcome) RunEpoch(
        double limit,
        int count,
        Facility[] solution,
        List<int> subset,
        double lastWork,
        SearchContext context
    )
    {
        (SitePool pool, bool isWhole) = coverage.PoolAround(solution, [.. subset], limit, rng);
        double pairs = pool.Pairs;
        CoverMatrix matrix = pool.Matrix(subset, limit);
        if (Enumerable.Range(0, matrix.Rows).Any(row => matrix.EntriesOf(row).Length == 0))
            return (solution, Outcome.Hopeless);

        double setup = Parameters.WorkPerPair * (pool.Pairs - pairs) + Parameters.WorkPerPlace * pool.Count;
        Work += setup;
        double endOfEpoch = isWhole ? lastWork : Math.Min(lastWork, Work + Parameters.EpochPerSetup * setup);
        int[] start = [.. solution.Select(pool.SetOf)];
        var search = new RowWeightingSearch(matrix, start, count, Arrays.Pick(_weights, [.. subset]), rng);
        Work += search.Work;
        while (true)
        {
            long before = search.Work;
            bool coversSubset = search.Run(endOfEpoch - Work, context);
            Work += search.Work - before;
            solution = Array.ConvertAll(search.Chosen, pool.FacilityOf);
            if (!coversSubset)
                break;

            int[] newcomers = WorstUncovered(solution, limit, context);
            if (newcomers.Length == 0)
                return (solution, Outcome.Covered);
            if (!TryAddRows(newcomers, subset, matrix, pool, limit) || Work > endOfEpoch || context.Stopped)
                break;
        }

        KeepWeights(search, subset);
        return (solution, Outcome.Open);
    }

    /// <summary>False if some point has no place in the pool, so that it has to wait for the next.</summary>
    private bool TryAddRows(int[] points, List<int> subset, CoverMatrix matrix, SitePool pool, double limit)
    {
        double pairs = pool.Pairs;
        bool hasAddedAll = true;
        foreach (int point in points)
        {
            _weights[point] = 1;
            Span<int> sets = pool.Covering(point, limit);
            hasAddedAll &= !sets.IsEmpty;
            if (sets.IsEmpty)
                continue;
            matrix.AddRow(sets);
            subset.Add(point);
        }

        Work += Parameters.WorkPerPair * (pool.Pairs - pairs);
        return hasAddedAll;
    }

    /// <summary>Old weights fade, so that the search follows what is hard to cover now.</summary>
    private void KeepWeights(RowWeightingSearch search, List<int> subset)
    {
        for (int row = 0; row < search.Rows; row++)
            _weights[subset[row]] = 1 + (int)(Parameters.KeptWeight * (search.WeightOf(row) - 1));
    }

    /// <summary>For each facility, the worst of its points beyond the limit, and a few others at random.</summary>
    private int[] WorstUncovered(Facility[] solution, double limit, SearchContext context)
    {
        (int[] nearest, double[] values) = coverage.Values(solution, context);
        Work += Parameters.WorkPerPoint * values.Length;
        HashSet<int> found = [];
        int[] uncovered = Arrays.Where(values.Length, point => values[point] > limit);
        foreach (int[] cluster in uncovered.GroupBy(point => nearest[point]).Select(cluster => cluster.ToArray()))
        {
            found.Add(cluster.MaxBy(point => values[point]));
            for (int k = 0; k < Parameters.RandomNewcomers; k++)
                found.Add(cluster[rng.Next(cluster.Length)]);
        }

        return [.. found.Order()];
    }

    private enum Outcome
    {
        Open,
        Covered,

        /// <summary>Some point is not covered even by the place nearest to it.</summary>
        Hopeless,
    }
}
