using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>Rounds of the two searches over the pieces of a layout, many pieces at once.</summary>
internal sealed class CapacitatedSearch(bool countIsFree, Rng rng)
{
    /// <summary>One round of <see cref="SplitDemandSearch"/>. The schedule's work is per site; with none, the sites only settle. Never makes the layout worse.</summary>
    public Layout SplitRound(
        DemandLevel ground,
        Layout layout,
        int size,
        bool paired,
        AnnealingSchedule schedule,
        bool exactly,
        SearchContext context
    )
    {
        Subproblem[] pieces = Subproblem.Cut(ground, layout, size, paired, rng, context);
        Func<Placer>[] placers = Placers(ground, layout, pieces);

        // A plan of one piece is searched by several chains instead.
        int chains = pieces.Length == 1 && schedule.Work > 0 ? 2 : 1;
        Rng[] rngs = rng.Fork(pieces.Length * chains);
        var results = new ((Facility Spot, double Price, double Load)[] Sites, double Score)[rngs.Length];
        context.For(rngs.Length, k =>
        {
            Subproblem piece = pieces[k / chains];
            var search = new SplitDemandSearch(
                piece,
                layout,
                placers[k / chains](),
                countIsFree && schedule.Work > 0,
                rngs[k]
            );
            results[k] = search.Run(
                schedule with
                {
                    Work = schedule.Work * (piece.Sites.Length + 2) / chains,
                },
                exactly,
                context
            );
        });
        (Facility Spot, double Price, double Load)[] sites =
        [
            .. results
                .Chunk(chains)
                .SelectMany(group => group.MinBy(result => result.Score).Sites)
                .OrderBy(site => Rank(layout, site.Spot)),
        ];
        Layout next = ground.Allocate(
            [.. sites.Select(site => site.Spot)],
            [.. sites.Select(site => site.Price)],
            [.. sites.Select(site => site.Load)],
            context
        );
        return next.Score <= layout.Score ? next : layout;
    }

    /// <summary>Settles the sites until a round saves less than the share <paramref name="enough"/>.</summary>
    public Layout Settle(
        DemandLevel ground,
        Layout layout,
        int rounds,
        double enough,
        bool exactly,
        SearchContext context
    )
    {
        for (
            double before = double.PositiveInfinity;
            rounds-- > 0 && !context.Stopped && before - layout.Score > enough * layout.Score;

        )
            (before, layout) = (layout.Score, SplitRound(ground, layout, 24, paired: false, default, exactly, context));
        return layout;
    }

    /// <summary>Gives each split point whole to the site with most of it, whatever that does to the limits.</summary>
    public static Layout Rounded(DemandLevel ground, Layout layout, SearchContext context)
    {
        (Allocation served, int[] sites, double[] most) = (
            layout.Flow.Allocation,
            new int[ground.Points],
            new double[ground.Points]
        );
        for (int k = 0; k < served.Points.Length; k++)
        {
            if (served.Shares[k] > most[served.Points[k]])
                (sites[served.Points[k]], most[served.Points[k]]) = (served.Sites[k], served.Shares[k]);
        }

        return served.Points.Length == ground.Points
            ? layout
            : SingleSource(
                ground,
                layout.Facilities,
                sites,
                layout.IsFeasible ? layout.Flow.Duals : new double[layout.Facilities.Length],
                context
            );
    }

    /// <summary>Rounds a layout and repairs its loads, with the sites where they are. The result may still be infeasible.</summary>
    public Layout MakeSingleSource(DemandLevel ground, Layout split, SearchContext context)
    {
        Layout layout = Rounded(ground, split, context);
        if (ReferenceEquals(layout, split) && !ground.Instance.IsConcave)
            return layout;
        for (int round = 0; round < 2 || (round < 12 && split.IsFeasible && !layout.IsFeasible); round++)
        {
            // Without a repair there is no plan at all, so it may pass the time limit.
            layout = SingleSourceRound(
                ground,
                layout,
                30,
                paired: false,
                new AnnealingSchedule(1500 * (1 + round), 0.05, 0.0005),
                sitesMove: false,
                layout.IsFeasible ? context : context.Unstoppable()
            );
        }

        return layout;
    }

