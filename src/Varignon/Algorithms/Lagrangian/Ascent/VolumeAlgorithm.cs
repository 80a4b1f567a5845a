using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// The volume algorithm (Barahona and Anbil, 2000): a subgradient ascent that steps from the best multipliers so far,
/// along a running mean of the subgradients. It keeps its state, so a later run continues an earlier one.
/// </summary>
/// <param name="start">The first multipliers.</param>
/// <param name="scales">How far each multiplier is expected to have to move, relative to the others.</param>
internal sealed class VolumeAlgorithm(double[] start, double[] scales)
{
    /// <summary>Guards against division by zero when a subgradient equals the direction.</summary>
    private const double SmallestDivisor = 1e-300;

    private static readonly VolumeAlgorithmParameters Parameters = VolumeAlgorithmParameters.Default;

    private readonly double[] _direction = new double[start.Length];
    private double _pace = Parameters.InitialPace;
    private double _blendLimit = Parameters.InitialBlendLimit;
    private int _failures;
    private int _stepsTaken;

    /// <summary>The best multipliers so far.</summary>
    public double[] Best { get; private set; } = [.. start];

    /// <summary>The function's value at <see cref="Best"/>.</summary>
    public double Value { get; private set; }

    /// <summary>Whether the steps have become too short to gain anything.</summary>
    public bool IsSpent => _pace < Parameters.MinimumPace;

    /// <summary>Ascends a function, which may differ from run to run.</summary>
    /// <param name="function">The function to maximise.</param>
    /// <param name="steps">The most steps to take.</param>
    /// <param name="target">An upper bound on the maximum, at which the steps aim.</param>
    /// <param name="enough">A value at which to stop.</param>
    /// <param name="context">Ends the run early when it stops.</param>
    public void Run(ConcaveFunction function, int steps, double target, double enough, SearchContext context)
    {
        var trial = new double[Best.Length];
        var subgradient = new double[Best.Length];

        // The very first subgradient is the first direction.
        Value = function(Best, _stepsTaken == 0 ? _direction : subgradient);
        for (int step = 0; step < steps && CanContinue(enough, context); step++)
        {
            double squaredNorm = ScaledDot(_direction, _direction);
            if (squaredNorm <= 0)
                return;

            double gap = Math.Max(target - Value, Parameters.MinimumGap * target);
            double length = _pace * gap / squaredNorm;
            for (int i = 0; i < trial.Length; i++)
                trial[i] = Best[i] + length * scales[i] * _direction[i];

            double value = function(trial, subgradient);
            double agreement = ScaledDot(_direction, subgradient);
            BlendIntoDirection(subgradient, squaredNorm, agreement);
            CountStep();
            if (value > Value)
            {
                (Best, trial) = (trial, Best);
                Value = value;
                CountSuccess(couldBeLonger: agreement > 0);
            }
            else
            {
                CountFailure();
            }
        }
    }

    private bool CanContinue(double enough, SearchContext context) => Value < enough && !IsSpent && !context.Stopped;

    /// <summary>Uses the blend that makes the new direction shortest, within the current limits.</summary>
    /// <param name="subgradient">The subgradient at the last trial.</param>
    /// <param name="squaredNorm">The direction's dot product with itself.</param>
    /// <param name="agreement">The direction's dot product with the subgradient.</param>
    private void BlendIntoDirection(double[] subgradient, double squaredNorm, double agreement)
    {
        double squaredDifference = squaredNorm - 2 * agreement + ScaledDot(subgradient, subgradient);
        double bestBlend = (squaredNorm - agreement) / Math.Max(squaredDifference, SmallestDivisor);
        double blend = Math.Clamp(bestBlend, _blendLimit / Parameters.BlendRange, _blendLimit);
        for (int i = 0; i < _direction.Length; i++)
            _direction[i] += blend * (subgradient[i] - _direction[i]);
    }

    private void CountStep()
    {
        _stepsTaken++;
        if (_stepsTaken % Parameters.StepsPerBlendDecay == 0)
            _blendLimit = Math.Max(Parameters.FinalBlendLimit, _blendLimit * Parameters.BlendDecay);
    }

    private void CountSuccess(bool couldBeLonger)
    {
        _failures = 0;
        if (couldBeLonger)
            _pace = Math.Min(Parameters.MaximumPace, Parameters.PaceGrowth * _pace);
    }

    private void CountFailure()
    {
        _failures++;
        if (_failures < Parameters.FailuresPerDecay)
            return;
        _failures = 0;
        _pace *= Parameters.PaceDecay;
    }

    private double ScaledDot(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += scales[i] * a[i] * b[i];
        return sum;
    }
}
