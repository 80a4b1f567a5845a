using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Varignon.Algorithms.Discrete;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// Finds good multipliers for the Lagrangian relaxation of "every row is served once". A column's <em>score</em> is the
/// sum of its rows' multipliers above their costs, less its price; the bound is the sum of the multipliers less the
/// best scores. Here the choice of the best is smoothed: a column is open to the degree exp((score - level) / temperature).
/// That makes exact ascent one row at a time converge, since each row's best multiplier is the one at which the
/// columns that it reaches are open by 1 in all. Sweeps go back and forth, with momentum.
/// </summary>
internal sealed class DualAscent
{
    /// <summary>The temperature to start from, as a share of one site's cost.</summary>
    public const double Hottest = 0.03;

    /// <summary>Keeps a column that is far behind from vanishing, which would let one sweep push its score up without limit.</summary>
    private const double LeastExponent = -40;

    private readonly SparseCostMatrix _links;
    private readonly bool _onceEach;
    private readonly double[] _multipliers,
        _previous,
        _scores,
        _openness,
        _sorted,
        _prices;
    private readonly int[] _active,
        _scratch;
    private double _level = double.NaN;

    /// <summary>Starts from a copy of the multipliers. Unless <paramref name="onceEach"/>, the best column may be opened for every site.</summary>
    public DualAscent(SparseCostMatrix matrix, double[] multipliers, bool onceEach)
    {
        (_links, _onceEach, _multipliers, _previous) = (matrix, onceEach, [.. multipliers], [.. multipliers]);
        (_scores, _openness, _sorted) = (
            new double[matrix.Columns],
            new double[matrix.Columns],
            new double[matrix.Columns]
        );
        (_active, _scratch, BestMultipliers, BestScores) = (
            new int[matrix.Rows],
            new int[matrix.Columns],
            new double[matrix.Rows],
            new double[matrix.Columns]
        );
        _prices = [.. matrix.FixedCost];
        Extrapolate(0);
    }

    /// <summary>Where the ascent stands.</summary>
    public double[] Multipliers => _multipliers;

    /// <summary>How open each column is: nearly a solution of the linear relaxation.</summary>
    public double[] FractionalOpen => _openness;

    public double[] Scores => _scores;

    /// <summary>The score at which a column is fully open.</summary>
    public double Level => _level;

    /// <summary>The best bound seen, valid for these links but for rounding.</summary>
    public double BestBound { get; private set; } = double.NegativeInfinity;

    public double[] BestMultipliers { get; }

    public double[] BestScores { get; }

    /// <summary>A count of links visited.</summary>
    public long Work { get; private set; }

    /// <summary>The sum of the best <paramref name="count"/> scores, or with a free count of the positive ones. Reorders both spans.</summary>
    public static double BestSum(Span<double> scores, Span<int> scratch, int? count)
    {
        if (count > 0 && count < scores.Length)
            Selection.Partition(scores, scratch, scores.Length - count.Value);
        var sum = default(Sum);
        foreach (double score in count is null ? scores : scores[Math.Max(0, scores.Length - count.Value)..])
            sum.Add(count is null ? double.MaxNative(0, score) : score);
        return sum.Value;
    }

    /// <summary>
    /// First multipliers, from what each row pays at its nearest and its second-nearest site of a good plan. Every site
    /// gets about the same score, a little below the least that closing any would lose.
    /// </summary>
    public static double[] Between(
        NearRows nearest,
        Func<int, double, double> costAt,
        double[] prices,
        bool countIsFree,
        double siteCost
    )
    {
        int rows = nearest.Beyond.Length;
        double[] multipliers = new double[rows],
            rooms = new double[rows],
            losses = new double[prices.Length];
        int SiteOf(int row) => nearest.Start[row] < nearest.Start[row + 1] ? nearest.Site[nearest.Start[row]] : -1;
        for (int row = 0; row < rows; row++)
        {
            multipliers[row] = costAt(row, nearest.At(row, 0));
            rooms[row] = Math.Min(
                costAt(row, nearest.At(row, 1)) - multipliers[row],
                Math.Max(2.5 * multipliers[row], 10 * siteCost * prices.Length / rows)
            );
            if (SiteOf(row) >= 0)
                losses[SiteOf(row)] += rooms[row];
        }

        double level =
            countIsFree || prices.Length == 0
                ? 0
                : losses.Select((loss, site) => 0.8 * loss - prices[site]).Order().ElementAt(prices.Length / 50);
        for (int row = 0; row < rows; row++)
        {
            if (SiteOf(row) is >= 0 and var site && rooms[row] > 0)
                multipliers[row] += Math.Clamp((level + prices[site]) / losses[site], 0, 1) * rooms[row];
        }

        return multipliers;
    }

