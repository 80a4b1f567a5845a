using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Discrete;

/// <summary>Builds first solutions, and picks the candidates that are worth trying around a solution.</summary>
internal static class DiscreteStarts
{
    private static readonly DiscreteStartParameters Parameters = DiscreteStartParameters.Default;

    /// <summary>
    /// Adds candidates near costly rows to the given ones, in batches that grow the solution by half, until the
    /// opening rule allows no more or more no longer lower the cost.
    /// </summary>
    public static int[] Grow(UncapacitatedModel model, int[] given, Rng rng, SearchContext context)
    {
        Func<NearFinder> finders = model.Space.Finders(model.Sites);
        int maxSites = Math.Min(model.Opening.MaxSites, model.Candidates);
        HashSet<int> open = [.. given];
        int[] beforeBatch = given;
        double totalBeforeBatch = double.PositiveInfinity;
        int stalledBatches = 0;
        while (open.Count < maxSites && stalledBatches < Parameters.MaxStalledBatches)
        {
            double[] rowCosts = model.RowCosts([.. open], context);
            double total = Sum.Of(rowCosts) + open.Sum(candidate => model.FixedCosts[candidate]);
            if (total > totalBeforeBatch && model.Opening.Allows(beforeBatch.Length))
                return beforeBatch;

            beforeBatch = [.. open];
            totalBeforeBatch = total;
            int batch = Math.Min(1 + open.Count / 2, maxSites - open.Count);
            int[] rows = SampleByCost(rowCosts, batch, rng);
            open.UnionWith(NearestCandidates(model, finders, rows, perRow: 1, context));
            if (open.Count - beforeBatch.Length <= batch / Parameters.DrawsPerSiteWhenStalled)
                stalledBatches++;
        }

        int[] others = Arrays.Where(model.Candidates, candidate => !open.Contains(candidate));
        rng.Shuffle(others.AsSpan());
        int missing = Math.Max(0, model.Opening.MinSites - open.Count);
        return [.. open, .. others.Take(missing)];
    }

    /// <summary>
    /// The solution and about <paramref name="perSite"/> random candidates for each of its sites, spread as the cost
    /// is, in ascending order. Returns all candidates if they are not many more.
    /// </summary>
    public static int[] Spread(UncapacitatedModel model, int[] solution, int perSite, Rng rng, SearchContext context)
    {
        long wanted = (long)perSite * solution.Length + Parameters.ExtraSampledCandidates;
        if (model.Candidates <= Parameters.TakeAllFactor * wanted)
            return Arrays.Range(model.Candidates);

        int[] rows = SampleByCost(model.RowCosts(solution, context), (int)wanted, rng);
        int[] sampled = NearestCandidates(model, model.Space.Finders(model.Sites), rows, perRow: 1, context);
        return [.. solution.Union(sampled).Order()];
    }

    /// <summary>
    /// The solution and the <paramref name="perSite"/> candidates beside each of its sites, in ascending order. A space
    /// measures only from points to sites, so each site's nearest row stands in for it.
    /// </summary>
    public static int[] Beside(UncapacitatedModel model, int[] solution, int perSite, SearchContext context)
    {
        int[] rows = NearestRows(model, solution, context);
        int[] beside = NearestCandidates(model, model.Space.Finders(model.Sites), rows, perSite, context);
        return [.. solution.Union(beside).Order()];
    }

    /// <summary>For each site of the solution that serves any row, the nearest of its rows.</summary>
    private static int[] NearestRows(UncapacitatedModel model, int[] solution, SearchContext context)
    {
        (int[] siteOfPoint, double[] distances) = model.Space.Nearest(Arrays.Pick(model.Sites, solution), context);
        int[] nearestRow = Arrays.Filled(solution.Length, -1);
        for (int row = 0; row < model.Rows; row++)
        {
            int point = model.Points[row];
            int site = siteOfPoint[point];
            if (site < 0)
                continue;

            int rival = nearestRow[site];
            if (rival < 0 || distances[point] < distances[model.Points[rival]])
                nearestRow[site] = row;
        }

        return Array.FindAll(nearestRow, row => row >= 0);
    }

    /// <summary>The candidates nearest to each of these rows, one row after the other, with repeats.</summary>
    private static int[] NearestCandidates(
        UncapacitatedModel model,
        Func<NearFinder> finders,
        int[] rows,
        int perRow,
        SearchContext context
    )
    {
        Func<int, NearList, double> CreateRowFiller()
        {
            NearFinder finder = finders();
            return (k, list) =>
            {
                finder.Nearest(model.Points[rows[k]], perRow, list);

                // The distance beyond the row is not used, and 0 is always valid.
                return 0;
            };
        }

        return NearRows.Build(rows.Length, context, CreateRowFiller).AllSites;
    }

    /// <summary>
    /// Systematic sampling: at most <paramref name="count"/> rows, at even steps of accumulated cost from a random
    /// offset. Neighbouring rows are together, so the sample is spread out.
    /// </summary>
    private static int[] SampleByCost(double[] costs, int count, Rng rng)
    {
        var rows = new List<int>();
        double step = Sum.Of(costs) / count;
        double untilNext = step * rng.NextDouble();
        for (int row = 0; step > 0 && row < costs.Length && rows.Count < count; row++)
        {
            untilNext -= costs[row];
            if (untilNext >= 0)
                continue;

            // A row that spans several steps is taken once.
            rows.Add(row);
            untilNext = step + untilNext % step;
        }

        return [.. rows];
    }
}
