using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// The Lagrangian bound for sites anywhere under load limits, reach, areas or concave costs, recomputed plainly. For
/// each chord, boxes are halved until none can hold an allowed place that scores more than the certificate allows.
/// </summary>
internal sealed class PlaceScoreCheck
{
    /// <summary>A box that more points reach is worth a thread for each half.</summary>
    private const int ParallelPoints = 500;

    private readonly LocationModel _model;
    private readonly ContinuousDomain _domain;
    private readonly PointSet _points;
    private readonly double[] _loads;
    private readonly Siting _siting;
    private readonly double _minLoad;
    private readonly double _capacity;
    private readonly SearchContext _context;
    private long _boxes;

    public PlaceScoreCheck(LocationModel model, ContinuousDomain domain, SearchContext context)
    {
        _model = model;
        _domain = domain;
        _points = CapacitatedPeakSearch.PointsOf(model, domain);
        _loads = model.Demand.Loads;
        _siting = Siting.Of(domain);
        _minLoad = domain.NewSite.MinLoad * (1 - RoundingAllowance.LoadLimit);
        _capacity = domain.NewSite.Capacity * (1 + RoundingAllowance.LoadLimit);
        _context = context;
    }

    /// <summary>The boxes that may be halved. A forged peak just above the true one could take for ever.</summary>
    public long MostBoxes { get; init; } = 20_000_000;

    /// <summary>A lower bound on the objective. It is weaker than the certificate's if the work runs out.</summary>
    /// <exception cref="FalseClaimException">An allowed place scores more than the peak allows.</exception>
    public double Bound(Certificate certificate)
    {
        double[] multipliers = certificate.All();
        var bound = new PeakBound(_model, _domain, multipliers);
        double peak = certificate.Peak;
        foreach (LoadChord chord in bound.Chords)
        {
            double cost = _domain.NewSite.FixedCost + chord.Intercept;
            var claim = new Claim(chord.Net(multipliers, _loads), bound.AllowedScore(chord, certificate.Peak) + cost);
            foreach (Box root in _siting.Roots(_points))
            {
                double ceiling = Ceiling(claim, root, Arrays.Range(multipliers.Length), double.NegativeInfinity);
                peak = Math.Max(peak, bound.PeakFor(chord, ceiling - cost));
            }
        }

        return bound.Bound(peak, _context);
    }

    /// <summary>A gain that no allowed place in a box exceeds.</summary>
    /// <param name="claim">The multipliers, and the gain that is to be confirmed.</param>
    /// <param name="box">The box.</param>
    /// <param name="near">The other points are out of reach, or have no profit at any dual from the least up.</param>
    /// <param name="leastDual">No lower dual on load may be used in the box.</param>
    private double Ceiling(Claim claim, Box box, int[] near, double leastDual)
    {
        if (!_siting.MayHoldSite(box))
            return double.NegativeInfinity;

        var planes = new TangentPlanes(_points.Geometry, box);
        Profits profits = ProfitsIn(planes, claim.Multipliers, near);
        double[] loads = Arrays.Pick(_loads, near);

        // The gain's dual form is convex in the place and the dual together, so each corner may have its own dual.
        double ceiling = profits.AtCorners.Max(corner => Gain(corner, loads, leastDual, profits.Magnitude).Most);
        if (ceiling <= claim.Gain)
            return ceiling;

        double atCentre = Gain(profits.AtCentre, loads, leastDual, profits.Magnitude).Least;
        if (atCentre > claim.Gain && _siting.Allows(planes.Centre))
            throw new FalseClaimException($"A place gains {atCentre}, and the certificate's peak allows {claim.Gain}.");
        if (!box.CanSplit || Interlocked.Increment(ref _boxes) > MostBoxes || _context.Stopped)
            return ceiling;

        // Higher profits have a higher best dual, so no place in the box needs one below that of the lowest profits.
        double nextDual = Math.Max(leastDual, BestDual(profits.Lowest, loads));
        bool MayMatter(int k) => profits.Highest[k] > (loads[k] > 0 ? nextDual * loads[k] : 0);
        int[] kept = Arrays.Pick(near, Arrays.Where(near.Length, MayMatter));

        _context.ThrowIfOverdue();
        (Box first, Box second) = box.Halves();
        var halves = new double[2];
        SearchContext threads = kept.Length > ParallelPoints ? _context : SearchContext.Serial;
        threads.For(2, half => halves[half] = Ceiling(claim, half == 0 ? first : second, kept, nextDual));
        return halves.Max();
    }

