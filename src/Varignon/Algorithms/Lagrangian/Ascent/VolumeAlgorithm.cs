using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// Barahona and Anbil's volume algorithm: a subgradient ascent that steps from the best multipliers so far, along a
/// running mean of the subgradients. It keeps its state, so it can be run on.
/// </summary>
/// <param name="start">The first multipliers.</param>
/// <param name="scales">How far each multiplier is expected to have to move, relative to the others.</param>
internal sealed class VolumeAlgorithm(double[] start, double[] scales)
{
    private readonly double[] _direction = new double[start.Length];
    private double _pace = 0.1,
        _blend = 0.1;
    private int _failures,
        _steps;

    /// <summary>A concave function's value; it also writes a subgradient.</summary>
    public delegate double Function(double[] multipliers, double[] subgradient);

    public double[] Best { get; private set; } = [.. start];

    public double Value { get; private set; }

    /// <summary>Whether its steps have become too short to gain anything.</summary>
    public bool IsSpent => _pace < 1e-5;

    /// <summary>Aims at <paramref name="upper"/>, and stops at <paramref name="enough"/>. The function may differ from run to run.</summary>
    public void Run(Function function, int steps, double upper, double enough, SearchContext context)
    {
        double[] trial = new double[Best.Length],
            subgradient = new double[Best.Length];
        Value = function(Best, _steps == 0 ? _direction : subgradient);
        for (int step = 0; step < steps && Value < enough && !IsSpent && !context.Stopped; step++)
        {
            double norm = 0,
                dot = 0,
                own = 0;
            for (int i = 0; i < trial.Length; i++)
                norm += scales[i] * _direction[i] * _direction[i];
            if (norm <= 0)
                return;
            double length = _pace * Math.Max(upper - Value, 1e-4 * upper) / norm;
            for (int i = 0; i < trial.Length; i++)
                trial[i] = Best[i] + length * scales[i] * _direction[i];
            double value = function(trial, subgradient);
            for (int i = 0; i < trial.Length; i++)
                (dot, own) = (
                    dot + scales[i] * _direction[i] * subgradient[i],
                    own + scales[i] * subgradient[i] * subgradient[i]
                );

            // The blend that makes the new direction shortest, within limits that narrow as the run goes on.
            double blend = Math.Clamp((norm - dot) / Math.Max(norm - 2 * dot + own, 1e-300), _blend / 10, _blend);
            for (int i = 0; i < trial.Length; i++)
                _direction[i] += blend * (subgradient[i] - _direction[i]);
            if (++_steps % 150 == 0)
                _blend = Math.Max(0.005, _blend * 0.7);
            if (value > Value)
                (Best, trial, Value, _failures, _pace) = (
                    trial,
                    Best,
                    value,
                    0,
                    dot > 0 ? Math.Min(2, 1.1 * _pace) : _pace
                );
            else if (++_failures == 15)
                (_failures, _pace) = (0, 0.67 * _pace);
        }
    }
}
