using Varignon.Allocation;
using Varignon.Evaluation;
using Varignon.Running;
using Varignon.Spaces;

namespace Varignon.Search.Loaded;

/// <summary>Rounds of the two searches over the pieces of a layout, many pieces at once.</summary>
internal sealed class LoadedSearch(bool countIsFree, Rng rng)
{
    /// <summary>One round of <see cref="TransportSearch"/>. The schedule's work is per site; with none, the sites only settle. Never makes the layout worse.</summary>
    public Layout SplitRound(
        Ground ground,
        Layout layout,
        int size,
        bool paired,
        Schedule schedule,
        bool exactly,
        Effort effort
    )
    {
        Piece[] pieces = Piece.Cut(ground, layout, size, paired, rng, effort);
        Func<Placer>[] placers = Placers(ground, layout, pieces);

        // A plan of one piece is searched by several chains instead.
        int chains = pieces.Length == 1 && schedule.Work > 0 ? 2 : 1;
        Rng[] rngs = rng.Fork(pieces.Length * chains);
        var results = new ((Spot Spot, double Price, double Load)[] Sites, double Score)[rngs.Length];
        effort.For(rngs.Length, k =>
        {
            Piece piece = pieces[k / chains];
            var search = new TransportSearch(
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
                effort
            );
        });
        (Spot Spot, double Price, double Load)[] sites =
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
            effort
        );
        return next.Score <= layout.Score ? next : layout;
    }

    /// <summary>Settles the sites until a round saves less than the share <paramref name="enough"/>.</summary>
    public Layout Settle(Ground ground, Layout layout, int rounds, double enough, bool exactly, Effort effort)
    {
        for (
            double before = double.PositiveInfinity;
            rounds-- > 0 && !effort.Stopped && before - layout.Score > enough * layout.Score;

        )
            (before, layout) = (layout.Score, SplitRound(ground, layout, 24, paired: false, default, exactly, effort));
        return layout;
    }

    /// <summary>Gives each split point whole to the site with most of it, whatever that does to the limits.</summary>
    public static Layout Rounded(Ground ground, Layout layout, Effort effort)
    {
        (Allotment served, int[] sites, double[] most) = (
            layout.Shipment.Served,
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
            : Whole(
                ground,
                layout.Spots,
                sites,
                layout.IsFeasible ? layout.Shipment.Prices : new double[layout.Spots.Length],
                effort
            );
    }

    /// <summary>Rounds a layout and repairs its loads, with the sites where they are. The result may still be infeasible.</summary>
    public Layout MakeWhole(Ground ground, Layout split, Effort effort)
    {
        Layout layout = Rounded(ground, split, effort);
        if (ReferenceEquals(layout, split) && !ground.Instance.IsConcave)
            return layout;
        for (int round = 0; round < 2 || (round < 12 && split.IsFeasible && !layout.IsFeasible); round++)
        {
            // Without a repair there is no plan at all, so it may pass the time limit.
            layout = WholeRound(
                ground,
                layout,
                30,
                paired: false,
                new Schedule(1500 * (1 + round), 0.05, 0.0005),
                sitesMove: false,
                layout.IsFeasible ? effort : effort.Unstoppable()
            );
        }

        return layout;
    }

    /// <summary>
    /// One round of <see cref="Reinsertion"/> on a whole layout, with the schedule's trials per site. Unless
    /// <paramref name="sitesMove"/>, only the points near a border between sites take part. Never makes the layout worse.
    /// </summary>
    public Layout WholeRound(
        Ground ground,
        Layout layout,
        int size,
        bool paired,
        Schedule schedule,
        bool sitesMove,
        Effort effort
    )
    {
        Piece[] pieces = Piece.Cut(ground, layout, size, paired, rng, effort);
        Func<Placer>[] placers = Placers(ground, layout, pieces, sitesMove);
        int chains = pieces.Length == 1 ? 2 : 1;
        Rng[] rngs = rng.Fork(pieces.Length * chains);
        var results = new (Spot[] Spots, int[] Served, double Excess, double Cost)[rngs.Length];
        effort.For(rngs.Length, k =>
        {
            (Piece piece, Placer placer) = (pieces[k / chains], placers[k / chains]());
            (Spot[] spots, double[] prices) = (
                Arrays.Pick(layout.Spots, piece.Sites),
                Arrays.Pick(layout.Shipment.Prices, piece.Sites)
            );
            Schedule own = schedule with { Work = schedule.Work * (spots.Length + 2) };
            results[k] = sitesMove
                ? new Reinsertion(ground, placer, spots, piece.Loads, piece.Served, null, countIsFree, rngs[k]).Run(
                    own,
                    prices,
                    effort
                )
                : Repair(piece, placer, spots, prices, own, rngs[k], effort);
        });

        (List<Spot> all, int[] sites) = ([], new int[ground.Points]);
        foreach (
            (Piece piece, (Spot[] spots, int[] served, _, _)) in pieces.Zip(
                results.Chunk(chains).Select(group => group.MinBy(result => (result.Excess, result.Cost)))
            )
        )
        {
            for (int i = 0; i < served.Length; i++)
                sites[piece.Points[i]] = all.Count + served[i];
            all.AddRange(spots);
        }

        int[] order = [.. Arrays.Range(all.Count).OrderBy(s => Rank(layout, all[s]))];
        double[] kept = sitesMove
            ? new double[all.Count]
            : Arrays.Pick([.. pieces.SelectMany(piece => Arrays.Pick(layout.Shipment.Prices, piece.Sites))], order);
        Layout next = Whole(
            ground,
            Arrays.Pick([.. all], order),
            Arrays.Pick(MatrixSpace.PlacesOf(order, order.Length), sites),
            kept,
            effort
        );
        return next.Score <= layout.Score ? next : layout;
    }

    /// <summary>Moves every site to its exact best place for the points that it has.</summary>
    public Layout Recentre(Ground ground, Layout layout, Effort effort)
    {
        Piece[] pieces = Piece.Cut(ground, layout, 24, paired: false, rng, effort);
        Func<Placer>[] placers = Placers(ground, layout, pieces);
        Spot[] moved = [.. layout.Spots];
        double[] loads = ground.LoadsOf(layout);
        effort.For(pieces.Length, k =>
        {
            (Placer placer, Spot?[] spots) = (placers[k](), Arrays.Pick(layout.Spots, pieces[k].Sites));
            foreach (
                (int slot, int[] members) in Arrays
                    .Group(pieces[k].Served, spots.Length)
                    .Index()
                    .Where(slot => !spots[slot.Index]!.IsFixed)
            )
                moved[pieces[k].Sites[slot]] = spots[slot] = placer.Best(
                    spots[slot]!,
                    members,
                    [],
                    loads[pieces[k].Sites[slot]],
                    spots,
                    exactly: true
                );
        });
        Layout next = Whole(ground, moved, layout.Shipment.Served.Sites, layout.Shipment.Prices, effort);
        return next.Score <= layout.Score ? next : layout;
    }

    /// <summary>The layout in which each point goes whole to the site given.</summary>
    public static Layout Whole(Ground ground, Spot[] spots, int[] sites, double[] prices, Effort effort)
    {
        (Space space, int[] open) = ground.SpaceTo(spots);
        var served = Allotment.Whole([.. sites]);
        double excess = ground.LoadsOf(served, spots.Length).Select((load, s) => spots[s].Terms.Excess(load)).Sum();
        Layout layout = ground.Price(
            spots,
            new Shipment(served, Evaluator.Distances(space, open, served, effort), prices, excess),
            effort
        );
        sites.CopyTo(served.Sites, 0);
        return layout;
    }

    /// <summary>The existing sites stay first, in their order.</summary>
    private static int Rank(Layout layout, Spot spot) =>
        spot.IsFixed ? Array.FindIndex(layout.Spots, other => ReferenceEquals(other, spot)) : int.MaxValue;

    private Func<Placer>[] Placers(Ground ground, Layout layout, Piece[] pieces, bool sitesMove = true) =>
        ground.Placers(
            layout,
            [.. pieces.Select(piece => piece.Sites)],
            [.. pieces.Select(piece => piece.Points)],
            sitesMove,
            rng
        );

    /// <summary>Frees for each site the points that would lose least, at the prices, by leaving it or joining it; the others only count as load.</summary>
    private static (Spot[] Spots, int[] Served, double Excess, double Cost) Repair(
        Piece piece,
        Placer placer,
        Spot[] spots,
        double[] prices,
        Schedule schedule,
        Rng rng,
        Effort effort
    )
    {
        const int FreePerSite = 60;
        double[][] costs = Array.ConvertAll(spots, placer.Costs);
        var regrets = new double[piece.Points.Length];
        for (int i = 0; i < regrets.Length; i++)
        {
            (int own, double next) = (piece.Served[i], double.MaxValue);
            for (int s = 0; s < spots.Length; s++)
                next = s == own ? next : Math.Min(next, costs[s][i] + piece.Loads[i] * prices[s]);
            regrets[i] =
                piece.Loads[i] == 0 && costs[own][i] < piece.Ground.Charge
                    ? double.MaxValue
                    : (next - costs[own][i] - piece.Loads[i] * prices[own]) * (0.5 + rng.NextDouble());
        }

        int[] free =
        [
            .. Arrays
                .Group(piece.Served, spots.Length)
                .SelectMany(members =>
                    members.OrderBy(i => regrets[i] / Math.Sqrt(piece.Loads[i] + 1e-100)).Take(FreePerSite)
                ),
        ];
        var held = new Sum[spots.Length];
        foreach (int i in Arrays.Range(regrets.Length).Except(free))
            held[piece.Served[i]].Add(piece.Loads[i]);
        var table = new TablePlacer(spots, Array.ConvertAll(costs, column => Arrays.Pick(column, free)));
        (_, int[] moved, double excess, double cost) = new Reinsertion(
            piece.Ground,
            table,
            spots,
            Arrays.Pick(piece.Loads, free),
            Arrays.Pick(piece.Served, free),
            Array.ConvertAll(held, load => load.Value),
            false,
            rng
        ).Run(schedule, prices, effort);
        int[] served = [.. piece.Served];
        for (int k = 0; k < free.Length; k++)
            served[free[k]] = moved[k];
        return (spots, served, excess, cost + Arrays.Range(served.Length).Except(free).Sum(i => costs[served[i]][i]));
    }

    /// <summary>Sites that stay where they are.</summary>
    private sealed class TablePlacer(Spot[] spots, double[][] costs) : Placer
    {
        public override double[] Costs(Spot spot) =>
            costs[Array.FindIndex(spots, other => ReferenceEquals(other, spot))];

        public override Spot Best(
            Spot spot,
            ReadOnlySpan<int> members,
            ReadOnlySpan<double> shares,
            double load,
            Spot?[] others,
            bool exactly
        ) => spot;

        public override Spot? Near(int point, Spot?[] others, Rng rng) => null;
    }
}
