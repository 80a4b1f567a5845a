using System.Runtime.CompilerServices;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// The volume algorithm (Barahona and Anbil, 2000): a subgradient ascent that steps from the best multipliers so far,
/// along a running mean of the subgradients. It keeps its state, so a later run continues an earlier one.
/// </summary>
/// <param name="start">The first multipliers.</param>
/// <param name="scales">How far each multiplier is expected to have to move, relative to the others.</param>
/// <param name="parameters">The tuning, if not the default.</param>
internal sealed class VolumeAlgorithm(double[] start, double[] scales, VolumeAlgorithmParameters? parameters = null)
{
    /// <summary>Guards against division by zero when a subgradient equals the direction.</summary>
    private const double SmallestDivisor = 1e-300;

    private readonly VolumeAlgorithmParameters _parameters = parameters ?? VolumeAlgorithmParameters.Default;
    private readonly double[] _direction = new double[start.Length];
    private double _pace = (parameters ?? VolumeAlgorithmParameters.Default).InitialPace;
    private double _blendLimit = (parameters ?? VolumeAlgorithmParameters.Default).InitialBlendLimit;
    private int _failures;
    private int _stepsTaken;
    private bool _hasDirection;

    /// <summary>No multiplier falls below this.</summary>
    public double Floor { get; init; } = double.NegativeInfinity;

    /// <summary>If set, no multiplier rises above its entry here.</summary>
    public double[]? Ceilings { get; set; }

    /// <summary>
    /// Is told the share that the function's last subgradient has got of the direction. A running mean of the relaxed
    /// solutions with the same shares approaches a fractional optimum.
    /// </summary>
    public Action<double>? Blended { get; set; }

    /// <summary>The best multipliers so far.</summary>
    public double[] Best { get; private set; } = [.. start];

    /// <summary>The function's value at <see cref="Best"/>.</summary>
    public double Value { get; private set; }

    /// <summary>Whether the steps have become too short to gain anything.</summary>
    public bool IsSpent => _pace < _parameters.MinimumPace;

    /// <summary>Forgets the direction and the pace, and keeps the best multipliers.</summary>
    public void Restart()
    {
        _pace = _parameters.InitialPace;
        _blendLimit = _parameters.InitialBlendLimit;
        _hasDirection = false;
    }

    /// <summary>A new ascent from these multipliers and this direction, for a function that is similar.</summary>
    public VolumeAlgorithm Fork(VolumeAlgorithmParameters tuning)
    {
        var fork = new VolumeAlgorithm(Best, scales, tuning)
        {
            Floor = Floor,
            Ceilings = Ceilings,
            Blended = Blended,
            Value = Value,
            _hasDirection = _hasDirection,
        };
        _direction.CopyTo(fork._direction, 0);
        return fork;
    }

    /// <summary>Ascends a function, which may differ from run to run.</summary>
    /// <param name="function">The function to maximise.</param>
    /// <param name="steps">The most steps to take.</param>
    /// <param name="target">An upper bound on the maximum, at which the steps aim.</param>
    /// <param name="enough">A value at which to stop.</param>
    /// <param name="context">Ends the run early when it stops.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(ConcaveFunction function, int steps, double target, double enough, SearchContext context)
    {
        var trial = new double[Best.Length];
        var subgradient = new double[Best.Length];
        var freeScales = new double[Best.Length];
        double[] ceilings = Ceilings ?? Arrays.Filled(Best.Length, double.PositiveInfinity);
        for (int i = 0; i < Best.Length; i++)
            Best[i] = Math.Min(Math.Max(Best[i], Floor), ceilings[i]);

        Value = function(Best, subgradient);
        Blend(subgradient, _hasDirection ? _blendLimit : 1);
        _hasDirection = true;
        for (int step = 0; step < steps && CanContinue(enough, context); step++)
        {
            double squaredNorm = Project(ceilings, freeScales);
            if (squaredNorm <= 0)
                return;

            double gap = Math.Max(target - Value, _parameters.MinimumGap * target);
            double length = _pace * gap / squaredNorm;
            double[] best = Best;
            for (int i = 0; i < trial.Length; i++)
            {
                double moved = best[i] + length * freeScales[i] * _direction[i];
                trial[i] = double.MinNative(double.MaxNative(moved, Floor), ceilings[i]);
            }

            double value = function(trial, subgradient);
            double agreement = BlendIntoDirection(subgradient, freeScales, squaredNorm);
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

    /// <summary>
    /// Writes the scales, with 0 where the direction points past a limit. Returns the direction's squared length.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Project(double[] ceilings, double[] freeScales)
    {
        double[] best = Best;
        double squaredNorm = 0;
        for (int i = 0; i < best.Length; i++)
        {
            double direction = _direction[i];
            bool isHeld = (best[i] >= ceilings[i] && direction > 0) || (best[i] <= Floor && direction < 0);
            freeScales[i] = isHeld ? 0 : scales[i];
            squaredNorm += freeScales[i] * direction * direction;
        }

        return squaredNorm;
    }

    /// <summary>
    /// Uses the blend that makes the new direction shortest, within the current limits. Returns the old direction's dot
    /// product with the subgradient.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double BlendIntoDirection(double[] subgradient, double[] freeScales, double squaredNorm)
    {
        double agreement = 0;
        double squaredSubgradient = 0;
        for (int i = 0; i < subgradient.Length; i++)
        {
            agreement += freeScales[i] * subgradient[i] * _direction[i];
            squaredSubgradient += freeScales[i] * subgradient[i] * subgradient[i];
        }

        double squaredDifference = squaredNorm - 2 * agreement + squaredSubgradient;
        double bestBlend = (squaredNorm - agreement) / Math.Max(squaredDifference, SmallestDivisor);
        Blend(subgradient, Math.Clamp(bestBlend, _blendLimit / _parameters.BlendRange, _blendLimit));
        return agreement;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Blend(double[] subgradient, double blend)
    {
        for (int i = 0; i < subgradient.Length; i++)
            _direction[i] += blend * (subgradient[i] - _direction[i]);
        Blended?.Invoke(blend);
    }

    private void CountStep()
    {
        _stepsTaken++;
        if (_stepsTaken % _parameters.StepsPerBlendDecay == 0)
            _blendLimit = Math.Max(_parameters.FinalBlendLimit, _blendLimit * _parameters.BlendDecay);
    }

    private void CountSuccess(bool couldBeLonger)
    {
        _failures = 0;
        if (couldBeLonger)
            _pace = Math.Min(_parameters.MaximumPace, _parameters.PaceGrowth * _pace);
    }

    private void CountFailure()
    {
        _failures++;
        if (_failures < _parameters.FailuresPerDecay)
            return;
        _failures = 0;
        _pace *= _parameters.PaceDecay;
    }
}
