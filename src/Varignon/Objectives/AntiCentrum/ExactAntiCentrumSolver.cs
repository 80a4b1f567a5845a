using Varignon.Algorithms;
using Varignon.Algorithms.Exact;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>Several unwanted sites from a list that is not long.</summary>
internal sealed class ExactAntiCentrumSolver(
    LocationModel model,
    AntiCentrum objective,
    AnytimeSolver heuristic,
    DistanceTable distances
) : ExactSolver(model, objective, heuristic)
{
    /// <summary>The work of evaluating a set of sites, for each point.</summary>
    private const double WorkPerPoint = 15;

    /// <summary>The heuristic itself if the model is too large, is not discrete, or has one new site at most.</summary>
    public static AnytimeSolver Around(AnytimeSolver heuristic, LocationModel model, AntiCentrum objective) =>
        model.Opening.Count > 1 && DistanceTable.Of(model, Parameters.MostPairs) is { } distances
            ? new ExactAntiCentrumSolver(model, objective, heuristic, distances)
            : heuristic;

    protected override bool CloseGap(double work, SearchContext context)
    {
        var choice = new FarthestChoice(Model, objective, distances, context)
        {
            Value = Objective,
            MostNodes = work / WorkPerPoint / Model.Demand.Count,
        };
        bool isFinished = choice.Run();
        if (choice.Best is { } best)
            Offer(((DiscreteDomain)Model.Sites).ToSolution(best), context);
        if (isFinished && HasSolution)
        {
            double bound = Math.Max(choice.Value, Objective);
            OfferBound(bound, new Certificate(ProofKind.Pruning) { Limit = bound, Branching = (bound, choice.Nodes) });
        }

        return isFinished;
    }

    protected override ImpossibleException Impossible() =>
        new(
            ErrorCode.SiteNotAllowed,
            $"No {Model.Opening.Count} of the candidates keep {Property.Separation.SetTo(objective.Separation)}; lower "
                + $"it, or the count."
        );
}
