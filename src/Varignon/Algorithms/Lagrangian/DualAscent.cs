using Varignon.Algorithms.Discrete;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// Finds good multipliers for the Lagrangian relaxation of "every row is served once", by coordinate ascent on a
/// smoothed dual.
/// </summary>
/// <remarks>
/// A column's <em>score</em> is the sum of its rows' multipliers above their costs, less its fixed cost. The lower
/// bound is the sum of the multipliers less the best scores. Here the choice of the best is smoothed: a column is open
/// to the degree exp((score - level) / temperature), its <em>openness</em>. That makes exact ascent one row at a time
/// converge, since each row's best multiplier is the one at which the columns that it reaches are open by 1 in all.
/// Sweeps go back and forth over the rows, with momentum.
/// </remarks>
internal sealed partial class DualAscent
{
    /// <summary>
    /// Keeps the openness of a column that is far behind from vanishing, which would let one sweep push its score up
    /// without limit.
    /// </summary>
    private const double MinExponent = -40;

    /// <summary>The exponential of <see cref="MinExponent"/>.</summary>
    private const double MinOpenness = 4.248354255291589E-18;

    /// <summary>Where a column may open many times, this limit on its exponent keeps the sums finite.</summary>
    private const double MaxExponentWithRepeats = 10;

    /// <summary>The attempts to find the level, enough for bisection to exhaust double precision.</summary>
    private const int MaxLevelAttempts = 60;

    /// <summary>After this number of attempts, the search for the level only bisects.</summary>
    private const int MaxLevelGuesses = 8;

    /// <summary>The total openness may miss the count by this share of the partly open columns' openness.</summary>
    private const double RelativeCountTolerance = 1e-3;

    /// <summary>It may miss it by this much in any case, as no column may be partly open.</summary>
    private const double AbsoluteCountTolerance = 1e-9;

    // What a step adds to Work. It visits each active entry several times, and takes logarithms and exponentials for
    // each row and column.
    private const long WorkPerEntry = 4;
    private const long WorkPerRow = 40;
    private const long WorkPerColumn = 20;

    private static readonly DualAscentParameters Parameters = DualAscentParameters.Default;

    private readonly SparseCostMatrix _matrix;
    private readonly bool _opensOnceEach;

    /// <summary>The total openness that the level is set for; null if any number of columns may open.</summary>
    private readonly int? _count;

    // These are indexed by row.
    private readonly double[] _multipliers;
    private readonly double[] _previousMultipliers;

    /// <summary>How many of each row's first entries are active, which means cheaper than its multiplier.</summary>
    private readonly int[] _activeEntries;

    // These are indexed by column. The fixed costs are a copy, as rounding changes them.
    private readonly double[] _fixedCosts;
    private readonly double[] _scores;
    private readonly double[] _openness;
    private readonly double[] _scratchScores;
    private readonly int[] _scratchColumns;

    private double _level = double.NaN;

    /// <summary>Starts from a copy of the multipliers.</summary>
    /// <param name="matrix">The costs.</param>
    /// <param name="multipliers">One for each row.</param>
    /// <param name="onceEach">Whether a column opens at most once. If not, the best may open for every site.</param>
    public DualAscent(SparseCostMatrix matrix, double[] multipliers, bool onceEach)
    {
        matrix.AssertRowsAscend();
        _matrix = matrix;
        _opensOnceEach = onceEach;
        _count = matrix.Opening.Count;

        _multipliers = [.. multipliers];
        _previousMultipliers = [.. multipliers];
        _activeEntries = new int[matrix.Rows];
        BestMultipliers = new double[matrix.Rows];

        _fixedCosts = [.. matrix.FixedCost];
        _scores = new double[matrix.Columns];
        _openness = new double[matrix.Columns];
        _scratchScores = new double[matrix.Columns];
        _scratchColumns = new int[matrix.Columns];
        BestScores = new double[matrix.Columns];

        Extrapolate(momentum: 0);
    }

    /// <inheritdoc cref="DualAscentParameters.StartTemperature"/>
    public static double Hottest => Parameters.StartTemperature;

    /// <inheritdoc cref="DualAscentParameters.MaxMomentum"/>
    public double MaxMomentum { get; init; } = Parameters.MaxMomentum;

    /// <summary>The current multipliers.</summary>
    public double[] Multipliers => _multipliers;

