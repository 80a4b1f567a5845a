namespace Varignon.Algorithms.OrderedMedians;

/// <summary>
/// The tuning of <see cref="ThresholdBranching"/>. A pass over the thresholds aims for some gap, and its
/// <em>allowance</em> is that gap times the best objective.
/// </summary>
internal sealed record ThresholdParameters
{
    public static ThresholdParameters Default { get; } = new();

    /// <summary>The factor on the gap from pass to pass. A quarter takes about twice as many intervals.</summary>
    public double GapShrinkage { get; init; } = 0.25;

    /// <summary>A further pass begins only if this multiple of the last one's work is left.</summary>
    public double PassGrowth { get; init; } = 2.5;

    /// <summary>
    /// Once the work is spent, the gap grows by this factor with each problem, so that the pass soon ends.
    /// </summary>
    public double LateGapGrowth { get; init; } = 1.3;

    /// <summary>It grows from at least this.</summary>
    public double LeastLateGap { get; init; } = 1e-4;

    /// <summary>A new interval is about this many times as wide as the one above it, at most.</summary>
    public double WidthGrowth { get; init; } = 2;

    /// <summary>The share of the allowance that the width of an interval may cost a known solution.</summary>
    public double MostWidthLoss { get; init; } = 0.35;

    /// <summary>The share that it costs in a new interval. The rest is left for the subproblem's own gap.</summary>
    public double NewWidthLoss { get; init; } = 0.25;

    /// <summary>An interval whose width costs less than this share is solved again rather than cut.</summary>
    public double LeastWidthLoss { get; init; } = 0.12;

    /// <summary>The share of the allowance that a subproblem may leave unproven.</summary>
    public double Tolerance { get; init; } = 0.15;

    /// <summary>
    /// In a blend, what a point pays beyond the limit, as a multiple of the best objective. Any multiple from 1 on
    /// rules that out, and a higher one also rules out a fraction of it in the relaxation.
    /// </summary>
    public double Penalty { get; init; } = 2;

    /// <summary>How often one turn may solve the same subproblem.</summary>
    public int AttemptsPerTurn { get; init; } = 2;

    /// <summary>The steps of bisection that place a cut, to a thousandth of the interval.</summary>
    public int CutSteps { get; init; } = 10;

    /// <summary>The most pairs of a point and a site whose values are listed, so that cuts fall on them.</summary>
    public int MostListedPairs { get; init; } = 500_000;

    /// <summary>
    /// The solutions kept to judge intervals by are this over the points, as each judgement reads them all.
    /// </summary>
    public (int TimesPoints, int Most) Kept { get; init; } = (200_000, 30);

    public int KeptSolutions(int points) => Math.Clamp(Kept.TimesPoints / points, 1, Kept.Most);
}