    /// <summary>Ascends while the temperature falls from hot to cold, unless the bound is <paramref name="enough"/> sooner.</summary>
    public void Run(double hot, double cold, int steps, double enough, SearchContext context)
    {
        double temperature = hot;
        for (int step = 0; step < steps && BestBound < enough && !context.Stopped; step++)
        {
            temperature = hot * Math.Pow(cold / hot, step / Math.Max(1.0, steps - 1));
            Sweep(temperature, stretch: step < steps - 2);
            Extrapolate(step == steps - 1 ? 0 : Math.Min(0.85, (step + 1) / (step + 3.0)));
        }

        Open(temperature);
    }

    /// <summary>
    /// Turns a relaxed solution into a nearly whole one: the more open a column is, the cheaper it is made, by a reward
    /// that grows to a good part of a site's cost. Returns the columns most open at the end.
    /// </summary>
    public static int[] RoundFractional(
        SparseCostMatrix matrix,
        double[] multipliers,
        double siteCost,
        int steps,
        Rng rng,
        SearchContext context
    )
    {
        var ascent = new DualAscent(matrix, multipliers, onceEach: true);
        double[] favour = [.. matrix.FixedCost.Select(_ => 1 + 0.1 * rng.NextDouble())];
        for (int step = 0; step < steps && !context.Stopped; step++)
        {
            double reward = 0.004 * siteCost * Math.Pow(75, step / (steps - 1.0)),
                temperature = reward / 12;
            ascent.Sweep(temperature, stretch: true);
            for (int column = 0; column < favour.Length; column++)
                ascent._prices[column] =
                    matrix.FixedCost[column] - reward * favour[column] * (Math.Min(1, ascent._openness[column]) - 1);
            ascent.Extrapolate(0.5);
        }

        return ascent.MostOpen();
    }

    /// <summary>The columns that are most open, as many as a plan has.</summary>
    public int[] MostOpen()
    {
        int[] columns = Arrays.Range(_openness.Length);
        int count = Math.Min(columns.Length, _links.Count ?? (int)Math.Round(_openness.Sum()));
        if (count > 0)
            Selection.Partition(_openness.ToArray(), columns.AsSpan(), columns.Length - count);
        return columns[^count..];
    }

    private void Sweep(double temperature, bool stretch)
    {
        Open(temperature);
        for (int row = 0; row < _active.Length; row++)
            Balance(row, temperature);
        for (int row = _active.Length - 1; row >= 0; row--)
            Balance(row, temperature);
        if (stretch)
            Stretch(temperature);
    }

    /// <summary>
    /// Sweeps alone move the level very slowly. If they have opened more than the count, every row's margin over its
    /// costs is stretched, which raises all scores together; if fewer, shrunk.
    /// </summary>
    private void Stretch(double temperature)
    {
        if (_links.Count is not (> 0 and var count))
            return;
        double open = 0,
            gains = 0;
        for (int column = 0; column < _scores.Length; column++)
            (open, gains) = (open + _openness[column], gains + _openness[column] * (_scores[column] + _prices[column]));
        if (!(gains > 0))
            return;
        double limit = Math.Min(0.1, temperature * open / gains),
            stretch = Math.Clamp(0.3 * (open / count - 1), -limit, limit);
        (int[] start, int[] columns, double[] costs, double[] openness) = (
            _links.Start,
            _links.Column,
            _links.Cost,
            _openness
        );
        for (int row = 0; row < _active.Length; row++)
        {
            double margin = 0,
                value = _multipliers[row];
            for (int k = start[row], end = k + _active[row]; k < end; k++)
                margin += openness[columns[k]] * (value - costs[k]);
            _multipliers[row] += stretch * margin;
            _previous[row] += stretch * margin;
        }
    }

    /// <summary>Carries each multiplier on by a share of its last move, then computes the scores and the bound from scratch.</summary>
    private void Extrapolate(double momentum)
    {
        (int[] start, int[] columns, double[] costs, double[] scores) = (
            _links.Start,
            _links.Column,
            _links.Cost,
            _scores
        );
        for (int column = 0; column < scores.Length; column++)
            scores[column] = -_prices[column];
        long visited = 0;
        for (int row = 0; row < _active.Length; row++)
        {
            int k = start[row],
                end = start[row + 1];
            double now = _multipliers[row],
                value = double.MinNative(now + momentum * (now - _previous[row]), _links.Beyond[row]);
            value = double.MaxNative(value, k < end ? costs[k] : _links.Beyond[row]);
            (_previous[row], _multipliers[row]) = (now, value);
            for (; k < end && costs[k] < value; k++)
                scores[columns[k]] += value - costs[k];
            visited += _active[row] = k - start[row];
        }

        Work += 4 * visited + 40L * _active.Length + 20L * scores.Length;
        scores.CopyTo(_sorted, 0);
        double bound =
            Sum.Of(_multipliers)
            - (_onceEach || scores.Length == 0 ? BestSum(_sorted, _scratch, _links.Count) : AllOnBest());
        if (bound <= BestBound)
            return;
        BestBound = bound;
        _multipliers.CopyTo(BestMultipliers, 0);
        scores.CopyTo(BestScores, 0);
    }