    /// <summary>Each column's openness, which is nearly a solution of the linear relaxation.</summary>
    public double[] FractionalOpen => _openness;

    /// <summary>Each column's score under the current multipliers.</summary>
    public double[] Scores => _scores;

    /// <summary>The score at which a column is fully open.</summary>
    public double Level => _level;

    /// <summary>The best lower bound seen. It is valid for this matrix but for rounding errors.</summary>
    public double BestBound { get; private set; } = double.NegativeInfinity;

    /// <summary>The multipliers that gave <see cref="BestBound"/>.</summary>
    public double[] BestMultipliers { get; }

    /// <summary>The scores under <see cref="BestMultipliers"/>.</summary>
    public double[] BestScores { get; }

    /// <summary>A count of entries visited, which serves as a clock that does not depend on the machine.</summary>
    public long Work { get; private set; }

    /// <summary>
    /// Ascends while the temperature falls geometrically from hot to cold, unless the bound is
    /// <paramref name="enough"/> sooner.
    /// </summary>
    public void Run(double hot, double cold, int steps, double enough, SearchContext context)
    {
        double temperature = hot;
        for (int step = 0; step < steps && BestBound < enough && !context.Stopped; step++)
        {
            double progress = step / Math.Max(1.0, steps - 1);
            temperature = hot * Math.Pow(cold / hot, progress);
            Sweep(temperature);
            if (step < steps - Parameters.FinalStepsWithoutStretch)
                Stretch(temperature);

            // The momentum follows Nesterov's schedule, k / (k + 2) in the k-th step.
            double momentum = Math.Min(MaxMomentum, (step + 1) / (step + 3.0));
            bool isLast = step == steps - 1;
            Extrapolate(isLast ? 0 : momentum);
        }

        UpdateLevel(temperature);
    }

    /// <summary>Balances every row, forwards and then backwards.</summary>
    private void Sweep(double temperature)
    {
        UpdateLevel(temperature);
        for (int row = 0; row < _activeEntries.Length; row++)
            Balance(row, temperature);
        for (int row = _activeEntries.Length - 1; row >= 0; row--)
            Balance(row, temperature);
        AssertActiveEntriesMatchMultipliers();
    }

    /// <summary>
    /// Sweeps alone move the level very slowly. If they have opened more than the count, every row's margin over its
    /// costs is stretched, which raises all scores together; if they have opened less, it is shrunk.
    /// </summary>
    private void Stretch(double temperature)
    {
        int count = _count ?? 0;
        if (count <= 0)
            return;

        double totalOpenness = 0;
        double totalGain = 0;
        for (int column = 0; column < _scores.Length; column++)
        {
            totalOpenness += _openness[column];
            totalGain += _openness[column] * (_scores[column] + _fixedCosts[column]);
        }

        if (totalGain > 0)
        {
            // The mean score may move by about one temperature at most.
            double limit = Math.Min(Parameters.MaxStretch, temperature * totalOpenness / totalGain);
            double relativeSurplus = totalOpenness / count - 1;
            StretchMargins(Math.Clamp(Parameters.StretchGain * relativeSurplus, -limit, limit));
        }
    }

    private void StretchMargins(double share)
    {
        int[] start = _matrix.Start;
        int[] columns = _matrix.Column;
        double[] costs = _matrix.Cost;
        double[] openness = _openness;
        for (int row = 0; row < _activeEntries.Length; row++)
        {
            double multiplier = _multipliers[row];
            double margin = 0;
            int end = start[row] + _activeEntries[row];
            for (int k = start[row]; k < end; k++)
                margin += openness[columns[k]] * (multiplier - costs[k]);

            // The previous multiplier moves too, so that momentum does not repeat the stretch.
            _multipliers[row] += share * margin;
            _previousMultipliers[row] += share * margin;
        }
    }