    private Profits ProfitsIn(TangentPlanes planes, double[] multipliers, int[] near)
    {
        double[] None() => Arrays.Filled(near.Length, double.NegativeInfinity);
        double[][] atCorners = [None(), None(), None(), None()];
        double[] atCentre = None();
        double[] lowest = None();
        double[] highest = None();
        double magnitude = 0;
        double arcError = _points.Geometry.IsSphere ? RoundingAllowance.Arc : 0;
        Span<double> heights = stackalloc double[Box.Corners];
        foreach ((int k, int point) in near.Index())
        {
            (double length, double least) = planes.Below(_points[point], heights);
            double most = planes.Farthest(length);
            double shortest = least - RoundingAllowance.Distance * most - arcError;
            if (shortest > _siting.Reach)
                continue;

            double multiplier = multipliers[point];
            double weight = _points.Weights[point];
            for (int corner = 0; corner < Box.Corners; corner++)
                atCorners[corner][k] = multiplier - weight * (heights[corner] - arcError);
            if (length <= _siting.Reach)
                atCentre[k] = multiplier - weight * (length + arcError);
            if (most <= _siting.Reach)
                lowest[k] = multiplier - weight * most;
            highest[k] = multiplier - weight * shortest + RoundingAllowance.Distance * Math.Abs(multiplier);
            magnitude += Math.Abs(multiplier) + weight * most;
        }

        return new Profits(atCorners, atCentre, lowest, highest, magnitude);
    }

    /// <summary>
    /// The continuous knapsack's value by its dual, less and plus its rounding error. It is minus infinity if the
    /// points in reach cannot make up the minimum load.
    /// </summary>
    private (double Least, double Most) Gain(double[] profits, double[] loads, double leastDual, double magnitude)
    {
        double dual = Math.Max(leastDual, BestDual(profits, loads));
        if (double.IsNegativeInfinity(dual))
            return (dual, dual);

        double gain = dual * (dual > 0 ? _capacity : _minLoad);
        double sizeOfTerms = magnitude + Math.Abs(gain);
        for (int k = 0; k < profits.Length; k++)
        {
            if (double.IsNegativeInfinity(profits[k]))
                continue;
            gain += Math.Max(0, profits[k] - dual * loads[k]);
            sizeOfTerms += Math.Abs(dual) * loads[k];
        }

        double error = RoundingAllowance.ForSum(profits.Length) * sizeOfTerms;
        return (gain - error, gain + error);
    }

    /// <summary>The profit per load of the point at which the knapsack meets a limit, or 0 if it meets none.</summary>
    private double BestDual(double[] profits, double[] loads)
    {
        double profitableLoad = 0;
        double loadInReach = 0;
        for (int k = 0; k < profits.Length; k++)
        {
            profitableLoad += profits[k] > 0 ? loads[k] : 0;
            loadInReach += double.IsFinite(profits[k]) ? loads[k] : 0;
        }

        if (loadInReach < _minLoad)
            return double.NegativeInfinity;
        if (profitableLoad >= _minLoad && profitableLoad <= _capacity)
            return 0;

        int[] ranked = Arrays.Where(profits.Length, k => loads[k] > 0 && double.IsFinite(profits[k]));
        double[] lossPerLoad = Array.ConvertAll(ranked, k => -profits[k] / loads[k]);
        double limit = profitableLoad > _capacity ? _capacity : _minLoad;
        double dual = -Selection.WeightedQuantile(lossPerLoad, Arrays.Pick(loads, ranked), limit);
        return profitableLoad > _capacity ? dual : Math.Min(0, dual);
    }

    /// <summary>The multipliers net of a chord's slope, and what no place is said to gain more than.</summary>
    private sealed record Claim(double[] Multipliers, double Gain);

    /// <summary>Each near point's multiplier less its cost in a box. It is minus infinity out of reach.</summary>
    /// <param name="AtCorners">At each corner, by the tangent planes, if any place in the box may reach it.</param>
    /// <param name="AtCentre">At the centre.</param>
    /// <param name="Lowest">No place in the box has a lower profit.</param>
    /// <param name="Highest">No place in the box has a higher one.</param>
    /// <param name="Magnitude">The total size of the numbers behind them.</param>
    private sealed record Profits(
        double[][] AtCorners,
        double[] AtCentre,
        double[] Lowest,
        double[] Highest,
        double Magnitude
    );
}