    /// <summary>
    /// One round of <see cref="RuinAndRecreate"/> on a whole layout, with the schedule's trials per site. Unless
    /// <paramref name="sitesMove"/>, only the points near a border between sites take part. Never makes the layout worse.
    /// </summary>
    public Layout SingleSourceRound(
        DemandLevel ground,
        Layout layout,
        int size,
        bool paired,
        AnnealingSchedule schedule,
        bool sitesMove,
        SearchContext context
    )
    {
        Subproblem[] pieces = Subproblem.Cut(ground, layout, size, paired, rng, context);
        Func<Placer>[] placers = Placers(ground, layout, pieces, sitesMove);
        int chains = pieces.Length == 1 ? 2 : 1;
        Rng[] rngs = rng.Fork(pieces.Length * chains);
        var results = new (Facility[] Spots, int[] Served, double Excess, double Cost)[rngs.Length];
        context.For(rngs.Length, k =>
        {
            (Subproblem piece, Placer placer) = (pieces[k / chains], placers[k / chains]());
            (Facility[] facilities, double[] prices) = (
                Arrays.Pick(layout.Facilities, piece.Sites),
                Arrays.Pick(layout.Flow.Duals, piece.Sites)
            );
            AnnealingSchedule own = schedule with { Work = schedule.Work * (facilities.Length + 2) };
            results[k] = sitesMove
                ? new RuinAndRecreate(
                    ground,
                    placer,
                    facilities,
                    piece.Loads,
                    piece.Served,
                    null,
                    countIsFree,
                    rngs[k]
                ).Run(own, prices, context)
                : Repair(piece, placer, facilities, prices, own, rngs[k], context);
        });

        (List<Facility> all, int[] sites) = ([], new int[ground.Points]);
        foreach (
            (Subproblem piece, (Facility[] facilities, int[] served, _, _)) in pieces.Zip(
                results.Chunk(chains).Select(group => group.MinBy(result => (result.Excess, result.Cost)))
            )
        )
        {
            for (int i = 0; i < served.Length; i++)
                sites[piece.Points[i]] = all.Count + served[i];
            all.AddRange(facilities);
        }

        int[] order = [.. Arrays.Range(all.Count).OrderBy(s => Rank(layout, all[s]))];
        double[] kept = sitesMove
            ? new double[all.Count]
            : Arrays.Pick([.. pieces.SelectMany(piece => Arrays.Pick(layout.Flow.Duals, piece.Sites))], order);
        Layout next = SingleSource(
            ground,
            Arrays.Pick([.. all], order),
            Arrays.Pick(MatrixSpace.PlacesOf(order, order.Length), sites),
            kept,
            context
        );
        return next.Score <= layout.Score ? next : layout;
    }

    /// <summary>Moves every site to its exact best place for the points that it has.</summary>
    public Layout Recentre(DemandLevel ground, Layout layout, SearchContext context)
    {
        Subproblem[] pieces = Subproblem.Cut(ground, layout, 24, paired: false, rng, context);
        Func<Placer>[] placers = Placers(ground, layout, pieces);
        Facility[] moved = [.. layout.Facilities];
        double[] loads = ground.LoadsOf(layout);
        context.For(pieces.Length, k =>
        {
            (Placer placer, Facility?[] facilities) = (placers[k](), Arrays.Pick(layout.Facilities, pieces[k].Sites));
            foreach (
                (int slot, int[] members) in Arrays
                    .Group(pieces[k].Served, facilities.Length)
                    .Index()
                    .Where(slot => !facilities[slot.Index]!.IsExisting)
            )
                moved[pieces[k].Sites[slot]] = facilities[slot] = placer.Best(
                    facilities[slot]!,
                    members,
                    [],
                    loads[pieces[k].Sites[slot]],
                    facilities,
                    exactly: true
                );
        });
        Layout next = SingleSource(ground, moved, layout.Flow.Allocation.Sites, layout.Flow.Duals, context);
        return next.Score <= layout.Score ? next : layout;
    }

