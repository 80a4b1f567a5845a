using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// The linear relaxation of unicost set covering, by the primal-dual hybrid gradient method with Halpern's anchor and
/// restarts. It works in single precision and only comes near the optimum, so its results are guides: a bound is
/// always computed anew from the multipliers.
/// </summary>
internal sealed class CoveringLp
{
    private static readonly CoveringLpParameters Parameters = CoveringLpParameters.Default;

    private readonly CoverMatrix _matrix;

    // The sets' shares, in blocks, and the rows' multipliers: as of the last step, which is never negative.
    private readonly Floats[] _shares;
    private readonly float[] _multipliers;

    // A variable's step is inversely proportional to its number of pairs.
    private readonly Floats[] _setSteps;
    private readonly float[] _rowSteps;

    /// <param name="matrix">A row that is in no set keeps its multiplier.</param>
    /// <param name="shares">For each set, the share in which it is chosen at first.</param>
    /// <param name="multipliers">For each row, its first multiplier.</param>
    /// <param name="balance">The <see cref="Balance"/> of a similar problem, if there was one.</param>
    public CoveringLp(CoverMatrix matrix, double[] shares, double[] multipliers, double? balance)
    {
        _matrix = matrix;
        _shares = new Floats[matrix.Blocks];
        for (int set = 0; set < shares.Length; set++)
            Flat(_shares)[set] = (float)shares[set];
        _multipliers = Array.ConvertAll(multipliers, multiplier => (float)multiplier);
        _setSteps = WorthsOf(Arrays.Filled(matrix.Rows, 1f));
        foreach (ref Floats step in _setSteps.AsSpan())
            step = Floats.One / Vector256.Max(step, Floats.One);
        _rowSteps = [.. Enumerable.Range(0, matrix.Rows).Select(matrix.SetCount).Select(n => n > 0 ? 1f / n : 0)];
        Balance = balance ?? (matrix.Sets + 1.0) / (matrix.Rows + 1);
    }

    /// <summary>The factor by which the multipliers' steps are lengthened, and the shares' are shortened.</summary>
    public double Balance { get; private set; }

    /// <summary>The entries, rows and blocks that have been visited so far.</summary>
    public long Work { get; private set; }

    public double[] Shares => ToDoubles(Flat(_shares)[.._matrix.Sets]);

    public double[] Multipliers => ToDoubles(_multipliers);

    /// <summary>For each set, the sum of these multipliers over its rows.</summary>
    public double[] Worths(double[] multipliers) =>
        ToDoubles(Flat(WorthsOf(Array.ConvertAll(multipliers, multiplier => (float)multiplier)))[.._matrix.Sets]);

    /// <summary>The sum of the shares of the sets that contain a row.</summary>
    public double CoverOf(int row) => Cover(_matrix.EntriesOf(row), _shares);

    /// <summary>
    /// The multipliers, each divided by the worth of the worthiest set that contains its row. No set is then worth
    /// more than 1, and a set that was does harm only to its own rows.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Feasible()
    {
        float[] multipliers = [.. _multipliers];
        for (int pass = 0; pass < Parameters.ScalingPasses; pass++)
        {
            Floats[] worths = WorthsOf(multipliers);
            for (int row = 0; row < multipliers.Length; row++)
            {
                Floats highest = Floats.Zero;
                foreach (int entry in multipliers[row] > 0 ? _matrix.EntriesOf(row) : [])
                    highest = Vector256.MaxNative(highest, worths[CoverMatrix.IndexOf(entry)] & Lanes(entry));
                float worth = 0;
                for (int lane = 0; lane < CoverMatrix.Width; lane++)
                    worth = float.MaxNative(worth, highest[lane]);
                multipliers[row] /= Math.Max(worth, 1);
            }

            Work += _matrix.Entries;
        }

        return ToDoubles(multipliers);
    }

