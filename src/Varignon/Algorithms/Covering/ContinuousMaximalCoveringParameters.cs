namespace Varignon.Algorithms.Covering;

/// <summary>
/// The tuning of <see cref="ContinuousMaximalCovering"/> and <see cref="CoveringPolish"/>. Temperatures are shares of
/// the weight per facility. A place's score is the sum of the multipliers that it covers. Sizes of boxes are shares of
/// the radius.
/// </summary>
internal sealed record ContinuousMaximalCoveringParameters
{
    public static ContinuousMaximalCoveringParameters Default { get; } = new();

    /// <summary>Points below which a model counts as small, and can afford to be solved almost exactly.</summary>
    public int SmallBelow { get; init; } = 2000;

    /// <summary>Cells of the coarse demand per facility. More are more accurate, and slow every round.</summary>
    public double CellsPerFacility { get; init; } = 2000;

    /// <summary>The fewest cells, so that a few facilities still see the demand in detail.</summary>
    public double MinCells { get; init; } = 5000;

    /// <summary>The most cells, which limits the size of the sparse cost matrix.</summary>
    public double MaxCells { get; init; } = 40_000;

    /// <summary>The fewest cells per facility in a rough solve, whose result is polished on the points.</summary>
    public double RoughCellsPerFacility { get; init; } = 80;

    /// <summary>The first multiplier of a cell, as a share of its weight. The best lies between 0 and 1.</summary>
    public double InitialMultiplierShare { get; init; } = 0.6;

    /// <summary>How many of the first places fit along a radius. More start better, in a larger matrix.</summary>
    public double InitialPlacesPerRadius { get; init; } = 3;

    /// <summary>Rounds of new places before the first solution. Later searches use the places that there are.</summary>
    public int FirstSearchRounds { get; init; } = 8;

    /// <summary>Rounds of new places before each proof after the first, to tighten the multipliers.</summary>
    public int ProofRounds { get; init; } = 4;

    /// <summary>The share of a proof's time for those rounds. The rest is for bounding the best score.</summary>
    public double ProofRoundsTimeShare { get; init; } = 0.6;

    /// <summary>Steps of dual ascent per round while only solutions are wanted, which need little accuracy.</summary>
    public int SearchAscentSteps { get; init; } = 20;

    /// <summary>Steps of dual ascent per round once a proof has been made, since a bound needs more.</summary>
    public int ProofAscentSteps { get; init; } = 60;

    /// <summary>A round starts at this multiple of the last temperature, to adapt to the new places.</summary>
    public double Reheating { get; init; } = 1.5;

    /// <summary>A round ends at this multiple of the last temperature, so that the bound tightens gradually.</summary>
    public double Cooling { get; init; } = 0.7;

    /// <summary>The lowest temperature of a large model. Colder is tighter, and converges more slowly.</summary>
    public double MinTemperature { get; init; } = 0.004;

    /// <summary>The lowest temperature of later proofs, if the points are not merged.</summary>
    public double ProofMinTemperature { get; init; } = 7e-4;

    /// <summary>The lowest temperature of a small model.</summary>
    public double SmallMinTemperature { get; init; } = 1e-4;

    /// <summary>The share of the best score that a place needs to be kept, so that the matrix stays small.</summary>
    public double KeptScoreShare { get; init; } = 0.85;

    /// <summary>Temperatures by which it may miss that, as smoothing opens such places in part.</summary>
    public double KeptTemperatures { get; init; } = 8;

    /// <summary>The share of the best score that a new place must exceed. Near misses are worth having too.</summary>
    public double NewPlaceScoreShare { get; init; } = 0.99;

    /// <summary>The size of box, and the relative error of score, to which new places are located.</summary>
    public double NewPlaceResolution { get; init; } = 0.02;

    /// <summary>How many times finer that is in a small model.</summary>
    public double SmallRefinement { get; init; } = 30;

    /// <summary>How many new places fit along a radius. Closer ones would cover nearly the same cells.</summary>
    public double NewPlacesPerRadius { get; init; } = 10;

    /// <summary>The most new places of a round, per facility. More save rounds, and enlarge the matrix.</summary>
    public int NewPlacesPerFacility { get; init; } = 10;

    /// <summary>New places of a round beyond those, so that a few facilities still have a choice.</summary>
    public int ExtraNewPlaces { get; init; } = 50;

    /// <summary>Steps in which the fractional solution is rounded. More round more gently.</summary>
    public int RoundingSteps { get; init; } = 40;

    /// <summary>Work of annealing per entry of the matrix, at intensity 1. It trades time for quality.</summary>
    public double AnnealingWorkPerEntry { get; init; } = 30;

    /// <summary>Entries that are added to the matrix's own, so that a tiny one is annealed at all.</summary>
    public int AnnealingExtraEntries { get; init; } = 1000;

    /// <summary>The intensity above which annealing grows no longer, since its places are fixed.</summary>
    public double MaxAnnealingIntensity { get; init; } = 2;

    /// <summary>The first temperature of annealing. It is low, to keep most of the rounded solution.</summary>
    public double AnnealingHot { get; init; } = 0.03;

    /// <summary>The last temperature of annealing, at which little but improvements is accepted.</summary>
    public double AnnealingCold { get; init; } = 0.002;

    /// <summary>
    /// The share of the best score on the cells that a proof assumes for the points, so that it prunes from the start.
    /// </summary>
    public double ProofInitialScoreShare { get; init; } = 0.98;

    /// <summary>The relative error allowed in the bound on the best score. Less takes many more boxes.</summary>
    public double ProofTolerance { get; init; } = 0.002;

    /// <summary>The same if the points are not merged, which makes boxes cheap.</summary>
    public double ProofToleranceOnPoints { get; init; } = 5e-4;

    /// <summary>The same for a small model that has not been coarsened, where optimality can be proved.</summary>
    public double SmallProofTolerance { get; init; } = 1e-9;

    /// <summary>The size below which no box is halved, since a box where rims meet never settles.</summary>
    public double SmallestBox { get; init; } = 1e-5;

    /// <summary>The size down to which a proof halves boxes even when out of time, for a useful bound.</summary>
    public double ProofCoarsestBox { get; init; } = 0.02;

    /// <summary>Boxes below that size that a proof halves at most, which limits its time.</summary>
    public long ProofMaxFineBoxes { get; init; } = 30_000_000;

    /// <summary>Passes of the polish over the facilities of a large model. Each scans all points for each.</summary>
    public int PolishPasses { get; init; } = 2;

    /// <summary>Passes of the polish in a small model.</summary>
    public int SmallPolishPasses { get; init; } = 10;

    /// <summary>
    /// Radii around a facility within which the polish considers points, which keeps moves short and cheap. In a small
    /// model it considers all.
    /// </summary>
    public double PolishNeighbourhood { get; init; } = 1.3;

    /// <summary>The relative gain that the polish of a large model may overlook, to save boxes.</summary>
    public double PolishTolerance { get; init; } = 3e-4;

    /// <summary>
    /// The smallest box of the polish if there are forbidden areas. It is coarse, because a promising box inside one
    /// never settles.
    /// </summary>
    public double PolishSmallestBoxWithBorder { get; init; } = 5e-3;
}
