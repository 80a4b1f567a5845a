using System.Runtime.CompilerServices;
using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.Discrete;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>For sites from a list. The ascent sees only near pairs; the bound itself is then computed from all, by <see cref="KnapsackScores"/>.</summary>
internal sealed class DiscreteCapacitatedBound(DiscreteLevel ground, Layout layout) : CapacitatedLagrangianBound
{
    private readonly Instance _instance = ground.Instance;
    private readonly FacilityTable _table = ground.Table;
    private readonly int? _count = ground.Instance.Problem.Count is null
        ? null
        : layout.Facilities.Length - ground.Table.Existing;
    private readonly Knapsack _knapsack = KnapsackScores.NewKnapsack(ground.Instance);
    private readonly double[] _openness = new double[ground.Table.Count];
    private VolumeAlgorithm? _ascent;
    private long _work;

    public override Facility[]? Suggestion =>
        [
            .. ground.Existing,
            .. Arrays
                .Range(_table.Count)[_table.Existing..]
                .OrderBy(site => -_openness[site])
                .Take(layout.Facilities.Length - _table.Existing)
                .Select(ground.At),
        ];

    public override bool Improve(double intensity, double upper, double enough, SearchContext context)
    {
        _ascent ??= new VolumeAlgorithm(
            Start(ground, layout, ground.LoadsOf(layout), PricesOf(ground, layout), context).Multipliers,
            Scales(ground)
        );
        int fewest = KnapsackScores.FewestNew(_instance, _table.Data, _table.Existing, _count);
        for (
            long start = _work, rounds = 0;
            rounds < 12 * intensity
                && _work - start < 4e8 * intensity
                && !_ascent.IsSpent
                && (rounds == 0 || (!context.Stopped && _ascent.Value < upper * (1 - enough)));
            rounds++
        )
        {
            SparseCostMatrix matrix = Link(context);
            _ascent.Run(
                (multipliers, subgradient) => Value(matrix, fewest, multipliers, subgradient),
                (int)Math.Clamp(1e8 / (matrix.Size + 1), 10, 100),
                upper,
                upper * (1 - enough),
                context
            );
        }

        double[] best = [.. _ascent.Best];
        double scale = Certificate.Quantise(best);
        Take(
            KnapsackScores.Bound(_instance, _table, best, _count, context),
            Certificate.Of(ProofKind.LoadMultipliers, best, scale, Arrays.Range(best.Length))
        );
        return !_ascent.IsSpent;
    }

    /// <summary>A site with a least load may want points at a loss, so then rows reach as far as can be afforded.</summary>
    private SparseCostMatrix Link(SearchContext context)
    {
        int[] points = Arrays.Range(ground.Points),
            sites = Arrays.Range(_table.Count);
        var listed = new UncapacitatedModel(
            ground.Space,
            points,
            ground.Weights,
            Arrays.Filled(points.Length, ground.BigM),
            sites,
            _table.FixedCosts,
            _count
        );
        int least = _table.Data.Any(terms => terms.MinLoad > 0)
            ? Math.Min(sites.Length, 8 + 4 * sites.Length / layout.Facilities.Length)
            : 6;
        return listed.ToMatrix(
            sites,
            [.. _ascent!.Best.Select((multiplier, i) => listed.RadiusFor(i, 1.3 * multiplier))],
            least,
            16 + 20_000_000 / points.Length,
            context
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Value(SparseCostMatrix matrix, int fewest, double[] multipliers, double[] subgradient)
    {
        // A site's gain without its limits is quick to find and no smaller, so only the hopeful need a knapsack.
        var hopes = new PriorityQueue<(int Site, bool IsExact), double>(_table.Count);
        SparseCostMatrix.Transposed columns = matrix.ByColumn;
        for (int i = 0; i < multipliers.Length; i++)
            multipliers[i] = double.MinNative(multipliers[i], matrix.Beyond[i]);
        for (int site = _table.Existing; site < _table.Count; site++)
        {
            double hope = -_table.FixedCosts[site];
            for (int k = columns.Start[site]; k < columns.Start[site + 1]; k++)
                hope += double.MaxNative(0, multipliers[columns.Row[k]] - columns.Cost[k]);
            hopes.Enqueue((site, false), -hope);
        }

        Array.Fill(subgradient, 1);
        for (int site = 0; site < _openness.Length; site++)
            _openness[site] *= 0.98;
        _work += matrix.Size + 30 * _table.Count;
        double value = Sum.Of(multipliers) + KnapsackScores.Constant(_instance);
        void Open(int site)
        {
            (value, _openness[site]) = (value - Score(columns, site, multipliers), _openness[site] + 1);
            for (int item = 0; item < _knapsack.Count; item++)
                subgradient[_knapsack[item].Point] -= _knapsack[item].Share;
        }

        for (int site = 0; site < _table.Existing; site++)
            Open(site);
        for (
            int opened = 0;
            hopes.TryDequeue(out (int Site, bool IsExact) next, out double negative)
                && (opened < fewest || (_count is null && negative < 0));

        )
        {
            if (next.IsExact)
                Open(next.Site);
            else
                hopes.Enqueue((next.Site, true), -Score(columns, next.Site, multipliers));
            opened += next.IsExact ? 1 : 0;
        }

        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Score(SparseCostMatrix.Transposed columns, int site, double[] multipliers)
    {
        FacilityData terms = _table.Data[site];
        _knapsack.Clear();
        double load = 0;
        for (int k = columns.Start[site]; k < columns.Start[site + 1]; k++)
        {
            int point = columns.Row[k];
            if (multipliers[point] <= columns.Cost[k] && terms.MinLoad == 0)
                continue;
            _knapsack.Add(point, multipliers[point] - columns.Cost[k], ground.Loads[point]);
            load += ground.Loads[point];
        }

        _work += columns.Start[site + 1] - columns.Start[site] + 20 * _knapsack.Count;
        double gain = _knapsack.Solve(
            terms with
            {
                MinLoad = Math.Min(terms.MinLoad, load),
            },
            _instance.Problem.Split ? 0 : 300
        );
        return (double.IsFinite(gain) ? gain : _knapsack.Solve(terms with { MinLoad = 0 }, 0)) - terms.FixedCost;
    }
}
