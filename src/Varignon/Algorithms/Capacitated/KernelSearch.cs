using Varignon.Algorithms.Lagrangian;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// A search that the Lagrangian relaxation guides. A <see cref="DivingTree"/> selects sites from a kernel of candidates
/// with low reduced cost. Each selection's fractional allocation is rounded and repaired, and the best are annealed.
/// </summary>
/// <param name="root">The relaxation, after an ascent.</param>
/// <param name="search">Repairs and anneals layouts.</param>
/// <param name="incumbent">The best layout, which is feasible. Better ones are put there.</param>
/// <param name="improved">Is called for each better one.</param>
/// <param name="rng">The source of random choices.</param>
internal sealed class KernelSearch(
    DiscreteCapacitatedBound root,
    CapacitatedSearch search,
    Incumbent<Layout> incumbent,
    Action improved,
    Rng rng
)
{
    /// <summary>
    /// A cost this near to a whole number, as a share of it, was one before it was divided by a weight.
    /// </summary>
    private const double WholeTolerance = 1e-9;

    private static readonly KernelSearchParameters Parameters = KernelSearchParameters.Default;

    private readonly DiscreteLevel _level = root.Level;
    private readonly int _openSites = incumbent.Best!.Facilities.Length;

    /// <summary>Returns false if there was nothing to search.</summary>
    /// <param name="intensity">A factor on the work done.</param>
    /// <param name="enough">The share of the cost that is not worth looking for.</param>
    /// <param name="sitesMove">Whether the last annealing may move the sites.</param>
    /// <param name="context">The threads and the stop rule.</param>
    public bool Run(double intensity, double enough, bool sitesMove, SearchContext context)
    {
        KnapsackRelaxation kernel = Kernel(intensity, context);
        double leastSaving = HasWholeCosts(kernel.Columns) ? 1 - WholeTolerance * incumbent.Value : 0;
        double Cutoff() => incumbent.Value - Math.Max(leastSaving, enough * incumbent.Value);

        var tree = new DivingTree(kernel, root.Ascent!, rng);
        double pairs = (double)_level.Points * _level.Table.Count;
        double work = intensity * Math.Min(Parameters.Work, Parameters.WorkPerPair * pairs);
        if (_openSites > Parameters.MostDivedSites)
            work = 0;
        double workPerLeaf = Parameters.WorkPerTrial * Scaled(Parameters.Repair, 1).Work * _openSites;
        List<(Layout Layout, double Bound)> finalists = [];
        int leaves = 0;
        while (kernel.Work + leaves * workPerLeaf < work && tree.CanReach(Cutoff()) && !context.Stopped)
        {
            if (tree.Dive(Cutoff(), Parameters.Overdraft * work, context) is not { } leaf)
                continue;

            leaves++;
            Layout layout = LayoutOf(kernel.Columns, leaf, context);
            Offer(layout, context);
            finalists.Add((layout, leaf.Value));
            finalists = [.. finalists.OrderBy(Promise).Take(kernel.SplitsPoints ? 1 : Parameters.Finalists)];
        }

        if (_level.Model.AllowsSplit)
            return leaves > 0;

        foreach ((Layout layout, double bound) in finalists)
        {
            if (bound < Cutoff() && !context.Stopped)
            {
                Layout annealed = Anneal(layout, Scaled(Parameters.Final, intensity), sitesMove, context);
                Offer(annealed, context);
            }
        }

        bool isAlone = _openSites > Parameters.MostDivedSites;
        int rounds = isAlone ? Parameters.PolishRounds.Alone : Parameters.PolishRounds.AfterDive;
        for (int round = 0; round < rounds && root.Bound < Cutoff() && !context.Stopped; round++)
        {
            double before = incumbent.Value;
            Offer(
                Anneal(
                    incumbent.Best!,
                    Scaled(isAlone ? Parameters.PolishAlone : Parameters.Polish, intensity),
                    sitesMove,
                    context
                ),
                context
            );
            if (round > 0 && !isAlone && incumbent.Value > before * (1 - Parameters.LeastPolishGain))
                break;
        }

        return leaves > 0 || work == 0;
    }

    /// <summary>A short repair overrates a tight selection's cost, and the bound underrates it.</summary>
    private double Promise((Layout Layout, double Bound) leaf) =>
        leaf.Bound + Math.Min(leaf.Layout.Score, 2 * incumbent.Value - root.Ascent!.Value);

    private KnapsackRelaxation Kernel(double intensity, SearchContext context)
    {
        KnapsackRelaxation all = root.Relaxation!;
        double[] multipliers = root.Ascent!.Best;
        (double value, double[] rises) = all.ReducedCosts(multipliers);
        double RankOf(int site) =>
            all.Opened[site] > Parameters.KernelOpening ? -all.Opened[site] : Math.Max(0, rises[site]);

        double size = Parameters.Kernel.PerSite * _openSites + Parameters.Kernel.Extra;
        IEnumerable<int> best = _level
            .Table.Candidates()
            .Where(site => value + rises[site] < incumbent.Value)
            .OrderBy(RankOf)
            .Take((int)(size * Math.Pow(Math.Max(1, intensity), Parameters.KernelGrowth)));
        int[] sites = [.. best.Union(incumbent.Best!.Facilities.Select(facility => facility.Site)).Order()];
        var columns = CapacitatedColumns.Of(_level, sites, multipliers, Parameters.RowReach, _openSites, context);
        return new KnapsackRelaxation(_level, columns)
        {
            SplitsPoints = all.SplitsPoints,
            Opened = Arrays.Pick(all.Opened, sites),
            Prices = Arrays.Pick(all.Prices, sites),
        };
    }

    /// <summary>Whether a better layout saves at least 1, as far as the kernel shows.</summary>
    private bool HasWholeCosts(CapacitatedColumns columns)
    {
        static bool IsWhole(double cost) => Math.Abs(cost - Math.Round(cost)) <= WholeTolerance * cost;
        return _level.Model is { AllowsSplit: false, Cost.PerLoad: 0 }
            && Array.TrueForAll(_level.Table.FixedCosts, IsWhole)
            && Array.TrueForAll(columns.Entries, entry => IsWhole(entry.Cost));
    }

    private Layout LayoutOf(CapacitatedColumns columns, DivingTree.Leaf leaf, SearchContext context)
    {
        int[] sites = Arrays.Pick(columns.Sites, leaf.Columns);
        Facility[] facilities = Array.ConvertAll(sites, _level.Domain.At);
        if (_level.Model.AllowsSplit)
            return _level.Allocate(facilities, context);

        if (root.Relaxation!.SplitsPoints && HeavyFirstRounding.Round(_level, facilities, context) is { } heavyFirst)
            return Anneal(heavyFirst, Scaled(Parameters.Repair, 1), sitesMove: false, context);

        // A point goes where most of it is. What no column takes counts for its site without limits, if it has one.
        int[] assignment = Array.ConvertAll(_level.Space.Nearest(sites, context).Nearest, site => Math.Max(0, site));
        var largest = new double[_level.Points];
        double[] left = Arrays.Filled(_level.Points, 1.0);
        foreach ((int site, int column) in leaf.Columns.Index())
        {
            for (int k = columns.Start[column]; k < columns.Start[column + 1]; k++)
            {
                int point = columns.Entries[k].Point;
                left[point] -= leaf.Served[k];
                if (leaf.Served[k] > largest[point])
                    (assignment[point], largest[point]) = (site, leaf.Served[k]);
            }
        }

        foreach ((int point, int unlimited) in _level.Unlimited.Sites.Index())
        {
            if (unlimited >= 0 && left[point] > largest[point])
                assignment[point] = unlimited;
        }

        Layout rounded = CapacitatedSearch.SingleSource(_level, facilities, assignment, leaf.Prices, context);
        return Anneal(rounded, Scaled(Parameters.Repair, 1), sitesMove: false, context);
    }

    private Layout Anneal(Layout layout, AnnealingSchedule schedule, bool sitesMove, SearchContext context) =>
        search.SingleSourceRound(_level, layout, Parameters.Subproblem, paired: false, schedule, sitesMove, context);

    private AnnealingSchedule Scaled(AnnealingSchedule schedule, double intensity)
    {
        double decay = Math.Min(1, Math.Pow(Parameters.TrialDecay.Sites / _openSites, Parameters.TrialDecay.Power));
        double size = Math.Min(1, _level.Points / Parameters.FullPoints);
        return schedule with { Work = schedule.Work * intensity * decay * size };
    }

    private void Offer(Layout layout, SearchContext context)
    {
        if (!layout.IsFeasible)
            return;

        if (_level.Model is { AllowsSplit: false, ExistingCount: 0, Opening.Count: not null })
            layout = PartitionCrossover.Of(_level, incumbent.Best!, layout, context);
        if (incumbent.Offer(layout, layout.Score))
            improved();
    }
}
