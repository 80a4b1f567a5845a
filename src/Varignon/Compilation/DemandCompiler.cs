using Varignon.Modeling;

namespace Varignon.Compilation;

/// <summary>Turns a problem's demand into the numbers that count.</summary>
internal static class DemandCompiler
{
    /// <exception cref="InvalidInputException">The weighting makes a weight too large, or leaves none.</exception>
    public static DemandData Compile(Problem problem)
    {
        double[] given = problem.Demand.WeightArray;
        double[] weights = given;
        if (problem.Weighting != Weighting.Linear || problem.MinWeight > 0)
            weights = Array.ConvertAll(given, weight =>
                weight < problem.MinWeight ? 0 : problem.Weighting.Apply(weight)
            );

        double largest = weights.Max();
        Require.That(
            largest <= Require.Largest,
            ErrorCode.InvalidValue,
            $"{Property.Weighting.SetTo(problem.Weighting)} makes a weight of {largest}, above the limit of 1e30; use "
                + $"a milder weighting or smaller weights."
        );
        if (largest == 0)
            throw new InvalidInputException(ErrorCode.InvalidValue, WhyNothingCounts(problem, given.Max()));
        return new DemandData(weights, given, problem.Demand.LoadArray);
    }

    private static Phrase WhyNothingCounts(Problem problem, double heaviest)
    {
        if (heaviest == 0)
            return $"Every weight is 0, so every plan is as good as any other; {Remedy.GiveOtherWeights}.";
        if (heaviest < problem.MinWeight)
            return $"{Property.MinWeight.SetTo(problem.MinWeight)} leaves no point: the heaviest weighs {heaviest}.";
        return $"{Property.Weighting.SetTo(problem.Weighting)} makes every weight 0 (the heaviest is {heaviest}); use "
            + $"another weighting.";
    }
}
