using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.Discrete;
using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// The most weight within a radius of sites anywhere. On a coarse level, a working set of places makes it a listed problem,
/// whose relaxation gives both multipliers and plans; the places worth most under the multipliers join the set.
/// </summary>
internal sealed class ContinuousMaximalCovering
{
    private readonly ContinuousLevel _ground;
    private readonly Instance _instance;
    private readonly PointSet _points,
        _level;
    private readonly int[] _rows,
        _cellOf;
    private readonly int _count;
    private readonly double _reach;
    private readonly Rng _rng;
    private double[] _places,
        _multipliers;
    private double _temperature = DualAscent.Hottest,
        _floor;
    private bool _hasProved;

    /// <summary>For so many new sites, and the points that no existing one covers; there must be some of both.</summary>
    public ContinuousMaximalCovering(ContinuousLevel ground, int[] rows, int count, Rng rng)
    {
        (_ground, _instance, _rows, _count, _rng, _reach) = (
            ground,
            ground.Instance,
            rows,
            count,
            rng,
            ground.Instance.CoverRadius!.Value / ground.Instance.Ruler.Scale
        );
        _points = new PointSet(ground.Geometry, ground.Positions, _instance.Weights).Subset(rows);
        var coarsening = new Coarsening(_points, []);
        double cells = Math.Clamp(2000.0 * count, 5000, 40_000);
        (_level, _cellOf) = (coarsening.Level(cells), coarsening.CellOfEachPoint(cells));
        _multipliers = Array.ConvertAll(_level.Weights, weight => 0.6 * weight);

        // The first places are points no nearer to each other than a third of the radius.
        var tree = new KdTree(ground.Geometry, _level.Positions);
        var isNear = new bool[_level.Count];
        List<int> spread = [];
        foreach (
            int cell in Arrays.Range(_level.Count).OrderBy(cell => -_level.Weights[cell]).Where(cell => !isNear[cell])
        )
        {
            var marker = new Marker(
                isNear,
                ground.Geometry.KeyOf(_reach / (ground.Geometry.Kind == DistanceKind.Squared ? 9 : 3))
            );
            tree.Search(_level[cell], ref marker);
            spread.Add(cell);
        }

        _places = PointSet.Gather(_level.Positions, _level.Dims, [.. spread]);
    }

    private double SiteWeight => Sum.Of(_level.Weights) / _count;

    /// <summary>Rounds of ascent and new places; then a plan, moved site by site to the best places on the points themselves.</summary>
    public Facility[] Search(Facility[] best, double intensity, SearchContext context)
    {
        _places = [.. ContinuousLevel.PositionsOf(best), .. _places];
        SparseCostMatrix matrix = Ascend(best.Length == 0 ? 8 : 0, context);
        int[] plan = InterchangeSearch.Descend(
            matrix,
            DualAscent.RoundFractional(matrix, _multipliers, SiteWeight, 40, _rng, context),
            context
        );
        plan = Recombination.Best(
            matrix,
            plan,
            InterchangeSearch.Anneal(
                matrix,
                plan,
                new AnnealingSchedule(30.0 * Math.Min(intensity, 2) * (matrix.Size + 1000), 0.03, 0.002),
                _rng,
                context
            ),
            context
        );
        return Polish(
            [.. plan.Select(column => _ground.At(_places.AsSpan(column * _level.Dims, _level.Dims)))],
            context
        );
    }

    /// <summary>The bound from the present multipliers, carried to the points themselves.</summary>
    public (double Bound, Certificate Certificate) Prove(SearchContext context)
    {
        if (_hasProved)
            Ascend(4, context.Within(0.6 * context.SecondsLeft));
        _hasProved = true;
        double[] multipliers = new double[_instance.Demand.Count],
            factors = Array.ConvertAll(_instance.Weights, weight => weight > 0 ? 1.0 : 0);
        for (int k = 0; k < _rows.Length; k++)
            multipliers[_rows[k]] = _points.Weights[k] * _multipliers[_cellOf[k]] / _level.Weights[_cellOf[k]];
        double scale = Certificate.Quantise(multipliers),
            best = 0.98 * _floor,
            tolerance = _level == _points && _rows.Length < 2000 ? 1e-9 : 0.002;
        long boxes = 0;
        double peak = CoveringBound
            .Discs(_instance, multipliers, factors, _instance.CoverRadius!.Value)
            .Explore(
                (_, size, weight, ceiling) =>
                {
                    context.ThrowIfOverdue();
                    return ceiling <= (best = Math.Max(best, weight)) * (1 + tolerance)
                        || size < 1e-5
                        || (size < 0.02 && (++boxes > 30_000_000 || context.Stopped));
                }
            );
        peak *= 1 + 4 * RoundingAllowance.ForSum(multipliers.Length);
        double rest = Sum.Of([.. _instance.Weights.Select((weight, i) => Math.Max(0, weight - multipliers[i]))]);
        return (
            CoveringBound.Total(_instance, rest, _count * peak),
            Certificate.Of(ProofKind.Covering, multipliers, scale, Arrays.Range(multipliers.Length)) with
            {
                Peak = peak,
            }
        );
    }

