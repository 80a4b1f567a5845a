using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>Coverage by facilities that are chosen from a list of candidates.</summary>
internal sealed class DiscreteCoverage(DiscreteDomain domain, double[] factors) : Coverage(domain.Existing, factors)
{
    private static readonly CoverageParameters Parameters = CoverageParameters.Default;

    private readonly int[] _candidates = domain.Table.Candidates();
    private readonly Space _space = domain.Table.Unlimited;

    public override bool CanRefute => true;

    public override bool IsContinuous => false;

    public override bool SetsAreRelaxed => false;

    private NearFinder Finder => field ??= _space.Finders(_candidates)();

    /// <summary>The candidates in an order that keeps neighbours together.</summary>
    private int[] Ordered => field ??= _space.OrderSites(_candidates);

    private SitePool WholePool => field ??= new(_space, Ordered, domain.At, Factors);

    /// <summary>Whether a few distances cost little, as in coordinates and unlike in a network.</summary>
    private bool PairsAreCheap => _space.PairCost <= 1;

    public override List<CoverSet> Sets(int[] subset, double limit, double blur, SearchContext context) =>
        SetsOf(_space, _candidates, domain.At, subset, limit, context);

    public override (SitePool Pool, bool IsWhole) PoolAround(Facility[] solution, int[] subset, double limit, Rng rng)
    {
        if (Ordered.Length <= (long)Parameters.WholePoolPerSite * Math.Max(1, solution.Length))
            return (WholePool, IsWhole: true);

        var isTaken = new bool[Ordered.Length];
        foreach (Facility facility in solution)
        {
            int own = WholePool.SetOf(facility, index: 0);
            int from = Math.Max(0, own - Parameters.NeighboursInOrder);
            isTaken.AsSpan(from..Math.Min(Ordered.Length, own + Parameters.NeighboursInOrder + 1)).Fill(true);
            for (int k = 0; k < Parameters.PlacesPerSite; k++)
                isTaken[rng.Next(Ordered.Length)] = true;
        }

        foreach (int nearest in subset.Select(WholePool.Nearest).Where(set => set >= 0))
            isTaken[nearest] = true;
        int[] sites = Arrays.Pick(Ordered, Arrays.Where(Ordered.Length, set => isTaken[set]));
        return (new SitePool(_space, sites, domain.At, Factors), IsWhole: false);
    }

    public override SitePool PoolOf(Facility[] facilities)
    {
        int[] sets = [.. facilities.Select(WholePool.SetOf).Distinct().Order()];
        return new SitePool(_space, Arrays.Pick(Ordered, sets), domain.At, Factors);
    }

    /// <summary>Each point names the worthiest candidate that covers it.</summary>
    public override Pricing Price(int[] points, double[] multipliers, double limit, SearchContext context)
    {
        double pairs = WholePool.Pairs;
        var worths = new double[WholePool.Count];
        var covering = new int[points.Length][];
        for (int row = 0; row < points.Length; row++)
        {
            context.ThrowIfOverdue();
            covering[row] = WholePool.Covering(points[row], limit).ToArray();
            foreach (int set in covering[row])
                worths[set] += multipliers[row];
        }

        IEnumerable<int> best = covering
            .Where(sets => sets.Length > 0)
            .Select(sets => sets.MaxBy(set => worths[set]))
            .Where(set => worths[set] > Parameters.PricedWorth);
        Facility[] places = [.. best.Distinct().Select(WholePool.FacilityOf)];
        return new Pricing(places, worths.DefaultIfEmpty().Max(), WholePool.Pairs - pairs);
    }

    public override Facility[] Recentre(Facility[] solution, int[] subset, double precision, SearchContext context)
    {
        Facility[] moved = [.. solution];
        HashSet<int> open = SitesOf(solution);
        int[][] clusters = Clusters(solution, subset, context);
        var near = new NearList();
        for (int slot = 0; slot < solution.Length; slot++)
        {
            if (clusters[slot].Length > 0 && !context.Stopped)
                moved[slot] = BestCentre(solution[slot], clusters[slot], open, near);
        }

        return moved;
    }

    public override Facility? Near(int point, IEnumerable<Facility> solution)
    {
        HashSet<int> open = SitesOf(solution);
        var near = new NearList();
        Finder.Nearest(point, Parameters.NearestCandidates, near);
        int[] nearest = Arrays.Pick(_candidates, near.Sites);
        foreach (int site in nearest.Concat(_candidates))
        {
            if (!open.Contains(site))
                return domain.At(site);
        }

        return null;
    }

    protected override (Space Space, int[] Sites) SpaceTo(Facility[] facilities) =>
        (_space, Array.ConvertAll(facilities, facility => facility.Site));

    private static HashSet<int> SitesOf(IEnumerable<Facility> solution) =>
        [.. solution.Select(facility => facility.Site)];

    /// <summary>
    /// The vertex 1-center of a cluster, as far as a limited number of trials finds it. Candidates are tried in the
    /// order of a lower bound on their largest value, which comes from the rim: the points that were the worst served
    /// in some trial. Keeps the set of <paramref name="open"/> sites current.
    /// </summary>
    private Facility BestCentre(Facility facility, int[] cluster, HashSet<int> open, NearList near)
    {
        (int worstPoint, double bestValue) = WorstServed(facility.Site, cluster);
        PriorityQueue<int, double> queue = CandidatesBelow(bestValue, worstPoint, near);
        int[] rim = [worstPoint];
        int trials = 0;
        while (trials < Parameters.MaxRecentringTrials && queue.TryDequeue(out int site, out double lowerBound))
        {
            if (lowerBound >= bestValue)
                break;
            if (open.Contains(site))
                continue;

            // The rim may have grown since this candidate was queued.
            double rimValue = PairsAreCheap ? WorstServed(site, rim).Value : lowerBound;
            if (rimValue > lowerBound)
            {
                queue.Enqueue(site, rimValue);
                continue;
            }

            (int farthest, double value) = WorstServed(site, cluster);
            rim = [.. rim, farthest];
            trials++;
            if (value >= bestValue)
                continue;

            open.Remove(facility.Site);
            open.Add(site);
            facility = domain.At(site);
            bestValue = value;
        }

        return facility;
    }

    /// <summary>
    /// The candidates at which a point has at most this value, queued by its value there. A better centre for a cluster
    /// is no farther from its worst-served point than the present one.
    /// </summary>
    private PriorityQueue<int, double> CandidatesBelow(double value, int point, NearList near)
    {
        Finder.Within(point, value / Factors[point], near);
        var entries = new (int Site, double Value)[near.Sites.Length];
        for (int k = 0; k < entries.Length; k++)
            entries[k] = (_candidates[near.Sites[k]], Factors[point] * near.Distances[k]);
        return new PriorityQueue<int, double>(entries);
    }

    /// <summary>The first of these points with the largest value at a site, and that value.</summary>
    private (int Point, double Value) WorstServed(int site, int[] points)
    {
        var values = new double[points.Length];
        _space.Column(site, points, values);
        for (int k = 0; k < values.Length; k++)
            values[k] *= Factors[points[k]];
        double worst = values.Max();
        return (points[Array.IndexOf(values, worst)], worst);
    }
}
