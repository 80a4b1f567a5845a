using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;
using Doubles = System.Runtime.Intrinsics.Vector256<double>;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// Bounds what a new site can gain anywhere in a box when its load is limited. For any price m on load, the gain is at
/// most m times the limit on m's side, plus each point's profit after paying m; as without limits, tangent planes make
/// that convex. The price is the best one at the box's centre, but never below a floor that rises as boxes shrink, so that far points can be dropped.
/// Both the search for a bound and its recheck use this.
/// </summary>
/// <param name="points">With weights as costs per unit of raw length; they may be 0.</param>
/// <param name="loads">The points' loads.</param>
/// <param name="multipliers">The points' multipliers.</param>
/// <param name="terms">A new site's limits.</param>
internal sealed class CapacitatedPeakSearch(PointSet points, double[] loads, double[] multipliers, FacilityData terms)
{
    /// <summary>Halves boxes until <paramref name="isSettled"/> says of each, given its place, its centre's gain and its ceiling, that it may be left. Returns the highest ceiling left.</summary>
    public double Explore(Func<Box, double, double, bool> isSettled, SearchContext context)
    {
        int[] useful = Arrays.Where(points.Count, i => multipliers[i] > 0 || (loads[i] > 0 && terms.MinLoad > 0));
        return Metrics.Dispatch(
            points.Geometry,
            new Start(
                Box.Around(points),
                points.Subset(useful),
                Arrays.Pick(multipliers, useful),
                Arrays.Pick(loads, useful),
                terms,
                isSettled,
                context
            )
        );
    }

    /// <summary>The bound on the objective, if no new site gains more than <paramref name="peak"/>.</summary>
    public static double Bound(Instance instance, double[] multipliers, double peak, int? count, SearchContext context)
    {
        FacilityTable existing = SiteTables
            .AllOf(instance, new SiteList(instance.Demand.Places!.Like([])), "--existing", context)
            .Table;
        double rest = Sum.Of(multipliers) - Sum.Of(KnapsackScores.Of(instance, existing, multipliers, context)),
            price = instance.Problem.SiteCost;
        double room = Sum.Of(instance.Demand.LoadArray) * (1 - 1e-9) - existing.Data.Sum(site => site.Capacity);
        double sites = count
            ?? (room > 0 ? Math.Max(1, Math.Ceiling(room / FacilityData.Of(instance.Problem).Capacity)) : 0);

        // With a free count and a peak above the price, a plan of cost z has at most z / price sites.
        double bound =
            count is not null || peak <= price ? rest - sites * (peak - price) : Math.Max(0, rest) * price / peak;
        return KnapsackScores.Safe(bound + KnapsackScores.Constant(instance), multipliers, (int)sites + existing.Count);
    }

    /// <summary>The demand's rows as this class takes them.</summary>
    public static PointSet PointsOf(Instance instance) =>
        new(
            instance.Geometry,
            instance.Positions,
            Array.ConvertAll(instance.Weights, weight => weight * instance.Problem.DistanceCost * instance.Ruler.Scale)
        );

    private sealed record Start(
        Box[] Roots,
        PointSet Points,
        double[] Multipliers,
        double[] Loads,
        FacilityData Limits,
        Func<Box, double, double, bool> IsSettled,
        SearchContext Context
    ) : IMetricUser<double>
    {
        /// <summary>Boxes are halved breadth first until there are tasks for all threads, and then depth first.</summary>
        public double Use<TMetric>()
            where TMetric : struct, IMetric
        {
            var all = Discs<TMetric>.Of(Points, Multipliers, Loads);
            var top = new Walk<TMetric>(Limits, IsSettled);
            var tasks = new Queue<(Box Box, Discs<TMetric> Discs, double Price, double LeastPrice)>(
                Roots.Select(box => (box, all, 0.0, Limits.MinLoad > 0 ? double.NegativeInfinity : 0))
            );
            while (tasks.Count is > 0 and < 64 && tasks.Dequeue() is var (box, discs, price, leastPrice))
            {
                if (top.Look(box, discs, new(), ref price, ref leastPrice) is not { } kept)
                    continue;
                tasks.Enqueue((box.Halves().First, kept, price, leastPrice));
                tasks.Enqueue((box.Halves().Second, kept, price, leastPrice));
            }

            (Box Box, Discs<TMetric> Discs, double Price, double LeastPrice)[] starts = [.. tasks];
            var ceilings = new double[starts.Length];
            Context.For(starts.Length, k =>
                ceilings[k] = new Walk<TMetric>(Limits, IsSettled).Search(
                    starts[k].Box,
                    starts[k].Discs,
                    starts[k].Price,
                    starts[k].LeastPrice,
                    0
                )
            );
            return ceilings.Append(top.Ceiling).Max();
        }
    }

