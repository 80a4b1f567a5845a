using Varignon.Algorithms.Continuous;
using Varignon.Algorithms.Discrete;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// The Lagrangian lower bound for the multi-source Weber problem (docs/proofs.md). A point's multiplier is its weight
/// times its radius. Radii are found by dual ascent on a working set of places, to which each round adds the peaks of
/// the gain, as in column generation. That is done first on coarse levels, and then on the points themselves.
/// </summary>
/// <remarks>
/// Only a peak search on the points themselves counts as a bound. Costs are raw, and include the sites' fixed costs if
/// their count is free.
/// </remarks>
internal sealed class ContinuousLagrangianBound
{
    /// <summary>The first radii lie between the distances to the nearest and the second-nearest site.</summary>
    private const int StartingNeighbours = 2;

    /// <summary>No limit on the places in a row. The search for neighbours looks one beyond its limit.</summary>
    private const int UnlimitedRowLength = int.MaxValue - 1;

    private static readonly ContinuousLagrangianBoundParameters Parameters =
        ContinuousLagrangianBoundParameters.Default;

    private readonly WeberModel _model;
    private readonly int _newSites;
    private readonly double _fixedCost;

    /// <summary>The mean cost per site, of which temperatures and tolerances are shares.</summary>
    private readonly double _siteCost;

    /// <summary>No multiplier needs to be above the cost of a whole solution, so costs are cut off here.</summary>
    private readonly double _costLimit;

    private PointSet _level;
    private double _cells;
    private double[] _radii;

    /// <summary>The positions of the places on which the ascent works.</summary>
    private double[] _workingSet;

    /// <summary>The solution seen last. A different one has its sites added to the working set.</summary>
    private double[] _solution;

    /// <summary>The best gain in the working set after the last ascent.</summary>
    private double _bestGain;

    /// <summary>Starts from a solution. Any solution gives a true bound, and a good one gives it sooner.</summary>
    /// <param name="model">The model to bound.</param>
    /// <param name="solution">The positions of the new sites.</param>
    /// <param name="travel">The solution's sum of weight times length.</param>
    /// <param name="context">Supplies the threads.</param>
    public ContinuousLagrangianBound(WeberModel model, double[] solution, double travel, SearchContext context)
    {
        _model = model;
        _solution = solution;
        _newSites = Math.Max(1, solution.Length / model.Points.Dims);
        _fixedCost = model.FixedCost ?? 0;

        int allSites = _newSites + model.ExistingCount;
        _siteCost = Math.Max(travel / allSites, Parameters.FixedCostShare * _fixedCost);
        _costLimit = Parameters.CostLimitFactor * _siteCost * allSites + Parameters.CostLimitFixedCosts * _fixedCost;
        _cells = Math.Max(Parameters.MinimumCells, Parameters.CellsPerSite * allSites);
        _level = model.Coarsening.Level(_cells);

        int spreadPlaces = Math.Max(Parameters.MinimumPlaces, Parameters.PlacesPerSite * allSites);
        _workingSet = [.. solution, .. model.Coarsening.Cells(spreadPlaces).Positions];
        _radii = StartingRadii(solution, context);
    }

    /// <summary>The temperature reached, as a share of one site's cost.</summary>
    public double Temperature { get; private set; } = DualAscent.Hottest;

    /// <summary>Whether the current level is the points themselves.</summary>
    public bool IsOnPoints => _level == _model.Points;

    /// <summary>
    /// On a large level, rounds are few and expensive, so the working set and the cost matrix are kept small.
    /// </summary>
    public bool IsLarge =>
        _level.Count > Parameters.LargeLevelPoints && _level.Count > Parameters.LargeLevelPointsPerSite * _newSites;

    /// <summary>The best radii on the points themselves so far.</summary>
    public RadiiBound? Best { get; private set; }

    /// <summary>The last round's bound for its own level, which on a coarse level proves nothing.</summary>
    public double LevelBound { get; private set; }

    /// <summary>The last round's bound for its working set alone.</summary>
    public double WorkingBound { get; private set; }

    /// <summary>The positions of the sites, from the last round that was asked to round its relaxed solution.</summary>
    public double[] Suggestion { get; private set; } = [];

    /// <summary>Whether this bound exists for such positions: boxes have at most two dimensions.</summary>
    public static bool Covers(Geometry geometry) => geometry.IsSphere || geometry.Dims <= 2;

