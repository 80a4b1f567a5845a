using Varignon.Algorithms.Discrete;
using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.OrderedMedians;

/// <summary>
/// The Lagrangian bound on the median problem of some thresholds, with sites anywhere and without limits. Multipliers
/// are found by dual ascent on a working set of places, to which each round adds the peaks of the gain, as in column
/// generation. Each problem starts from the multipliers and places of the one with the nearest limit.
/// </summary>
internal sealed class ContinuousThresholdRelaxation : IThresholdRelaxation
{
    /// <summary>Raises a peak by more than the rounding errors of the recheck.</summary>
    private const double PeakMargin = 1 + 1e-9;

    /// <summary>No limit on the places in a row. The search for neighbours looks one beyond its limit.</summary>
    private const int UnlimitedRowLength = int.MaxValue - 1;

    private static readonly ContinuousThresholdParameters Parameters = ContinuousThresholdParameters.Default;

    private readonly ContinuousDomain _domain;
    private readonly int _count;
    private readonly KnownSolutions _known;
    private readonly Action<double[][], SearchContext> _suggest;
    private readonly Rng _rng;
    private readonly ThresholdLevel _points;

    /// <summary>The points, or the coarse copy of them on which the multipliers are found.</summary>
    private readonly ThresholdLevel _level;

    private readonly double _regionSize;
    private readonly List<State> _solved = [];
    private double _work;

    /// <param name="model">Has new sites, and a domain by <see cref="DomainFor"/>.</param>
    /// <param name="ordered">The objective.</param>
    /// <param name="known">Has a solution.</param>
    /// <param name="suggest">Takes the positions of sites that the relaxation favours.</param>
    /// <param name="rng">The source of random numbers.</param>
    /// <param name="context">The threads.</param>
    public ContinuousThresholdRelaxation(
        LocationModel model,
        OrderedMedian ordered,
        KnownSolutions known,
        Action<double[][], SearchContext> suggest,
        Rng rng,
        SearchContext context
    )
    {
        _domain = DomainFor(model)!;
        _count = model.Opening.Count!.Value;
        _known = known;
        _suggest = suggest;
        _rng = rng;
        _points = ThresholdLevel.Of(_domain, ordered, context);

        double[] distances = Arrays.Pick(known.Best!.Distances, _points.Links);
        int cells = Math.Max(Parameters.Cells.Least, Parameters.Cells.PerSite * _count);
        bool isMerged = distances.Length > Parameters.CoarseAbove && _points.CanBeCoarsened;
        _level = isMerged ? _points.Coarse(cells, known.Best, _domain, context).ForBound() : _points;
        _regionSize = RegionSizeFor(distances.Average() / _domain.Ruler.Scale);
    }

    public double FirstGap =>
        _points.Points.Count > Parameters.LargeAbove ? Parameters.FirstGap.Large : Parameters.FirstGap.Usual;

    public double LeastGap => Parameters.LeastGap;

    public double Spent => _work / Math.Min(Parameters.MostWork, Parameters.WorkPerPoint * _points.Points.Count);

    private bool IsCoarse => !ReferenceEquals(_level, _points);

    private double SiteShare => _known.Value / (_count + _domain.ExistingCount);

    /// <summary>The domain in which this bound holds for a model; null if there is none.</summary>
    public static ContinuousDomain? DomainFor(LocationModel model) =>
        model.Sites.ContinuousRelaxation() is { Ruler.Round: null } domain
        && ContinuousLagrangianBound.Covers(domain.Geometry)
            ? domain
            : null;

    public ThresholdProof? Bound(ThresholdCost cost, ThresholdGoal goal, SearchContext context)
    {
        // Raising the limit by this share costs the bound about the tolerance.
        double blur = 1 + goal.Tolerance / (cost.Ordered.Total * cost.Limit);
        ThresholdCost onLevel = cost with { Ordered = _level.Ordered };
        if (Generate(onLevel, goal, blur, context) is not { } best)
            return null;
        if (!IsCoarse)
            return ToProof(cost, best);

        // A bound that falls short on the coarse copy would on the points too, and is needed only as a last resort.
        if (best.Bound < goal.Enough && goal.CanBeNarrowed)
            return null;

        double[] spread = _level.Spread(best.Multipliers, onLevel, _points.Ordered);
        double floor =
            best.Peak + Parameters.FinalSlackShare * Math.Max(0, best.Bound - goal.Enough - goal.Tolerance) / _count;
        ThresholdCost onPoints = cost with { Ordered = _points.Ordered };
        return ToProof(cost, SearchPeaks(_points, onPoints, spread, floor, goal.Tolerance, blur, context));
    }

