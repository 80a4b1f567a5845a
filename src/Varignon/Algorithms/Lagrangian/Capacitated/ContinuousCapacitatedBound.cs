using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.Discrete;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// The Lagrangian lower bound for the multi-source Weber problem under load limits, reach, areas or concave costs.
/// Multipliers are found on a coarse level, by ascent for a working set of columns, to which each round adds the peaks
/// of the score. They are then carried to the points themselves, where the bound is computed.
/// </summary>
internal sealed class ContinuousCapacitatedBound : CapacitatedLagrangianBound
{
    private static readonly ContinuousCapacitatedBoundParameters Parameters =
        ContinuousCapacitatedBoundParameters.Default;

    /// <summary>The points themselves.</summary>
    private readonly ContinuousLevel _demand;

    private readonly Layout _layout;
    private readonly double[] _duals;
    private readonly FacilityData _newSite;
    private readonly BoxScale _boxes;

    /// <summary>The number of new sites in the layout, but at least 1.</summary>
    private readonly int _newSitesOfLayout;

    /// <summary>The mean cost per site, of which temperatures and tolerances are shares.</summary>
    private readonly double _siteCost;

    /// <summary>
    /// Whether a site takes every profitable point, so that the faster <see cref="DualAscent"/> applies.
    /// </summary>
    private readonly bool _isUncapacitated;

    /// <summary>The level that the multipliers belong to.</summary>
    private ContinuousLevel _level;

    private double _cells;
    private double[] _multipliers;

    /// <summary>The columns on which the ascent works. The layout's new sites come first.</summary>
    private List<Column> _workingSet;

    private double _temperature = DualAscent.Hottest;
    private int _stalls;

    public ContinuousCapacitatedBound(ContinuousLevel demand, Layout layout, SearchContext context)
    {
        LocationModel model = demand.Model;
        _demand = demand;
        _layout = layout;
        _duals = DualsOf(demand, layout);
        _newSite = demand.Domain.NewSite;
        _newSitesOfLayout = Math.Max(1, layout.Facilities.Length - model.ExistingCount);
        _siteCost = (layout.Score - KnapsackScores.Constant(model)) / layout.Facilities.Length;
        _boxes = new BoxScale(demand, layout.Facilities[^1].Place!.Position, _newSitesOfLayout);

        // The cost matrix holds an existing site as a cap, which cannot choose among chords.
        bool existingChoose = model.Cost.IsConcave && model.ExistingCount > 0;
        _isUncapacitated = !model.HasLoadLimits && !existingChoose && model.Opening.Count != 0;

        _cells = Math.Max(Parameters.MinimumCells, Parameters.CellsPerSite * layout.Facilities.Length);
        _level = demand.Coarse(_cells);
        _multipliers = StartOn(_level, context).Multipliers;
        _workingSet = StartingColumns();
    }

    private RoundSchedule Schedule => _isUncapacitated ? Parameters.Uncapacitated : Parameters.Capacitated;

    public override bool Improve(double intensity, double upper, double enough, SearchContext context)
    {
        bool hasCostToBound = _siteCost > 0;
        if (!hasCostToBound)
            return false;

        double before = Bound ?? 0;
        SearchContext roundsContext = context.Within(Parameters.RoundsTimeShare * context.SecondsLeft);
        if (Bound is null)
        {
            RunRounds(Schedule.FirstRounds, Schedule.FirstCooling, roundsContext);
            if (_level != _demand && !roundsContext.Stopped)
                Refine(context);
            RunRounds(Schedule.RefinedRounds, Schedule.Cooling, roundsContext);
        }
        else
        {
            RunRounds(Parameters.LaterRounds * intensity, Schedule.Cooling, roundsContext);
        }

        ProveOnPoints(context);
        bool hasProgressed = Bound is { } after && after - before > Parameters.MinimumProgress * (upper - before);
        _stalls = hasProgressed ? 0 : _stalls + 1;
        return _stalls < Parameters.MaximumStalls;
    }

    /// <summary>Without load limits, the working set's fractional solution is rounded.</summary>
    public override Facility[]? Suggest(Rng rng, SearchContext context)
    {
        if (!_isUncapacitated || Bound is null || _workingSet.Count < _newSitesOfLayout)
            return null;
        int[] chosen = DualAscent.RoundFractional(
            Matrix(context),
            _multipliers,
            _siteCost,
            Parameters.RoundingSteps,
            rng,
            context
        );
        Facility[] facilities =
        [
            .. _demand.Existing,
            .. chosen.Select(column => _demand.Domain.At(_workingSet[column].Position)),
        ];
        return facilities.Length > 0 && _demand.Model.Opening.Allows(chosen.Length) ? facilities : null;
    }

