using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Continuous;

/// <summary>
/// One chain of simulated annealing for the multi-source Weber problem, with up to a few hundred sites. A trial makes
/// a random move, settles it by locate-allocate, and then keeps or undoes it.
/// </summary>
internal abstract class Annealer
{
    /// <summary>The best sites seen.</summary>
    public abstract double[] Sites { get; }

    /// <summary>The sum of weight times distance with the best sites, plus their fixed costs.</summary>
    public abstract double Cost { get; }

    /// <summary>Starts a chain. The number of sites may change only if there is a fixed cost.</summary>
    public static Annealer Start(PointSet points, double[] sites, double? fixedCost, Rng rng) =>
        Metrics.Dispatch(points.Geometry, new Factory(points, sites, fixedCost, rng));

    /// <summary>Anneals. Some trials copy a patch of sites from one of the <paramref name="donors"/>.</summary>
    public abstract void Run(AnnealingSchedule schedule, IReadOnlyList<double[]> donors, SearchContext context);

    /// <summary>
    /// Returns to the best sites and settles them until a step would gain less than the share
    /// <paramref name="tolerance"/> of a site's mean cost.
    /// </summary>
    public abstract void Converge(double tolerance, SearchContext context);

    private sealed class Factory(PointSet points, double[] sites, double? fixedCost, Rng rng) : IMetricUser<Annealer>
    {
        public Annealer Use<TMetric>()
            where TMetric : struct, IMetric => new Annealer<TMetric>(points, sites, fixedCost, rng);
    }
}

/// <summary>
/// The <see cref="Annealer"/> for one metric. Its private costs and positions are in a frame's scale.
/// </summary>
internal sealed class Annealer<TMetric> : Annealer
    where TMetric : struct, IMetric
{
    private readonly AnnealerParameters _parameters = AnnealerParameters.Default;
    private readonly Frame _frame;
    private readonly VoronoiPartition<TMetric> _partition;
    private readonly RelocationMoves<TMetric> _moves;
    private readonly Rng _rng;
    private readonly double _fixedCost;

    private readonly float[] _bestSites;
    private int _bestCount;
    private double _bestCost;

    public Annealer(PointSet points, double[] sites, double? fixedCost, Rng rng)
    {
        bool countIsFree = fixedCost is not null;
        int count = sites.Length / points.Dims;
        int slots = countIsFree ? count + count / 2 + _parameters.SpareSlots : count;

        _rng = rng;
        _frame = new Frame(points);
        _partition = new VoronoiPartition<TMetric>(_frame, _frame.ToFrame(sites), slots);
        _moves = new RelocationMoves<TMetric>(_partition, _frame, countIsFree, rng);
        _fixedCost = (fixedCost ?? 0) * _frame.CostScale;
        _bestSites = new float[slots * points.Dims];
        SaveBest();
    }

    public override double[] Sites => _frame.FromFrame(_bestSites.AsSpan(0, _bestCount * _frame.Dims));

    public override double Cost => _bestCost / _frame.CostScale;

    private double OpeningCost => _fixedCost * _partition.OpenCount;

    private double TotalCost => _partition.Cost + OpeningCost;

    /// <summary>The mean cost of serving one site's points, which is the unit of temperatures and tolerances.</summary>
    private double MeanSiteCost => _partition.Cost / _partition.OpenCount;

    public override void Run(AnnealingSchedule schedule, IReadOnlyList<double[]> donors, SearchContext context)
    {
        float[][] donorsInFrame = [.. donors.Select(_frame.ToFrame)];
        double budget = schedule.Work * _parameters.FullWorkDims / Math.Max(_parameters.FullWorkDims, _frame.Dims);
        int trialsPerTemperature = _parameters.TrialsPerTemperature;
        long workAtStart = _partition.Work;
        double temperature = 0;
        for (int trial = 0; _partition.Work - workAtStart < budget && _partition.Cost > 0; trial++)
        {
            if (trial % trialsPerTemperature == 0)
            {
                if (context.Stopped)
                    return;
                double progress = (_partition.Work - workAtStart) / budget;
                temperature = schedule.At(progress) * MeanSiteCost;
            }

            TryMove(temperature, donorsInFrame);
        }
    }

    public override void Converge(double tolerance, SearchContext context)
    {
        RestoreBest();
        int rounds = _parameters.RoundsPerPass;
        for (int pass = 0; pass < _parameters.MaxConvergencePasses; pass++)
        {
            if (pass > 0 && context.Stopped)
                return;

            double costBefore = _bestCost;
            _partition.Unsettle();
            _partition.Settle((float)(tolerance * MeanSiteCost), goal: double.PositiveInfinity, rounds);
            Accept();
            if (costBefore - _bestCost <= rounds * tolerance * MeanSiteCost)
                return;
        }
    }

    /// <summary>
    /// One trial under the Metropolis rule. The highest acceptable cost is drawn before the move, so that settling can
    /// give up as soon as that cost is out of reach.
    /// </summary>
    private void TryMove(double temperature, float[][] donors)
    {
        double threshold = TotalCost + temperature * _rng.NextExponential();
        float tolerance = (float)(_parameters.TrialTolerance * MeanSiteCost);
        _moves.MakeRandomMove(donors);
        _partition.Settle(tolerance, goal: threshold - OpeningCost, _parameters.MaxTrialRounds);
        if (TotalCost < threshold)
            Accept();
        else
            _partition.Undo();
    }

    private void Accept()
    {
        _partition.Keep();
        if (TotalCost < _bestCost)
            SaveBest();
    }

    private void SaveBest()
    {
        _bestCost = TotalCost;
        _bestCount = 0;
        for (int slot = 0; slot < _partition.Slots; slot++)
        {
            if (!_partition[slot].IsOpen)
                continue;
            _partition.Site(slot).CopyTo(_bestSites.AsSpan(_bestCount * _frame.Dims));
            _bestCount++;
        }
    }

    /// <summary>Moves the sites back to the best ones for as long as the total cost is above the best.</summary>
    private void RestoreBest()
    {
        for (int slot = 0; slot < _partition.Slots && TotalCost > _bestCost; slot++)
        {
            if (slot < _bestCount)
                _partition.Move(slot, _bestSites.AsSpan(slot * _frame.Dims, _frame.Dims));
            else
                _partition.Close(slot);
        }
    }
}
