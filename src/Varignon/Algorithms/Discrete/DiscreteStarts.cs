using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Discrete;

/// <summary>First plans, and the candidates worth a look around a plan.</summary>
internal static class DiscreteStarts
{
    /// <summary>Adds candidates near costly rows, in batches that grow by half, until the count is reached or more no longer pay.</summary>
    public static int[] Grow(UncapacitatedModel problem, int[] given, Rng rng, SearchContext context)
    {
        HashSet<int> open = [.. given];
        Func<NearFinder> finders = problem.Space.Finders(problem.Sites);
        (int[] plan, double total) = (given, double.PositiveInfinity);
        for (int stalls = 0; open.Count < (problem.Count ?? problem.Candidates) && stalls < 3; )
        {
            double[] costs = problem.RowCosts([.. open], context);
            double now = Sum.Of(costs) + open.Sum(candidate => problem.FixedCosts[candidate]);
            if (now > total && problem.Count is null)
                return plan;
            (plan, total) = ([.. open], now);
            int batch = Math.Min(1 + open.Count / 2, (problem.Count ?? problem.Candidates) - open.Count);
            open.UnionWith(Around(problem, finders, Sample(costs, batch, rng), 1, context));
            if (open.Count - plan.Length <= batch / 8)
                stalls++;
        }

        int[] others = Arrays.Where(problem.Candidates, candidate => !open.Contains(candidate));
        rng.Shuffle(others.AsSpan());
        return [.. open, .. others.Take((problem.Count ?? 0) - open.Count)];
    }

    /// <summary>The plan and about so many candidates per site, spread as the cost is; all of them if there are few more.</summary>
    public static int[] Spread(UncapacitatedModel problem, int[] plan, int perSite, Rng rng, SearchContext context)
    {
        long wanted = (long)perSite * plan.Length + 200;
        if (problem.Candidates <= 1.5 * wanted)
            return Arrays.Range(problem.Candidates);
        int[] rows = Sample(problem.RowCosts(plan, context), (int)wanted, rng);
        return [.. plan.Union(Around(problem, problem.Space.Finders(problem.Sites), rows, 1, context)).Order()];
    }

    /// <summary>The plan and the so many candidates nearest to each of its sites, or rather to each site's nearest row.</summary>
    public static int[] Beside(UncapacitatedModel problem, int[] plan, int perSite, SearchContext context)
    {
        (int[] nearest, double[] distances) = problem.Space.Nearest(Arrays.Pick(problem.Sites, plan), context);
        int[] rows = Arrays.Filled(plan.Length, -1);
        for (int row = 0; row < problem.Rows; row++)
        {
            int point = problem.Points[row],
                site = nearest[point];
            if (site >= 0 && (rows[site] < 0 || distances[point] < distances[problem.Points[rows[site]]]))
                rows[site] = row;
        }

        return
        [
            .. plan.Union(
                    Around(
                        problem,
                        problem.Space.Finders(problem.Sites),
                        [.. rows.Where(row => row >= 0)],
                        perSite,
                        context
                    )
                )
                .Order(),
        ];
    }

    private static int[] Around(
        UncapacitatedModel problem,
        Func<NearFinder> finders,
        int[] rows,
        int each,
        SearchContext context
    ) =>
        NearRows
            .Build(rows.Length, context, () =>
            {
                NearFinder finder = finders();
                return (k, list) =>
                {
                    finder.Nearest(problem.Points[rows[k]], each, list);
                    return 0;
                };
            })
            .AllSites;

    /// <summary>At most so many rows, at even steps of accumulated cost. Rows keep neighbours together, so the sample is spread out.</summary>
    private static int[] Sample(double[] costs, int count, Rng rng)
    {
        var rows = new List<int>();
        double step = Sum.Of(costs) / count,
            left = step * rng.NextDouble();
        for (int row = 0; step > 0 && row < costs.Length && rows.Count < count; row++)
        {
            if ((left -= costs[row]) >= 0)
                continue;
            rows.Add(row);
            left = step + left % step;
        }

        return [.. rows];
    }
}