    /// <summary>
    /// Moves to a finer level, or at once to the points. Each point keeps the margin that its cell's radius had over
    /// the distance to the solution.
    /// </summary>
    public void Refine(double[] solution, bool toPoints, SearchContext context)
    {
        PointSet coarse = _level;
        int[] coarseCellOf = _model.Coarsening.CellOfEachPoint(_cells);

        int points = _model.Points.Count;
        bool isLastLevel = toPoints || Parameters.MinimumPointsPerCell * _cells > points;
        _cells = isLastLevel ? points : Parameters.Refinement * _cells;
        PointSet fine = _model.Coarsening.Level(_cells);
        int[] fineCellOf = _model.Coarsening.CellOfEachPoint(_cells);

        var sites = new KdTree(fine.Geometry, solution);
        double[] coarseLengths = sites.Assign(coarse.Positions, context).Lengths;
        double[] fineLengths = sites.Assign(fine.Positions, context).Lengths;
        var radii = new double[fine.Count];
        for (int point = 0; point < fineCellOf.Length; point++)
        {
            int from = coarseCellOf[point];
            int to = fineCellOf[point];
            double before = Math.Min(coarseLengths[from], coarse.Cap(from));
            double after = Math.Min(fineLengths[to], fine.Cap(to));
            radii[to] = Math.Clamp(_radii[from] + after - before, 0, fine.Cap(to));
        }

        _level = fine;
        _radii = radii;
        _solution = solution;
    }

    /// <summary>Ascends on the working set, searches for the peaks of the gain, and renews the working set.</summary>
    /// <param name="cold">The temperature to cool to, as a share of a site's cost.</param>
    /// <param name="steps">The steps of the ascent.</param>
    /// <param name="tolerance">The tolerance of the peak search, as a share of a site's cost.</param>
    /// <param name="solution">The positions of the sites in the best solution so far.</param>
    /// <param name="suggest">Random numbers for making a <see cref="Suggestion"/>, or null if none is wanted.</param>
    /// <param name="context">Limits the time of the ascent.</param>
    /// <param name="peakContext">Limits the time of the peak search.</param>
    public void Round(
        double cold,
        int steps,
        double tolerance,
        double[] solution,
        Rng? suggest,
        SearchContext context,
        SearchContext peakContext
    )
    {
        // With no time left for an ascent, the radii at hand still give a bound.
        if (context.Stopped && _bestGain > 0)
        {
            SearchPeaks(_bestGain, tolerance, peakContext);
            return;
        }

        double[] places = solution == _solution ? _workingSet : [.. solution, .. _workingSet];
        _solution = solution;
        SparseCostMatrix matrix = BuildMatrix(places, context);
        DualAscent ascent = Ascend(matrix, cold, steps, context);

        double depth = IsLarge ? 0 : Parameters.PeakDepth;
        Peaks peaks = SearchPeaks(_bestGain - depth * cold * _siteCost, tolerance, peakContext);

        int dims = _level.Dims;
        double threshold = ascent.Level - KeptMargin(cold) * _siteCost;
        int[] kept = Arrays.Where(matrix.Columns, column => ascent.Scores[column] > threshold);
        _workingSet = Distinct([.. solution, .. PointSet.Gather(places, dims, kept), .. HighestPlaces(peaks)]);

        if (suggest is not null && !context.Stopped)
            Suggestion = PointSet.Gather(places, dims, RoundedChoice(matrix, ascent, suggest, context));
    }

    private double[] StartingRadii(double[] solution, SearchContext context)
    {
        int sites = solution.Length / _level.Dims;
        var space = new CoordinateSpace(_level.Geometry, _level.Positions, solution, Ruler.Raw);
        NearRows nearest = space.Near(
            Arrays.Range(_level.Count),
            Arrays.Range(sites),
            radii: null,
            least: StartingNeighbours,
            most: StartingNeighbours,
            context
        );

        double[] fixedCosts = Arrays.Filled(sites, _fixedCost);
        bool countIsFree = _model.Count is null;
        return RadiiOf(DualAscent.Between(nearest, CostAt, fixedCosts, countIsFree, _siteCost));
    }

    /// <summary>The costs of the discrete problem in which sites may stand only at these places.</summary>
    private SparseCostMatrix BuildMatrix(double[] places, SearchContext context)
    {
        int candidates = places.Length / _level.Dims;
        int[] points = Arrays.Range(_level.Count);
        double[] costsWithoutSite = Array.ConvertAll(points, point => CostAt(point, double.PositiveInfinity));
        var discrete = new UncapacitatedModel(
            new CoordinateSpace(_level.Geometry, _level.Positions, places, Ruler.Raw),
            points,
            _level.Weights,
            costsWithoutSite,
            Arrays.Range(candidates),
            Arrays.Filled(candidates, _fixedCost),
            _model.Opening
        );

        double reach = IsLarge ? Parameters.LargeRowReach : Parameters.RowReach;
        int minimumRowLength = IsLarge ? Parameters.LargeMinimumRowLength : Parameters.MinimumRowLength;
        double[] rowRadii = Array.ConvertAll(_radii, radius => radius * reach);
        return discrete.ToMatrix(discrete.Sites, rowRadii, minimumRowLength, UnlimitedRowLength, context);
    }

