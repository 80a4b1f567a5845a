using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>The best way to share all points among given sites within their load limits.</summary>
/// <param name="Allocation">Who goes where; a point that reaches no site has the site -1.</param>
/// <param name="Distances">The distance of each entry of <paramref name="Allocation"/>.</param>
/// <param name="Duals">Each site's price per unit of load.</param>
/// <param name="Excess">The least load by which the limits must be broken; 0 if they can be met.</param>
internal sealed record TransportationSolution(Allocation Allocation, double[] Distances, double[] Duals, double Excess)
{
    /// <summary>
    /// Solves the transport problem on each point's few best sites, and adds sites for the points that the prices show
    /// to want one. When none does, the solution is optimal among all pairs.
    /// </summary>
    /// <param name="space">The distances.</param>
    /// <param name="open">The space's sites.</param>
    /// <param name="terms">Their limits.</param>
    /// <param name="weights">Each point's cost per unit of distance.</param>
    /// <param name="loads">Each point's load.</param>
    /// <param name="prices">Prices to start from, or null.</param>
    /// <param name="slopes">What each site charges per unit of load, or null.</param>
    /// <param name="context">Threads only: this always runs to its end.</param>
    public static TransportationSolution Solve(
        Space space,
        int[] open,
        FacilityData[] terms,
        double[] weights,
        double[] loads,
        double[]? prices,
        double[]? slopes,
        SearchContext context
    )
    {
        int points = space.Points;
        (prices, slopes) = (prices is null ? new double[open.Length] : [.. prices], slopes ?? new double[open.Length]);
        Func<NearFinder> finders = space.Finders(open);
        NearRows near = space.Near(
            Arrays.Range(points),
            open,
            null,
            Math.Min(open.Length, 5),
            Math.Min(open.Length, 5),
            context
        );
        var extra = new List<(int Site, double Distance)>?[points];
        var transport = new TransportationSolver();
        IEnumerable<(int Site, double Distance)> Extra(int point) => extra[point] ?? [];
        double Unit(int point, int site, double distance) =>
            loads[point] > 0 ? weights[point] * distance / loads[point] + slopes[site] : distance;
        while (true)
        {
            transport.Clear(points);
            for (int point = 0; point < points; transport.EndPoint(), point++)
            {
                for (int k = near.Start[point]; k < near.Start[point + 1]; k++)
                    transport.AddArc(near.Site[k], Unit(point, near.Site[k], near.Distance[k]));
                if (extra[point] is not null)
                    extra[point]!.ForEach(arc => transport.AddArc(arc.Site, Unit(point, arc.Site, arc.Distance)));
                if (near.Start[point] == near.Start[point + 1])
                    transport.AddArc(0, 0);
            }

            transport.Solve(loads, terms, prices);
            double lowest = prices.Zip(slopes, (price, slope) => price + slope).Min(),
                noise = 1e-13 * prices.Max(Math.Abs);
            double added = context.SumBlocks(points, (from, to) =>
            {
                (NearFinder? finder, NearList list, int count) = (null, new(), 0);
                for (int point = from; point < to; point++)
                {
                    if (loads[point] == 0 || double.IsInfinity(near.Beyond[point]))
                        continue;
                    double paid = double.PositiveInfinity;
                    for (int k = near.Start[point]; k < near.Start[point + 1]; k++)
                        paid = double.MinNative(
                            paid,
                            Unit(point, near.Site[k], near.Distance[k]) + prices[near.Site[k]]
                        );
                    if (weights[point] * near.Beyond[point] / loads[point] + lowest >= paid)
                        continue;
                    foreach ((int site, double distance) in Extra(point))
                        paid = Math.Min(paid, Unit(point, site, distance) + prices[site]);
                    (finder ??= finders()).Within(
                        point,
                        weights[point] > 0 ? (paid - lowest) * loads[point] / weights[point] : double.PositiveInfinity,
                        list
                    );

                    // Under a penalty price all sites with room look alike, and the nearest of them is wanted.
                    (int best, double least) = (-1, paid - 1e-13 * Math.Abs(paid) - noise);
                    for (int k = 0; k < list.Count; k++)
                    {
                        if (
                            double.IsFinite(list.Distances[k])
                            && Unit(point, list.Sites[k], list.Distances[k]) + prices[list.Sites[k]] is var cost
                            && cost < least
                        )
                            (best, least) = (k, cost);
                    }

                    if (best < 0)
                        continue;
                    (extra[point] ??= []).Add((list.Sites[best], list.Distances[best]));
                    count++;
                }

                return count;
            });
            if (added == 0)
                return Read(transport, near, extra, loads, prices);
            if (transport.Excess > 0)
                Array.Clear(prices);
        }
    }

    private static TransportationSolution Read(
        TransportationSolver transport,
        NearRows near,
        List<(int Site, double Distance)>?[] extra,
        double[] loads,
        double[] prices
    )
    {
        (List<int> points, List<int> sites, List<double> shares, List<double> distances) = (
            new(loads.Length),
            new(loads.Length),
            new(loads.Length),
            new(loads.Length)
        );
        for (int point = 0; point < loads.Length; point++)
        {
            int listed = near.Start[point + 1] - near.Start[point],
                first = transport.First(point),
                entries = points.Count;
            for (int k = 0; first + k < transport.First(point + 1); k++)
            {
                double share = loads[point] > 0 ? transport.Flow(first + k) / loads[point] : transport.Flow(first + k);
                if (share <= 1e-11)
                    continue;
                points.Add(point);
                sites.Add(listed == 0 ? -1 : transport.SinkOf(first + k));
                shares.Add(share);
                distances.Add(
                    listed == 0 ? double.PositiveInfinity
                    : k < listed ? near.Distance[near.Start[point] + k]
                    : extra[point]![k - listed].Distance
                );
            }

            // The last share is what the others leave, so that they add up to 1 to the last digit.
            shares[^1] = 1;
            for (int k = entries; k < shares.Count - 1; k++)
                shares[^1] -= shares[k];
        }

        return new TransportationSolution(
            new Allocation([.. points], [.. sites], [.. shares]),
            [.. distances],
            prices,
            transport.Excess
        );
    }
}
