using Varignon.Algorithms.Continuous;
using Varignon.Algorithms.Discrete;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// The bound for sites anywhere (docs/proofs.md). Radii are found by ascent on a working set of places, to which each
/// round adds the peaks of the gain; first on coarse levels, then on the points themselves. Only a peak search on the
/// points themselves counts as a bound. Costs are raw, and include the price of the sites if their count is free.
/// </summary>
internal sealed class ContinuousLagrangianBound
{
    private readonly WeberModel _problem;
    private readonly int _sites;
    private readonly double _siteCost;
    private PointSet _level;
    private double _cells,
        _floor;
    private double[] _radii,
        _places,
        _plan;

    /// <summary>Starts between each point's two nearest sites of a plan. Any plan gives a true bound; a good one gives it sooner.</summary>
    public ContinuousLagrangianBound(WeberModel problem, double[] plan, double travel, SearchContext context)
    {
        (_problem, _plan, _sites) = (problem, plan, Math.Max(1, plan.Length / problem.Points.Dims));
        _siteCost = Math.Max(travel / (_sites + problem.ExistingCount), 0.2 * problem.FixedCost ?? 0);
        _level = problem.Coarsening.Level(_cells = Math.Max(2000, 50.0 * (_sites + problem.ExistingCount)));
        _places =
        [
            .. plan,
            .. problem.Coarsening.Cells(Math.Max(200, 12 * (_sites + problem.ExistingCount))).Positions,
        ];
        NearRows near = new CoordinateSpace(_level.Geometry, _level.Positions, plan, Ruler.Raw).Near(
            Arrays.Range(_level.Count),
            Arrays.Range(plan.Length / _level.Dims),
            null,
            2,
            2,
            context
        );
        double[] multipliers = DualAscent.Between(
            near,
            CostAt,
            Arrays.Filled(plan.Length / _level.Dims, problem.FixedCost ?? 0),
            problem.Count is null,
            _siteCost
        );
        _radii = [.. multipliers.Select((multiplier, i) => multiplier / _level.Weights[i])];
    }

    /// <summary>The temperature reached, as a share of one site's cost.</summary>
    public double Temperature { get; private set; } = DualAscent.Hottest;

    public bool IsOnPoints => _level == _problem.Points;

    /// <summary>On a large level, rounds are few and dear, so the working set and the links are kept small.</summary>
    public bool IsLarge => _level.Count > 10_000 && _level.Count > 100 * _sites;

    /// <summary>The best radii on the points themselves so far.</summary>
    public RadiiBound? Best { get; private set; }

    /// <summary>The last round's bound for its own level, which on a coarse level proves nothing.</summary>
    public double LevelBound { get; private set; }

    /// <summary>The last round's bound for its working set alone.</summary>
    public double WorkingBound { get; private set; }

    /// <summary>The relaxed solution of the last round that was asked for one, rounded to a plan.</summary>
    public double[] Suggestion { get; private set; } = [];

    /// <summary>Whether this bound exists for such positions.</summary>
    public static bool Covers(Geometry geometry) => geometry.IsSphere || geometry.Dims <= 2;

    /// <summary>Moves to a finer level, or at once to the points. Each point keeps its cell's margin over the distance to the plan.</summary>
    public void Refine(double[] plan, bool toPoints, SearchContext context)
    {
        int[] coarseOf = _problem.Coarsening.CellOfEachPoint(_cells);
        (PointSet coarse, _plan) = (_level, plan);
        _cells = toPoints || 20 * _cells > _problem.Points.Count ? _problem.Points.Count : 8 * _cells;
        _level = _problem.Coarsening.Level(_cells);
        int[] fineOf = _problem.Coarsening.CellOfEachPoint(_cells);
        var tree = new KdTree(_level.Geometry, plan);
        double[] before = tree.Assign(coarse.Positions, context).Lengths,
            after = tree.Assign(_level.Positions, context).Lengths,
            radii = new double[_level.Count];
        for (int point = 0; point < fineOf.Length; point++)
        {
            (int from, int to) = (coarseOf[point], fineOf[point]);
            radii[to] = Math.Clamp(
                _radii[from] + Math.Min(after[to], _level.Cap(to)) - Math.Min(before[from], coarse.Cap(from)),
                0,
                _level.Cap(to)
            );
        }

        _radii = radii;
    }

