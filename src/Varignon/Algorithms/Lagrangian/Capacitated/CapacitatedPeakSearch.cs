using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;
using Doubles = System.Runtime.Intrinsics.Vector256<double>;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// Bounds what a new site can gain at any allowed place, within its reach and its load limits, by geometric branch and
/// bound. The recheck of a <see cref="ProofKind.LoadMultipliers"/> certificate uses it too.
/// </summary>
/// <remarks>
/// The site's knapsack is replaced by its dual. For any dual m per unit of load, the gain is at most m times a limit
/// plus the points' positive profits after paying m. The limit is the capacity if m is positive, and else the minimum
/// load. As without limits, tangent planes make that convex over a box. Each box uses the dual that is best at its
/// centre, but never one below a least dual that rises as boxes shrink, so that far points can be dropped.
/// </remarks>
/// <param name="points">Their weights are costs per unit of raw length, and may be 0.</param>
/// <param name="loads">The points' loads.</param>
/// <param name="multipliers">The points' multipliers.</param>
/// <param name="terms">A new site's limits.</param>
internal sealed class CapacitatedPeakSearch(PointSet points, double[] loads, double[] multipliers, FacilityData terms)
{
    /// <summary>Guards against division by zero when the points near a box have no load.</summary>
    private const double SmallestLoad = 1e-300;

    /// <summary>Stands for no least dual. It is finite, so that its product with a load of 0 is 0.</summary>
    private const double AnyDual = double.MinValue;

    /// <summary>Where a site may stand, and how far it reaches.</summary>
    public Siting Siting { get; init; } = Siting.Anywhere(points.Geometry);

    /// <summary>
    /// The raw length within which a box's centre counts as reaching a point. No ceiling depends on it.
    /// </summary>
    public double CentreReach { get; init; } = double.PositiveInfinity;

    /// <summary>The demand's rows as this class takes them.</summary>
    public static PointSet PointsOf(LocationModel model, ContinuousDomain domain) =>
        domain.Coordinates!.Weighted(Array.ConvertAll(model.CostsPerDistance(), cost => cost * domain.Ruler.Scale));

    /// <summary>The lower bound on the objective that follows if no new site gains more than the peak.</summary>
    /// <param name="model">What is bounded.</param>
    /// <param name="domain">Its sites.</param>
    /// <param name="multipliers">One per row of the demand.</param>
    /// <param name="peak">A ceiling from <see cref="Explore"/>.</param>
    /// <param name="context">Supplies the threads.</param>
    public static double Bound(
        LocationModel model,
        ContinuousDomain domain,
        double[] multipliers,
        double peak,
        SearchContext context
    )
    {
        FacilityTable existing = domain.ToSolution([]).Table;
        double[] existingScores = KnapsackScores.Of(model, existing, multipliers, context);
        double withoutNewSites = Sum.Of(multipliers) - Sum.Of(existingScores);
        double fixedCost = domain.NewSite.FixedCost;
        int? count = model.Opening.Count;
        double newSites = count ?? FewestNewSites(model, domain, existing);

        // With a free count and a peak above the fixed cost f, a solution of cost z has at most z / f new sites.
        bool moreSitesPay = count is null && peak > fixedCost;
        double bound = moreSitesPay
            ? Math.Max(0, withoutNewSites) * fixedCost / peak
            : withoutNewSites - newSites * (peak - fixedCost);
        int allSites = (int)newSites + existing.Count;
        return KnapsackScores.Safe(bound + KnapsackScores.Constant(model), multipliers, allSites);
    }

    /// <summary>Halves boxes until each is settled or cannot be halved.</summary>
    /// <param name="isSettled">
    /// Is given a box, the gain at its centre and its ceiling, and says whether the box may be left. It is called from
    /// several threads.
    /// </param>
    /// <param name="context">Supplies the threads.</param>
    /// <returns>The highest ceiling of the boxes left, which no place's gain exceeds.</returns>
    public double Explore(Func<Box, double, double, bool> isSettled, SearchContext context)
    {
        int[] useful = Arrays.Where(points.Count, IsOfUse);
        var exploration = new Exploration(
            Siting.Roots(points),
            points.Subset(useful),
            Arrays.Pick(multipliers, useful),
            Arrays.Pick(loads, useful),
            new Rules(terms, Siting, CentreReach, isSettled),
            context
        );
        return Metrics.Dispatch(points.Geometry, exploration);
    }

