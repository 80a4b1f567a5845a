using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Continuous;

/// <summary>
/// The default search for the multi-source Weber problem (continuous location-allocation). It anneals on a coarse level
/// of the demand, as a population for a moderate number of sites and region by region for more, and then settles the
/// sites on ever finer levels.
/// </summary>
/// <param name="coarsening">The demand.</param>
/// <param name="existing">How many sites are open already. They appear only as the points' caps.</param>
/// <param name="fixedCost">The cost of a site, in weight times distance, if the number of sites is free.</param>
/// <param name="rng">The source of all random numbers.</param>
internal sealed class MultiSourceWeberSearch(Coarsening coarsening, int existing, double? fixedCost, Rng rng)
{
    /// <summary>
    /// <see cref="SiteGroups.Draw"/> rounds the number of regions, so sites that fill fewer than this make one.
    /// </summary>
    private const double SingleRegionLimit = 1.5;

    private static MultiSourceWeberParameters Parameters => MultiSourceWeberParameters.Default;

    private PointSet Points => coarsening.Points;

    /// <summary>Searches, and returns the positions of the new sites.</summary>
    /// <param name="count">The number of new sites, or a first guess if it is free.</param>
    /// <param name="hints">Solutions to build on, the best first. One with too few sites is filled up.</param>
    /// <param name="intensity">Multiplies the work; 1 is the default effort.</param>
    /// <param name="context">Threads and stop rule.</param>
    public double[] Run(int count, IReadOnlyList<double[]> hints, double intensity, SearchContext context)
    {
        double cellGrowth = Math.Pow(Math.Max(1, intensity), Parameters.CellsIntensityExponent);
        double cells = Math.Max(Parameters.MinCells, Parameters.CellsPerSite * cellGrowth * (count + existing));
        double[] sites =
            count <= Parameters.MaxPopulationSites
                ? AnnealPopulation(count, hints, cells, intensity, context)
                : AnnealRegions(count, hints, cells, intensity, context);
        return Settle(sites, cells, context);
    }

    /// <summary>
    /// Settles sites on ever finer levels, from one with more than <paramref name="cells"/> cells to the points
    /// themselves. The number of sites does not change.
    /// </summary>
    public double[] Settle(double[] sites, double cells, SearchContext context)
    {
        PointSet? level = null;
        while (level != Points && !context.Stopped)
        {
            cells *= Parameters.SettlingCellFactor;
            bool savesLittle = cells * Parameters.MinPointsPerCell > Points.Count;
            level = savesLittle ? Points : coarsening.Level(cells);
            sites = SettleOn(level, sites, context);
        }

        return sites;
    }

    /// <summary>
    /// Estimates the number of new sites, up to <paramref name="most"/>, at which one more no longer saves its fixed
    /// cost. There must be a fixed cost.
    /// </summary>
    public int EstimateCount(int most, SearchContext context)
    {
        // The cost falls as the number of sites to the power -decay, so the last site saves decay * cost / number.
        double distancePower = Points.Geometry.Kind == DistanceKind.Squared ? 2 : 1;
        int freeDims = Points.Geometry.IsSphere ? 2 : Points.Dims;
        double decay = distancePower / freeDims;

        int count = 1;
        for (int step = 0; step < Parameters.GuessSteps; step++)
        {
            int total = count + existing;
            double lastSaving = decay * EstimateCost(count, context) / total;
            double breakEven = total * Math.Pow(lastSaving / fixedCost!.Value, 1 / (1 + decay)) - existing;
            double next = step < Parameters.UndampedGuessSteps ? breakEven : (count + breakEven) / 2;
            count = (int)Math.Clamp(Math.Round(next), Math.Max(1, count / 2), most);
        }

        return count;
    }

    /// <summary>Estimates the sum of weight times distance that the search would reach with this many sites.</summary>
    private double EstimateCost(int count, SearchContext context)
    {
        double cells = Parameters.GuessCellsPerSite * (count + existing) + Parameters.GuessExtraCells;
        PointSet level = coarsening.Level(cells);
        double[] sites = ContinuousStarts.FromCells(coarsening, given: [], count, existing);
        return Parameters.ImprovedCostShare * level.Cost(sites, context);
    }

