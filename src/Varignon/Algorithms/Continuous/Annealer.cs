using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Continuous;

/// <summary>One chain of trials on up to a few hundred sites: make a move, let it settle, keep it or take it back.</summary>
internal abstract class Annealer
{
    /// <summary>The best sites seen.</summary>
    public abstract double[] Sites { get; }

    /// <summary>Their sum of weight times distance, plus their price.</summary>
    public abstract double Cost { get; }

    /// <summary>With a <paramref name="fixedCost"/> the number of sites may change; without, it is fixed.</summary>
    public static Annealer Start(PointSet points, double[] sites, double? fixedCost, Rng rng) =>
        Metrics.Dispatch(points.Geometry, new Factory(points, sites, fixedCost, rng));

    /// <summary>Anneals, now and then taking over a patch of sites from one of the <paramref name="donors"/>.</summary>
    public abstract void Run(AnnealingSchedule schedule, IReadOnlyList<double[]> donors, SearchContext context);

    /// <summary>Returns to the best sites and settles them until a step would gain less than this share of a site's cost.</summary>
    public abstract void Converge(double tolerance, SearchContext context);

    private sealed class Factory(PointSet points, double[] sites, double? fixedCost, Rng rng) : IMetricUser<Annealer>
    {
        public Annealer Use<TMetric>()
            where TMetric : struct, IMetric => new Annealer<TMetric>(points, sites, fixedCost, rng);
    }
}

/// <inheritdoc/>
internal sealed class Annealer<TMetric> : Annealer
    where TMetric : struct, IMetric
{
    private readonly Frame _frame;
    private readonly VoronoiPartition<TMetric> _state;
    private readonly RelocationMoves<TMetric> _moves;
    private readonly Rng _rng;
    private readonly double _price;
    private readonly float[] _best;
    private int _bestCount;
    private double _bestCost;

    public Annealer(PointSet points, double[] sites, double? fixedCost, Rng rng)
    {
        (_frame, _rng) = (new Frame(points), rng);
        int count = sites.Length / points.Dims,
            slots = fixedCost is null ? count : count + count / 2 + 4;
        _state = new(_frame, _frame.ToFrame(sites), slots);
        _moves = new(_state, _frame, fixedCost is not null, rng);
        _price = (fixedCost ?? 0) * _frame.CostScale;
        _best = new float[slots * points.Dims];
        Remember();
    }

    public override double[] Sites => _frame.FromFrame(_best.AsSpan(0, _bestCount * _frame.Dims));

    public override double Cost => _bestCost / _frame.CostScale;

    private double Total => _state.Cost + _price * _state.OpenCount;

    private double SiteCost => _state.Cost / _state.OpenCount;

    public override void Run(AnnealingSchedule schedule, IReadOnlyList<double[]> donors, SearchContext context)
    {
        float[][] patches = [.. donors.Select(_frame.ToFrame)];
        long start = _state.Work;
        double temperature = 0,
            work = schedule.Work * 3 / Math.Max(3, _frame.Dims);
        for (int trial = 0; _state.Work - start < work && _state.Cost > 0; trial++)
        {
            if (trial % 16 == 0)
            {
                if (context.Stopped)
                    return;
                temperature = schedule.At((_state.Work - start) / work) * SiteCost;
            }

            double goal = Total + temperature * _rng.NextExponential();
            float tolerance = (float)(2e-4 * SiteCost);
            _moves.MakeOne(patches);
            _state.Settle(tolerance, goal - _price * _state.OpenCount, 40);
            if (Total < goal)
                Accept();
            else
                _state.Undo();
        }
    }

    public override void Converge(double tolerance, SearchContext context)
    {
        for (int slot = 0; Total > _bestCost && slot < _state.Slots; slot++)
            _state.Move(slot, slot < _bestCount ? _best.AsSpan(slot * _frame.Dims, _frame.Dims) : default);
        for (int pass = 0; pass < 20 && (pass == 0 || !context.Stopped); pass++)
        {
            double before = _bestCost;
            _state.Unsettle();
            _state.Settle((float)(tolerance * SiteCost), double.PositiveInfinity, 15);
            Accept();
            if (before - _bestCost <= 15 * tolerance * SiteCost)
                return;
        }
    }

    private void Accept()
    {
        _state.Keep();
        if (Total < _bestCost)
            Remember();
    }

    private void Remember()
    {
        (_bestCost, _bestCount) = (Total, 0);
        for (int slot = 0; slot < _state.Slots; slot++)
        {
            if (_state[slot].IsOpen)
                _state.Site(slot).CopyTo(_best.AsSpan(_frame.Dims * _bestCount++));
        }
    }
}