    /// <summary>The new sites needed for the load that the existing ones cannot hold.</summary>
    public static double FewestNewSites(LocationModel model, ContinuousDomain domain, FacilityTable existing)
    {
        double loadLeft = KnapsackScores.LoadToHold(model) - existing.Data.Sum(site => site.Capacity);
        return loadLeft > 0 ? Math.Max(1, Math.Ceiling(loadLeft / domain.NewSite.Capacity)) : 0;
    }

    /// <summary>A point that is never profitable matters only if it can make up a minimum load.</summary>
    private bool IsOfUse(int point) => multipliers[point] > 0 || (loads[point] > 0 && terms.MinLoad > 0);

    /// <summary>A box that is still to be searched.</summary>
    /// <param name="Box">The box.</param>
    /// <param name="Discs">The other points have no profit in the box at any dual from the least one up.</param>
    /// <param name="Dual">A guess at the best dual.</param>
    /// <param name="LeastDual">No lower dual may be used in the box.</param>
    private readonly record struct Node<TMetric>(Box Box, Discs<TMetric> Discs, double Dual, double LeastDual)
        where TMetric : struct, IMetric;

    /// <summary>What all walks of one exploration go by.</summary>
    private sealed record Rules(
        FacilityData Limits,
        Siting Siting,
        double CentreReach,
        Func<Box, double, double, bool> IsSettled
    );

    /// <summary>One call of <see cref="Explore"/>, on the points that are of use.</summary>
    private sealed record Exploration(
        Box[] Roots,
        PointSet Points,
        double[] Multipliers,
        double[] Loads,
        Rules Rules,
        SearchContext Context
    ) : IMetricUser<double>
    {
        public double Use<TMetric>()
            where TMetric : struct, IMetric
        {
            var firstWalk = new Walk<TMetric>(Rules);
            Node<TMetric>[] tasks = Divide(firstWalk);
            var ceilings = new double[tasks.Length];
            Context.For(tasks.Length, k =>
            {
                var walk = new Walk<TMetric>(Rules);
                walk.Search(tasks[k], depth: 0);
                ceilings[k] = walk.Ceiling;
            });
            return ceilings.Append(firstWalk.Ceiling).Max();
        }

        /// <summary>Halves boxes breadth first, until there are tasks for all threads.</summary>
        private Node<TMetric>[] Divide<TMetric>(Walk<TMetric> walk)
            where TMetric : struct, IMetric
        {
            // A negative dual is a reward for load, which only a minimum load calls for.
            double leastDual = Rules.Limits.MinLoad > 0 ? AnyDual : 0;
            var allDiscs = Discs<TMetric>.Of(Points, Multipliers, Loads);
            var queue = new Queue<Node<TMetric>>();
            foreach (Box root in Roots)
                queue.Enqueue(new Node<TMetric>(root, allDiscs, Dual: 0, leastDual));

            while (queue.Count > 0 && queue.Count < CapacitatedPeakSearchParameters.Default.Tasks)
            {
                if (walk.Examine(queue.Dequeue(), new Discs<TMetric>()) is not { } unsettled)
                    continue;
                (Box first, Box second) = unsettled.Box.Halves();
                queue.Enqueue(unsettled with { Box = first });
                queue.Enqueue(unsettled with { Box = second });
            }

            return [.. queue];
        }
    }

