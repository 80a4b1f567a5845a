using Varignon.Algorithms;
using Varignon.Algorithms.OrderedMedians;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// Hands the median problems of a discrete model's thresholds to the median's solver, with every limit.
/// </summary>
/// <param name="model">Is discrete.</param>
/// <param name="known">Gives each problem its start.</param>
/// <param name="offer">Takes each problem's solution.</param>
/// <param name="seed">Seeds the first problem.</param>
internal sealed class ListedThresholdRelaxation(
    LocationModel model,
    KnownSolutions known,
    Action<Solution, SearchContext> offer,
    long seed
) : IThresholdRelaxation
{
    private static readonly CentrumParameters Parameters = CentrumParameters.Default;

    private readonly bool _isSmall = PairsOf(model) <= Parameters.SmallPairs;
    private int _solves;

    public double FirstGap => _isSmall ? 0 : Parameters.FirstGap;

    public double LeastGap => 0;

    public double Spent { get; private set; }

    /// <summary>How many median problems of a discrete model make a default turn.</summary>
    public static double SolvesPerTurn(LocationModel model)
    {
        double pairs = PairsOf(model);
        if (pairs <= Parameters.SmallPairs)
            return Parameters.SmallSolves;
        double work = Parameters.PairsPerSolve + pairs * ((DiscreteDomain)model.Sites).Space.PairCost;
        return Parameters.PairsPerTurn / (model.HasLoadLimits ? Parameters.LoadLimitsWork * work : work);
    }

    public ThresholdProof? Bound(ThresholdCost cost, ThresholdGoal goal, SearchContext context)
    {
        (MeasuredSolution start, double total) = known.Cheapest(cost);
        Spent += (1 + goal.Attempt * Parameters.RepeatWork) / SolvesPerTurn(model);
        if (total == 0)
            return null;

        // The search may find a cheaper solution than the start, so only a part of the slack is given away.
        double slack = _isSmall ? 0 : Math.Max(goal.Tolerance, Parameters.SlackShare * (total - goal.Enough));
        var settings = new RunSettings(seed + _solves++)
        {
            Start = model.Sites.NewFacilities(start.Solution),
            Intensity = Parameters.SubproblemIntensity * (1 + goal.Attempt),
            LeastProofIntensity = Parameters.ProofIntensity + goal.Attempt * goal.Attempt * Parameters.RepeatIntensity,
            Gap = Math.Min(slack / total, Parameters.SlackShare),
        };
        SolveResult? result = ModelSolver.TrySolve(cost.MedianOn(model), Median.Objective, settings, context);
        if (result is not null)
            offer(model.Sites.Adopt(result.Solution), context);
        return result is { Bound: { } bound, Certificate: { } proof } ? new ThresholdProof(cost, bound, proof) : null;
    }

    private static double PairsOf(LocationModel model) =>
        (double)model.Demand.Count * ((DiscreteDomain)model.Sites).Table.Count;
}