    /// <summary>The layout in which each point goes whole to the site given.</summary>
    public static Layout SingleSource(
        DemandLevel ground,
        Facility[] facilities,
        int[] sites,
        double[] prices,
        SearchContext context
    )
    {
        (Space space, int[] open) = ground.SpaceTo(facilities);
        var served = Allocation.SingleSource([.. sites]);
        double excess = ground
            .LoadsOf(served, facilities.Length)
            .Select((load, s) => facilities[s].Data.Excess(load))
            .Sum();
        Layout layout = ground.Score(
            facilities,
            new TransportationSolution(served, Evaluator.Distances(space, open, served, context), prices, excess),
            context
        );
        sites.CopyTo(served.Sites, 0);
        return layout;
    }

    /// <summary>The existing sites stay first, in their order.</summary>
    private static int Rank(Layout layout, Facility facility) =>
        facility.IsExisting
            ? Array.FindIndex(layout.Facilities, other => ReferenceEquals(other, facility))
            : int.MaxValue;

    private Func<Placer>[] Placers(DemandLevel ground, Layout layout, Subproblem[] pieces, bool sitesMove = true) =>
        ground.Placers(
            layout,
            [.. pieces.Select(piece => piece.Sites)],
            [.. pieces.Select(piece => piece.Points)],
            sitesMove,
            rng
        );

    /// <summary>Frees for each site the points that would lose least, at the prices, by leaving it or joining it; the others only count as load.</summary>
    private static (Facility[] Spots, int[] Served, double Excess, double Cost) Repair(
        Subproblem piece,
        Placer placer,
        Facility[] facilities,
        double[] prices,
        AnnealingSchedule schedule,
        Rng rng,
        SearchContext context
    )
    {
        const int FreePerSite = 60;
        double[][] costs = Array.ConvertAll(facilities, placer.Costs);
        var regrets = new double[piece.Points.Length];
        for (int i = 0; i < regrets.Length; i++)
        {
            (int own, double next) = (piece.Served[i], double.MaxValue);
            for (int s = 0; s < facilities.Length; s++)
                next = s == own ? next : Math.Min(next, costs[s][i] + piece.Loads[i] * prices[s]);
            regrets[i] =
                piece.Loads[i] == 0 && costs[own][i] < piece.Level.BigM
                    ? double.MaxValue
                    : (next - costs[own][i] - piece.Loads[i] * prices[own]) * (0.5 + rng.NextDouble());
        }

        int[] free =
        [
            .. Arrays
                .Group(piece.Served, facilities.Length)
                .SelectMany(members =>
                    members.OrderBy(i => regrets[i] / Math.Sqrt(piece.Loads[i] + 1e-100)).Take(FreePerSite)
                ),
        ];
        var held = new Sum[facilities.Length];
        foreach (int i in Arrays.Range(regrets.Length).Except(free))
            held[piece.Served[i]].Add(piece.Loads[i]);
        var table = new TablePlacer(facilities, Array.ConvertAll(costs, column => Arrays.Pick(column, free)));
        (_, int[] moved, double excess, double cost) = new RuinAndRecreate(
            piece.Level,
            table,
            facilities,
            Arrays.Pick(piece.Loads, free),
            Arrays.Pick(piece.Served, free),
            Array.ConvertAll(held, load => load.Value),
            false,
            rng
        ).Run(schedule, prices, context);
        int[] served = [.. piece.Served];
        for (int k = 0; k < free.Length; k++)
            served[free[k]] = moved[k];
        return (
            facilities,
            served,
            excess,
            cost + Arrays.Range(served.Length).Except(free).Sum(i => costs[served[i]][i])
        );
    }

    /// <summary>Sites that stay where they are.</summary>
    private sealed class TablePlacer(Facility[] facilities, double[][] costs) : Placer
    {
        public override double[] Costs(Facility facility) =>
            costs[Array.FindIndex(facilities, other => ReferenceEquals(other, facility))];

        public override Facility Best(
            Facility facility,
            ReadOnlySpan<int> members,
            ReadOnlySpan<double> shares,
            double load,
            Facility?[] others,
            bool exactly
        ) => facility;

        public override Facility? Near(int point, Facility?[] others, Rng rng) => null;
    }
}