    /// <summary>
    /// Carries each multiplier on by a share of its last move, and then computes the active entries, the scores and the
    /// bound from scratch.
    /// </summary>
    private void Extrapolate(double momentum)
    {
        int[] start = _matrix.Start;
        int[] columns = _matrix.Column;
        double[] costs = _matrix.Cost;
        double[] scores = _scores;
        for (int column = 0; column < scores.Length; column++)
            scores[column] = -_fixedCosts[column];

        long visited = 0;
        for (int row = 0; row < _activeEntries.Length; row++)
        {
            int from = start[row];
            int end = start[row + 1];

            // A multiplier gains nothing below its row's least cost, and is not valid above the row's Beyond.
            double highest = _matrix.Beyond[row];
            double lowest = from < end ? costs[from] : highest;
            double current = _multipliers[row];
            double carriedOn = current + momentum * (current - _previousMultipliers[row]);
            double multiplier = double.MaxNative(double.MinNative(carriedOn, highest), lowest);
            _previousMultipliers[row] = current;
            _multipliers[row] = multiplier;

            int k = from;
            while (k < end && costs[k] < multiplier)
            {
                scores[columns[k]] += multiplier - costs[k];
                k++;
            }

            _activeEntries[row] = k - from;
            visited += k - from;
        }

        Work += WorkPerEntry * visited + WorkPerRow * _activeEntries.Length + WorkPerColumn * scores.Length;
        KeepIfBest();
    }

    private void KeepIfBest()
    {
        double bound = Sum.Of(_multipliers) - BestSelectionScore();
        if (bound <= BestBound)
            return;

        BestBound = bound;
        _multipliers.CopyTo(BestMultipliers, 0);
        _scores.CopyTo(BestScores, 0);
    }

    /// <summary>What the bound must subtract from the sum of the multipliers.</summary>
    private double BestSelectionScore()
    {
        if (_opensOnceEach || _scores.Length == 0)
        {
            _scores.CopyTo(_scratchScores, 0);
            return _matrix.Opening.BestSum(_scratchScores, _scratchColumns);
        }

        double best = _scores.Max();
        if (_count is { } count)
            return count * best;

        // Any number of sites could collect a positive score, so the multipliers are scaled down until none is
        // positive. This assumes that all columns have the same fixed cost.
        return best <= 0 ? 0 : Sum.Of(_multipliers) * best / (best + _fixedCosts[0]);
    }

    /// <summary>
    /// Sets the level so that the columns are open by the count in all, or to 0 if the count is free, and computes
    /// their openness.
    /// </summary>
    private void UpdateLevel(double temperature)
    {
        if (_scores.Length == 0)
            return;

        if (_count is { } count)
        {
            FindLevel(count, temperature);
        }
        else
        {
            _level = 0;
            UpdateOpenness(temperature);
        }
    }

    /// <summary>Searches from the last level, by guesses that bisection safeguards.</summary>
    private void FindLevel(double count, double temperature)
    {
        double low = _scores.Min() - temperature * (1 + Math.Log(1 + count));
        double high = _scores.Max() + temperature * Math.Log(_scores.Length);
        bool isLastLevelUsable = _level >= low && _level <= high;
        if (!isLastLevelUsable)
            _level = high;

        for (int attempt = 0; attempt < MaxLevelAttempts; attempt++)
        {
            (double partial, double full) = UpdateOpenness(temperature);
            double surplus = partial + full - count;
            if (Math.Abs(surplus) <= RelativeCountTolerance * partial + AbsoluteCountTolerance)
                return;

            if (surplus > 0)
                low = _level;
            else
                high = _level;

            // The first formula is exact unless a column reaches or leaves its limit. If the columns at their limit
            // fill the count alone, the level rises in growing steps.
            double temperatures = full < count ? Math.Log(partial / (count - full)) : 1 + attempt;
            double guess = _level + temperature * temperatures;
            bool isGuessUsable = guess > low && guess < high && attempt < MaxLevelGuesses;
            _level = isGuessUsable ? guess : (low + high) / 2;
        }
    }

    /// <summary>
    /// Computes each column's openness at the current level. Returns the sums over the columns below their limit and
    /// over those at it.
    /// </summary>
    private (double Partial, double Full) UpdateOpenness(double temperature)
    {
        double maxExponent = _opensOnceEach ? 0 : MaxExponentWithRepeats;
        double scale = 1 / temperature;
        double partial = 0;
        double full = 0;
        for (int column = 0; column < _scores.Length; column++)
        {
            double exponent = (_scores[column] - _level) * scale;
            double openness = exponent <= MinExponent ? MinOpenness : Math.Exp(double.MinNative(exponent, maxExponent));
            _openness[column] = openness;
            if (exponent < maxExponent)
                partial += openness;
            else
                full += openness;
        }

        return (partial, full);
    }
}
