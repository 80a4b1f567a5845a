using Varignon.Algorithms;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// Evaluates every choice of sites. That is exact under any objective, if the choices are few and each point goes to
/// its nearest site.
/// </summary>
internal sealed class EnumeratingSolver(LocationModel model, IObjective objective, AnytimeSolver heuristic)
    : ExactSolver(model, objective, heuristic)
{
    public static bool Suits(LocationModel model)
    {
        if (model.Sites is not DiscreteDomain domain || model.HasLoadLimits || model.Cost.IsConcave)
            return false;
        int candidates = domain.Table.Count - domain.Table.Existing;
        double choices = Math.Pow(2, candidates);
        if (model.Opening.Count is { } count)
            choices = Enumerable
                .Range(0, Math.Min(count, candidates - count))
                .Aggregate(1.0, (product, k) => product * (candidates - k) / (k + 1));
        return choices * (domain.Points + Parameters.Enumeration.Overhead) <= Parameters.Enumeration.Limit;
    }

    /// <summary>The optimum, for a certificate that says only that every choice was tried.</summary>
    public static double CheckBound(LocationModel model, IObjective objective, SearchContext context)
    {
        if (!Suits(model))
            throw BoundCheck.WrongKind();
        int sense = (int)objective.Sense;
        return sense
            * Evaluations(model, objective, context)
                .Select(each => sense * each.Objective)
                .DefaultIfEmpty(double.PositiveInfinity)
                .Min();
    }

    /// <summary>Among equally good choices, the one with the least total distance wins.</summary>
    protected override bool CloseGap(double work, SearchContext context)
    {
        int sense = (int)ModelObjective.Sense;
        Evaluation? best = Evaluations(Model, ModelObjective, context)
            .TakeWhile(_ => !context.Stopped)
            .MinBy(each => (sense * each.Objective, each.Service.WeightedDistance));
        if (best is not null)
            Offer(Model.Sites.Adopt(best.Solution), context);
        if (best is not null && !context.Stopped)
            OfferBound(best.Objective, new Certificate(ProofKind.Enumeration));
        return !context.Stopped;
    }

    protected override ImpossibleException Impossible() =>
        new(
            new Diagnostic(
                ErrorCode.SiteNotAllowed,
                $"Every choice of sites breaks a constraint. Change {Property.Count}, or add candidates."
            )
        );

    /// <summary>Every choice of sites that meets the constraints.</summary>
    private static IEnumerable<Evaluation> Evaluations(LocationModel model, IObjective objective, SearchContext context)
    {
        FacilityTable table = ((DiscreteDomain)model.Sites).Table.Tabulated();
        int[] candidates = table.Candidates();
        int fewest = Math.Max(model.Opening.MinSites, table.Existing == 0 ? 1 : 0);
        for (int count = fewest; count <= Math.Min(model.Opening.MaxSites, candidates.Length); count++)
        {
            foreach (int[] chosen in Combinations.Of(candidates, count))
            {
                context.ThrowIfOverdue();
                var solution = new Solution(table, [.. table.ExistingSites(), .. chosen]);
                if (Evaluator.TryEvaluate(model, objective, solution, SearchContext.Serial) is { } evaluation)
                    yield return evaluation;
            }
        }
    }
}