    private double RegionSizeFor(double meanLength)
    {
        (double[] low, double[] high) = _points.Points.Box();
        double extent = high.Zip(low, (most, least) => most - least).Max();
        double straight = _domain.Geometry.Kind == DistanceKind.Squared ? Math.Sqrt(meanLength) : meanLength;
        return Math.Max(Parameters.RegionSize * straight, extent / Parameters.MostRegionsAcross / Math.Sqrt(_count));
    }

    /// <summary>The rounds of column generation on the level. Returns the best of their bounds.</summary>
    private Peaked? Generate(ThresholdCost cost, ThresholdGoal goal, double blur, SearchContext context)
    {
        ThresholdCost blurred = cost with { Limit = cost.Limit * blur };
        State? nearest = _solved.MinBy(state => Math.Abs(state.Limit - cost.Limit));
        double[][] places = [.. BestSites(), .. nearest?.Places ?? SpreadPlaces()];
        double[] multipliers = nearest?.Multipliers ?? FirstMultipliers(blurred, context);
        double coldest = Parameters.Coldest * goal.Tolerance / _count / (1 + goal.Attempt);
        double hottest = Math.Max(coldest, Parameters.Hottest * SiteShare);
        double temperature = nearest is null ? hottest : Math.Min(hottest, Parameters.Reheating * coldest);

        Peaked? best = null;
        SparseCostMatrix? matrix = null;
        double[][] columns = places;
        int rounds = Parameters.Rounds * (1 + goal.Attempt);
        for (int round = 0; round < rounds && !context.Stopped; round++)
        {
            columns = places;
            matrix = BuildMatrix(blurred, columns, multipliers, context);
            var ascent = new DualAscent(matrix, multipliers, onceEach: false);
            double hot = Math.Max(temperature / Parameters.Cooling, Parameters.HeatPerLead * Lead(ascent.Scores));
            ascent.Run(hot, temperature, Parameters.Steps, enough: double.PositiveInfinity, context);
            _work += ascent.Work + Parameters.WorkPerEntry * matrix.Size;
            multipliers = ascent.Multipliers;

            double highest = ascent.Scores.Max();
            double working = Sum.Of(multipliers) - _count * highest;
            double tolerance = Math.Max(goal.Tolerance, Parameters.SlackShare * Math.Abs(working - goal.Enough));
            Peaked peaked = SearchPeaks(_level, cost, multipliers, highest, tolerance, blur, context);
            if (best is null || peaked.Bound > best.Bound)
                best = peaked;

            double behind = highest - Parameters.KeptTemperatures * temperature / Parameters.Cooling;
            int[] kept = Arrays.Where(columns.Length, column => ascent.Scores[column] > behind);
            int wanted = Parameters.NewPlacesPerSite * _count + Parameters.ExtraPlaces;
            places =
            [
                .. BestSites(),
                .. Arrays.Pick(columns, Array.FindAll(kept, column => column >= _count)),
                .. peaked.Places.Take(wanted),
            ];

            bool isCold = temperature <= coldest * tolerance / goal.Tolerance;
            bool hasConverged = isCold && working - best.Bound <= 2 * tolerance;
            bool isHopeless = isCold && round > 0 && goal.CanBeNarrowed && working + tolerance < goal.Enough;
            bool isEnough =
                best.Bound
                >= (IsCoarse ? Math.Max(goal.Enough, (working + goal.Enough) / 2) + goal.Tolerance : goal.Enough);
            if (isEnough || hasConverged || isHopeless)
                break;
            temperature = Math.Max(coldest, temperature * Parameters.Cooling);
        }

        _solved.RemoveAll(state => state.Limit == cost.Limit);
        _solved.Add(new State(cost.Limit, multipliers, places[_count..]));
        if (matrix is not null && best!.Bound < goal.Enough && !context.Stopped)
        {
            int[] chosen = DualAscent.RoundFractional(
                matrix,
                multipliers,
                SiteShare / 2,
                Parameters.RoundingSteps,
                _rng,
                context
            );
            _work += (double)Parameters.RoundingSteps * matrix.Size * 2;
            _suggest(Arrays.Pick(columns, chosen), context);
        }

        return best;
    }

    /// <summary>
    /// How far the best place is ahead of those that would open. A score moves by a temperature in a step.
    /// </summary>
    private double Lead(double[] scores) =>
        scores.Max() - scores.OrderDescending().Take(Parameters.LeadingPlacesPerSite * _count).Last();

    private double[][] BestSites()
    {
        Solution solution = _known.Best!.Solution;
        return Array.ConvertAll(solution.NewSites, site => _domain.Geometry.Embed(solution.Table.Places!.Row(site)));
    }