    /// <summary>One task's depth-first search, with its scratch space.</summary>
    private sealed class Walk<TMetric>(Rules rules)
        where TMetric : struct, IMetric
    {
        private readonly CapacitatedPeakSearchParameters _parameters = CapacitatedPeakSearchParameters.Default;
        private readonly FacilityData _limits = rules.Limits;
        private readonly bool _hasReach = double.IsFinite(rules.Siting.Reach);
        private readonly List<Discs<TMetric>> _discsByDepth = [];
        private ProfitBlock[] _profits = [];
        private byte[] _marks = [];

        /// <summary>The highest ceiling of the boxes left so far.</summary>
        public double Ceiling { get; private set; } = double.NegativeInfinity;

        public void Search(in Node<TMetric> node, int depth)
        {
            if (_discsByDepth.Count == depth)
                _discsByDepth.Add(new Discs<TMetric>());
            if (Examine(node, _discsByDepth[depth]) is not { } unsettled)
                return;

            (Box first, Box second) = unsettled.Box.Halves();
            Search(unsettled with { Box = first }, depth + 1);
            Search(unsettled with { Box = second }, depth + 1);
        }

        /// <summary>Bounds the gain over a box.</summary>
        /// <param name="node">The box and what is known of it.</param>
        /// <param name="storage">Receives the discs that still matter, if they are worth copying.</param>
        /// <returns>Null if the box is left, and else the box with the discs and duals for its halves.</returns>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Node<TMetric>? Examine(in Node<TMetric> node, Discs<TMetric> storage)
        {
            Box box = node.Box;
            if (!rules.Siting.MayHoldSite(box))
                return null;

            Discs<TMetric> discs = node.Discs;
            Span<ProfitBlock> profits = ScratchFor(discs);
            (double magnitude, double swing) = discs.Profits(box, rules.Siting.Reach, rules.CentreReach, profits);
            double totalLoad = LoadTaken(profits, dual: double.NegativeInfinity);
            if (node.LeastDual == AnyDual && totalLoad < _limits.MinLoad * (1 - RoundingAllowance.LoadLimit))
                return null;

            // The best dual moves about as much within the box as the cost of a unit of load does.
            double stride = swing / (totalLoad + SmallestLoad);
            double minimumStride = _parameters.MinimumStride * magnitude / (totalLoad + SmallestLoad);
            double guess = Math.Max(node.Dual, node.LeastDual);
            double dual = BestDual(profits, guess, node.LeastDual, stride + minimumStride);
            double leastDual = Math.Max(node.LeastDual, dual - _parameters.DualRange * stride);
            if (_hasReach && leastDual > node.LeastDual && !IsFilledEverywhere(profits, leastDual))
                leastDual = node.LeastDual;
            Debug.Assert(dual >= leastDual, "A dual is so low that a dropped point could be profitable.");

            NetProfits net = SumNetProfits(profits, dual, leastDual);
            double centreGain = ValueOfLimit(dual) + net.AtCentre;

            // The terms have both signs, so the error is in proportion to their sizes and not to their sum.
            double CeilingAt(double price, double netProfits)
            {
                double sizeOfTerms = magnitude + Math.Abs(price) * totalLoad + Math.Abs(ValueOfLimit(price));
                return ValueOfLimit(price) + netProfits + RoundingAllowance.ForSum(discs.Count) * sizeOfTerms;
            }

            // In a box that is large beside a site's land, one dual does not suit all corners. The greatest profits
            // under a dual of their own then give the lower ceiling.
            double ceiling = CeilingAt(dual, net.AtBestCorner);
            Debug.Assert(ceiling >= centreGain, "A box's ceiling is below the gain at its centre.");
            if (dual != 0)
                ceiling = Math.Min(ceiling, CeilingAt(dual + stride, GreatestNetProfits(profits, dual + stride)));

            if (rules.IsSettled(box, centreGain, ceiling) || !box.CanSplit)
            {
                Ceiling = Math.Max(Ceiling, ceiling);
                return null;
            }

            if (net.Reaching > _parameters.CopyShare * discs.Count)
                return new Node<TMetric>(box, discs, dual, leastDual);
            storage.Select(discs, _marks, net.Reaching);
            return new Node<TMetric>(box, storage, dual, leastDual);
        }

        /// <summary>The load of the points that have a profit at the centre after paying this dual.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static double LoadTaken(ReadOnlySpan<ProfitBlock> profits, double dual)
        {
            Doubles load = Doubles.Zero;
            foreach (ref readonly ProfitBlock block in profits)
                load += block.Load & Vector256.GreaterThan(block.Centre, block.Load * dual);
            return Vector256.Sum(load);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static double GreatestNetProfits(ReadOnlySpan<ProfitBlock> profits, double dual)
        {
            Doubles sum = Doubles.Zero;
            foreach (ref readonly ProfitBlock block in profits)
                sum += PositivePart(block.Greatest - block.Load * dual);
            return Vector256.Sum(sum);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Doubles PositivePart(Doubles values) => Vector256.MaxNative(Doubles.Zero, values);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Span<ProfitBlock> ScratchFor(Discs<TMetric> discs)
        {
            int blocks = DiscBlock.BlocksFor(discs.Count);
            if (_marks.Length < blocks)
            {
                _marks = new byte[blocks];
                _profits = new ProfitBlock[blocks];
            }

            return _profits.AsSpan(0, blocks);
        }

        /// <summary>
        /// Whether the points that all of a box reaches fill a site at this dual. If not, a part of the box that
        /// reaches no others needs a lower one.
        /// </summary>
        private bool IsFilledEverywhere(ReadOnlySpan<ProfitBlock> profits, double dual)
        {
            Doubles load = Doubles.Zero;
            foreach (ref readonly ProfitBlock block in profits)
                load += block.Load & block.IsReachedByAll & Vector256.GreaterThan(block.Centre, block.Load * dual);
            return Vector256.Sum(load) >= (dual > 0 ? _limits.Capacity : _limits.MinLoad);
        }

        /// <summary>The dual times the limit that it belongs to, with that limit widened against rounding.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private double ValueOfLimit(double dual) =>
            dual > 0
                ? dual * _limits.Capacity * (1 + RoundingAllowance.LoadLimit)
                : dual * _limits.MinLoad * (1 - RoundingAllowance.LoadLimit);

        /// <summary>Adds up the profits left after the dual, and marks the points that may still matter.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private NetProfits SumNetProfits(ReadOnlySpan<ProfitBlock> profits, double dual, double leastDual)
        {
            Doubles centre = Doubles.Zero;
            Doubles bottomLeft = Doubles.Zero;
            Doubles bottomRight = Doubles.Zero;
            Doubles topLeft = Doubles.Zero;
            Doubles topRight = Doubles.Zero;
            int reaching = 0;
            for (int b = 0; b < profits.Length; b++)
            {
                ref readonly ProfitBlock block = ref profits[b];
                Doubles reaches = Vector256.GreaterThan(block.Greatest, block.Load * leastDual);
                uint marks = reaches.ExtractMostSignificantBits();
                _marks[b] = (byte)marks;
                reaching += BitOperations.PopCount(marks);

                Doubles paid = block.Load * dual;
                Doubles countsAtCentre = _hasReach ? reaches & block.IsReachedByCentre : reaches;
                centre += PositivePart(block.Centre - paid) & countsAtCentre;
                bottomLeft += PositivePart(block.BottomLeft - paid) & reaches;
                bottomRight += PositivePart(block.BottomRight - paid) & reaches;
                topLeft += PositivePart(block.TopLeft - paid) & reaches;
                topRight += PositivePart(block.TopRight - paid) & reaches;
            }

            double atBestCorner = DiscBlock.GreatestTotal(bottomLeft, bottomRight, topLeft, topRight);
            return new NetProfits(Vector256.Sum(centre), atBestCorner, reaching);
        }

        /// <summary>
        /// Steps out from a guess until the load taken at the centre crosses its limit, and then bisects. Any dual from
        /// the least one up is valid, and one near the best is tight.
        /// </summary>
        private double BestDual(ReadOnlySpan<ProfitBlock> profits, double guess, double leastDual, double stride)
        {
            double resolution = stride / _parameters.DualResolution;
            double low = double.NegativeInfinity;
            double high = double.PositiveInfinity;
            double dual = guess;
            double step = stride / 2;
            for (int trial = 0; trial < _parameters.MaximumDualTrials && high - low > resolution; trial++)
            {
                // A dual of 0 is best for any load within the limits. Any other is best only at its own limit.
                double load = LoadTaken(profits, dual);
                double mostLoad = dual >= 0 ? _limits.Capacity : _limits.MinLoad;
                double leastLoad = dual > 0 ? _limits.Capacity : _limits.MinLoad;
                if (load > mostLoad)
                    low = dual;
                else if (load < leastLoad && dual > leastDual)
                    high = dual;
                else
                    return dual;

                double outwards = low == dual ? dual + step : dual - step;
                bool isBracketed = double.IsFinite(high - low);
                double next = isBracketed ? (low + high) / 2 : Math.Max(leastDual, outwards);

                // No step crosses 0, where the limit that counts changes.
                dual = next * dual < 0 ? 0 : next;
                step *= 2;
            }

            return dual;
        }
    }

    /// <summary>Sums of the points' positive profits after paying a dual.</summary>
    /// <param name="AtCentre">The sum at the box's centre.</param>
    /// <param name="AtBestCorner">The greatest sum at a corner, under the tangent planes.</param>
    /// <param name="Reaching">How many points may have a profit in the box at the least dual.</param>
    private readonly record struct NetProfits(double AtCentre, double AtBestCorner, int Reaching);
}