    /// <summary>Takes this many steps from the present solution as the anchor, and then adapts the balance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int steps, SearchContext context)
    {
        Floats[] anchorShares = [.. _shares];
        float[] anchorMultipliers = [.. _multipliers];
        Floats[] shares = [.. _shares];
        float[] multipliers = [.. _multipliers];
        var reflected = new Floats[shares.Length];
        Floats[] worths = WorthsOf(multipliers);
        float setFactor = (float)(Parameters.Step / Balance);
        float rowFactor = (float)(Parameters.Step * Balance);
        for (int step = 0; step < steps && !context.Stopped; step++)
        {
            float pull = 1f / (step + 2);
            for (int block = 0; block < shares.Length; block++)
            {
                Floats moved = shares[block] + setFactor * _setSteps[block] * (worths[block] - Floats.One);
                _shares[block] = Vector256.MaxNative(moved, Floats.Zero);
                reflected[block] = 2 * _shares[block] - shares[block];
                shares[block] = (1 - pull) * reflected[block] + pull * anchorShares[block];
                worths[block] = Floats.Zero;
            }

            for (int row = 0; row < multipliers.Length; row++)
            {
                int[] entries = _matrix.EntriesOf(row);
                float moved = multipliers[row] + rowFactor * _rowSteps[row] * (1 - Cover(entries, reflected));
                _multipliers[row] = float.MaxNative(moved, 0);
                float mirrored = 2 * _multipliers[row] - multipliers[row];
                multipliers[row] = (1 - pull) * mirrored + pull * anchorMultipliers[row];
                AddWorth(entries, multipliers[row], worths);
            }

            Work += 2 * _matrix.Entries + Parameters.WorkPerLine * (shares.Length + multipliers.Length);
        }

        Rebalance(anchorShares, anchorMultipliers);
    }

    private static Span<float> Flat(Floats[] blocks) => MemoryMarshal.Cast<Floats, float>(blocks.AsSpan());

    private static double[] ToDoubles(ReadOnlySpan<float> values) => Array.ConvertAll(values.ToArray(), x => (double)x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Lanes(int entry) => CoverMatrix.LanesOf(entry).AsSingle();

    /// <summary>The lanes are added in a fixed order, so that the sum is the same on every processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Cover(int[] entries, Floats[] shares)
    {
        Floats sum = Floats.Zero;
        foreach (int entry in entries)
            sum += shares[CoverMatrix.IndexOf(entry)] & Lanes(entry);
        Vector128<float> half = sum.GetLower() + sum.GetUpper();
        return half[0] + half[1] + (half[2] + half[3]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddWorth(int[] entries, float multiplier, Floats[] worths)
    {
        if (multiplier == 0)
            return;
        foreach (int entry in entries)
            worths[CoverMatrix.IndexOf(entry)] += Vector256.Create(multiplier) & Lanes(entry);
    }

    /// <summary>The squared distance of two solutions, in the norm that the steps define.</summary>
    private static double SquaredMove(ReadOnlySpan<float> from, ReadOnlySpan<float> to, ReadOnlySpan<float> steps)
    {
        double sum = 0;
        for (int k = 0; k < from.Length; k++)
            sum += steps[k] > 0 ? (double)(to[k] - from[k]) * (to[k] - from[k]) / steps[k] : 0;
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Floats[] WorthsOf(float[] multipliers)
    {
        var worths = new Floats[_matrix.Blocks];
        for (int row = 0; row < multipliers.Length; row++)
            AddWorth(_matrix.EntriesOf(row), multipliers[row], worths);
        Work += _matrix.Entries;
        return worths;
    }

    /// <summary>The side that has had farther to go gets the longer steps.</summary>
    private void Rebalance(Floats[] oldShares, float[] oldMultipliers)
    {
        double primal = SquaredMove(Flat(oldShares), Flat(_shares), Flat(_setSteps));
        double dual = SquaredMove(oldMultipliers, _multipliers, _rowSteps);
        if (primal <= 0 || dual <= 0)
            return;
        double wanted = Math.Clamp(Math.Sqrt(dual / primal), Parameters.Balance.Least, Parameters.Balance.Most);
        Balance = Math.Sqrt(Balance * wanted);
    }
}