    private SparseCostMatrix Matrix(SearchContext context)
    {
        var costs = new ColumnCosts(_level, _workingSet, _boxes.CentreReach(_temperature));
        return costs.Matrix(_multipliers, TypicalCosts(), Parameters.Leap * _temperature * _siteCost, context);
    }

    private (double[] Paid, double[] Multipliers) StartOn(DemandLevel level, SearchContext context) =>
        Start(level, _layout, _demand.LoadsOf(_layout), _duals, context);

    /// <summary>The layout's new sites, and allowed places spread over the demand by weight and load.</summary>
    private List<Column> StartingColumns()
    {
        LoadChord[] chords = LoadChord.Of(_demand.Model, _newSite);
        double[] loads = _demand.LoadsOf(_layout);
        List<Column> columns = [];
        for (int site = _demand.Existing.Length; site < loads.Length; site++)
            columns.Add(
                new Column(_layout.Facilities[site].Place!.Position, LoadChord.CheapestFor(chords, loads[site]))
            );

        var points = new PointSet(_demand.Geometry, _level.Positions, Scales(_level));
        int spreadCount = Math.Max(Parameters.MinimumPlaces, Parameters.PlacesPerSite * _newSitesOfLayout);
        double[] spread = new Coarsening(points, existing: []).Cells(spreadCount).Positions;
        LoadChord typical = LoadChord.CheapestFor(chords, loads.Average());
        foreach (double[] position in spread.Chunk(_demand.Geometry.Dims))
        {
            if (columns.Count == 0 || _boxes.Siting.Allows(position))
                columns.Add(new Column(position, typical));
        }

        return columns;
    }

    private void RunRounds(double rounds, double cooling, SearchContext context)
    {
        for (int round = 0; round < rounds && !context.Stopped; round++)
        {
            _temperature = Math.Max(Parameters.Coldest, _temperature * cooling);
            double[] scores = _isUncapacitated ? AscendByRows(context) : AscendSmoothly(context);
            RenewWorkingSet(scores, context);
        }
    }

    /// <summary>Improves the multipliers, and returns the scores of the working set.</summary>
    private double[] AscendByRows(SearchContext context)
    {
        double cold = _temperature * _siteCost;
        var ascent = new DualAscent(Matrix(context), _multipliers, onceEach: false);
        ascent.Run(Parameters.Reheating * cold, cold, Parameters.AscentSteps, double.PositiveInfinity, context);
        _multipliers = ascent.Multipliers;
        return ascent.Scores;
    }

    /// <inheritdoc cref="AscendByRows"/>
    private double[] AscendSmoothly(SearchContext context)
    {
        var ascent = new SmoothedAscent
        {
            Level = _level,
            Multipliers = _multipliers,
            Gains = GainsOn(_level, _multipliers),
            TypicalCosts = TypicalCosts(),
            SiteCost = _siteCost,
            SiteLoad = _level.TotalLoad / _layout.Facilities.Length,
            Temperature = _temperature,
        };
        _multipliers = ascent.Run(_workingSet, context);
        return GainsOn(_level, _multipliers).Scores(_workingSet, _newSite, context);
    }

    /// <summary>The scales add up to about 2, so these add up to about the layout's cost.</summary>
    private double[] TypicalCosts() =>
        Array.ConvertAll(Scales(_level), scale => scale / 2 * _siteCost * _layout.Facilities.Length);

    /// <summary>Keeps the layout's sites and the columns that are not far behind, and adds the peaks.</summary>
    private void RenewWorkingSet(double[] scores, SearchContext context)
    {
        double best = Highest(scores);
        double leastTolerance = _level.Points > Parameters.LargeLevelPoints ? Schedule.LargeLevelTolerance : 0;
        double tolerance = Math.Max(Schedule.RoundTolerance * _temperature, leastTolerance) * _siteCost;
        double floor = best - Parameters.PeakDepth * _temperature * _siteCost;
        List<Column> peaks = SearchPeaks(_level, _multipliers, floor, tolerance, context);

        double margin = (Parameters.KeptMargin + Parameters.KeptTemperatures * _temperature) * _siteCost;
        (int perSite, int extra) = Parameters.MostKept;
        int most = _isUncapacitated ? scores.Length : perSite * _newSitesOfLayout + extra;
        double least = Math.Max(best - margin, scores.OrderDescending().Skip(most).FirstOrDefault(best - margin));
        bool IsKept(Column column, int k) => k < _newSitesOfLayout || scores[k] > least;
        _workingSet = [.. _workingSet.Where(IsKept), .. peaks];
    }

