using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// Local search for capacitated facility location, by POPMUSIC. Each round cuts a layout into subproblems, improves
/// them in parallel and joins the results. <see cref="SplitDemandSearch"/> improves a subproblem whose points may be
/// split, and <see cref="RuinAndRecreate"/> a single-source one.
/// </summary>
/// <param name="countIsFree">Whether sites may open and close, as well as move.</param>
/// <param name="rng">The source of all random draws; each parallel search gets a fork of it.</param>
internal sealed class CapacitatedSearch(bool countIsFree, Rng rng)
{
    private static CapacitatedSearchParameters Parameters => CapacitatedSearchParameters.Default;

    /// <summary>The layout in which each point goes unsplit to the site given.</summary>
    public static Layout SingleSource(
        DemandLevel level,
        Facility[] facilities,
        int[] sites,
        double[] duals,
        SearchContext context
    )
    {
        (Space space, int[] open) = level.SpaceTo(facilities);
        var allocation = Allocation.SingleSource([.. sites]);
        double[] loads = level.LoadsOf(allocation, facilities.Length);
        double excess = 0;
        for (int site = 0; site < facilities.Length; site++)
            excess += facilities[site].Data.Excess(loads[site]);

        double[] distances = allocation.DistancesIn(space, open, context);
        var flow = new TransportationSolution(allocation, distances, duals, excess);
        Layout layout = level.Score(facilities, flow, context);

        // Scoring gives a point that is out of reach to another site. Here it must stay with the one given.
        sites.CopyTo(allocation.Sites, 0);
        return layout;
    }

    /// <summary>
    /// Gives each split point to the site with most of it, whatever that does to the limits. Returns the same layout if
    /// no point is split.
    /// </summary>
    public static Layout Rounded(DemandLevel level, Layout layout, SearchContext context)
    {
        Allocation allocation = layout.Flow.Allocation;
        if (allocation.Points.Length == level.Points)
            return layout;

        var sites = new int[level.Points];
        var largestShares = new double[level.Points];
        for (int entry = 0; entry < allocation.Points.Length; entry++)
        {
            int point = allocation.Points[entry];
            if (allocation.Shares[entry] > largestShares[point])
            {
                sites[point] = allocation.Sites[entry];
                largestShares[point] = allocation.Shares[entry];
            }
        }

        double[] duals = layout.IsFeasible ? layout.Flow.Duals : new double[layout.Facilities.Length];
        return SingleSource(level, layout.Facilities, sites, duals, context);
    }

    /// <summary>One round of <see cref="SplitDemandSearch"/>. It never makes the layout worse.</summary>
    /// <param name="level">The demand.</param>
    /// <param name="layout">The layout to improve.</param>
    /// <param name="size">About how many sites a subproblem has.</param>
    /// <param name="paired">Whether each subproblem consists of two distant halves.</param>
    /// <param name="schedule">The annealing, with its work per site. With no work, the sites only settle.</param>
    /// <param name="exactly">Whether the sites end at their exact best places.</param>
    /// <param name="context">The threads and the stop rule.</param>
    public Layout SplitRound(
        DemandLevel level,
        Layout layout,
        int size,
        bool paired,
        AnnealingSchedule schedule,
        bool exactly,
        SearchContext context
    )
    {
        Subproblem[] subproblems = CapacitatedDecomposition.Cut(level, layout, size, paired, rng, context);
        Func<Placer>[] placers = PlacersFor(level, layout, subproblems, sitesMove: true);
        bool anneals = schedule.Work > 0;
        int chains = anneals ? ChainsFor(subproblems) : 1;
        Rng[] rngs = rng.Fork(subproblems.Length * chains);
        var results = new SplitDemandResult[rngs.Length];
        context.For(rngs.Length, task =>
        {
            Subproblem subproblem = subproblems[task / chains];
            Placer placer = placers[task / chains]();
            AnnealingSchedule share = schedule with { Work = WorkFor(subproblem, schedule) / chains };
            var search = new SplitDemandSearch(subproblem, layout, placer, countIsFree && anneals, rngs[task]);
            results[task] = search.Run(share, exactly, context);
        });

        IEnumerable<SplitDemandResult> winners = results
            .Chunk(chains)
            .Select(rivals => rivals.MinBy(result => result.Score)!);
        SettledSite[] sites =
        [
            .. winners.SelectMany(result => result.Sites).OrderBy(site => Rank(layout, site.Facility)),
        ];
        Facility[] facilities = Array.ConvertAll(sites, site => site.Facility);
        double[] duals = Array.ConvertAll(sites, site => site.Dual);
        double[] loads = Array.ConvertAll(sites, site => site.Load);
        return Better(level.Allocate(facilities, duals, loads, context), layout);
    }

