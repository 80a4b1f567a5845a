using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Varignon.Algorithms.Discrete;

namespace Varignon.Algorithms.Lagrangian;

// The exact line search along one row's multiplier, which is the innermost loop of the ascent.
//
// A row's coverage is the total openness of its active columns. Raising the multiplier by d multiplies each of them by
// exp(d / temperature), until the multiplier meets a kink: the cost of an entry, which then joins or leaves. The search
// goes from kink to kink until the coverage is 1. It scales the active columns only once, at the end, so a column that
// joins or leaves on the way is corrected for the factor accumulated until then.
internal sealed partial class DualAscent
{
    // Between these values, two terms of a series give the logarithm to about four digits.
    private const double MinSeriesArgument = 0.8;
    private const double MaxSeriesArgument = 1.25;

    /// <summary>Keeps the logarithm of a vanishing coverage finite.</summary>
    private const double MinLogArgument = 1e-100;

    /// <summary>Moves one row's multiplier to its best value, and the openness of its columns with it.</summary>
    private void Balance(int row, double temperature)
    {
        int from = _matrix.Start[row];
        int size = _matrix.Start[row + 1] - from;
        if (size == 0)
            return;

        var entries = new RowEntries(_matrix, from, size, _openness);
        double multiplier = _multipliers[row];
        int active = _activeEntries[row];
        double coverage = entries.TotalOpenness(active);
        double factor =
            coverage > 1
                ? Lower(entries, coverage, temperature, ref multiplier, ref active)
                : Raise(entries, _matrix.Beyond[row], coverage, temperature, ref multiplier, ref active);

        _multipliers[row] = multiplier;
        _activeEntries[row] = active;
        if (factor == 1)
            return;
        for (int k = 0; k < active; k++)
            entries.Openness(k) *= factor;
    }

    /// <summary>Lowers a multiplier until the coverage is 1. Returns the factor for the active columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Lower(
        RowEntries entries,
        double coverage,
        double temperature,
        ref double multiplier,
        ref int active
    )
    {
        double factor = 1;
        while (coverage > 1 && active > 0)
        {
            double kink = entries.Cost(active - 1);
            if (kink < multiplier)
            {
                double balanced = multiplier - temperature * FastLog(coverage);
                if (balanced >= kink)
                {
                    multiplier = balanced;
                    return factor / coverage;
                }

                double shrinkage = Math.Exp((kink - multiplier) / temperature);
                multiplier = kink;
                factor *= shrinkage;
                coverage *= shrinkage;
            }

            active--;
            ref double leaving = ref entries.Openness(active);
            leaving *= factor;
            coverage -= leaving;
        }

        return factor;
    }

    /// <summary>
    /// Raises a multiplier until the coverage is 1, but not above <paramref name="beyond"/>. Returns the factor for the
    /// active columns.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Raise(
        RowEntries entries,
        double beyond,
        double coverage,
        double temperature,
        ref double multiplier,
        ref int active
    )
    {
        double factor = 1;
        while (coverage < 1)
        {
            double kink = active < entries.Size ? entries.Cost(active) : beyond;
            if (kink > multiplier && active > 0)
            {
                double balanced = multiplier - temperature * FastLog(coverage);
                if (balanced <= kink)
                {
                    multiplier = balanced;
                    return factor / coverage;
                }

                double growth = Math.Exp((kink - multiplier) / temperature);
                factor *= growth;
                coverage *= growth;
            }

            multiplier = kink;
            if (active == entries.Size)
                break;

            // If the next column would complete the coverage, the best multiplier is at its kink.
            ref double joining = ref entries.Openness(active);
            if (coverage + joining >= 1)
                break;

            coverage += joining;
            joining /= factor;
            active++;
        }

        return factor;
    }

    /// <summary>The coverage is nearly always close to 1, where a short series is accurate enough.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double FastLog(double value)
    {
        if (value is > MinSeriesArgument and < MaxSeriesArgument)
        {
            // log(x) = 2 r + 2 r^3 / 3 + ..., where r = (x - 1) / (x + 1).
            double ratio = (value - 1) / (value + 1);
            return ratio * (2 + 2.0 / 3 * ratio * ratio);
        }

        return Math.Log(Math.Max(value, MinLogArgument));
    }

    /// <summary>Checks that each multiplier lies between its row's last active cost and the next kink.</summary>
    [Conditional("DEBUG")]
    private void AssertActiveEntriesMatchMultipliers()
    {
        for (int row = 0; row < _activeEntries.Length; row++)
        {
            int from = _matrix.Start[row];
            int end = _matrix.Start[row + 1];
            int firstInactive = from + _activeEntries[row];
            Debug.Assert(firstInactive >= from && firstInactive <= end, "A row's active entries are not its own.");

            double multiplier = _multipliers[row];
            double nextKink = firstInactive < end ? _matrix.Cost[firstInactive] : _matrix.Beyond[row];
            Debug.Assert(SparseCostMatrix.AreAscending(multiplier, nextKink), "A multiplier has passed a kink.");
            Debug.Assert(
                firstInactive == from || SparseCostMatrix.AreAscending(_matrix.Cost[firstInactive - 1], multiplier),
                "An active entry costs more than its row's multiplier."
            );
        }
    }

    /// <summary>The entries of a row that is not empty, and their columns' openness, without bounds checks.</summary>
    private readonly ref struct RowEntries
    {
        private readonly ref int _columns;
        private readonly ref double _costs;
        private readonly ref double _openness;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public RowEntries(SparseCostMatrix matrix, int from, int size, double[] openness)
        {
            _columns = ref matrix.Column[from];
            _costs = ref matrix.Cost[from];
            _openness = ref MemoryMarshal.GetArrayDataReference(openness);
            Size = size;
        }

        public int Size { get; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Cost(int entry) => Unsafe.Add(ref _costs, entry);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ref double Openness(int entry) => ref Unsafe.Add(ref _openness, Unsafe.Add(ref _columns, entry));

        /// <summary>Sums over the first entries. Two partial sums let the additions overlap.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double TotalOpenness(int count)
        {
            double even = 0;
            double odd = 0;
            int k = 0;
            while (k + 1 < count)
            {
                even += Openness(k);
                odd += Openness(k + 1);
                k += 2;
            }

            double last = k < count ? Openness(k) : 0;
            return even + (odd + last);
        }
    }
}