    private void Refine(SearchContext context)
    {
        double cells = Parameters.Refinement * _cells;
        ContinuousLevel finer = _demand.Coarse(cells);
        _multipliers = CarriedTo(finer, cells, context);
        _level = finer;
        _cells = cells;
    }

    /// <summary>
    /// The multipliers on a finer level with this many cells. Each point gets what it pays in the layout, and its
    /// share of the margin that its cell's multiplier has over what the cell pays.
    /// </summary>
    private double[] CarriedTo(ContinuousLevel finer, double cells, SearchContext context)
    {
        if (finer == _level)
            return [.. _multipliers];

        int[] coarseCellOf = _demand.CellOfEachPoint(_cells);
        int[] fineCellOf = finer == _demand ? Arrays.Range(_demand.Points) : _demand.CellOfEachPoint(cells);
        double[] coarsePaid = StartOn(_level, context).Paid;
        double[] multipliers = StartOn(finer, context).Paid;

        double[] shares = Scales(_demand);
        var cellShares = new double[_level.Points];
        for (int point = 0; point < shares.Length; point++)
        {
            bool hasDemand = _demand.Weights[point] + _demand.Loads[point] > 0;
            if (!hasDemand)
                shares[point] = 0;
            cellShares[coarseCellOf[point]] += shares[point];
        }

        for (int point = 0; point < shares.Length; point++)
        {
            if (shares[point] > 0)
            {
                int cell = coarseCellOf[point];
                double margin = _multipliers[cell] - coarsePaid[cell];
                multipliers[fineCellOf[point]] += margin * shares[point] / cellShares[cell];
            }
        }

        return multipliers;
    }

    /// <summary>Carries the multipliers to the points themselves, and offers the bound that they prove there.</summary>
    private void ProveOnPoints(SearchContext context)
    {
        double[] multipliers = CarriedTo(_demand, _demand.Points, context);
        if (_isUncapacitated)
            multipliers = [.. multipliers.Zip(ColumnCosts.Caps(_demand, context), Math.Min)];

        double floor = Highest(GainsOn(_demand, multipliers).Scores(BestColumns(context), _newSite, context));
        double leastTolerance = _level == _demand ? 0 : Parameters.CarriedTolerance;
        double tolerance = Math.Max(Schedule.FinalTolerance * _temperature, leastTolerance) * _siteCost;
        _workingSet.AddRange(SearchPeaks(_demand, multipliers, floor, tolerance, context));
    }

    /// <summary>Returns the columns that score most. On the points themselves it offers the bound too.</summary>
    private List<Column> SearchPeaks(
        ContinuousLevel level,
        double[] unrounded,
        double floor,
        double tolerance,
        SearchContext context
    )
    {
        double[] multipliers = [.. unrounded];
        double scale = Certificate.Quantise(multipliers);
        var bound = new PeakBound(_demand.Model, _demand.Domain, multipliers);
        var search = new ColumnSearch
        {
            Points = PointsOf(level),
            Loads = level.Loads,
            Multipliers = multipliers,
            Site = _newSite,
            Boxes = _boxes,
            Temperature = _temperature,
        };
        (double peak, List<Column> columns) = search.Run(bound, floor, tolerance, _siteCost, context);
        if (level == _demand && double.IsFinite(peak))
        {
            var certificate = Certificate.Of(ProofKind.PlaceMultipliers, multipliers, scale) with { Peak = peak };
            Offer(bound.Bound(peak, context), certificate);
        }

        return columns;
    }

    /// <summary>The highest score, or a very low one if no column can be filled.</summary>
    private double Highest(double[] scores) => scores.Where(double.IsFinite).DefaultIfEmpty(-_layout.Score).Max();

    /// <summary>The few columns of the working set that score most on the current level.</summary>
    private List<Column> BestColumns(SearchContext context)
    {
        double[] scores = GainsOn(_level, _multipliers).Scores(_workingSet, _newSite, context);
        IEnumerable<int> bestFirst = Arrays.Range(scores.Length).OrderBy(k => -scores[k]);
        return [.. bestFirst.Take(Parameters.FloorPlaces).Select(k => _workingSet[k])];
    }

    private CapacitatedGains GainsOn(ContinuousLevel level, double[] multipliers) =>
        new(PointsOf(level), level.Loads, multipliers, _boxes.CentreReach(_temperature));

    /// <summary>A level's points, with their costs per unit of raw length as weights.</summary>
    private PointSet PointsOf(ContinuousLevel level)
    {
        double rulerScale = _demand.Domain.Ruler.Scale;
        double[] costsPerLength = Array.ConvertAll(level.Weights, weight => weight * rulerScale);
        return new PointSet(_demand.Geometry, level.Positions, costsPerLength);
    }
}