    /// <summary>
    /// Alternates between allocating the points and moving the sites, for at most <paramref name="rounds"/> rounds,
    /// while a round saves more than the share <paramref name="enough"/> of the score.
    /// </summary>
    public Layout Settle(
        DemandLevel level,
        Layout layout,
        int rounds,
        double enough,
        bool exactly,
        SearchContext context
    )
    {
        int size = Parameters.SettlingSubproblemSize;
        double previousScore = double.PositiveInfinity;
        for (int round = 0; round < rounds && !context.Stopped; round++)
        {
            bool isImproving = previousScore - layout.Score > enough * layout.Score;
            if (!isImproving)
                break;
            previousScore = layout.Score;
            layout = SplitRound(level, layout, size, paired: false, schedule: default, exactly, context);
        }

        return layout;
    }

    /// <summary>
    /// Rounds a layout and repairs its loads, with the sites where they are. The result may still be infeasible.
    /// </summary>
    public Layout MakeSingleSource(DemandLevel level, Layout split, SearchContext context)
    {
        Layout layout = Rounded(level, split, context);
        if (ReferenceEquals(layout, split) && !level.Model.Cost.IsConcave)
            return layout;

        int size = Parameters.RepairSubproblemSize;
        AnnealingSchedule firstSchedule = Parameters.RepairSchedule;
        for (int round = 0; round < Parameters.MaxRepairRounds; round++)
        {
            bool brokenByRounding = split.IsFeasible && !layout.IsFeasible;
            if (round >= Parameters.MinRepairRounds && !brokenByRounding)
                break;

            // Without a repair there is no solution at all, so it may pass the time limit.
            SearchContext repairContext = layout.IsFeasible ? context : context.Unstoppable();
            AnnealingSchedule schedule = firstSchedule with { Work = firstSchedule.Work * (1 + round) };
            layout = SingleSourceRound(level, layout, size, paired: false, schedule, sitesMove: false, repairContext);
        }

        return layout;
    }

    /// <summary>One round of <see cref="RuinAndRecreate"/>. It never makes the layout worse.</summary>
    /// <param name="level">The demand.</param>
    /// <param name="layout">The single-source layout to improve.</param>
    /// <param name="size">About how many sites a subproblem has.</param>
    /// <param name="paired">Whether each subproblem consists of two distant halves.</param>
    /// <param name="schedule">The annealing, with its trials per site.</param>
    /// <param name="sitesMove">If false, the sites stay, and only points near a border between them take part.</param>
    /// <param name="context">The threads and the stop rule.</param>
    public Layout SingleSourceRound(
        DemandLevel level,
        Layout layout,
        int size,
        bool paired,
        AnnealingSchedule schedule,
        bool sitesMove,
        SearchContext context
    )
    {
        Subproblem[] subproblems = CapacitatedDecomposition.Cut(level, layout, size, paired, rng, context);
        Func<Placer>[] placers = PlacersFor(level, layout, subproblems, sitesMove);
        int chains = ChainsFor(subproblems);
        Rng[] rngs = rng.Fork(subproblems.Length * chains);
        var results = new SingleSourceResult[rngs.Length];
        context.For(rngs.Length, task =>
        {
            Subproblem subproblem = subproblems[task / chains];
            Placer placer = placers[task / chains]();
            Facility[] facilities = Arrays.Pick(layout.Facilities, subproblem.Sites);
            double[] duals = Arrays.Pick(layout.Flow.Duals, subproblem.Sites);
            AnnealingSchedule share = schedule with { Work = WorkFor(subproblem, schedule) };
            if (sitesMove)
            {
                var state = SingleSourceState.WithMovingSites(subproblem, placer, facilities, countIsFree);
                results[task] = new RuinAndRecreate(state, rngs[task]).Run(share, duals, context);
            }
            else
            {
                var repair = new BorderRepair(subproblem, placer, facilities, duals, rngs[task]);
                results[task] = repair.Run(share, context);
            }
        });

        SingleSourceResult[] winners =
        [
            .. results.Chunk(chains).Select(rivals => rivals.MinBy(result => (result.Excess, result.Cost))!),
        ];
        return Better(Join(level, layout, subproblems, winners, sitesMove, context), layout);
    }

