using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// A smooth stand-in for the capacitated Lagrangian function on a working set of places. Each knapsack is smoothed,
/// and so is the choice of the best places: a place is open to the degree exp(score / softness). A proximal term holds
/// the multipliers near where they start, because the places outside the working set are not seen.
/// </summary>
internal sealed class SmoothedLagrangian
{
    /// <summary>The exponential continues as its tangent line above this exponent, so it cannot overflow.</summary>
    private const double LargestExponent = 2;

    /// <summary>A place that is open to a lesser degree is left out of the gradient, to save time.</summary>
    private const double NegligibleOpenness = 1e-7;

    /// <summary>The knapsacks that a thread solves at a time, as a single one is too little work for a task.</summary>
    private const int KnapsacksPerTask = 24;

    /// <summary>The knapsacks of the existing sites, one for each chord, and then those of the working set.</summary>
    public required SmoothedKnapsack[] Knapsacks { get; init; }

    /// <summary>How many knapsacks each existing site has, of which it uses one.</summary>
    public required int[] ExistingChords { get; init; }

    /// <summary>The number of new sites, or null if it is free.</summary>
    public required int? NewCount { get; init; }

    /// <summary>The difference in score that makes one place e times as open as another.</summary>
    public required double Softness { get; init; }

    /// <summary>The multipliers that the proximal term pulls towards.</summary>
    public required double[] Anchor { get; init; }

    /// <summary>The unit in which each multiplier's move from the anchor is measured.</summary>
    public required double[] TypicalCosts { get; init; }

    /// <summary>The slope of the proximal term after a move of one such unit.</summary>
    public required double Pull { get; init; }

    private int ExistingCount => ExistingChords.Sum();

    private ReadOnlySpan<SmoothedKnapsack> Places => Knapsacks.AsSpan(ExistingCount);

    /// <summary>Returns the function's value, and writes its gradient.</summary>
    public double Evaluate(double[] multipliers, double[] gradient, SearchContext context)
    {
        context.ForBlocks(Knapsacks.Length, (from, to) => Solve(from, to, multipliers), size: KnapsacksPerTask);

        // A given count is shared among the places, so only their differences matter. A free count opens all above 0.
        double reference = NewCount is null ? 0 : Knapsacks.Skip(ExistingCount).Max(place => place.Score);
        (double newScores, double totalOpenness) = SmoothedBestScores(reference);
        double value = AddMultipliers(-newScores, multipliers, gradient);

        int first = 0;
        foreach (int chords in ExistingChords)
        {
            value -= ChooseChord(Knapsacks[first..(first + chords)], gradient);
            first += chords;
        }

        double scaleToCount = NewCount is { } count ? count / totalOpenness : 1;
        foreach (SmoothedKnapsack place in Places)
        {
            double openness = Openness(Exponent(place, reference)) * scaleToCount;
            if (openness > NegligibleOpenness)
                SubtractShares(place, openness, gradient);
        }

        return value;
    }

    private static double Openness(double exponent) => Math.Exp(Math.Min(LargestExponent, exponent));

    private static void SubtractShares(SmoothedKnapsack site, double openness, double[] gradient)
    {
        int[] points = site.Points;
        double[] shares = site.Shares;
        for (int k = 0; k < points.Length; k++)
            gradient[points[k]] -= openness * shares[k];
    }

    /// <summary>Returns the smooth form of an existing site's best score, and subtracts its shares.</summary>
    private double ChooseChord(SmoothedKnapsack[] chords, double[] gradient)
    {
        double best = chords.Max(chord => chord.Score);
        double total = chords.Sum(chord => Openness(Exponent(chord, best)));
        foreach (SmoothedKnapsack chord in chords)
            SubtractShares(chord, Openness(Exponent(chord, best)) / total, gradient);
        return best + Softness * Math.Log(total);
    }

    private void Solve(int from, int to, double[] multipliers)
    {
        for (int k = from; k < to; k++)
            Knapsacks[k].Solve(multipliers);
    }

    private double Exponent(SmoothedKnapsack place, double reference) => (place.Score - reference) / Softness;

    /// <summary>The smooth form of the sum of the new sites' scores, and how open the places are in all.</summary>
    private (double Scores, double TotalOpenness) SmoothedBestScores(double reference)
    {
        double totalOpenness = 0;
        double alongTangent = 0;
        foreach (SmoothedKnapsack place in Places)
        {
            double exponent = Exponent(place, reference);
            totalOpenness += Openness(exponent);
            alongTangent += Softness * Math.Exp(LargestExponent) * Math.Max(0, exponent - LargestExponent);
        }

        double scores = NewCount is { } count
            ? count * (reference + Softness * Math.Log(totalOpenness))
            : Softness * totalOpenness;
        return (alongTangent + scores, totalOpenness);
    }

    /// <summary>Adds the multipliers less the proximal term to a value, and starts the gradient with theirs.</summary>
    private double AddMultipliers(double value, double[] multipliers, double[] gradient)
    {
        for (int i = 0; i < gradient.Length; i++)
        {
            double moved = (multipliers[i] - Anchor[i]) / TypicalCosts[i];
            value += multipliers[i];
            value -= Pull / 2 * moved * moved * TypicalCosts[i];
            gradient[i] = 1 - Pull * moved;
        }

        return value;
    }
}
