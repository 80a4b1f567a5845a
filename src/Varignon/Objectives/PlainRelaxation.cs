using Varignon.Algorithms.Lagrangian;

namespace Varignon.Objectives;

/// <summary>
/// The Lagrangian bound for sites from a list, computed plainly: the sum of the multipliers, less the scores of the
/// best candidates.
/// </summary>
internal sealed class PlainRelaxation
{
    /// <summary>More than the relative error of a compensated sum.</summary>
    public const double SumError = 1e-14;

    private readonly double[] _scores;

    /// <summary>The score that is given up to take in another candidate.</summary>
    private readonly double _lastIn;

    /// <summary>The score that takes the place of a candidate that is left out.</summary>
    private readonly double _firstOut;

    /// <summary>Computes the bound.</summary>
    /// <param name="multipliers">One for each point, from 0 to what the point pays without any candidate.</param>
    /// <param name="gains">What each candidate collects from the points whose multiplier exceeds their cost.</param>
    /// <param name="fixedCosts">What each candidate costs to open.</param>
    /// <param name="count">How many must open; null if any number may.</param>
    /// <param name="paid">A cost that every solution has besides.</param>
    public PlainRelaxation(double[] multipliers, double[] gains, double[] fixedCosts, int? count, double paid)
    {
        double allowance = 1 + RoundingAllowance.ForSum(multipliers.Length) / 2;
        _scores = new double[gains.Length];
        for (int k = 0; k < gains.Length; k++)
            _scores[k] = gains[k] * allowance - fixedCosts[k];

        double[] best;
        if (count is { } sites)
        {
            double[] descending = [.. _scores];
            Array.Sort(descending);
            Array.Reverse(descending);
            best = [.. descending.Take(sites)];
            _lastIn = best.Length > 0 ? best[^1] : double.PositiveInfinity;
            _firstOut = sites < descending.Length ? descending[sites] : double.NegativeInfinity;
        }
        else
        {
            best = Array.FindAll(_scores, score => score > 0);
        }

        double total = paid + Sum.Of(multipliers);
        Bound = total - Sum.Of(best) - SumError * (total + best.Sum(Math.Abs));
    }

    /// <summary>No solution costs less.</summary>
    public double Bound { get; }

    /// <summary>No solution with this candidate costs less.</summary>
    public double IfOpen(int candidate) => Bound + Math.Max(0, _lastIn - _scores[candidate]) * (1 - SumError);

    /// <summary>No solution without this candidate costs less.</summary>
    public double IfClosed(int candidate) => Bound + Math.Max(0, _scores[candidate] - _firstOut) * (1 - SumError);
}