    private double[] AnnealPopulation(
        int count,
        IReadOnlyList<double[]> hints,
        double cells,
        double intensity,
        SearchContext context
    )
    {
        PointSet level = coarsening.Level(cells);
        int chains = intensity < Parameters.LongSearchIntensity ? Parameters.Chains : Parameters.LongSearchChains;
        double workPerChain = PopulationWork(count, level.Count, intensity) / chains;

        Rng[] rngs = rng.Fork(chains);
        var starts = new double[chains][];
        context.For(chains, chain => starts[chain] = FillUp(given: [], rngs[chain]));
        double[][] explored = Explore(level, starts, Parameters.ExplorationShare * workPerChain, context);

        // Hints join late, so that they do not draw the new chains towards their own local optimum. They replace the
        // worst chains.
        double[][] filledHints = [.. hints.Take(chains / 2).Select(hint => FillUp(hint, rng))];
        double[][] finalists = [.. filledHints, .. explored[..(chains - filledHints.Length)]];
        PointSet finerLevel = context.Stopped ? level : coarsening.Level(Parameters.RefinementCellFactor * cells);
        return Refine(finerLevel, finalists, (1 - Parameters.ExplorationShare) * workPerChain, context);

        double[] FillUp(double[] given, Rng source) =>
            ContinuousStarts.Spread(level, given, Math.Max(count, given.Length / level.Dims), source);
    }

    /// <summary>The work of all chains together.</summary>
    private static double PopulationWork(int sites, int points, double intensity)
    {
        double relativeSize = Math.Min(1, points / Parameters.TinyInstancePoints);
        double reduction = Math.Pow(relativeSize, Parameters.TinyInstanceExponent);
        return intensity * Parameters.WorkPerSite * (sites + Parameters.WorkSiteAllowance) * reduction;
    }

    /// <summary>Anneals from a high temperature, and returns the solution of each chain, the best first.</summary>
    private double[][] Explore(PointSet level, double[][] starts, double workPerChain, SearchContext context)
    {
        var schedule = new AnnealingSchedule(workPerChain, Parameters.Hot, Parameters.Cold);
        return Population.Evolve(level, starts, fixedCost, schedule, Parameters.ExplorationEpochs, rng, context);
    }

    /// <summary>Anneals from the temperature at which exploration ends, and returns the best solution.</summary>
    private double[] Refine(PointSet level, double[][] starts, double workPerChain, SearchContext context)
    {
        double lastTemperature = Parameters.Cold / Parameters.RefinementCooling;
        var schedule = new AnnealingSchedule(workPerChain, Parameters.Cold, lastTemperature);
        return Population.Evolve(level, starts, fixedCost, schedule, Parameters.RefinementEpochs, rng, context)[0];
    }

    private double[] AnnealRegions(
        int count,
        IReadOnlyList<double[]> hints,
        double cells,
        double intensity,
        SearchContext context
    )
    {
        double[] bestHint = hints.Count > 0 ? hints[0] : [];
        double[] sites = ContinuousStarts.FromCells(coarsening, bestHint, count, existing);
        PointSet level = coarsening.Level(cells);

        double reduction = Math.Pow((double)Parameters.MaxPopulationSites / count, Parameters.RegionWorkExponent);
        double workPerSite = intensity * Parameters.WorkPerSite * reduction;
        var schedule = new AnnealingSchedule(workPerSite, Parameters.Hot, Parameters.Cold / Parameters.RegionCooling);
        int rounds = (int)(Parameters.RegionRounds * Math.Sqrt(Math.Max(1, intensity)));
        for (int round = 0; round < rounds && !context.Stopped; round++)
        {
            bool isCompact = (round + 1) % Parameters.CompactRoundPeriod == 0;
            sites = ContinuousDecomposition.Round(
                level,
                sites,
                fixedCost,
                Parameters.RegionSize,
                paired: !isCompact,
                schedule.Part(round, rounds),
                rng,
                context
            );
        }

        return sites;
    }

    private double[] SettleOn(PointSet level, double[] sites, SearchContext context)
    {
        int count = sites.Length / level.Dims;
        bool isOneRegion = count < SingleRegionLimit * Parameters.SettlingRegionSize;
        int rounds = isOneRegion ? 1 : Parameters.SettlingRounds;
        AnnealingSchedule noAnnealing = default;
        for (int round = 0; round < rounds; round++)
        {
            sites = ContinuousDecomposition.Round(
                level,
                sites,
                fixedCost: null,
                Parameters.SettlingRegionSize,
                paired: false,
                noAnnealing,
                rng,
                context
            );
        }

        return sites;
    }
}
