namespace Varignon.Modeling;

/// <summary>
/// Which sets of new sites may open. Searches ask it whether a move may be made, and relaxations which selection of
/// scored candidates is best. Existing sites are outside it.
/// </summary>
internal abstract record OpeningRule
{
    /// <summary>Any number of sites may open, and their costs decide.</summary>
    public static OpeningRule Free { get; } = new FreeCount();

    /// <summary>The number of new sites, if the rule fixes it.</summary>
    public abstract int? Count { get; }

    /// <summary>No allowed solution has fewer new sites than this.</summary>
    public abstract int MinSites { get; }

    /// <summary>No allowed solution has more new sites than this.</summary>
    public abstract int MaxSites { get; }

    public static OpeningRule Exactly(int count) => new FixedCount(count);

    /// <summary>Whether a solution may have this number of new sites.</summary>
    public abstract bool Allows(int sites);

    /// <summary>Whether an allowed solution stays allowed if these numbers of sites open and close.</summary>
    public abstract bool AllowsMove(int opened, int closed);

    /// <summary>Whether any selection from this number of candidates is allowed.</summary>
    public bool CanBeMetBy(int candidates) => MaxSites >= 0 && MinSites <= candidates;

    /// <summary>Whether the rule demands that all the candidates open, or that none does.</summary>
    public abstract bool ForcesAllOrNone(int candidates);

    /// <summary>The rule for the remaining candidates, once this number of sites has been opened for good.</summary>
    public abstract OpeningRule After(int opened);

    /// <summary>
    /// The greatest sum of scores of any allowed selection. Reorders both spans, which are equally long.
    /// </summary>
    public abstract double BestSum(Span<double> scores, Span<int> scratch);

    /// <summary>
    /// The score that the best selection gives up to take in one more candidate, and the score that it gains in place
    /// of one that it must leave out. Fixing by reduced cost compares each candidate with these.
    /// </summary>
    public abstract (double LastIn, double FirstOut) Margins(double[] scores);
}

/// <summary>A fixed number of new sites: the p of the p-median problem.</summary>
internal sealed record FixedCount(int Sites) : OpeningRule
{
    public override int? Count => Sites;

    public override int MinSites => Sites;

    public override int MaxSites => Sites;

    public override bool Allows(int sites) => sites == Sites;

    public override bool AllowsMove(int opened, int closed) => opened == closed;

    public override bool ForcesAllOrNone(int candidates) => Sites == 0 || Sites == candidates;

    public override OpeningRule After(int opened) => new FixedCount(Sites - opened);

    public override double BestSum(Span<double> scores, Span<int> scratch)
    {
        if (Sites > 0 && Sites < scores.Length)
            Selection.Partition(scores, scratch, scores.Length - Sites);
        return Sum.Of(scores[Math.Max(0, scores.Length - Sites)..]);
    }

    public override (double LastIn, double FirstOut) Margins(double[] scores)
    {
        double[] ascending = [.. scores];
        Array.Sort(ascending);
        double lastIn = Sites > 0 ? ascending[^Sites] : double.PositiveInfinity;
        double firstOut = Sites < scores.Length ? ascending[^(Sites + 1)] : double.NegativeInfinity;
        return (lastIn, firstOut);
    }
}

/// <summary>Any number of new sites, as in the fixed-charge problems.</summary>
internal sealed record FreeCount : OpeningRule
{
    public override int? Count => null;

    public override int MinSites => 0;

    public override int MaxSites => int.MaxValue;

    public override bool Allows(int sites) => true;

    public override bool AllowsMove(int opened, int closed) => true;

    public override bool ForcesAllOrNone(int candidates) => false;

    public override OpeningRule After(int opened) => this;

    public override double BestSum(Span<double> scores, Span<int> scratch)
    {
        var sum = default(Sum);
        foreach (double score in scores)
            sum.Add(double.MaxNative(0, score));
        return sum.Value;
    }

    public override (double LastIn, double FirstOut) Margins(double[] scores) => (0, 0);
}
