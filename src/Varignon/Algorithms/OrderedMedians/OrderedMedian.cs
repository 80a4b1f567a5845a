using Varignon.Modeling;

namespace Varignon.Algorithms.OrderedMedians;

/// <summary>
/// The objectives that look at the worst served, in one form. Each point has a <em>value</em>, its factor times its
/// distance, and a <em>mass</em>. The objective is the sum of the largest values that together have the mass
/// <paramref name="Total"/>, each times its mass, plus a plain weighted sum of the distances.
/// </summary>
/// <param name="Factors">1, or the weight; 0 for a point that does not count.</param>
/// <param name="Masses">How much of the tail a point can fill.</param>
/// <param name="Total">The tail's mass.</param>
/// <param name="Plain">The weights of the plain sum.</param>
internal sealed record OrderedMedian(double[] Factors, double[] Masses, double Total, double[] Plain)
{
    public int Count => Factors.Length;

    /// <summary>For center, centrum and anti-centrum.</summary>
    public static OrderedMedian Of(Instance instance)
    {
        (Problem problem, double[] weights) = (instance.Problem, instance.Weights);
        double weight = Sum.Of(weights),
            blend = problem.Blend ?? 1;
        int counted = weights.Count(each => each > 0);
        Require.That(
            !(problem.K > counted),
            $"--k is {problem.K}, but only {counted} points have a weight; give at most that."
        );
        return new OrderedMedian(Array.ConvertAll(weights, each => each == 0 ? 0
                : problem.Weighted ? each
                : 1), Array.ConvertAll(weights, each => each == 0 ? 0
                : problem.Share is { } share ? each / (share * weight)
                : blend), problem.K ?? blend, Array.ConvertAll(weights, each => (1 - blend) * each / weight));
    }

    public OrderedMedian Subset(int[] points) =>
        new(Arrays.Pick(Factors, points), Arrays.Pick(Masses, points), Total, Arrays.Pick(Plain, points));

    /// <summary>The objective, and the value at which the tail begins. With <paramref name="taken"/>, also writes how much of each point's mass is in it.</summary>
    public (double Value, double Threshold) Of(double[] distances, double[]? taken = null)
    {
        double[] keys = System.Buffers.ArrayPool<double>.Shared.Rent(Count),
            masses = System.Buffers.ArrayPool<double>.Shared.Rent(Count);
        for (int i = 0; i < Count; i++)
            (keys[i], masses[i]) = (Factors[i] > 0 ? -Factors[i] * distances[i] : 0, Masses[i]);
        double threshold = Total > 0
                ? -Selection.WeightedQuantile(keys.AsSpan(0, Count), masses.AsSpan(0, Count), Total * (1 - 1e-14))
                : double.MaxValue,
            left = Total;
        var value = default(Sum);
        for (int i = 0; i < Count; i++)
        {
            double mass = -keys[i] > threshold ? masses[i] : 0;
            value.Add((mass > 0 ? mass * -keys[i] : 0) + (Plain[i] > 0 ? Plain[i] * distances[i] : 0));
            left -= mass;
        }

        System.Buffers.ArrayPool<double>.Shared.Return(keys);
        System.Buffers.ArrayPool<double>.Shared.Return(masses);
        value.Add(left > 0 ? left * threshold : 0);
        for (int i = 0; taken is not null && i < Count; i++)
        {
            double own = Factors[i] > 0 ? Factors[i] * distances[i] : 0;
            left -=
                (
                    taken[i] =
                        own > threshold ? Masses[i]
                        : own == threshold ? Math.Clamp(left, 0, Masses[i])
                        : 0
                ) * (own == threshold ? 1 : 0);
        }

        return (value.Value, threshold);
    }

    /// <summary>The sum of the smallest values instead, of which there are <see cref="Total"/>.</summary>
    public double Head(double[] distances)
    {
        double[] values = [.. Arrays.Where(Count, i => Factors[i] > 0).Select(i => Factors[i] * distances[i])];
        Selection.Partition(values, new byte[values.Length].AsSpan(), (int)Total - 1);
        return Sum.Of(values.AsSpan(0, (int)Total));
    }

    /// <summary>
    /// Weights under which the plain sum of distances is never above the objective, whatever the plan. They come from
    /// any amounts of mass, which are first made to fit.
    /// </summary>
    public double[] WeightsBelow(double[] taken)
    {
        double[] fitted = [.. taken.Select((mass, i) => Math.Clamp(mass, 0, Masses[i]))];
        double scale = Math.Min(1, Total / (Sum.Of(fitted) + 1e-300)) * (1 - 1e-14);
        return [.. fitted.Select((mass, i) => scale * mass * Factors[i] + (1 - 1e-14) * Plain[i])];
    }
}
