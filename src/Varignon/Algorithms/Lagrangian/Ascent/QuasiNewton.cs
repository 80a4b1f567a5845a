using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// Limited-memory BFGS (Liu and Nocedal, 1989) with a backtracking line search, for the maximum of a smooth concave
/// function.
/// </summary>
internal sealed class QuasiNewton
{
    private static readonly QuasiNewtonParameters Parameters = QuasiNewtonParameters.Default;

    private readonly ConcaveFunction _function;
    private readonly double[] _scales;
    private readonly List<Correction> _history = [];
    private int _evaluationsLeft;

    /// <summary>The factor on the scales that fits the curvature seen in the last step.</summary>
    private double _scaleFactor = 1;

    private QuasiNewton(ConcaveFunction function, double[] scales, int evaluations)
    {
        _function = function;
        _scales = scales;
        _evaluationsLeft = evaluations;
    }

    /// <summary>Ascends from a start, and returns the position reached.</summary>
    /// <param name="function">The function to maximise.</param>
    /// <param name="start">The first position, which is not changed.</param>
    /// <param name="scales">The inverse curvature along each axis, to within a small factor.</param>
    /// <param name="evaluations">No further step is begun after this many evaluations.</param>
    /// <param name="context">Ends the ascent early when it stops.</param>
    public static double[] Maximise(
        ConcaveFunction function,
        double[] start,
        double[] scales,
        int evaluations,
        SearchContext context
    ) => new QuasiNewton(function, scales, evaluations).Ascend(start, context);

    private double[] Ascend(double[] start, SearchContext context)
    {
        var gradient = new double[start.Length];
        double value = _function(start, gradient);
        var current = new Iterate(start, value, gradient);
        while (_evaluationsLeft > 0 && !context.Stopped)
        {
            Iterate? next = SearchLine(current, Direction(current.Gradient));
            if (next is null)
                break;
            Remember(current, next);
            current = next;
        }

        return current.Position;
    }

    /// <summary>The two-loop recursion, which multiplies the gradient by the estimated inverse curvature.</summary>
    private double[] Direction(double[] gradient)
    {
        double[] direction = [.. gradient];
        var shares = new double[_history.Count];
        for (int k = _history.Count - 1; k >= 0; k--)
        {
            Correction correction = _history[k];
            shares[k] = Dot(correction.Step, direction) / correction.Curvature;
            AddMultiple(direction, -shares[k], correction.GradientDrop);
        }

        for (int i = 0; i < direction.Length; i++)
            direction[i] *= _scaleFactor * _scales[i];

        for (int k = 0; k < _history.Count; k++)
        {
            Correction correction = _history[k];
            double overlap = Dot(correction.GradientDrop, direction) / correction.Curvature;
            AddMultiple(direction, shares[k] - overlap, correction.Step);
        }

        return direction;
    }

    /// <summary>Shortens a full step until it gains enough. Returns null if no step does.</summary>
    private Iterate? SearchLine(Iterate from, double[] direction)
    {
        double slope = Dot(from.Gradient, direction);
        bool ascends = slope > 0;
        if (!ascends)
            return null;

        var gradient = new double[direction.Length];
        double length = 1;
        while (length >= Parameters.ShortestStep)
        {
            double[] position = [.. from.Position];
            AddMultiple(position, length, direction);
            double value = _function(position, gradient);
            _evaluationsLeft--;

            // The increase required is that of the next shorter step, which makes the rule a little more lenient.
            length *= Parameters.Backtracking;
            if (value >= from.Value + Parameters.SufficientIncrease * length * slope)
                return new Iterate(position, value, gradient);
        }

        return null;
    }

    /// <summary>Adds a step to the history, unless the function showed no curvature along it.</summary>
    private void Remember(Iterate from, Iterate to)
    {
        double[] step = Difference(to.Position, from.Position);
        double[] gradientDrop = Difference(from.Gradient, to.Gradient);
        double curvature = Dot(step, gradientDrop);
        bool isCurved = curvature > 0;
        if (!isCurved)
            return;

        if (_history.Count == Parameters.Memory)
            _history.RemoveAt(0);
        _history.Add(new Correction(step, gradientDrop, curvature));

        double scaledNorm = 0;
        for (int i = 0; i < gradientDrop.Length; i++)
            scaledNorm += gradientDrop[i] * gradientDrop[i] * _scales[i];
        _scaleFactor = curvature / scaledNorm;
    }

    private static double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    private static double[] Difference(double[] a, double[] b)
    {
        var difference = new double[a.Length];
        for (int i = 0; i < a.Length; i++)
            difference[i] = a[i] - b[i];
        return difference;
    }

    private static void AddMultiple(double[] target, double factor, double[] source)
    {
        for (int i = 0; i < target.Length; i++)
            target[i] += factor * source[i];
    }

    /// <summary>A position, with the function's value and gradient there.</summary>
    private sealed record Iterate(double[] Position, double Value, double[] Gradient);

    /// <summary>A step, how much the gradient dropped along it, and the dot product of the two.</summary>
    private readonly record struct Correction(double[] Step, double[] GradientDrop, double Curvature);
}