    /// <summary>Moves every new site of a single-source layout to the exact best place for its points.</summary>
    public Layout Recentre(DemandLevel level, Layout layout, SearchContext context)
    {
        int size = Parameters.SettlingSubproblemSize;
        Subproblem[] subproblems = CapacitatedDecomposition.Cut(level, layout, size, paired: false, rng, context);
        Func<Placer>[] placers = PlacersFor(level, layout, subproblems, sitesMove: true);
        Facility[] moved = [.. layout.Facilities];
        double[] loads = level.LoadsOf(layout);
        context.For(subproblems.Length, task =>
        {
            Subproblem subproblem = subproblems[task];
            Placer placer = placers[task]();
            Facility[] facilities = Arrays.Pick(layout.Facilities, subproblem.Sites);
            int[][] members = Arrays.Group(subproblem.Assignment, facilities.Length);
            foreach ((int slot, int site) in subproblem.Sites.Index())
            {
                if (facilities[slot].IsExisting)
                    continue;
                moved[site] = placer.Best(
                    facilities[slot],
                    members[slot],
                    shares: [],
                    loads[site],
                    facilities,
                    exactly: true
                );
                facilities[slot] = moved[site];
            }
        });

        return Better(SingleSource(level, moved, layout.Flow.Allocation.Sites, layout.Flow.Duals, context), layout);
    }

    /// <summary>Puts the results of all subproblems of a single-source layout together.</summary>
    private static Layout Join(
        DemandLevel level,
        Layout layout,
        Subproblem[] subproblems,
        SingleSourceResult[] results,
        bool sitesMove,
        SearchContext context
    )
    {
        List<Facility> facilities = [];
        var sites = new int[level.Points];
        foreach ((Subproblem subproblem, SingleSourceResult result) in subproblems.Zip(results))
        {
            for (int i = 0; i < result.Assignment.Length; i++)
                sites[subproblem.Points[i]] = facilities.Count + result.Assignment[i];
            facilities.AddRange(result.Facilities);
        }

        // The duals hold only for sites that have stayed where they were.
        double[] duals = sitesMove
            ? new double[facilities.Count]
            : [.. subproblems.SelectMany(subproblem => Arrays.Pick(layout.Flow.Duals, subproblem.Sites))];

        int[] order = [.. Arrays.Range(facilities.Count).OrderBy(site => Rank(layout, facilities[site]))];
        int[] newIndexOf = Arrays.IndexOfEach(order, order.Length);
        return SingleSource(
            level,
            Arrays.Pick([.. facilities], order),
            Arrays.Pick(newIndexOf, sites),
            Arrays.Pick(duals, order),
            context
        );
    }

    /// <summary>The layout with the lower score; the new one in a tie.</summary>
    private static Layout Better(Layout next, Layout previous) => next.Score <= previous.Score ? next : previous;

    /// <summary>A sort key that keeps the existing sites first, in the order that they have in the layout.</summary>
    private static int Rank(Layout layout, Facility facility) =>
        facility.IsExisting
            ? Array.FindIndex(layout.Facilities, other => ReferenceEquals(other, facility))
            : int.MaxValue;

    private static int ChainsFor(Subproblem[] subproblems) =>
        subproblems.Length == 1 ? Parameters.ChainsForSingleSubproblem : 1;

    private static double WorkFor(Subproblem subproblem, AnnealingSchedule perSite) =>
        perSite.Work * (subproblem.Sites.Length + Parameters.ExtraSitesOfWork);

    private Func<Placer>[] PlacersFor(DemandLevel level, Layout layout, Subproblem[] subproblems, bool sitesMove)
    {
        int[][] sites = Array.ConvertAll(subproblems, subproblem => subproblem.Sites);
        int[][] points = Array.ConvertAll(subproblems, subproblem => subproblem.Points);
        return level.Placers(layout, sites, points, sitesMove, rng);
    }
}
