using Varignon.Runtime;

namespace Varignon.Algorithms.OrderedMedians;

/// <summary>
/// The lower bound on an ordered median by intervals of its threshold (docs/proofs.md). Within an interval, the
/// objective is at least a constant plus a median problem on a <see cref="ThresholdCost"/>. Each pass aims for a
/// smaller gap than the last, and solves or cuts intervals until none is below that aim.
/// </summary>
internal sealed class ThresholdBranching
{
    /// <summary>Lowers a bound by more than the rounding errors of the masses and the curves.</summary>
    private const double RoundedDown = 1 - 1e-12;

    private static readonly ThresholdParameters Parameters = ThresholdParameters.Default;

    private readonly OrderedMedian _ordered;
    private readonly KnownSolutions _known;
    private readonly ThresholdCuts _cuts;
    private readonly IThresholdRelaxation _relaxation;
    private readonly bool _countsOnlyLargest;

    /// <summary>
    /// Ascending from 0, or from a bound on the center. At any threshold beyond the last, a solution is no better than
    /// the best.
    /// </summary>
    private readonly List<Interval> _intervals;

    private Certificate? _ofCenter;
    private double _gap;
    private double _lastPassWork;
    private int _turns;

    /// <summary>Needs a known solution with a positive objective, and a positive total mass.</summary>
    public ThresholdBranching(
        OrderedMedian ordered,
        KnownSolutions known,
        ThresholdCuts cuts,
        IThresholdRelaxation relaxation
    )
    {
        _ordered = ordered;
        _known = known;
        _cuts = cuts;
        _relaxation = relaxation;
        _countsOnlyLargest = ordered.CountsOnlyLargest;
        _intervals = [new Interval(Start: 0, End: known.Value / ordered.Total * (1 - ThresholdCuts.Clearance))];
    }

    public double Bound => Math.Min(_intervals.Min(BoundOf), _ordered.Total * _intervals[^1].End * RoundedDown);

    /// <summary>How far below the best objective this pass lets a bound be.</summary>
    private double Allowance => _gap * _known.Value;

    /// <summary>
    /// In a blend the threshold is the largest value, so none is below a bound on the center. To be called before the
    /// first turn.
    /// </summary>
    public void StartFrom(double centerBound, Certificate ofCenter)
    {
        Interval whole = _intervals[0];
        double start = centerBound * (1 - ThresholdCuts.Clearance);
        if (start <= 0 || start >= whole.End)
            return;
        _intervals[0] = whole with { Start = start };
        _ofCenter = ofCenter;
    }

    /// <summary>
    /// Takes a turn, which ends early at a gap of <paramref name="enough"/>. Says whether one may follow.
    /// </summary>
    public bool Improve(double intensity, double enough, Action improved, SearchContext context)
    {
        _turns++;
        double leastGap = Math.Max(enough, _relaxation.LeastGap);
        double budget = _relaxation.Spent + intensity;
        for (bool isFirst = true; Bound < _known.Value * (1 - leastGap) && !context.Stopped; isFirst = false)
        {
            double left = budget - _relaxation.Spent;
            if (!isFirst && left < Parameters.PassGrowth * _lastPassWork)
                return true;

            double reached = 1 - Bound / _known.Value;
            double aim = Math.Max(leastGap, Math.Min(_relaxation.FirstGap, reached * Parameters.GapShrinkage));
            double spentBefore = _relaxation.Spent;
            Pass(aim, budget, improved, context);
            _lastPassWork = _relaxation.Spent - spentBefore;
            if (_gap > aim)
                return true;
        }

        return context.Stopped;
    }

    public Certificate Certify()
    {
        var certified = new List<CertifiedInterval>();
        foreach (Interval interval in _intervals)
        {
            ThresholdProof? proof = interval.Proof;
            CertifiedInterval next = proof is null
                ? new(interval.End, interval.Start, interval.End, Inner: null)
                : new(interval.End, proof.Cost.Base, proof.Cost.Limit, proof.Certificate);
            if (proof is not null && certified.Count > 0 && ReferenceEquals(certified[^1].Inner, next.Inner))
                certified[^1] = next;
            else
                certified.Add(next);
        }

        long[] nodes =
        [
            .. certified
                .Select(each => each.Inner)
                .Append(_ofCenter)
                .Select(inner => inner?.Branching?.Nodes)
                .OfType<long>(),
        ];
        return new Certificate(ProofKind.Thresholds)
        {
            Limit = _intervals[0].Start,
            Inner = _ofCenter,
            Intervals = [.. certified],
            Branching = nodes.Length > 0 ? (Bound, nodes.Sum()) : null,
        };
    }

    /// <summary>
    /// Raises every interval to a gap, beginning at the best solution's threshold, where that is hardest. The gap is
    /// widened to that of an interval that cannot be raised, and step by step once the work is spent.
    /// </summary>
    private void Pass(double gap, double budget, Action improved, SearchContext context)
    {
        _gap = gap;
        while (NextShort() is { } index && !context.Stopped)
        {
            if (TryCut(index))
                continue;
            if (!TrySolve(index, context))
                _gap = (1 - BoundOf(_intervals[index]) / _known.Value) * (1 + ThresholdCuts.Clearance);
            else if (_relaxation.Spent > budget)
                _gap = Math.Max(_gap, Parameters.LeastLateGap) * Parameters.LateGapGrowth;
            improved();
        }
    }

    private int? NextShort()
    {
        double threshold = _known.Best!.Threshold;
        double DistanceOf(Interval interval) => Math.Max(interval.Start - threshold, threshold - interval.End);
        int[] below = Arrays.Where(_intervals.Count, index => BoundOf(_intervals[index]) < _known.Value - Allowance);
        return below.Length == 0 ? null : below.MinBy(index => DistanceOf(_intervals[index]));
    }

