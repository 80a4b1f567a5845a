using System.Collections.Concurrent;
using Varignon.Algorithms.Capacitated;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// For sites anywhere. Multipliers are found on a coarse level, by ascent on a smoothed bound for a working set of places,
/// to which each round adds the peaks. They are then carried to the points themselves, where the bound is computed.
/// </summary>
internal sealed class ContinuousCapacitatedBound : CapacitatedLagrangianBound
{
    private readonly ContinuousLevel _ground;
    private readonly Layout _layout;
    private readonly FacilityData _terms;
    private readonly int? _count;
    private readonly int _sites;
    private readonly double[] _prices;
    private readonly double _siteCost;
    private ContinuousLevel _level;
    private double _cells;
    private double[] _multipliers;
    private List<double[]> _places;
    private double _temperature = DualAscent.Hottest;
    private int _stalls;

    public ContinuousCapacitatedBound(ContinuousLevel ground, Layout layout, SearchContext context)
    {
        (_ground, _layout, _terms, _count) = (
            ground,
            layout,
            FacilityData.Of(ground.Instance.Problem),
            ground.Instance.Problem.Count - ground.Instance.ExistingCount
        );
        (_sites, _siteCost, _prices) = (
            Math.Max(1, layout.Facilities.Length - ground.Instance.ExistingCount),
            layout.Score / layout.Facilities.Length,
            PricesOf(ground, layout)
        );
        _level = (ContinuousLevel)ground.Coarse(_cells = Math.Max(1500, 100 * layout.Facilities.Length));
        _multipliers = Start(_level, layout, ground.LoadsOf(layout), _prices, context).Multipliers;
        double[] cells = new Coarsening(new PointSet(ground.Geometry, _level.Positions, Scales(_level)), [])
            .Cells(Math.Max(100, 8 * _sites))
            .Positions;
        _places =
        [
            .. layout.Facilities.Where(facility => !facility.IsExisting).Select(facility => facility.Place!.Position),
            .. cells.Chunk(ground.Geometry.Dims),
        ];
    }

    public override bool Improve(double intensity, double upper, double enough, SearchContext context)
    {
        double before = Bound ?? 0;
        SearchContext early = context.Within(0.6 * context.SecondsLeft);
        for (int round = 0; round < (Bound is null ? 10 : 2 * intensity) && !early.Stopped; round++)
            Round(Bound is null ? 0.7 : 0.85, early);
        if (Bound is null && _level != _ground && !early.Stopped)
        {
            var finer = (ContinuousLevel)_ground.Coarse(8 * _cells);
            (_multipliers, _level, _cells) = (CarriedTo(finer, 8 * _cells, context), finer, 8 * _cells);
            for (int round = 0; round < 3 && !early.Stopped; round++)
                Round(0.85, early);
        }

        Finish(context);
        _stalls = Bound - before > 0.01 * (upper - before) ? 0 : _stalls + 1;
        return _stalls < 3;
    }

    private void Round(double cooling, SearchContext context)
    {
        Ascend(_temperature = Math.Max(1e-5, _temperature * cooling), context);
        double[] gains = Gains(_level, _multipliers, _places, context);
        double top = gains.Max(),
            margin = (0.03 + 8 * _temperature) * _siteCost;
        (_, List<double[]> peaks) = Peaks(
            _level,
            _multipliers,
            top - _temperature * _siteCost,
            Math.Max(2 * _temperature, _level.Points > 5000 ? 0.003 : 0) * _siteCost,
            context
        );
        _places = [.. _places.Where((_, k) => gains[k] > top - margin || k < _sites), .. peaks];
    }

