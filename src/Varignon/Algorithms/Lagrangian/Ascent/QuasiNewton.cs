using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>Limited-memory BFGS for a smooth concave function.</summary>
internal static class QuasiNewton
{
    private const int Memory = 12;

    /// <summary>Ascends from a start. <paramref name="scales"/> are about the inverse curvature along each axis, to within a few times.</summary>
    public static double[] Maximise(
        VolumeAlgorithm.Function function,
        double[] start,
        double[] scales,
        int evaluations,
        SearchContext context
    )
    {
        (double[] at, double[] gradient) = (start, new double[start.Length]);
        (double value, double stretch) = (function(at, gradient), 1);
        List<(double[] Step, double[] Change, double Product)> history = [];
        while (evaluations > 0 && !context.Stopped)
        {
            double[] direction = [.. gradient],
                shares = new double[history.Count],
                next = at,
                nextGradient = new double[at.Length];
            for (int k = history.Count - 1; k >= 0; k--)
                Add(direction, -(shares[k] = Dot(history[k].Step, direction) / history[k].Product), history[k].Change);
            for (int i = 0; i < direction.Length; i++)
                direction[i] *= stretch * scales[i];
            for (int k = 0; k < history.Count; k++)
                Add(direction, shares[k] - Dot(history[k].Change, direction) / history[k].Product, history[k].Step);

            (double slope, double nextValue, double length) = (Dot(gradient, direction), double.NegativeInfinity, 1);
            for (; !(nextValue >= value + 1e-4 * length * slope); length *= 0.3, evaluations--)
            {
                if (!(slope > 0) || length < 1e-9)
                    return at;
                Add(next = [.. at], length, direction);
                nextValue = function(next, nextGradient);
            }

            (double[] step, double[] change) = ([.. next], [.. gradient]);
            Add(step, -1, at);
            Add(change, -1, nextGradient);
            (at, gradient, value) = (next, nextGradient, nextValue);
            if (Dot(step, change) is not (> 0 and var product))
                continue;
            if (history.Count == Memory)
                history.RemoveAt(0);
            history.Add((step, change, product));
            double size = 0;
            for (int i = 0; i < change.Length; i++)
                size += change[i] * change[i] * scales[i];
            stretch = product / size;
        }

        return at;
    }

    private static double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    private static void Add(double[] target, double times, double[] source)
    {
        for (int i = 0; i < target.Length; i++)
            target[i] += times * source[i];
    }
}
