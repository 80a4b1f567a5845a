using Varignon.Running;
using Varignon.Spaces;

namespace Varignon.Search.Anywhere;

/// <summary>One chain of trials on up to a few hundred sites: make a move, let it settle, keep it or take it back.</summary>
internal abstract class Annealer
{
    /// <summary>The best sites seen.</summary>
    public abstract double[] Sites { get; }

    /// <summary>Their sum of weight times distance, plus their price.</summary>
    public abstract double Cost { get; }

    /// <summary>With a <paramref name="sitePrice"/> the number of sites may change; without, it is fixed.</summary>
    public static Annealer Start(PointSet points, double[] sites, double? sitePrice, Rng rng) =>
        Metrics.Dispatch(points.Geometry, new Factory(points, sites, sitePrice, rng));

    /// <summary>Anneals, now and then taking over a patch of sites from one of the <paramref name="donors"/>.</summary>
    public abstract void Run(Schedule schedule, IReadOnlyList<double[]> donors, Effort effort);

    /// <summary>Returns to the best sites and settles them until a step would gain less than this share of a site's cost.</summary>
    public abstract void Converge(double tolerance, Effort effort);

    private sealed class Factory(PointSet points, double[] sites, double? sitePrice, Rng rng) : IMetricUser<Annealer>
    {
        public Annealer Use<TMetric>()
            where TMetric : struct, IMetric => new Annealer<TMetric>(points, sites, sitePrice, rng);
    }
}

/// <inheritdoc/>
internal sealed class Annealer<TMetric> : Annealer
    where TMetric : struct, IMetric
{
    private readonly Frame _frame;
    private readonly Partition<TMetric> _state;
    private readonly Moves<TMetric> _moves;
    private readonly Rng _rng;
    private readonly double _price;
    private readonly float[] _best;
    private int _bestCount;
    private double _bestCost;

    public Annealer(PointSet points, double[] sites, double? sitePrice, Rng rng)
    {
        (_frame, _rng) = (new Frame(points), rng);
        int count = sites.Length / points.Dims,
            slots = sitePrice is null ? count : count + count / 2 + 4;
        _state = new(_frame, _frame.ToFrame(sites), slots);
        _moves = new(_state, _frame, sitePrice is not null, rng);
        _price = (sitePrice ?? 0) * _frame.CostScale;
        _best = new float[slots * points.Dims];
        Remember();
    }

    public override double[] Sites => _frame.FromFrame(_best.AsSpan(0, _bestCount * _frame.Dims));

    public override double Cost => _bestCost / _frame.CostScale;

    private double Total => _state.Cost + _price * _state.OpenCount;

    private double SiteCost => _state.Cost / _state.OpenCount;

    public override void Run(Schedule schedule, IReadOnlyList<double[]> donors, Effort effort)
    {
        float[][] patches = [.. donors.Select(_frame.ToFrame)];
        long start = _state.Work;
        double temperature = 0,
            work = schedule.Work * 3 / Math.Max(3, _frame.Dims);
        for (int trial = 0; _state.Work - start < work && _state.Cost > 0; trial++)
        {
            if (trial % 16 == 0)
            {
                if (effort.Stopped)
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

    public override void Converge(double tolerance, Effort effort)
    {
        for (int slot = 0; Total > _bestCost && slot < _state.Slots; slot++)
            _state.Move(slot, slot < _bestCount ? _best.AsSpan(slot * _frame.Dims, _frame.Dims) : default);
        for (int pass = 0; pass < 20 && (pass == 0 || !effort.Stopped); pass++)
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
