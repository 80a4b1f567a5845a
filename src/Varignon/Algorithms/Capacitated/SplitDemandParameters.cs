namespace Varignon.Algorithms.Capacitated;

/// <summary>When the alternation between allocating the points and recentring the sites ends.</summary>
/// <param name="Tolerance">It ends after a round that saves no more than this share of the score.</param>
/// <param name="MaxRounds">It ends after this number of rounds in any case.</param>
internal readonly record struct SettlingRule(double Tolerance, int MaxRounds);

/// <summary>The tuning of <see cref="SplitDemandSearch"/>.</summary>
internal sealed record SplitDemandParameters
{
    public static SplitDemandParameters Default { get; } = new();

    /// <summary>With a free count, one slot is spare for each this many sites. It limits how many can open.</summary>
    public int SitesPerSpareSlot { get; init; } = 2;

    /// <summary>Spare slots on top of those, so that a small subproblem can grow too.</summary>
    public int ExtraSpareSlots { get; init; } = 4;

    /// <summary>
    /// The number of cheapest sites that a point is offered, which keeps the transportation problem small. If that
    /// breaks a limit, it is offered all.
    /// </summary>
    public int ArcsPerPoint { get; init; } = 4;

    /// <summary>The settling before annealing. It is rough, as the sites will move again.</summary>
    public SettlingRule FirstSettling { get; init; } = new(Tolerance: 1e-4, MaxRounds: 10);

    /// <summary>
    /// The settling after each move. The tolerance is divided by the number of sites, as a move changes only a few.
    /// </summary>
    public SettlingRule TrialSettling { get; init; } = new(Tolerance: 2e-4, MaxRounds: 15);

    /// <summary>The settling of the best solution after annealing. It runs once, so it can be fine.</summary>
    public SettlingRule LastSettling { get; init; } = new(Tolerance: 1e-7, MaxRounds: 30);

    /// <summary>The tolerance of a polish, which is a run that only settles, as a share of the score.</summary>
    public double PolishTolerance { get; init; } = 1e-6;

    /// <summary>The same when the sites must be placed exactly. It is close to the rounding error.</summary>
    public double ExactPolishTolerance { get; init; } = 1e-12;

    /// <summary>
    /// Pairs of point and slot that a polish may visit, so that a large subproblem gets fewer rounds.
    /// </summary>
    public double PolishPairs { get; init; } = 3e7;

    /// <summary>Rounds that a polish may take however large the subproblem, so that it always makes progress.</summary>
    public int MinPolishRounds { get; init; } = 6;

    /// <summary>Rounds after which a polish ends however small the subproblem, in case it converges slowly.</summary>
    public int MaxPolishRounds { get; init; } = 200;

    /// <summary>
    /// A trial is given up if this number of further rounds, each saving as much as the last, would not get it
    /// accepted. More lose fewer good trials, and spend longer on bad ones.
    /// </summary>
    public double HopefulRounds { get; init; } = 4;

    /// <summary>
    /// The temperature scales with the score, but with no more than the travel cost plus big M divided by this. So
    /// the penalties of an infeasible solution do not make the search accept everything.
    /// </summary>
    public double BigMTemperatureDivisor { get; init; } = 20;

    /// <summary>
    /// A site that has just moved is guessed to have a random load of at least this multiple of the mean. The guess
    /// sets the slope of a concave cost, so varying it tries small and large sites.
    /// </summary>
    public double MinGuessedLoad { get; init; } = 0.5;

    /// <summary>The width of the range of that guess, as a multiple of the mean load.</summary>
    public double GuessedLoadRange { get; init; } = 2;
}
