using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>Says what would let the best infeasible layout pass.</summary>
internal static class NearestMiss
{
    public static NoPlanFoundException Explain(DemandLevel level, Layout best, SearchContext context)
    {
        LocationModel model = level.Model;
        double[] loads = level.LoadsOf(best);
        List<(Property Property, Phrase Change)> changes = [];
        bool isOutOfReach = best.Flow.Distances.Any(double.IsInfinity);
        if (isOutOfReach)
            changes.Add(FartherReach(level, best, context));
        if (loads.Where((load, site) => load > best.Facilities[site].Data.Capacity).Any())
            changes.Add((Property.Capacity, Phrase.Of($"a capacity of {Advice.AtLeast(loads.Max())}")));
        if (loads.Where((load, site) => load < best.Facilities[site].Data.MinLoad).Any())
            changes.Add((Property.MinLoad, Phrase.Of($"a minimum load of {Math.Floor(loads.Min())}")));

        Phrase split =
            model.HasLoadLimits && !model.AllowsSplit ? Phrase.Of($"; {Property.Split} may help") : Phrase.Empty;
        Phrase text =
            $"No plan was found that meets every constraint, and none was ruled out. The nearest miss needs "
            + $"{Phrase.Join(" and ", changes.Select(change => change.Change))}{split}. A {Property.TimeLimit} "
            + $"searches longer.";
        ErrorCode code = isOutOfReach ? ErrorCode.OutOfReach : ErrorCode.LoadLimits;
        return new(
            new Diagnostic(code, text) { Property = changes.Count > 0 ? changes[0].Property : Property.TimeLimit }
        );
    }

    private static (Property, Phrase) FartherReach(DemandLevel level, Layout best, SearchContext context)
    {
        if (level.Model.Sites.Coordinates is null)
            return (Property.Count, "more sites within reach");
        Solution solution = level.ToSolution(best);
        double longest = solution.Allocation!.DistancesIn(solution.Table.Unlimited, solution.Open, context).Max();
        return (Property.MaxDistance, Phrase.Of($"{Advice.AtLeast(Property.MaxDistance, longest)}"));
    }
}