    private double AllOnBest()
    {
        double best = _scores.Max();
        return _links.Count is { } count ? count * best
            : best <= 0 ? 0
            : Sum.Of(_multipliers) * best / (best + _prices[0]);
    }

    /// <summary>Sets the level so that the columns are open by the count in all.</summary>
    private void Open(double temperature)
    {
        if (_scores.Length == 0)
            return;
        double most = _onceEach ? 0 : 10,
            count = _links.Count ?? 0;
        (double low, double high) = (
            _scores.Min() - temperature * (1 + Math.Log(1 + count)),
            _scores.Max() + temperature * Math.Log(_scores.Length)
        );
        _level =
            _links.Count is null ? 0
            : _level >= low && _level <= high ? _level
            : high;
        for (int attempt = 0; attempt < 60; attempt++)
        {
            double partial = 0,
                full = 0,
                scale = 1 / temperature;
            for (int column = 0; column < _scores.Length; column++)
            {
                double exponent = (_scores[column] - _level) * scale;
                double open = _openness[column] =
                    exponent <= LeastExponent ? 4.248354255291589E-18 : Math.Exp(double.MinNative(exponent, most));
                if (exponent < most)
                    partial += open;
                else
                    full += open;
            }

            double surplus = partial + full - count;
            if (_links.Count is null || Math.Abs(surplus) <= 1e-3 * partial + 1e-9)
                break;
            (low, high) = surplus > 0 ? (_level, high) : (low, _level);
            double next =
                full < count
                    ? _level + temperature * Math.Log(partial / (count - full))
                    : _level + temperature * (1 + attempt);
            _level = next > low && next < high && attempt < 8 ? next : (low + high) / 2;
        }
    }

    /// <summary>Moves one row's multiplier to its best value, and the openness of its columns with it.</summary>
    private void Balance(int row, double temperature)
    {
        int from = _links.Start[row],
            size = _links.Start[row + 1] - from,
            active = _active[row];
        if (size == 0)
            return;
        ref int columns = ref _links.Column[from];
        ref double costs = ref _links.Cost[from],
            openness = ref MemoryMarshal.GetArrayDataReference(_openness);
        double cover = 0,
            other = 0,
            value = _multipliers[row],
            factor = 1;
        int k = 0;
        for (; k + 1 < active; k += 2)
            (cover, other) = (
                cover + Unsafe.Add(ref openness, Unsafe.Add(ref columns, k)),
                other + Unsafe.Add(ref openness, Unsafe.Add(ref columns, k + 1))
            );
        cover += other + (k < active ? Unsafe.Add(ref openness, Unsafe.Add(ref columns, k)) : 0);

        // The active columns' openness is multiplied by the factor at the end; one that joins or leaves on the way is corrected for it.
        if (cover > 1)
        {
            while (cover > 1 && active > 0)
            {
                double kink = Unsafe.Add(ref costs, active - 1);
                if (kink < value)
                {
                    double fall = temperature * Log(cover);
                    if (value - fall >= kink)
                    {
                        (value, factor) = (value - fall, factor / cover);
                        break;
                    }

                    double shrink = Math.Exp((kink - value) / temperature);
                    (value, factor, cover) = (kink, factor * shrink, cover * shrink);
                }

                cover -= Unsafe.Add(ref openness, Unsafe.Add(ref columns, --active)) *= factor;
            }
        }
        else
        {
            while (cover < 1)
            {
                double kink = active < size ? Unsafe.Add(ref costs, active) : _links.Beyond[row];
                if (kink > value && active > 0)
                {
                    double rise = -temperature * Log(cover);
                    if (value + rise <= kink)
                    {
                        (value, factor) = (value + rise, factor / cover);
                        break;
                    }

                    double growth = Math.Exp((kink - value) / temperature);
                    (factor, cover) = (factor * growth, cover * growth);
                }

                value = kink;
                if (active == size)
                    break;
                ref double joining = ref Unsafe.Add(ref openness, Unsafe.Add(ref columns, active));
                if (cover + joining >= 1)
                    break;
                (cover, joining, active) = (cover + joining, joining / factor, active + 1);
            }
        }

        (_multipliers[row], _active[row]) = (value, active);
        for (k = 0; factor != 1 && k < active; k++)
            Unsafe.Add(ref openness, Unsafe.Add(ref columns, k)) *= factor;
    }

    /// <summary>The cover is nearly always close to 1, where a short series is accurate enough.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Log(double value)
    {
        if (value is not (> 0.8 and < 1.25))
            return Math.Log(Math.Max(value, 1e-100));
        double ratio = (value - 1) / (value + 1);
        return ratio * (2 + 2.0 / 3 * ratio * ratio);
    }
}
