using System.Diagnostics;
using Varignon.Algorithms.Discrete;
using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// The maximal covering location problem (Church and ReVelle, 1974) with continuous sites, by column generation. The
/// demand is merged into cells, and a working set of places makes the model discrete. Its Lagrangian relaxation gives
/// both multipliers and solutions, and the places that score most under the multipliers join the working set.
/// </summary>
internal sealed class ContinuousMaximalCovering
{
    /// <summary>Rounding allowances added to the peak, so that it holds when the verifier adds its own.</summary>
    private const int PeakAllowances = 4;

    private static readonly ContinuousMaximalCoveringParameters Parameters =
        ContinuousMaximalCoveringParameters.Default;

    private readonly ContinuousDomain _domain;
    private readonly LocationModel _model;
    private readonly int _count;
    private readonly Rng _rng;

    /// <summary>The covering radius, in the user's unit and as a raw length.</summary>
    private readonly double _coverRadius;
    private readonly double _radius;

    /// <summary>The points that no existing facility covers, and their numbers in the whole demand.</summary>
    private readonly PointSet _points;
    private readonly int[] _rows;

    /// <summary>Those points merged into cells, and each one's cell. Few points are their own cells.</summary>
    private readonly PointSet _cells;
    private readonly int[] _cellOf;

    /// <summary>The positions of the working set, one after another.</summary>
    private double[] _places;

    /// <summary>The Lagrangian multipliers, one per cell.</summary>
    private double[] _multipliers;

    /// <summary>The highest score in the working set after the last ascent.</summary>
    private double _bestScore;

    private double _temperature = DualAscent.Hottest;
    private bool _hasProved;

    /// <param name="model">Has at least one new facility.</param>
    /// <param name="domain">Where facilities may stand.</param>
    /// <param name="radius">How far a facility serves.</param>
    /// <param name="rows">The points that no existing facility covers; at least one.</param>
    /// <param name="fineness">Up to 1: the share of the usual cells along each axis.</param>
    /// <param name="rng">The source of all random choices.</param>
    public ContinuousMaximalCovering(
        LocationModel model,
        ContinuousDomain domain,
        double radius,
        int[] rows,
        double fineness,
        Rng rng
    )
    {
        int count = model.Opening.Count!.Value;
        Debug.Assert(rows.Length > 0 && count > 0, "There must be points to cover and facilities to cover them.");
        _domain = domain;
        _model = model;
        _coverRadius = radius;
        _rows = rows;
        _count = count;
        _rng = rng;
        _radius = radius / domain.Ruler.Scale;
        _points = new PointSet(domain.Geometry, domain.Positions, _model.Demand.Weights).Subset(rows);

        var coarsening = new Coarsening(_points, []);
        double cellCount = Math.Clamp(Parameters.CellsPerFacility * count, Parameters.MinCells, Parameters.MaxCells);
        cellCount = Math.Max(cellCount * fineness * fineness, Parameters.RoughCellsPerFacility * count);
        _cells = coarsening.Level(cellCount);
        _cellOf = coarsening.CellOfEachPoint(cellCount);
        _multipliers = Array.ConvertAll(_cells.Weights, weight => Parameters.InitialMultiplierShare * weight);
        _places = InitialPlaces();
    }

    /// <summary>The scale of scores and temperatures.</summary>
    private double WeightPerFacility => Sum.Of(_cells.Weights) / _count;

    /// <summary>Whether each point is a cell of its own, so that a colder ascent repays its time.</summary>
    public bool IsOnPoints => _cells == _points;

    /// <summary>
    /// Below 1 once the temperature is below that of a search. Places and peaks are then found more finely.
    /// </summary>
    private double Fineness => IsSmall ? 1 : Math.Min(1, _temperature / Parameters.MinTemperature);

    private bool IsSmall => _points.Count < Parameters.SmallBelow;

    /// <summary>
    /// Generates places, solves the discrete model on them, and polishes that solution on the points themselves. The
    /// facilities of the <paramref name="best"/> solution so far, which may be empty, join the working set.
    /// </summary>
    public Facility[] Search(Facility[] best, double intensity, SearchContext context)
    {
        _places = [.. Facility.PositionsOf(best), .. _places];
        SparseCostMatrix matrix = GenerateColumns(best.Length == 0 ? Parameters.FirstSearchRounds : 0, context);
        int[] columns = SolveDiscrete(matrix, intensity, context);

        int dims = _cells.Dims;
        Facility[] solution = Array.ConvertAll(columns, column => _domain.At(_places.AsSpan(column * dims, dims)));
        new CoveringPolish(_domain, _points, _radius).Improve(solution, context);
        return solution;
    }