    /// <summary>Returns the links of the working set as it ends.</summary>
    private SparseCostMatrix Ascend(int rounds, SearchContext context)
    {
        for (int round = 0; ; round++)
        {
            var space = new CoordinateSpace(_ground.Geometry, _level.Positions, _places, new Ruler(1, null, _reach));
            var listed = new UncapacitatedModel(
                space,
                Arrays.Range(_level.Count),
                new double[_level.Count],
                _level.Weights,
                Arrays.Range(space.Sites),
                new double[space.Sites],
                Math.Min(_count, space.Sites)
            );
            SparseCostMatrix matrix = listed.ToMatrix(
                listed.Sites,
                Arrays.Filled(_level.Count, _reach),
                0,
                int.MaxValue - 1,
                context
            );
            var ascent = new DualAscent(matrix, _multipliers, onceEach: false);
            double cold = Math.Max(_level.Count < 2000 ? 1e-4 : 0.004, 0.7 * _temperature);
            ascent.Run(
                1.5 * _temperature * SiteWeight,
                cold * SiteWeight,
                _hasProved ? 60 : 20,
                double.PositiveInfinity,
                context
            );
            (_multipliers, _temperature, _floor) = (ascent.Multipliers, cold, ascent.Scores.Max());
            if (round == rounds || context.Stopped)
                return matrix;
            int[] close = Arrays.Where(matrix.Columns, column =>
                ascent.Scores[column] > 0.85 * _floor - 8 * cold * SiteWeight
            );
            _places =
            [
                .. PointSet.Gather(_places, _level.Dims, close),
                .. Peaks(
                    new PointSet(_level.Geometry, _level.Positions, _multipliers),
                    0.99 * _floor,
                    0.02,
                    10 * _count + 50,
                    context
                ),
            ];
            _places = PointSet.Gather(
                _places,
                _level.Dims,
                [.. DistinctPositions.FirstOfEach(_places, _level.Dims).Distinct()]
            );
        }
    }

    /// <summary>Places worth more than the floor, the best first and not two close together.</summary>
    private double[] Peaks(PointSet points, double floor, double finest, int most, SearchContext context)
    {
        List<(double[] Place, double Weight)> found = [];
        finest = points.Count < 2000 ? finest / 30 : finest;
        new DiscPeaks(points, Arrays.Filled(points.Count, _reach)).Explore(
            (centre, size, weight, ceiling) =>
            {
                bool isLeft = ceiling <= Math.Max(floor, weight * (1 + finest)) || size < finest || context.Stopped;
                if (isLeft && weight > floor)
                    found.Add((centre.ToArray(), weight));
                return isLeft;
            }
        );
        List<double[]> peaks = [];
        double apart = points.Geometry.KeyOf(_reach / (points.Geometry.Kind == DistanceKind.Squared ? 100 : 10));
        foreach ((double[] place, _) in found.OrderBy(peak => -peak.Weight).TakeWhile(_ => peaks.Count < most))
        {
            if (peaks.TrueForAll(other => points.Geometry.Key(other, place) > apart))
                peaks.Add(place);
        }

        return [.. peaks.SelectMany(place => place)];
    }

    /// <summary>Moves each site in turn to the allowed place nearby that covers the most of what the others leave.</summary>
    private Facility[] Polish(Facility[] plan, SearchContext context)
    {
        Geometry geometry = _points.Geometry;
        int[] Within(double[] site, double reach) =>
            Arrays.Where(_points.Count, i => geometry.Length(site, _points[i]) <= reach);
        var coverings = new int[_points.Count];
        void Count(Facility facility, int change) =>
            Array.ForEach(Within(facility.Place!.Position, _reach), i => coverings[i] += change);
        Array.ForEach(plan, facility => Count(facility, 1));
        bool isSmall = _points.Count < 2000;
        for (int pass = 0, moved = 1; pass < (isSmall ? 10 : 2) && moved > 0; pass++)
        {
            moved = 0;
            for (int s = 0; s < plan.Length && !context.Stopped; s++)
            {
                Count(plan[s], -1);
                double[] from = plan[s].Place!.Position;
                PointSet free = _points.Subset([
                    .. Within(from, isSmall ? double.MaxValue : 1.3 * _reach).Where(i => coverings[i] == 0),
                ]);
                (double best, Facility kept) = (
                    Enumerable
                        .Range(0, free.Count)
                        .Sum(i => geometry.Length(from, free[i]) <= _reach ? free.Weights[i] : 0),
                    plan[s]
                );
                new DiscPeaks(free, Arrays.Filled(free.Count, _reach)).Explore(
                    (centre, size, weight, ceiling) =>
                    {
                        if (weight > best * (1 + 1e-12) && _ground.Border?.Allows(geometry.Unembed(centre)) != false)
                            (best, plan[s]) = (weight, _ground.New(new(geometry.Unembed(centre), centre.ToArray())));
                        return ceiling <= best * (1 + (isSmall ? 1e-12 : 3e-4))
                            || size < (_ground.Border is null ? 1e-5 : 5e-3)
                            || context.Stopped;
                    }
                );
                moved += ReferenceEquals(kept, plan[s]) ? 0 : 1;
                Count(plan[s], 1);
            }
        }

        return plan;
    }

    private readonly struct Marker(bool[] marks, double limit) : INearVisitor
    {
        public double Limit => limit;

        public void Visit(int index, double key) => marks[index] = true;
    }
}