    private double[][] SpreadPlaces()
    {
        PointSet points = _level.Points;
        var even = new PointSet(points.Geometry, points.Positions, Arrays.Filled(points.Count, 1.0));
        int wanted = Parameters.FirstPlacesPerSite * _count + Parameters.ExtraPlaces;
        return [.. new Coarsening(even, existing: []).Cells(wanted).Positions.Chunk(points.Dims)];
    }

    /// <summary>What each point pays a little beyond its nearest site of the best solution.</summary>
    private double[] FirstMultipliers(ThresholdCost cost, SearchContext context)
    {
        double[] distances = SpaceTo(BestSites()).Nearest(Arrays.Range(_count), context).Distances;
        return
        [
            .. distances.Select(
                (distance, point) => Math.Min(cost.Of(point, distance * Parameters.RowReach), SiteShare)
            ),
        ];
    }

    private CoordinateSpace SpaceTo(double[][] places) =>
        new(_domain.Geometry, _level.Points.Positions, [.. places.SelectMany(place => place)], _domain.Ruler.Unlimited);

    /// <summary>The costs of the discrete problem in which sites may stand only at these places.</summary>
    private SparseCostMatrix BuildMatrix(
        ThresholdCost cost,
        double[][] places,
        double[] multipliers,
        SearchContext context
    )
    {
        int[] points = Arrays.Range(_level.Points.Count);

        // A point that no place reaches would otherwise leap to its penalty, and drown all other multipliers.
        double CapOf(int point)
        {
            double grown = Parameters.MultiplierGrowth * multipliers[point] + Parameters.Leap * SiteShare;
            return Math.Min(grown, _level.Cap(cost, point));
        }

        var discrete = new UncapacitatedModel(
            new CurvedSpace(SpaceTo(places), cost),
            points,
            Array.ConvertAll(points, cost.WeightOf),
            Array.ConvertAll(points, CapOf),
            Arrays.Range(places.Length),
            new double[places.Length],
            OpeningRule.Exactly(_count)
        );

        double RadiusOf(int point) => cost.At(point, Parameters.RowReach * cost.DistanceFor(point, multipliers[point]));
        double[] radii = Array.ConvertAll(points, RadiusOf);
        return discrete.ToMatrix(discrete.Sites, radii, Parameters.LeastRowLength, UnlimitedRowLength, context);
    }

    /// <summary>The bound that multipliers give on a level, once they are capped and quantised.</summary>
    private Peaked SearchPeaks(
        ThresholdLevel level,
        ThresholdCost cost,
        double[] wanted,
        double floor,
        double tolerance,
        double blur,
        SearchContext context
    )
    {
        double[] multipliers = [.. wanted.Select((each, point) => Math.Clamp(each, 0, level.Cap(cost, point)))];
        double scale = Certificate.Quantise(multipliers);

        // Quantising may pass a cap. The peak then holds for the higher multiplier, and the sum counts the lower.
        double total = Sum.Of([.. multipliers.Select((each, point) => Math.Min(each, level.Cap(cost, point)))]);
        if (total == 0)
            return new Peaked(new double[multipliers.Length], scale, Peak: 0, Bound: 0, Places: []);

        var gains = new ThresholdGains(level.Points, cost, _domain.Ruler.Scale, multipliers, blur);
        var search = new ThresholdPeakSearch(gains, floor, tolerance / _count, _regionSize, context);
        (double ceiling, double[][] places) = search.Run();
        _work += Parameters.WorkPerBlock * search.Work;

        double error = cost.GainError(total, _domain);
        double peak = ceiling * PeakMargin + error;
        double bound = total - _count * peak * PeakMargin - (_count + 1) * error;
        return new Peaked(multipliers, scale, peak, bound, places);
    }

    private ThresholdProof ToProof(ThresholdCost cost, Peaked peaked)
    {
        int[] indexOfPoint = Arrays.IndexOfEach(_points.Links, _domain.Points);
        Certificate certificate = Certificate.Of(ProofKind.Gains, peaked.Multipliers, peaked.Scale, indexOfPoint);
        return new ThresholdProof(cost, peaked.Bound, certificate with { Peak = peaked.Peak });
    }

    /// <summary>Where the rounds for the costs with some limit ended.</summary>
    private sealed record State(double Limit, double[] Multipliers, double[][] Places);

    /// <summary>Quantised multipliers with their peak, their bound, and the places that gain most from them.</summary>
    private sealed record Peaked(double[] Multipliers, double Scale, double Peak, double Bound, double[][] Places);
}
