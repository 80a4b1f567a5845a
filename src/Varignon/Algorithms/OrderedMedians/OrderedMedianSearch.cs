using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.OrderedMedians;

/// <summary>
/// Iterated local search for several facilities under an <see cref="OrderedMedian"/> objective. For a fixed threshold
/// that is a p-median problem in which a point pays for what its value is above the threshold. So swaps are made at one
/// threshold, which then follows the solution. Solutions here hold only the new facilities.
/// </summary>
internal sealed class OrderedMedianSearch(SiteDomain domain, OrderedMedian objective, Rng rng)
{
    private static readonly OrderedMedianSearchParameters Parameters = OrderedMedianSearchParameters.Default;

    private readonly OrderedMedianMoves _moves = OrderedMedianMoves.For(domain, objective, rng);

    /// <inheritdoc cref="OrderedMedianMoves.Value"/>
    public (double Value, double Threshold) Value(Facility[] solution, SearchContext context) =>
        _moves.Value(solution, context);

    /// <summary>A solution that is at least as good.</summary>
    public Facility[] Improve(Facility[] solution, double intensity, SearchContext context)
    {
        (double value, double threshold) = Value(solution, context);
        int lastAttempt = AttemptsAt(intensity);
        bool isLarge = domain.Points > Parameters.LargeAbove;

        // Attempt 0 only recentres the solution that was given.
        for (int attempt = 0; attempt <= lastAttempt && solution.Length > 0 && !context.Stopped; attempt++)
        {
            Facility[] trial = attempt == 0 ? solution : Perturb(solution, threshold, attempt, context);
            double precision =
                attempt == lastAttempt && !isLarge ? Parameters.FinePrecision : Parameters.RoughPrecision;
            trial = _moves.Recentre(trial, precision, context);

            (double trialValue, double trialThreshold) = Value(trial, context);
            if (trialValue < value)
            {
                solution = trial;
                value = trialValue;
                threshold = trialThreshold;
            }
        }

        if (context.Stopped || (isLarge && lastAttempt == 0))
            return solution;
        return _moves.Recentre(solution, isLarge ? Parameters.LargePrecision : Parameters.FinePrecision, context);
    }

    private int AttemptsAt(double intensity)
    {
        double affordable = Parameters.AttemptsTimesPoints / domain.Points;
        return (int)Math.Ceiling(intensity * Math.Clamp(affordable, Parameters.MinAttempts, Parameters.MaxAttempts));
    }

    /// <summary>Kicks the solution, or swaps at its threshold or a random one, as the attempt's turn has it.</summary>
    private Facility[] Perturb(Facility[] solution, double threshold, int attempt, SearchContext context)
    {
        bool isKicksTurn = attempt % Parameters.KickPeriod == 0 && solution.Length < Parameters.KickBelow;
        if (isKicksTurn && _moves.Kick(solution) is { } kicked)
            return kicked;

        bool keepsThreshold = (attempt - 1) % Parameters.OwnThresholdPeriod == 0;
        if (!keepsThreshold)
            threshold *= Parameters.MinThresholdShare + Parameters.ThresholdShareRange * rng.NextDouble();
        return _moves.Swap(solution, threshold, context);
    }
}
