using Varignon.Algorithms;
using Varignon.Algorithms.Continuous;
using Varignon.Algorithms.Lagrangian;
using Varignon.Algorithms.OrderedMedians;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// An ordered median with one site anywhere. Its cost is convex, except on more than a hemisphere, and the masses that
/// balance at the optimum give a lower bound that meets it.
/// </summary>
internal sealed class SingleFacilitySolver(LocationModel model, ContinuousDomain domain, Centrum objective, long seed)
    : AnytimeSolver
{
    /// <summary>
    /// A radius of <see cref="EllipsoidMethod.RadiusAround"/> above this, 45 degrees, may hold several optima.
    /// </summary>
    private const double ConvexRadius = 1;

    /// <summary>Within this radius of all points, 80 degrees, an optimum is the only one nearby.</summary>
    private const double NearRadius = 5.7;

    private static readonly CentrumParameters Parameters = CentrumParameters.Default;

    private readonly Incumbent<Solution> _incumbent = new();
    private readonly MassBound _bound = new(objective);
    private double[] _masses = [];

    public override double Objective => _incumbent.Value;

    public override double? Bound => _bound.Value;

    public override Facility[] Facilities => domain.NewFacilities(_incumbent.Best!);

    public static bool Suits(LocationModel model) =>
        model is { Sites: ContinuousDomain { Reach: null }, TotalCount: 1, ExistingCount: 0, HasLoadLimits: false };

    public override void Search(double intensity, SearchContext context)
    {
        if (IsSolved)
            return;
        OrderedMedian whole = objective.Ordered;
        int[] counted = Arrays.Where(whole.Count, point => whole.Factors[point] > 0);
        PointSet points = domain.Coordinates!.Weighted(whole.Factors).Subset(counted);
        OrderedMedian ordered = whole.Subset(counted);
        (double[][] starts, bool isNear) = Starts(points, ordered);
        double precision =
            points.Count > Parameters.LargeSingle ? Parameters.Precision.Large : Parameters.Precision.Small;
        foreach (double[] start in starts)
        {
            var search = new OrderedMedianPoint(points, ordered, [], context);
            Place place = search.Best(start, domain.Border, precision, isNear) ?? domain.At(start).Place!;
            Solution solution = domain.ToSolution([domain.New(place)]);
            if (!_incumbent.Offer(solution, Evaluator.Evaluate(model, objective, solution, context).Objective))
                continue;
            _masses = new double[whole.Count];
            foreach ((int point, double mass) in counted.Zip(search.BalancedMasses()))
                _masses[point] = mass;
        }

        IsSolved = true;
    }

    public override bool Prove(double intensity, double enough, SearchContext context)
    {
        if (Objective == 0)
        {
            _bound.OfferZero();
            return false;
        }

        var settings = new RunSettings(seed) { Intensity = Math.Min(intensity, 1) };
        _bound.Solve(model with { Sites = domain.WithoutRegion() }, _masses, settings, context);
        return false;
    }

    public override Solution Best(SearchContext context) => _incumbent.Best!;

    public override Certificate? Certify() => _bound.Certify();

    /// <summary>Where to descend from, and whether that is known to be near the optimum.</summary>
    private static (double[][] Starts, bool IsNear) Starts(PointSet points, OrderedMedian ordered)
    {
        double[] mean = points.Mean();
        points.Geometry.Project(mean);
        if (!points.Geometry.IsSphere || EllipsoidMethod.RadiusAround(points, mean) <= ConvexRadius)
            return ([mean], false);

        double[][] starts =
        [
            mean,
            .. Box.Around(points).Select(box => new TangentPlanes(points.Geometry, box).Centre.ToArray()),
        ];
        if (points.Count <= Parameters.SampledAbove)
            return (starts, false);
        double[] guess = BestForSample(points, ordered, starts);
        return EllipsoidMethod.RadiusAround(points, guess) < NearRadius ? ([guess], true) : (starts, false);
    }

    /// <summary>
    /// The best local optimum for an even sample of the points. The farthest from each start are added, as they decide
    /// when few points count.
    /// </summary>
    private static double[] BestForSample(PointSet points, OrderedMedian ordered, double[][] starts)
    {
        int FarthestFrom(double[] start) =>
            Enumerable.Range(0, points.Count).MaxBy(point => points.Geometry.Key(start, points[point]));

        int step = points.Count / Parameters.SampleSize;
        int[] sample =
        [
            .. Enumerable.Range(0, Parameters.SampleSize).Select(k => k * step).Union(starts.Select(FarthestFrom)),
        ];
        OrderedMedian scaled = ordered.Subset(sample) with { Total = ordered.Total / step };
        var search = new OrderedMedianPoint(points.Subset(sample), scaled, [], SearchContext.Serial);
        return starts
            .Select(start => search.Best(start, border: null, Parameters.Precision.Sample)!.Position)
            .MinBy(position => search.Cost(position, new double[points.Dims]))!;
    }
}
