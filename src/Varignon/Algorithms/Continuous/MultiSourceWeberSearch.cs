using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Continuous;

/// <summary>
/// The default search for sites anywhere: anneal on a coarse level, as a population for up to some hundred sites and
/// region by region beyond, then settle on ever finer levels.
/// </summary>
/// <param name="coarsening">The demand.</param>
/// <param name="existing">How many sites are open already; they appear only as the points' caps.</param>
/// <param name="fixedCost">What a site costs, in weight times distance, if the count is free.</param>
/// <param name="rng">The source of all chance.</param>
internal sealed class MultiSourceWeberSearch(Coarsening coarsening, int existing, double? fixedCost, Rng rng)
{
    private const int LargestPopulationPlan = 160;
    private const int CellsPerSite = 32;

    /// <summary>The default effort, in the units of <see cref="VoronoiPartition{TMetric}.Work"/>: about 15 ms.</summary>
    private const double WorkPerSite = 2e6;

    /// <summary>At first a move that costs this share of a site's cost is often accepted; at last, only one that costs this.</summary>
    private const double Hot = 0.015,
        Cold = 0.003;

    private PointSet Points => coarsening.Points;

    /// <summary>Searches for so many sites. Work grows with <paramref name="intensity"/>, where 1 is the default effort.</summary>
    /// <param name="count">The number of new sites, or a first guess if it is free.</param>
    /// <param name="hints">Plans to build on, the best first. One with too few sites is filled up.</param>
    /// <param name="intensity">Multiplies the work.</param>
    /// <param name="context">Threads and stop rule.</param>
    public double[] Run(int count, IReadOnlyList<double[]> hints, double intensity, SearchContext context)
    {
        double cells = Math.Max(1000, CellsPerSite * Math.Pow(Math.Max(1, intensity), 0.3) * (count + existing));
        double[] sites =
            count <= LargestPopulationPlan
                ? ByPopulation(count, hints, cells, intensity, context)
                : ByRegions(
                    ContinuousStarts.FromCells(coarsening, hints.Count > 0 ? hints[0] : [], count, existing),
                    cells,
                    intensity,
                    context
                );
        return Settle(sites, cells, context);
    }

    /// <summary>Settles sites on ever finer levels, from one with more than so many cells to the points themselves.</summary>
    public double[] Settle(double[] sites, double cells, SearchContext context)
    {
        const int RegionSize = 200;
        for (PointSet? level = null; level != Points && !context.Stopped; )
        {
            level = coarsening.Level((cells *= 16) * 4 > Points.Count ? Points.Count : cells);
            for (int round = sites.Length / Points.Dims < 1.5 * RegionSize ? 1 : 3; round > 0; round--)
                sites = ContinuousDecomposition.Round(
                    level,
                    sites,
                    null,
                    RegionSize,
                    paired: false,
                    default,
                    rng,
                    context
                );
        }

        return sites;
    }

    /// <summary>About the number of new sites at which one more no longer pays for itself.</summary>
    public int GuessCount(int most, SearchContext context)
    {
        // Cost falls as count to the power -decay, so the last site saves decay * cost / count.
        double decay =
            (Points.Geometry.Kind == DistanceKind.Squared ? 2.0 : 1.0) / (Points.Geometry.IsSphere ? 2 : Points.Dims);
        int count = 1;
        for (int step = 0; step < 6; step++)
        {
            int total = count + existing;
            double cost =
                0.9
                * coarsening
                    .Level(20.0 * total + 500)
                    .Cost(ContinuousStarts.FromCells(coarsening, [], count, existing), context);
            double better = total * Math.Pow(decay * cost / total / fixedCost!.Value, 1 / (1 + decay)) - existing;
            count = (int)Math.Clamp(Math.Round(step < 3 ? better : (count + better) / 2), Math.Max(1, count / 2), most);
        }

        return count;
    }

    private double[] ByPopulation(
        int count,
        IReadOnlyList<double[]> hints,
        double cells,
        double intensity,
        SearchContext context
    )
    {
        PointSet level = coarsening.Level(cells);
        int chains = intensity < 4 ? 4 : 8;
        Rng[] rngs = rng.Fork(chains);
        var plans = new double[chains][];
        double[] Filled(double[] given, Rng source) =>
            ContinuousStarts.Spread(level, given, Math.Max(count, given.Length / level.Dims), source);
        context.For(chains, c => plans[c] = Filled([], rngs[c]));

        // A tiny problem has few plans to visit.
        double work = intensity * WorkPerSite * (count + 5) * Math.Pow(Math.Min(1, level.Count / 300.0), 1.5) / chains;
        plans = Population.Evolve(level, plans, fixedCost, new(0.75 * work, Hot, Cold), 8, rng, context);

        // Hints join late, so that they do not draw the new chains into their own valley.
        plans = [.. hints.Take(chains / 2).Select(hint => Filled(hint, rng)).Concat(plans).Take(chains)];
        return Population.Evolve(
            context.Stopped ? level : coarsening.Level(5 * cells),
            plans,
            fixedCost,
            new(0.25 * work, Cold, Cold / 10),
            3,
            rng,
            context
        )[0];
    }

    private double[] ByRegions(double[] sites, double cells, double intensity, SearchContext context)
    {
        PointSet level = coarsening.Level(cells);
        int count = sites.Length / level.Dims,
            rounds = (int)(12 * Math.Sqrt(Math.Max(1, intensity)));

        // Work per site falls as the sites grow many, which keeps the default run short.
        var schedule = new AnnealingSchedule(
            intensity * WorkPerSite * Math.Pow((double)LargestPopulationPlan / count, 0.7),
            Hot,
            Cold / 2
        );
        for (int round = 0; round < rounds && !context.Stopped; round++)
            sites = ContinuousDecomposition.Round(
                level,
                sites,
                fixedCost,
                48,
                paired: round % 3 != 2,
                schedule.Part(round, rounds),
                rng,
                context
            );
        return sites;
    }
}
