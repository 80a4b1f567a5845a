using System.Runtime.CompilerServices;

namespace Varignon.Runtime;

/// <summary>
/// The SplitMix64 random number generator (Steele, Lea and Flood, 2014). Unlike that of <see cref="Random"/>, its
/// sequence cannot change with the runtime's version. For one thread.
/// </summary>
internal sealed class Rng(long seed)
{
    /// <summary>The step of the state: 2^64 divided by the golden ratio.</summary>
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    private const int WordBits = 64;
    private const int HalfWordBits = 32;

    /// <summary>The precision of a double.</summary>
    private const int SignificandBits = 53;

    private ulong _state = (ulong)seed;

    /// <summary>An independent generator for one task, so that threads never share one.</summary>
    public Rng Fork() => new((long)NextBits());

    /// <summary>Independent generators for several tasks.</summary>
    public Rng[] Fork(int count)
    {
        var forks = new Rng[count];
        for (int i = 0; i < count; i++)
            forks[i] = Fork();
        return forks;
    }

    /// <summary>A uniform integer from 0 up to but not including <paramref name="limit"/>.</summary>
    public int Next(int limit)
    {
        // The bits are read as a fraction of 2^32 and multiplied by the limit, which needs no division.
        ulong fraction = NextBits() >> HalfWordBits;
        return (int)((fraction * (ulong)limit) >> HalfWordBits);
    }

    /// <summary>A uniform number from 0 up to but not including 1.</summary>
    public double NextDouble()
    {
        ulong significand = NextBits() >> (WordBits - SignificandBits);
        return significand * (1.0 / (1UL << SignificandBits));
    }

    /// <summary>An exponentially distributed number with mean 1.</summary>
    public double NextExponential() => -Math.Log(1 - NextDouble());

    /// <summary>
    /// Roulette wheel selection: an index with a probability proportional to its amount, or -1 if all amounts are 0.
    /// </summary>
    public int Draw(ReadOnlySpan<double> amounts)
    {
        double total = 0;
        foreach (double amount in amounts)
            total += amount;

        // If round-off leaves a remainder at the end, the last positive amount is drawn.
        double remainder = total * NextDouble();
        int drawn = -1;
        for (int i = 0; i < amounts.Length && remainder >= 0; i++)
        {
            if (amounts[i] > 0)
                drawn = i;
            remainder -= amounts[i];
        }

        return drawn;
    }

    /// <summary>The Fisher-Yates shuffle.</summary>
    public void Shuffle<T>(Span<T> items)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int other = Next(i + 1);
            (items[i], items[other]) = (items[other], items[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong NextBits()
    {
        _state += GoldenGamma;

        // These shifts and multipliers are SplitMix64's published mixing function.
        ulong bits = _state;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
