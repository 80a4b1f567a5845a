using Varignon.Runtime;

namespace Varignon.Algorithms.OrderedMedians;

/// <summary>Bounds the median problems of <see cref="ThresholdBranching"/>, and may come upon solutions.</summary>
internal interface IThresholdRelaxation
{
    /// <summary>The relative gap that a first pass over all thresholds should aim for.</summary>
    double FirstGap { get; }

    /// <summary>The least gap that is worth aiming for.</summary>
    double LeastGap { get; }

    /// <summary>The work so far, in default turns.</summary>
    double Spent { get; }

    /// <summary>A lower bound on the total of these costs; null if none was reached.</summary>
    ThresholdProof? Bound(ThresholdCost cost, ThresholdGoal goal, SearchContext context);
}

/// <summary>How good a bound on one median problem has to be.</summary>
/// <param name="Enough">A bound beyond which there is no gain.</param>
/// <param name="Tolerance">How far the bound may stay below the best that the relaxation can give.</param>
/// <param name="Attempt">How often this problem has been bounded before. Each attempt should work harder.</param>
/// <param name="CanBeNarrowed">Whether the interval will be cut and solved again if the bound falls short.</param>
internal readonly record struct ThresholdGoal(double Enough, double Tolerance, int Attempt, bool CanBeNarrowed);

/// <summary>No solution pays less than <paramref name="Least"/> under these costs.</summary>
internal sealed record ThresholdProof(ThresholdCost Cost, double Least, Certificate Certificate);
