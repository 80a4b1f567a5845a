namespace Varignon.Algorithms.Discrete;

/// <summary>
/// The tuning of <see cref="UncapacitatedSearch"/>. A pair is a row and a candidate whose distance is measured.
/// Temperatures are shares of one site's cost, and an intensity of 1 is the default effort.
/// </summary>
internal sealed record UncapacitatedSearchParameters
{
    public static UncapacitatedSearchParameters Default { get; } = new();

    // The size of a model.

    /// <summary>
    /// The pairs that one scoring of all candidates may visit at default effort. Beyond that, the search does without
    /// the relaxation.
    /// </summary>
    public double AffordablePairs { get; init; } = 4e8;

    /// <summary>About how many sites' shares of the candidates a row visits when all are scored.</summary>
    public double SitesScoredPerRow { get; init; } = 1.5;

    // The search.

    /// <summary>The share of the intensity that a continuous start gets. Refinement does the rest.</summary>
    public double ContinuousIntensityShare { get; init; } = 0.2;

    /// <summary>
    /// With more rows than this, a turn that made a continuous start does not also start the relaxation, which would
    /// take much longer.
    /// </summary>
    public int MaxRowsToRelaxAfterContinuous { get; init; } = 8000;

    /// <summary>The candidates per site in a random sample. More give better swaps and a larger matrix.</summary>
    public int SampledCandidatesPerSite { get; init; } = 8;

    /// <summary>The temperature below which the relaxation's core is sharp enough to search.</summary>
    public double SearchTemperature { get; init; } = 1e-3;

    /// <summary>The factor on the temperature in each round before that. A lower one is quicker and rougher.</summary>
    public double SearchCooling { get; init; } = 0.3;

    /// <summary>The steps of ascent in each of those rounds. They are few, as only the core is needed.</summary>
    public int SearchSteps { get; init; } = 10;

    /// <summary>The most sites with which the first search ends in a short branching.</summary>
    public int ShortBranchingMaxSites { get; init; } = 30;

    /// <summary>The pairs below which that branching is cheap enough.</summary>
    public double ShortBranchingMaxPairs { get; init; } = 2e5;

    /// <summary>The work that it may do, in entries visited.</summary>
    public double ShortBranchingWork { get; init; } = 1e8;

    /// <summary>The relative gap that it aims for. It looks for a better solution and not for a proof.</summary>
    public double ShortBranchingGap { get; init; } = 1e-4;

    // The relaxation.

    /// <summary>The candidates per site in its first working set. More leave less for scoring to discover.</summary>
    public int WorkingCandidatesPerSite { get; init; } = 16;

    /// <summary>The relative gap at which it stops if it has no other target. This is within optimality.</summary>
    public double RelaxationGap { get; init; } = 1e-7;

    /// <summary>The multiple of the affordable pairs up to which it scores every candidate for every row.</summary>
    public double FullScoringFactor { get; init; } = 10;

    /// <summary>
    /// Beyond that, rows see only their nearest candidates, and each of those is reckoned as this number of pairs,
    /// since they must be sorted and stored.
    /// </summary>
    public double PairsPerNearestCandidate { get; init; } = 100;

    /// <summary>The nearest candidates that a row sees at least. Its multiplier needs room beyond the first.</summary>
    public int MinNearestCandidates { get; init; } = 2;

    /// <summary>The entries that a matrix of nearest candidates or of a branching may have, to limit memory.</summary>
    public double MaxEntries { get; init; } = 2e7;

    // The proof.

    /// <summary>The temperature that a first proof reaches. A lower one gives a tighter bound later.</summary>
    public double ProofTemperature { get; init; } = 1e-4;

    /// <summary>The same for a model whose rounds take more than <see cref="LargeRoundWork"/>.</summary>
    public double LargeProofTemperature { get; init; } = 4e-4;

    /// <summary>The same for a model with more than <see cref="AffordablePairs"/>.</summary>
    public double HugeProofTemperature { get; init; } = 2e-3;