    /// <summary>The Lagrangian bound of the present multipliers, carried over from the cells to the points.</summary>
    public (double Bound, Certificate Certificate) Prove(SearchContext context)
    {
        if (_hasProved)
        {
            SearchContext limited = context.Within(Parameters.ProofRoundsTimeShare * context.SecondsLeft);
            GenerateColumns(Parameters.ProofRounds, limited);
        }

        _hasProved = true;

        double[] multipliers = MultipliersOfPoints();
        double scale = Certificate.Quantise(multipliers);
        double peak = BoundBestScore(multipliers, context);
        double[] surpluses = [.. _model.Demand.Weights.Select((weight, i) => Math.Max(0, weight - multipliers[i]))];
        double bound = CoveringBound.Total(_model, Sum.Of(surpluses), _count * peak);
        var certificate = Certificate.Of(ProofKind.Covering, multipliers, scale, Arrays.Range(multipliers.Length));
        return (bound, certificate with { Peak = peak });
    }

    /// <summary>The positions of cells, the heaviest first, of which no two are close together.</summary>
    private double[] InitialPlaces()
    {
        var tree = new KdTree(_domain.Geometry, _cells.Positions);
        var isNearPlace = new bool[_cells.Count];
        var marker = new Marker(isNearPlace, SpacingKey(Parameters.InitialPlacesPerRadius));
        List<int> chosen = [];
        foreach (int cell in Arrays.Range(_cells.Count).OrderByDescending(cell => _cells.Weights[cell]))
        {
            if (isNearPlace[cell])
                continue;
            tree.Search(_cells[cell], ref marker);
            chosen.Add(cell);
        }

        return PointSet.Gather(_cells.Positions, _cells.Dims, [.. chosen]);
    }

    /// <summary>The geometry's key for the distance at which this many places fit along a radius.</summary>
    private double SpacingKey(double placesPerRadius)
    {
        Geometry geometry = _domain.Geometry;
        double divisor = geometry.Kind == DistanceKind.Squared ? placesPerRadius * placesPerRadius : placesPerRadius;
        return geometry.KeyOf(_radius / divisor);
    }

    /// <summary>Rounds the relaxation, anneals the result, and recombines the two. Returns the open columns.</summary>
    private int[] SolveDiscrete(SparseCostMatrix matrix, double intensity, SearchContext context)
    {
        int steps = Parameters.RoundingSteps;
        int[] rounded = DualAscent.RoundFractional(matrix, _multipliers, WeightPerFacility, steps, _rng, context);
        int[] descended = InterchangeSearch.Descend(matrix, rounded, context);

        double workPerEntry = Parameters.AnnealingWorkPerEntry * Math.Min(intensity, Parameters.MaxAnnealingIntensity);
        double work = workPerEntry * (matrix.Size + Parameters.AnnealingExtraEntries);
        var schedule = new AnnealingSchedule(work, Parameters.AnnealingHot, Parameters.AnnealingCold);
        int[] annealed = InterchangeSearch.Anneal(matrix, descended, schedule, _rng, context);
        return Recombination.Best(matrix, descended, annealed, context);
    }

    /// <summary>
    /// Improves the multipliers, and renews the working set up to <paramref name="rounds"/> times in between. Returns
    /// the sparse cost matrix of the last working set.
    /// </summary>
    private SparseCostMatrix GenerateColumns(int rounds, SearchContext context)
    {
        for (int round = 0; ; round++)
        {
            SparseCostMatrix matrix = BuildMatrix(context);
            double[] scores = Ascend(matrix, context);
            if (round == rounds || context.Stopped)
                return matrix;
            RenewPlaces(scores, context);
        }
    }

    /// <summary>A discrete model in which a cell pays nothing within the radius, and otherwise its weight.</summary>
    private SparseCostMatrix BuildMatrix(SearchContext context)
    {
        var unscaledWithinRadius = new Ruler(1, null, _radius);
        var space = new CoordinateSpace(_domain.Geometry, _cells.Positions, _places, unscaledWithinRadius);
        var distanceWeights = new double[_cells.Count];
        var fixedCosts = new double[space.Sites];
        var model = new UncapacitatedModel(
            space,
            Arrays.Range(_cells.Count),
            distanceWeights,
            _cells.Weights,
            Arrays.Range(space.Sites),
            fixedCosts,
            OpeningRule.Exactly(Math.Min(_count, space.Sites))
        );
        double[] radii = Arrays.Filled(_cells.Count, _radius);
        return model.ToMatrix(model.Sites, radii, least: 0, Coverage.AllNeighbours, context);
    }

    /// <summary>One run of dual ascent, which ends colder than the last. Returns each place's score.</summary>
    private double[] Ascend(SparseCostMatrix matrix, SearchContext context)
    {
        double coldest = IsSmall ? Parameters.SmallMinTemperature : Parameters.MinTemperature;
        if (_hasProved && IsOnPoints)
            coldest = Math.Min(coldest, Parameters.ProofMinTemperature);
        double hot = Parameters.Reheating * _temperature;
        double cold = Math.Max(coldest, Parameters.Cooling * _temperature);
        int steps = _hasProved ? Parameters.ProofAscentSteps : Parameters.SearchAscentSteps;

        var ascent = new DualAscent(matrix, _multipliers, onceEach: false);
        ascent.Run(hot * WeightPerFacility, cold * WeightPerFacility, steps, double.PositiveInfinity, context);
        _multipliers = ascent.Multipliers;
        _temperature = cold;
        _bestScore = ascent.Scores.Max();
        return ascent.Scores;
    }