    /// <summary>The multipliers are held near where they are, because places outside the working set are not seen.</summary>
    private void Ascend(double temperature, SearchContext context)
    {
        (Facility[] existing, double[] centre) = (
            [.. _layout.Facilities.Where(facility => facility.IsExisting)],
            _multipliers
        );
        double[] fair = Array.ConvertAll(Scales(_level), scale => scale / 2 * _layout.Score),
            blurs = Array.ConvertAll(fair, cost => cost * 1.3 * Math.Sqrt(temperature));
        var sites = new SmoothedKnapsack[existing.Length + _places.Count];
        context.For(sites.Length, k =>
            sites[k] =
                k < existing.Length
                    ? Link(existing[k].Place!.Position, existing[k].Data, true, blurs)
                    : Link(_places[k - existing.Length], _terms, false, blurs)
        );
        double softness = temperature * _siteCost,
            pull = 3 * Math.Sqrt(temperature);
        double Value(double[] multipliers, double[] gradient)
        {
            context.ForBlocks(
                sites.Length,
                (from, to) => Array.ForEach(sites[from..to], site => site.Solve(multipliers)),
                size: 24
            );
            double top = _count is null ? 0 : sites[existing.Length..].Max(site => site.Score),
                value = 0,
                open = 0;
            double Exponent(SmoothedKnapsack site) => (site.Score - top) / softness;
            foreach (SmoothedKnapsack site in sites.AsSpan(existing.Length))
                (open, value) = (
                    open + Math.Exp(Math.Min(2, Exponent(site))),
                    value - softness * Math.Exp(2) * Math.Max(0, Exponent(site) - 2)
                );
            value -= _count is { } count ? count * (top + softness * Math.Log(open)) : softness * open;
            for (int i = 0; i < gradient.Length; i++)
            {
                double moved = (multipliers[i] - centre[i]) / fair[i];
                (value, gradient[i]) = (value + multipliers[i] - pull / 2 * moved * moved * fair[i], 1 - pull * moved);
            }

            foreach (SmoothedKnapsack site in sites)
            {
                double share = site.IsFixed ? 1 : Math.Exp(Math.Min(2, Exponent(site))) * (_count / open ?? 1);
                value -= site.IsFixed ? site.Score : 0;
                for (int k = 0; share > 1e-7 && k < site.Points.Length; k++)
                    gradient[site.Points[k]] -= share * site.Taken[k];
            }

            return value;
        }

        int evaluations = (int)Math.Clamp(1e7 / sites.Sum(site => site.Points.Length + 20.0), 60, 100);
        _multipliers = QuasiNewton.Maximise(
            Value,
            centre,
            Array.ConvertAll(fair, cost => cost * temperature),
            evaluations,
            context
        );
    }

    /// <summary>Links a place to the points most profitable for it, up to well beyond the load that it would take.</summary>
    private SmoothedKnapsack Link(double[] position, FacilityData terms, bool isFixed, double[] blurs)
    {
        (double[] costs, double[] keys, double[] loads, int[] order) = (
            new double[_level.Points],
            new double[_level.Points],
            _level.Loads,
            Arrays.Range(_level.Points)
        );
        double profitable = 0;
        for (int i = 0; i < costs.Length; i++)
        {
            keys[i] = ((costs[i] = Cost(_level, i, position)) - _multipliers[i]) / (loads[i] + 1e-100);
            profitable += keys[i] < 0 ? loads[i] : 0;
        }

        double wanted =
            1.7 * Math.Clamp(profitable, terms.MinLoad, terms.Capacity)
            + 0.3 * _level.TotalLoad / _layout.Facilities.Length;
        double cut = Selection.WeightedQuantile([.. keys], [.. loads], wanted);
        Selection.Partition(keys.ToArray(), order.AsSpan(), Math.Min(15, order.Length - 1));
        int[] points =
        [
            .. Arrays
                .Where(keys.Length, i => loads[i] == 0 ? costs[i] < 2 * _multipliers[i] : keys[i] <= cut)
                .Union(order.Take(16)),
        ];
        return new SmoothedKnapsack(
            position,
            terms,
            isFixed,
            points,
            Arrays.Pick(costs, points),
            Arrays.Pick(loads, points),
            Arrays.Pick(blurs, points)
        );
    }

    /// <summary>The multipliers on a finer level: each point gets its share of its cell's margin over what it pays in the layout.</summary>
    private double[] CarriedTo(ContinuousLevel finer, double cells, SearchContext context)
    {
        if (finer == _level)
            return [.. _multipliers];
        (int[] from, int[] to) = (
            _ground.CellOfEachPoint(_cells),
            finer == _ground ? Arrays.Range(_ground.Points) : _ground.CellOfEachPoint(cells)
        );
        double[] Paid(DemandLevel level) => Start(level, _layout, _ground.LoadsOf(_layout), _prices, context).Paid;
        (double[] before, double[] after, double[] shares, double[] totals) = (
            Paid(_level),
            Paid(finer),
            Scales(_ground),
            new double[_level.Points]
        );
        for (int i = 0; i < shares.Length; i++)
            totals[from[i]] += _ground.Weights[i] + _ground.Loads[i] > 0 ? shares[i] : shares[i] = 0;
        for (int i = 0; i < shares.Length; i++)
            after[to[i]] += shares[i] > 0 ? (_multipliers[from[i]] - before[from[i]]) * shares[i] / totals[from[i]] : 0;
        return after;
    }

