namespace Varignon.Algorithms.Covering;

/// <summary>
/// How the <see cref="PCenterSolver"/> picks its covering questions. A <em>stride</em> is the share by which a
/// question's limit lies below the incumbent. Work is in the units of <see cref="CoverDecision"/>.
/// </summary>
internal sealed record PCenterParameters
{
    public static PCenterParameters Default { get; } = new();

    /// <summary>With sites anywhere, more points than this make the last small strides endless.</summary>
    public int LargeDemand { get; init; } = 2000;

    /// <summary>Long enough to gain quickly on a greedy start, and short enough to succeed often.</summary>
    public double FirstStride { get; init; } = 0.08;

    /// <summary>A stride that fails is divided by this.</summary>
    public double StrideShrink { get; init; } = 3;

    /// <summary>After this, the next stride is the least step there is.</summary>
    public double ShortestStride { get; init; } = 0.001;

    /// <summary>The first turn on a large demand ends when a stride shorter than this fails.</summary>
    public double ShortestRoughStride { get; init; } = 0.002;

    /// <summary>The most questions in one turn of the search.</summary>
    public int MostQuestions { get; init; } = 200;

    /// <summary>The work for a stride, which may fail without loss, and for the least step.</summary>
    public (double Stride, double LeastStep) SearchWork { get; init; } = (5e7, 2e8);

    /// <summary>The work of searches on pools after which a turn asks no further question.</summary>
    public double TurnWork { get; init; } = 1.8e9;

    /// <summary>The work of the relaxation at one limit, and that after which a turn tries no other.</summary>
    public (double Question, double Turn) RelaxationWork { get; init; } = (4e8, 1.2e9);

    /// <summary>
    /// The first limit of the relaxation, as a share of the incumbent: low enough to be refuted soon.
    /// </summary>
    public double FirstRelaxedShare { get; init; } = 0.8;

    /// <summary>The share of the incumbent below which no limit is tried, as the bound would be of no use.</summary>
    public double LeastRelaxedShare { get; init; } = 0.05;

    /// <summary>The relative width at which the bisection of the relaxation's limit ends.</summary>
    public double RelaxationResolution { get; init; } = 0.002;

    /// <summary>
    /// The work for a proof, on a small demand and on a large one, where more would rarely settle it.
    /// </summary>
    public (double Small, double Large) ProofWork { get; init; } = (1e9, 2e8);

    /// <summary>
    /// The share of the gap that a proof leaves open. On a large demand, a narrow gap is closed more gently.
    /// </summary>
    public (double Usual, double Narrow) OpenShare { get; init; } = (0.33, 0.65);

    /// <summary>The gap that counts as narrow on a large demand.</summary>
    public double NarrowGap { get; init; } = 0.02;

    /// <summary>A proof asks for all of a gap below this: in a discrete domain, and in a continuous one.</summary>
    public (double Discrete, double Continuous) LastGap { get; init; } = (0.03, 1e-3);

    /// <summary>No proof leaves more than this share of the incumbent open.</summary>
    public double WidestAim { get; init; } = 0.1;

    /// <summary>A proof aims at this share of the gap asked for, so that rounding cannot leave it just short.</summary>
    public double GapMargin { get; init; } = 0.9;

    /// <summary>
    /// The least step below the incumbent: a last digit in a discrete domain, most of the optimal gap otherwise.
    /// </summary>
    public (double Discrete, double Continuous) LeastStep { get; init; } = (1e-12, 0.8 * Tolerances.OptimalGap);

    /// <summary>
    /// Sets may overreach by the stride over this divisor, up to a limit, and still lead to a better solution.
    /// </summary>
    public (double Divisor, double Most) Blur { get; init; } = (4, 0.01);

    /// <summary>The most rounds in which sites move to the centres of their points.</summary>
    public int SettlingRounds { get; init; } = 20;

    /// <summary>The relative precision of those centres, for a start and for the incumbent.</summary>
    public (double Start, double Final) Precision { get; init; } = (1e-6, 1e-13);
}