    /// <summary>Drops the places that score poorly, and adds new ones that score well.</summary>
    private void RenewPlaces(double[] scores, SearchContext context)
    {
        double smoothing = Parameters.KeptTemperatures * _temperature * WeightPerFacility;
        double threshold = Parameters.KeptScoreShare * _bestScore - smoothing;
        int[] kept = Arrays.Where(scores.Length, column => scores[column] > threshold);

        int dims = _cells.Dims;
        double[] places = [.. PointSet.Gather(_places, dims, kept), .. SpreadOut(PromisingPlaces(context))];
        int[] distinct = [.. DistinctPositions.FirstOfEach(places, dims).Distinct()];
        _places = PointSet.Gather(places, dims, distinct);
    }

    /// <summary>The pricing problem: places that score about as much as the working set's best, or more.</summary>
    private List<(double[] Position, double Score)> PromisingPlaces(SearchContext context)
    {
        double minScore = (1 - (1 - Parameters.NewPlaceScoreShare) * Fineness) * _bestScore;
        double resolution = Parameters.NewPlaceResolution * Fineness;
        if (IsSmall)
            resolution /= Parameters.SmallRefinement;

        List<(double[] Position, double Score)> found = [];
        var scoredCells = new PointSet(_cells.Geometry, _cells.Positions, _multipliers);
        new DiscPeaks(scoredCells, Arrays.Filled(_cells.Count, _radius)).Explore(IsSettled);
        return found;

        bool IsSettled(ReadOnlySpan<double> centre, double relativeSize, double score, double upperBound)
        {
            bool holdsNothingBetter = upperBound <= Math.Max(minScore, score * (1 + resolution));
            bool isSettled = holdsNothingBetter || relativeSize < resolution || context.Stopped;
            if (isSettled && score > minScore)
                found.Add((centre.ToArray(), score));
            return isSettled;
        }
    }

    /// <summary>The positions of a limited number of these places, the best first and no two close together.</summary>
    private double[] SpreadOut(List<(double[] Position, double Score)> places)
    {
        int maxPlaces = Parameters.NewPlacesPerFacility * _count + Parameters.ExtraNewPlaces;
        double spacing = SpacingKey(Parameters.NewPlacesPerRadius / Math.Sqrt(Fineness));
        List<double[]> chosen = [];
        foreach ((double[] position, _) in places.OrderByDescending(place => place.Score))
        {
            if (chosen.Count == maxPlaces)
                break;
            if (chosen.TrueForAll(other => _cells.Geometry.Key(other, position) > spacing))
                chosen.Add(position);
        }

        return [.. chosen.SelectMany(position => position)];
    }

    /// <summary>Shares each cell's multiplier among its points by weight. The rest of the demand gets 0.</summary>
    private double[] MultipliersOfPoints()
    {
        var multipliers = new double[_model.Demand.Count];
        for (int k = 0; k < _rows.Length; k++)
        {
            int cell = _cellOf[k];
            multipliers[_rows[k]] = _points.Weights[k] * _multipliers[cell] / _cells.Weights[cell];
        }

        return multipliers;
    }

    /// <summary>A score that no place exceeds under these multipliers of the whole demand.</summary>
    private double BoundBestScore(double[] multipliers, SearchContext context)
    {
        bool canBeExact = IsOnPoints && IsSmall;
        double usual = IsOnPoints ? Parameters.ProofToleranceOnPoints : Parameters.ProofTolerance;
        double tolerance = canBeExact ? Parameters.SmallProofTolerance : usual * Fineness;
        double best = Parameters.ProofInitialScoreShare * _bestScore;
        long fineBoxes = 0;

        double[] factors = _model.Demand.Indicators();
        DiscPeaks discs = CoveringBound.Discs(_domain, multipliers, factors, _coverRadius);
        return discs.Explore(IsSettled) * (1 + PeakAllowances * RoundingAllowance.ForSum(multipliers.Length));

        bool IsSettled(ReadOnlySpan<double> centre, double relativeSize, double score, double upperBound)
        {
            context.ThrowIfOverdue();
            best = Math.Max(best, score);
            if (upperBound <= best * (1 + tolerance) || relativeSize < Parameters.SmallestBox)
                return true;
            if (relativeSize >= Parameters.ProofCoarsestBox)
                return false;
            fineBoxes++;
            return fineBoxes > Parameters.ProofMaxFineBoxes || context.Stopped;
        }
    }

    /// <summary>Marks every position that a search of a tree finds within the limit.</summary>
    private readonly struct Marker(bool[] marks, double limit) : INearVisitor
    {
        public double Limit => limit;

        public void Visit(int index, double key) => marks[index] = true;
    }
}