    private void Finish(SearchContext context)
    {
        double[] multipliers = CarriedTo(_ground, _ground.Points, context);
        double scale = Certificate.Quantise(multipliers);
        double[] gains = Gains(_level, _multipliers, _places, context);
        double floor = Gains(
                _ground,
                multipliers,
                [.. _places.Index().OrderBy(place => -gains[place.Index]).Take(10).Select(place => place.Item)],
                context
            )
            .Max();
        double peak = Peaks(
            _ground,
            multipliers,
            floor,
            Math.Max(_temperature, _level == _ground ? 0 : 0.002) * _siteCost,
            context
        ).Ceiling;
        peak += 1e-9 * (Math.Abs(peak) + _siteCost);
        Certificate certificate = Certificate.Of(
            ProofKind.LoadMultipliers,
            multipliers,
            scale,
            Arrays.Range(_ground.Points)
        ) with
        {
            Peak = peak,
        };
        Take(CapacitatedPeakSearch.Bound(_ground.Instance, multipliers, peak, _count, context), certificate);
    }

    private double[] Gains(ContinuousLevel level, double[] multipliers, List<double[]> places, SearchContext context)
    {
        var gains = new double[places.Count];
        context.ForBlocks(
            places.Count,
            (from, to) =>
            {
                var knapsack = new Knapsack(null);
                for (int k = from; k < to; knapsack.Clear(), k++)
                {
                    for (int i = 0; i < level.Points; i++)
                    {
                        if (
                            multipliers[i] - Cost(level, i, places[k]) is var profit
                            && (profit > 0 || _terms.MinLoad > 0)
                        )
                            knapsack.Add(i, profit, level.Loads[i]);
                    }

                    gains[k] = knapsack.Solve(_terms, 0);
                }
            },
            size: 5
        );
        return Array.ConvertAll(gains, gain => double.IsFinite(gain) ? gain : 0);
    }

    /// <summary>A ceiling on every place's gain, and some of the places that rise above the floor, the highest first and not two close together.</summary>
    private (double Ceiling, List<double[]> Places) Peaks(
        ContinuousLevel level,
        double[] multipliers,
        double floor,
        double tolerance,
        SearchContext context
    )
    {
        var points = new PointSet(
            _ground.Geometry,
            level.Positions,
            Array.ConvertAll(level.Weights, weight => weight * _ground.Instance.Ruler.Scale)
        );
        (double[] low, double[] high) = points.Box();
        double smallest =
            2e-3 / Math.Sqrt(_sites) * high.Zip(low, (a, b) => a - b).Max() / (level.Points < 200 ? 4 : 1);
        var found = new ConcurrentBag<(Box Box, double Gain)>();
        double ceiling = new CapacitatedPeakSearch(points, level.Loads, multipliers, _terms).Explore(
            (box, gain, top) =>
            {
                bool isSettled =
                    top <= Math.Max(floor + tolerance, gain + Math.Max(tolerance, 0.3 * (gain - floor)))
                    || box.Right - box.Left + box.Top - box.Bottom <= smallest
                    || context.Stopped;
                if (isSettled && gain > floor)
                    found.Add((box, gain));
                return isSettled;
            },
            context
        );
        List<Box> peaks = [];
        foreach (
            (Box box, _) in found.OrderBy(peak =>
                (-peak.Gain, peak.Box.Face, peak.Box.Left, peak.Box.Bottom, peak.Box.Right, peak.Box.Top)
            )
        )
        {
            if (peaks.Count < 4 * _sites + 20 && peaks.TrueForAll(other => !other.IsNear(box)))
                peaks.Add(box);
        }

        return (ceiling, [.. peaks.Select(box => new TangentPlanes(_ground.Geometry, box).Centre.ToArray())]);
    }

    private double Cost(ContinuousLevel level, int point, double[] position) =>
        level.Weights[point]
        * _ground.Instance.Ruler.Scale
        * _ground.Geometry.Length(position, level.Positions.AsSpan(point * position.Length, position.Length));
}
