using System.Runtime.CompilerServices;
using Varignon.Evaluation;
using Varignon.Running;
using Varignon.Search.Listed;
using Varignon.Search.Loaded;

namespace Varignon.Bounds;

/// <summary>For sites from a list. The ascent sees only near pairs; the bound itself is then computed from all, by <see cref="LoadScores"/>.</summary>
internal sealed class ListedLoadRelaxation(ListedGround ground, Layout layout) : LoadRelaxation
{
    private readonly Instance _instance = ground.Instance;
    private readonly SiteTable _table = ground.Table;
    private readonly int? _count = ground.Instance.Problem.Count is null
        ? null
        : layout.Spots.Length - ground.Table.Existing;
    private readonly Knapsack _knapsack = LoadScores.NewKnapsack(ground.Instance);
    private readonly double[] _openness = new double[ground.Table.Count];
    private VolumeAscent? _ascent;
    private long _work;

    public override Spot[]? Suggestion =>
        [
            .. ground.Existing,
            .. Arrays
                .Range(_table.Count)[_table.Existing..]
                .OrderBy(site => -_openness[site])
                .Take(layout.Spots.Length - _table.Existing)
                .Select(ground.At),
        ];

    public override bool Improve(double intensity, double upper, double enough, Effort effort)
    {
        _ascent ??= new VolumeAscent(
            Start(ground, layout, ground.LoadsOf(layout), PricesOf(ground, layout), effort).Multipliers,
            Scales(ground)
        );
        int fewest = LoadScores.FewestNew(_instance, _table.Terms, _table.Existing, _count);
        for (
            long start = _work, rounds = 0;
            rounds < 12 * intensity
                && _work - start < 4e8 * intensity
                && !_ascent.IsSpent
                && (rounds == 0 || (!effort.Stopped && _ascent.Value < upper * (1 - enough)));
            rounds++
        )
        {
            Links links = Link(effort);
            _ascent.Run(
                (multipliers, subgradient) => Value(links, fewest, multipliers, subgradient),
                (int)Math.Clamp(1e8 / (links.Size + 1), 10, 100),
                upper,
                upper * (1 - enough),
                effort
            );
        }

        double[] best = [.. _ascent.Best];
        double scale = Certificate.Quantise(best);
        Take(
            LoadScores.Bound(_instance, _table, best, _count, effort),
            Certificate.Of(ProofKind.LoadMultipliers, best, scale, Arrays.Range(best.Length))
        );
        return !_ascent.IsSpent;
    }

    /// <summary>A site with a least load may want points at a loss, so then rows reach as far as can be afforded.</summary>
    private Links Link(Effort effort)
    {
        int[] points = Arrays.Range(ground.Points),
            sites = Arrays.Range(_table.Count);
        var listed = new ListedProblem(
            ground.Space,
            points,
            ground.Weights,
            Arrays.Filled(points.Length, ground.Charge),
            sites,
            _table.Costs,
            _count
        );
        int least = _table.Terms.Any(terms => terms.Least > 0)
            ? Math.Min(sites.Length, 8 + 4 * sites.Length / layout.Spots.Length)
            : 6;
        return listed.Link(
            sites,
            [.. _ascent!.Best.Select((multiplier, i) => listed.RadiusFor(i, 1.3 * multiplier))],
            least,
            16 + 20_000_000 / points.Length,
            effort
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Value(Links links, int fewest, double[] multipliers, double[] subgradient)
    {
        // A site's gain without its limits is quick to find and no smaller, so only the hopeful need a knapsack.
        var hopes = new PriorityQueue<(int Site, bool IsExact), double>(_table.Count);
        Links.Transposed columns = links.ByColumn;
        for (int i = 0; i < multipliers.Length; i++)
            multipliers[i] = double.MinNative(multipliers[i], links.Beyond[i]);
        for (int site = _table.Existing; site < _table.Count; site++)
        {
            double hope = -_table.Costs[site];
            for (int k = columns.Start[site]; k < columns.Start[site + 1]; k++)
                hope += double.MaxNative(0, multipliers[columns.Row[k]] - columns.Cost[k]);
            hopes.Enqueue((site, false), -hope);
        }

        Array.Fill(subgradient, 1);
        for (int site = 0; site < _openness.Length; site++)
            _openness[site] *= 0.98;
        _work += links.Size + 30 * _table.Count;
        double value = Sum.Of(multipliers) + LoadScores.Constant(_instance);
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
    private double Score(Links.Transposed columns, int site, double[] multipliers)
    {
        Terms terms = _table.Terms[site];
        _knapsack.Clear();
        double load = 0;
        for (int k = columns.Start[site]; k < columns.Start[site + 1]; k++)
        {
            int point = columns.Row[k];
            if (multipliers[point] <= columns.Cost[k] && terms.Least == 0)
                continue;
            _knapsack.Add(point, multipliers[point] - columns.Cost[k], ground.Loads[point]);
            load += ground.Loads[point];
        }

        _work += columns.Start[site + 1] - columns.Start[site] + 20 * _knapsack.Count;
        double gain = _knapsack.Solve(
            terms with
            {
                Least = Math.Min(terms.Least, load),
            },
            _instance.Problem.Split ? 0 : 300
        );
        return (double.IsFinite(gain) ? gain : _knapsack.Solve(terms with { Least = 0 }, 0)) - terms.Cost;
    }
}