    /// <summary>Improves the radii for the places of a matrix, and notes the best gain among those places.</summary>
    private DualAscent Ascend(SparseCostMatrix matrix, double cold, int steps, SearchContext context)
    {
        double[] multipliers = [.. _radii.Select((radius, i) => radius * _level.Weights[i])];
        var ascent = new DualAscent(matrix, multipliers, onceEach: false);
        double hot = Math.Min(Temperature * Parameters.Reheating, DualAscent.Hottest);
        ascent.Run(hot * _siteCost, cold * _siteCost, steps, enough: double.PositiveInfinity, context);

        Temperature = cold;
        WorkingBound = ascent.BestBound;
        _radii = RadiiOf(ascent.Multipliers);

        // A score is a gain less the fixed cost. With a free count, gains below the fixed cost do not matter.
        double bestScore = ascent.Scores.Max();
        if (_model.Count is null)
            bestScore = Math.Max(bestScore, 0);
        _bestGain = bestScore + _fixedCost;
        return ascent;
    }

    /// <summary>Works out the bound of the current radii, and keeps it if it is the best that counts.</summary>
    private Peaks SearchPeaks(double floor, double tolerance, SearchContext context)
    {
        (RadiiBound proof, Peaks peaks) = RadiiBound.For(_model, _level, _radii, floor, tolerance * _siteCost, context);
        LevelBound = proof.Bound;
        bool hasAsGood = Best is not null && Best.Bound >= proof.Bound;
        if (IsOnPoints && !hasAsGood)
            Best = proof;
        return peaks;
    }

    /// <summary>How far a place may be behind and stay in the working set, as a share of a site's cost.</summary>
    private double KeptMargin(double temperature)
    {
        double growingMargin = Parameters.MarginPerTemperature * temperature + Parameters.MinimumMargin;
        double margin = IsLarge ? Parameters.LargeMargin : Math.Min(Parameters.MaximumMargin, growingMargin);
        return margin + Parameters.KeptTemperatures * temperature;
    }

    /// <summary>The positions of the peaks that join the working set.</summary>
    private double[] HighestPlaces(Peaks peaks)
    {
        int wanted = Parameters.PeaksPerSite * _newSites + Parameters.ExtraPeaks;
        IEnumerable<int> highestFirst = Arrays.Range(peaks.Gains.Length).OrderBy(peak => -peaks.Gains[peak]);
        return PointSet.Gather(peaks.Places, _level.Dims, [.. highestFirst.Take(wanted)]);
    }

    private double[] Distinct(double[] positions)
    {
        int[] firsts = [.. DistinctPositions.FirstOfEach(positions, _level.Dims).Distinct()];
        return PointSet.Gather(positions, _level.Dims, firsts);
    }

    /// <summary>
    /// Rounds the relaxed solution within the places that it opens at all. Returns the places chosen.
    /// </summary>
    private int[] RoundedChoice(SparseCostMatrix matrix, DualAscent ascent, Rng rng, SearchContext context)
    {
        int[] partlyOpen = Arrays.Where(matrix.Columns, column =>
            ascent.FractionalOpen[column] > Parameters.CoreOpenness
        );
        int[] coreColumns = [.. partlyOpen.Union(ascent.MostOpen())];
        SparseCostMatrix core = matrix.Part(rows: null, coreColumns, matrix.Opening);
        int steps = Parameters.RoundingSteps;
        int[] chosen = DualAscent.RoundFractional(core, ascent.Multipliers, _siteCost, steps, rng, context);
        return Arrays.Pick(core.Candidate, chosen);
    }

    private double[] RadiiOf(double[] multipliers)
    {
        var radii = new double[_level.Count];
        for (int i = 0; i < radii.Length; i++)
            radii[i] = multipliers[i] / _level.Weights[i];
        return radii;
    }

    /// <summary>What a point pays if the nearest new site is this far away.</summary>
    private double CostAt(int point, double length) =>
        Math.Min(_level.Weights[point] * Math.Min(length, _level.Cap(point)), _costLimit);
}