    /// <summary>Ascends, cooling to <paramref name="cold"/>, and then searches for peaks to within the share <paramref name="tolerance"/> of a site's cost.</summary>
    public void Round(
        double cold,
        int steps,
        double tolerance,
        double[] plan,
        Rng? suggest,
        SearchContext context,
        SearchContext peakContext
    )
    {
        if (context.Stopped && _floor > 0)
        {
            Seek(_floor, tolerance, peakContext);
            return;
        }

        int dims = _level.Dims;
        double[] places = plan == _plan ? _places : [.. _plan = plan, .. _places];
        var listed = new UncapacitatedModel(
            new CoordinateSpace(_level.Geometry, _level.Positions, places, Ruler.Raw),
            Arrays.Range(_level.Count),
            _level.Weights,
            [.. Enumerable.Range(0, _level.Count).Select(i => CostAt(i, double.PositiveInfinity))],
            Arrays.Range(places.Length / dims),
            Arrays.Filled(places.Length / dims, _problem.FixedCost ?? 0),
            _problem.Count
        );
        SparseCostMatrix matrix = listed.ToMatrix(
            listed.Sites,
            [.. _radii.Select(radius => radius * (IsLarge ? 1.1 : 1.25))],
            IsLarge ? 3 : 8,
            int.MaxValue - 1,
            context
        );
        var ascent = new DualAscent(
            matrix,
            [.. _radii.Select((radius, i) => radius * _level.Weights[i])],
            onceEach: false
        );
        ascent.Run(
            Math.Min(Temperature * 2, DualAscent.Hottest) * _siteCost,
            cold * _siteCost,
            steps,
            double.PositiveInfinity,
            context
        );
        (Temperature, WorkingBound) = (cold, ascent.BestBound);
        for (int i = 0; i < _radii.Length; i++)
            _radii[i] = ascent.Multipliers[i] / _level.Weights[i];

        _floor =
            Math.Max(ascent.Scores.Max(), _problem.Count is null ? 0 : double.NegativeInfinity)
            + (_problem.FixedCost ?? 0);
        Peaks peaks = Seek(_floor - (IsLarge ? 0 : 2) * cold * _siteCost, tolerance, peakContext);

        // The working set keeps the places that are not far behind, and gains the highest peaks.
        int[] close = Arrays.Where(matrix.Columns, column =>
            ascent.Scores[column]
            > ascent.Level - ((IsLarge ? 0.006 : Math.Min(0.03, 100 * cold + 0.002)) + 8 * cold) * _siteCost
        );
        int[] highest = [.. Arrays.Range(peaks.Gains.Length).OrderBy(k => -peaks.Gains[k]).Take(12 * _sites + 100)];
        _places = [.. plan, .. PointSet.Gather(places, dims, close), .. PointSet.Gather(peaks.Places, dims, highest)];
        _places = PointSet.Gather(_places, dims, [.. DistinctPositions.FirstOfEach(_places, dims).Distinct()]);
        if (suggest is null || context.Stopped)
            return;
        SparseCostMatrix core = matrix.Part(
            null,
            [.. Arrays.Where(matrix.Columns, column => ascent.FractionalOpen[column] > 2e-3).Union(ascent.MostOpen())],
            matrix.Count
        );
        int[] rounded = DualAscent.RoundFractional(core, ascent.Multipliers, _siteCost, 40, suggest, context);
        Suggestion = PointSet.Gather(places, dims, Arrays.Pick(core.Candidate, rounded));
    }

    private Peaks Seek(double floor, double tolerance, SearchContext context)
    {
        (RadiiBound proof, Peaks peaks) = RadiiBound.For(
            _problem,
            _level,
            _radii,
            floor,
            tolerance * _siteCost,
            context
        );
        LevelBound = proof.Bound;
        if (IsOnPoints && !(Best?.Bound >= proof.Bound))
            Best = proof;
        return peaks;
    }

    /// <summary>No multiplier needs to be above the cost of a whole plan.</summary>
    private double CostAt(int point, double length) =>
        Math.Min(
            _level.Weights[point] * Math.Min(length, _level.Cap(point)),
            4 * _siteCost * (_sites + _problem.ExistingCount) + 2 * (_problem.FixedCost ?? 0)
        );
}
