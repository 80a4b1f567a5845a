using Varignon.Algorithms.Capacitated;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// The Lagrangian lower bound for the capacitated multi-source Weber problem. Multipliers are found on a coarse level,
/// by ascent on a <see cref="SmoothedLagrangian"/> for a working set of places, to which each round adds the peaks of
/// the gain. They are then carried to the points themselves, where the bound is computed.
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

    /// <summary>The number of new sites, or null if it is free.</summary>
    private readonly int? _newCount;

    /// <summary>The number of new sites in the layout, but at least 1.</summary>
    private readonly int _newSitesOfLayout;

    /// <summary>The mean cost per site, of which temperatures and tolerances are shares.</summary>
    private readonly double _siteCost;

    /// <summary>The level that the multipliers belong to.</summary>
    private ContinuousLevel _level;

    private double _cells;
    private double[] _multipliers;

    /// <summary>The positions of the places on which the ascent works. The layout's new sites come first.</summary>
    private List<double[]> _workingSet;

    private double _temperature = DualAscent.Hottest;
    private int _stalls;

    public ContinuousCapacitatedBound(ContinuousLevel demand, Layout layout, SearchContext context)
    {
        _demand = demand;
        _layout = layout;
        _duals = DualsOf(demand, layout);
        _newSite = demand.Domain.NewSite;
        _newCount = demand.Model.Opening.Count;
        _newSitesOfLayout = Math.Max(1, layout.Facilities.Length - demand.Model.ExistingCount);
        _siteCost = layout.Score / layout.Facilities.Length;

        _cells = Math.Max(Parameters.MinimumCells, Parameters.CellsPerSite * layout.Facilities.Length);
        _level = (ContinuousLevel)demand.Coarse(_cells);
        _multipliers = StartOn(_level, context).Multipliers;
        _workingSet = StartingPlaces();
    }

    public override bool Improve(double intensity, double upper, double enough, SearchContext context)
    {
        double before = Bound ?? 0;
        SearchContext roundsContext = context.Within(Parameters.RoundsTimeShare * context.SecondsLeft);
        if (Bound is null)
        {
            RunRounds(Parameters.FirstRounds, Parameters.FirstCooling, roundsContext);
            if (_level != _demand && !roundsContext.Stopped)
            {
                Refine(context);
                RunRounds(Parameters.RefinedRounds, Parameters.Cooling, roundsContext);
            }
        }
        else
        {
            RunRounds(Parameters.LaterRounds * intensity, Parameters.Cooling, roundsContext);
        }

        ProveOnPoints(context);
        bool hasProgressed = Bound is { } after && after - before > Parameters.MinimumProgress * (upper - before);
        _stalls = hasProgressed ? 0 : _stalls + 1;
        return _stalls < Parameters.MaximumStalls;
    }

    private (double[] Paid, double[] Multipliers) StartOn(DemandLevel level, SearchContext context) =>
        Start(level, _layout, _demand.LoadsOf(_layout), _duals, context);

    /// <summary>The layout's new sites, and places spread over the demand by weight and load.</summary>
    private List<double[]> StartingPlaces()
    {
        var points = new PointSet(_demand.Geometry, _level.Positions, Scales(_level));
        int spreadCount = Math.Max(Parameters.MinimumPlaces, Parameters.PlacesPerSite * _newSitesOfLayout);
        double[] spread = new Coarsening(points, existing: []).Cells(spreadCount).Positions;
        IEnumerable<Facility> newSites = _layout.Facilities.Where(facility => !facility.IsExisting);
        return [.. newSites.Select(facility => facility.Place!.Position), .. spread.Chunk(_demand.Geometry.Dims)];
    }

    private void RunRounds(double rounds, double cooling, SearchContext context)
    {
        for (int round = 0; round < rounds && !context.Stopped; round++)
        {
            _temperature = Math.Max(Parameters.Coldest, _temperature * cooling);
            Ascend(context);
            RenewWorkingSet(context);
        }
    }

    private void Ascend(SearchContext context)
    {
        // The scales add up to about 2, so these add up to about the layout's cost.
        double[] typicalCosts = Array.ConvertAll(Scales(_level), scale => scale / 2 * _layout.Score);
        double rootOfTemperature = Math.Sqrt(_temperature);
        double[] blurs = Array.ConvertAll(typicalCosts, cost => cost * Parameters.Blur * rootOfTemperature);
        Facility[] existing = Array.FindAll(_layout.Facilities, facility => facility.IsExisting);
        SmoothedKnapsack[] knapsacks = SmoothedKnapsacks(existing, blurs, context);
        var lagrangian = new SmoothedLagrangian
        {
            Knapsacks = knapsacks,
            ExistingCount = existing.Length,
            NewCount = _newCount,
            Softness = _temperature * _siteCost,
            Anchor = _multipliers,
            TypicalCosts = typicalCosts,
            Pull = Parameters.Pull * rootOfTemperature,
        };

        double workPerEvaluation = knapsacks.Sum(knapsack => knapsack.Points.Length + Parameters.WorkPerKnapsack);
        double affordable = Parameters.WorkPerAscent / workPerEvaluation;
        int evaluations = (int)Math.Clamp(affordable, Parameters.MinimumEvaluations, Parameters.MaximumEvaluations);
        double[] inverseCurvatures = Array.ConvertAll(typicalCosts, cost => cost * _temperature);
        _multipliers = QuasiNewton.Maximise(
            (multipliers, gradient) => lagrangian.Evaluate(multipliers, gradient, context),
            _multipliers,
            inverseCurvatures,
            evaluations,
            context
        );
    }

    /// <summary>The knapsacks of the existing sites, and then those of the working set.</summary>
    private SmoothedKnapsack[] SmoothedKnapsacks(Facility[] existing, double[] blurs, SearchContext context)
    {
        CapacitatedGains gains = GainsOn(_level, _multipliers);
        double extraLoad = Parameters.OfferedExtraLoad * _level.TotalLoad / _layout.Facilities.Length;
        var knapsacks = new SmoothedKnapsack[existing.Length + _workingSet.Count];
        context.For(knapsacks.Length, k =>
        {
            knapsacks[k] =
                k < existing.Length
                    ? gains.Smoothed(existing[k].Place!.Position, existing[k].Data, extraLoad, blurs)
                    : gains.Smoothed(_workingSet[k - existing.Length], _newSite, extraLoad, blurs);
        });
        return knapsacks;
    }

    /// <summary>Keeps the layout's sites and the places that are not far behind, and adds the peaks.</summary>
    private void RenewWorkingSet(SearchContext context)
    {
        CapacitatedGains gains = GainsOn(_level, _multipliers);
        double[] placeGains = gains.At(_workingSet, context);
        double bestGain = placeGains.Max();

        double floor = bestGain - _temperature * _siteCost;
        double leastTolerance = _level.Points > Parameters.LargeLevelPoints ? Parameters.LargeLevelTolerance : 0;
        double tolerance = Math.Max(Parameters.RoundTolerance * _temperature, leastTolerance) * _siteCost;
        List<double[]> peaks = gains.SearchPeaks(floor, tolerance, _newSitesOfLayout, context).Places;

        double margin = (Parameters.KeptMargin + Parameters.KeptTemperatures * _temperature) * _siteCost;
        bool IsKept(double[] place, int k) => k < _newSitesOfLayout || placeGains[k] > bestGain - margin;
        _workingSet = [.. _workingSet.Where(IsKept), .. peaks];
    }

    private void Refine(SearchContext context)
    {
        double cells = Parameters.Refinement * _cells;
        var finer = (ContinuousLevel)_demand.Coarse(cells);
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
        double scale = Certificate.Quantise(multipliers);
        CapacitatedGains gains = GainsOn(_demand, multipliers);

        double floor = gains.At(BestPlaces(context), context).Max();
        double leastTolerance = _level == _demand ? 0 : Parameters.CarriedTolerance;
        double tolerance = Math.Max(_temperature, leastTolerance) * _siteCost;
        double ceiling = gains.SearchPeaks(floor, tolerance, _newSitesOfLayout, context).Ceiling;

        // A site's cost is part of the allowance's scale because the ceiling itself may be near 0.
        double peak = ceiling + RoundingAllowance.CapacitatedPeak * (Math.Abs(ceiling) + _siteCost);
        var certificate = Certificate.Of(ProofKind.LoadMultipliers, multipliers, scale, Arrays.Range(_demand.Points));
        double bound = CapacitatedPeakSearch.Bound(_demand.Model, _demand.Domain, multipliers, peak, context);
        Offer(bound, certificate with { Peak = peak });
    }

    /// <summary>The few places of the working set that gain most on the current level.</summary>
    private List<double[]> BestPlaces(SearchContext context)
    {
        double[] gains = GainsOn(_level, _multipliers).At(_workingSet, context);
        IEnumerable<int> bestFirst = Arrays.Range(gains.Length).OrderBy(k => -gains[k]);
        return [.. bestFirst.Take(Parameters.FloorPlaces).Select(k => _workingSet[k])];
    }

    private CapacitatedGains GainsOn(ContinuousLevel level, double[] multipliers)
    {
        double rulerScale = _demand.Domain.Ruler.Scale;
        double[] costsPerLength = Array.ConvertAll(level.Weights, weight => weight * rulerScale);
        var points = new PointSet(_demand.Geometry, level.Positions, costsPerLength);
        return new CapacitatedGains(points, level.Loads, multipliers, _newSite);
    }
}
