using System.Runtime.CompilerServices;

namespace Varignon.Runtime;

/// <summary>SplitMix64. Unlike <see cref="Random"/>, its sequence cannot change with the runtime's version.</summary>
internal sealed class Rng(long seed)
{
    private ulong _state = (ulong)seed;

    /// <summary>An independent generator for one task, so that threads never share one.</summary>
    public Rng Fork() => new((long)NextBits());

    public Rng[] Fork(int count)
    {
        var forks = new Rng[count];
        for (int i = 0; i < count; i++)
            forks[i] = Fork();
        return forks;
    }

    /// <summary>From 0 up to but not including <paramref name="limit"/>.</summary>
    public int Next(int limit) => (int)((NextBits() >> 32) * (ulong)limit >> 32);

    /// <summary>From 0 up to but not including 1.</summary>
    public double NextDouble() => (NextBits() >> 11) * (1.0 / (1UL << 53));

    /// <summary>Exponentially distributed, with mean 1.</summary>
    public double NextExponential() => -Math.Log(1 - NextDouble());

    /// <summary>An index, with a chance in proportion to its amount; -1 if all amounts are 0.</summary>
    public int Draw(ReadOnlySpan<double> amounts)
    {
        double left = 0;
        foreach (double amount in amounts)
            left += amount;
        left *= NextDouble();
        int last = -1;
        for (int i = 0; i < amounts.Length && left >= 0; i++)
        {
            if (amounts[i] > 0)
                last = i;
            left -= amounts[i];
        }

        return last;
    }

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
        ulong z = _state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