    private sealed class Walk<TMetric>(FacilityData terms, Func<Box, double, double, bool> isSettled)
        where TMetric : struct, IMetric
    {
        // The places of a block's vectors in what Discs.Profits writes.
        private const int Centre = 4,
            AtBest = 5,
            Load = 6,
            Stride = 7;

        private readonly List<Discs<TMetric>> _rooms = [];
        private Doubles[] _profits = [];
        private byte[] _marks = [];

        public double Ceiling { get; private set; } = double.NegativeInfinity;

        public double Search(Box box, Discs<TMetric> discs, double price, double leastPrice, int depth)
        {
            if (_rooms.Count == depth)
                _rooms.Add(new());
            if (Look(box, discs, _rooms[depth], ref price, ref leastPrice) is not { } kept)
                return Ceiling;
            Search(box.Halves().First, kept, price, leastPrice, depth + 1);
            return Search(box.Halves().Second, kept, price, leastPrice, depth + 1);
        }

        /// <summary>
        /// Points that are not among the discs have no profit in the box at any price from <paramref name="leastPrice"/> up.
        /// Returns null if the box is left, and else the discs for which the same holds of its halves.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Discs<TMetric>? Look(
            Box box,
            Discs<TMetric> discs,
            Discs<TMetric> room,
            ref double price,
            ref double leastPrice
        )
        {
            int blocks = (discs.Count + 3) / 4,
                count = 0;
            if (_marks.Length < blocks)
                (_marks, _profits) = (new byte[blocks], new Doubles[Stride * blocks]);
            Span<Doubles> profits = _profits.AsSpan(0, Stride * blocks);
            (double magnitude, double swing) = discs.Profits(box, profits);
            double load = Taken(profits, double.NegativeInfinity),
                stride = swing / (load + 1e-300);

            // The best price moves about as much within the box as the cost of a unit of load does.
            price = BestPrice(
                profits,
                Math.Max(price, leastPrice),
                leastPrice,
                stride + 1e-9 * magnitude / (load + 1e-300)
            );
            leastPrice = Math.Max(leastPrice, price - 1.5 * stride);
            Span<Doubles> sums = stackalloc Doubles[Centre + 1];
            for (int b = 0; b < blocks; b++)
            {
                Span<Doubles> block = profits.Slice(Stride * b, Stride);
                Doubles reaches = Vector256.GreaterThan(block[AtBest], block[Load] * leastPrice),
                    paid = block[Load] * price;
                count += BitOperations.PopCount(_marks[b] = (byte)reaches.ExtractMostSignificantBits());
                for (int place = 0; place <= Centre; place++)
                    sums[place] += Vector256.MaxNative(Doubles.Zero, block[place] - paid) & reaches;
            }

            double held =
                price > 0
                    ? price * terms.Capacity * (1 + 100 * Tolerances.Load)
                    : price * terms.MinLoad * (1 - 100 * Tolerances.Load);
            double top = Math.Max(
                Math.Max(Vector256.Sum(sums[0]), Vector256.Sum(sums[1])),
                Math.Max(Vector256.Sum(sums[2]), Vector256.Sum(sums[3]))
            );
            double ceiling =
                held
                + top
                + RoundingAllowance.ForSum(discs.Count) * (magnitude + Math.Abs(price) * load + Math.Abs(held));
            if (isSettled(box, held + Vector256.Sum(sums[Centre]), ceiling) || !box.CanSplit)
            {
                Ceiling = Math.Max(Ceiling, ceiling);
                return null;
            }

            if (count > 0.85 * discs.Count)
                return discs;
            room.Select(discs, _marks, count);
            return room;
        }

        /// <summary>Strides out from a guess until the load taken at the centre crosses its limit, then bisects. Any price is valid; a near one is tight.</summary>
        private double BestPrice(Span<Doubles> profits, double guess, double leastPrice, double stride)
        {
            (double low, double high, double price) = (double.NegativeInfinity, double.PositiveInfinity, guess);
            for (double step = stride / 2, tries = 0; high - low > stride / 64 && tries < 100; step *= 2, tries++)
            {
                double load = Taken(profits, price);
                if (load > (price >= 0 ? terms.Capacity : terms.MinLoad))
                    low = price;
                else if (load < (price > 0 ? terms.Capacity : terms.MinLoad) && price > leastPrice)
                    high = price;
                else
                    return price;
                double next = double.IsFinite(high - low)
                    ? (low + high) / 2
                    : Math.Max(leastPrice, low == price ? price + step : price - step);
                price = next * price < 0 ? 0 : next;
            }

            return price;
        }

        /// <summary>The load of the points that have a profit at the centre after this price.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static double Taken(Span<Doubles> profits, double price)
        {
            Doubles load = default;
            for (int at = 0; at + Load < profits.Length; at += Stride)
                load += profits[at + Load] & Vector256.GreaterThan(profits[at + Centre], profits[at + Load] * price);
            return Vector256.Sum(load);
        }
    }
}