    /// <summary>What the objective is at least beyond the total of these costs, from this threshold on.</summary>
    private double Offset(ThresholdCost cost, double start) =>
        _ordered.Total * (_countsOnlyLargest ? start : cost.Base);

    private double BoundOf(Interval interval)
    {
        double byProof = interval.Proof is { } proof ? Offset(proof.Cost, interval.Start) + proof.Least : 0;
        return Math.Max(_ordered.Total * interval.Start, byProof) * RoundedDown;
    }

    private bool TrySolve(int index, SearchContext context)
    {
        Interval interval = _intervals[index];
        if (interval.Attempts >= Parameters.AttemptsPerTurn + _turns - 1)
            return false;

        double penalisedBase = -Parameters.Penalty * _known.Value / _ordered.Total;
        var cost = new ThresholdCost(_ordered, _countsOnlyLargest ? penalisedBase : interval.Start, interval.End);

        double tolerance = Parameters.Tolerance * Allowance;
        double enough = (_known.Value - Allowance) / (RoundedDown * RoundedDown) - Offset(cost, interval.Start);
        bool canBeNarrowed = !_countsOnlyLargest && Narrowed(interval) is not null;
        if (_countsOnlyLargest)
            enough = Math.Min(enough, _known.Cheapest(cost).Total);
        var goal = new ThresholdGoal(enough, tolerance, interval.Attempts, canBeNarrowed);
        Interval solved = interval with { Proof = _relaxation.Bound(cost, goal, context) };
        Interval better = BoundOf(solved) > BoundOf(interval) ? solved : interval;
        _intervals[index] = better with { Attempts = interval.Attempts + 1 };
        return true;
    }

    /// <summary>Both parts keep the proof of the whole, which holds for either.</summary>
    private bool TryCut(int index)
    {
        Interval whole = _intervals[index];
        double? wanted = _countsOnlyLargest ? CutOfBlend(whole) : CutOfCentrum(index);
        if (wanted is null || _cuts.Within(whole.Start, whole.End, wanted.Value) is not { } cut)
            return false;

        // In a blend the costs depend only on the end, so the upper part has been solved already.
        _intervals[index] = whole with { End = cut, Attempts = 0 };
        _intervals.Insert(index + 1, whole with { Start = cut, Attempts = _countsOnlyLargest ? whole.Attempts : 0 });
        return true;
    }

    /// <summary>
    /// The threshold from which the bound at hand is enough, but not so near the end that it gains little.
    /// </summary>
    private double? CutOfBlend(Interval interval)
    {
        double narrowest = Parameters.LeastWidthLoss * Allowance / _ordered.Total;
        double enough = _known.Value - Allowance * (1 - Parameters.Tolerance * Parameters.Tolerance);
        double cut = (enough - (interval.Proof?.Least ?? 0)) / _ordered.Total;
        if (interval.Attempts == 0)
            return null;
        if (cut < interval.End - narrowest)
            return cut;
        return interval.End - interval.Start > 2 * narrowest ? interval.End - narrowest : null;
    }

    /// <summary>
    /// An interval is cut if a known solution shows that its bound cannot be enough, or if the bound has fallen short.
    /// </summary>
    private double? CutOfCentrum(int index)
    {
        Interval interval = _intervals[index];
        (double start, double end) = (interval.Start, interval.End);
        double Shortfall(double from) =>
            _known.Value - _ordered.Total * from - _known.Cheapest(new ThresholdCost(_ordered, from, end)).Total;
        if (Shortfall(start) > Parameters.MostWidthLoss * Allowance)
            return Lowest(start, end, from => Shortfall(from) <= Parameters.NewWidthLoss * Allowance);
        if (interval.Attempts > 0)
            return Narrowed(interval);

        // The known solutions say little of thresholds far below theirs, so the intervals widen only by degrees.
        Interval? above = _intervals.ElementAtOrDefault(index + 1);
        double widest = Parameters.WidthGrowth * (above?.End - above?.Start) ?? end;
        return interval.Proof is null && end - start > Parameters.WidthGrowth * widest ? end - widest : null;
    }

    /// <summary>Where to cut an interval whose bound has fallen short; null if its width is not to blame.</summary>
    private double? Narrowed(Interval interval)
    {
        (double start, double end) = (interval.Start, interval.End);
        double[] distances = _known.Cheapest(new ThresholdCost(_ordered, start, end)).Solution.Distances;
        double WidthLoss(double from) =>
            new ThresholdCost(_ordered, from, from).Total(distances)
            - new ThresholdCost(_ordered, from, end).Total(distances);
        if (WidthLoss(start) <= Parameters.LeastWidthLoss * Allowance)
            return null;
        return Lowest((start + end) / 2, end, from => WidthLoss(from) <= Allowance);
    }

    /// <summary>By bisection, about the lowest threshold below the end from which a test is passed.</summary>
    private static double Lowest(double start, double end, Func<double, bool> passes)
    {
        (double low, double high) = (start, end);
        for (int step = 0; step < Parameters.CutSteps; step++)
        {
            double middle = (low + high) / 2;
            if (passes(middle))
                high = middle;
            else
                low = middle;
        }

        return high < end ? high : low;
    }

    /// <summary>The thresholds from a start up to but not including an end.</summary>
    private sealed record Interval(double Start, double End)
    {
        /// <summary>The best proof so far, which may have been made for a wider interval.</summary>
        public ThresholdProof? Proof { get; init; }

        /// <summary>How often the median problem of this very interval has been solved.</summary>
        public int Attempts { get; init; }
    }
}