    /// <summary>The work of a round from which on a model is large, in entries.</summary>
    public double LargeRoundWork { get; init; } = 3e6;

    /// <summary>The entries per row that the estimate of a round's work assumes.</summary>
    public double RoundEntriesPerRow { get; init; } = 30;

    /// <summary>The pairs scored that this estimate counts as one entry, which is visited in every step.</summary>
    public double PairsPerRoundEntry { get; init; } = 10;

    /// <summary>Each later proof halves the temperature, down to this, which is about the optimality gap.</summary>
    public double MinTemperature { get; init; } = 1e-6;

    /// <summary>The factor on the temperature in each round of a proof. A higher one takes more rounds.</summary>
    public double ProofCooling { get; init; } = 0.4;

    /// <summary>The steps of ascent in a round of the first proof at default effort, which should be quick.</summary>
    public int FirstProofSteps { get; init; } = 15;

    /// <summary>The same for later proofs, which are colder and so converge more slowly.</summary>
    public int LaterProofSteps { get; init; } = 30;

    /// <summary>The steps that no round exceeds, whatever the intensity.</summary>
    public int MaxProofSteps { get; init; } = 2000;

    // Hard models.

    /// <summary>
    /// The relative gap after the first search beyond which a model is hard. Plain ones have far less.
    /// </summary>
    public double HardSearchGap { get; init; } = 0.03;

    /// <summary>The same after a proof, whose bound is tighter. A small model is hard unless it is proven.</summary>
    public double HardProofGap { get; init; } = 0.01;

    /// <summary>The rows times the candidates of a small model, on which branching has a good chance.</summary>
    public double SmallModelPairs { get; init; } = 1e5;

    /// <summary>The pairs up to which the thorough methods are used. They keep all of those in memory.</summary>
    public double MaxThoroughPairs { get; init; } = 3e7;

    /// <summary>A search of lower intensity is meant to be quick, and does not start them.</summary>
    public double MinThoroughIntensity { get; init; } = 1;

    /// <summary>The intensity of the short annealing before the first long one.</summary>
    public double FirstAnnealingShare { get; init; } = 0.05;

    /// <summary>A thorough ascent that closes less than this share of the gap is the last.</summary>
    public double MinAscentGain { get; init; } = 0.01;

    // The branching.

    /// <summary>The work of the first proof's branching, in entries visited. It closes only easy gaps.</summary>
    public double FirstBranchingWork { get; init; } = 1e8;

    /// <summary>The work that a small model's first proof may add to that, in entries visited.</summary>
    public double SmallModelBranchingWork { get; init; } = 1.5e9;

    /// <summary>A tree is started anew once the gap at the root is below this share of what it was.</summary>
    public double StaleRootGapShare { get; init; } = 0.5;

    /// <summary>The work of a later proof's branching at default effort, in entries visited.</summary>
    public double LaterBranchingWork { get; init; } = 1e9;

    /// <summary>The work that a branching needs for each entry of its matrix. With less, it is not started.</summary>
    public double MinBranchingWorkPerEntry { get; init; } = 600;

    /// <summary>The entries per row that the estimate of that matrix adds to those within the row's radius.</summary>
    public double BranchingExtraEntriesPerRow { get; init; } = 20;

    /// <summary>
    /// How far a row reaches at first, as a multiple of its multiplier at the root. Multipliers rise as columns are
    /// closed, but longer rows make every node slower.
    /// </summary>
    public double FirstBranchingReach { get; init; } = 2;

    /// <summary>The factor on that reach after a tree for which it was too short.</summary>
    public double BranchingReachGrowth { get; init; } = 4;

    /// <summary>The entries that a row has at least, per unit of reach, in case its multiplier is small.</summary>
    public double MinEntriesPerReach { get; init; } = 8;

    /// <summary>The entries that all rows have at least, so that a small model has whole rows.</summary>
    public double MinBranchingEntries { get; init; } = 1e4;

    /// <summary>The factors on the work of annealing, and on its core and first temperature, in later turns.</summary>
    public (double Length, int Breadth) LaterAnnealing { get; init; } = (4, 3);
}
