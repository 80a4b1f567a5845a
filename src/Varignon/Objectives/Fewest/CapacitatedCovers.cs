using Varignon.Algorithms.Covering;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>Ever smaller covers of all points under capacities, from a list.</summary>
internal sealed class CapacitatedCovers(LocationModel model, ReachModel within, CapacitatedCoverSearch search)
{
    private static readonly CapacitatedCoverParameters Parameters = CapacitatedCoverParameters.Default;

    /// <summary>Null unless the model has a list with capacities and no minimum loads, and few enough pairs.</summary>
    public static CapacitatedCovers? For(LocationModel model, double radius, Rng rng, SearchContext context)
    {
        if (
            model is not { HasLoadLimits: true, Sites: DiscreteDomain domain }
            || domain.Table.Data.Any(site => site.MinLoad > 0)
        )
            return null;

        // A point without weight need not be served.
        double[] reach = Array.ConvertAll(model.Demand.Weights, weight => weight > 0 ? radius : -1);
        if (ReachModel.Create(model, domain.Table, reach, unservedDistance: null, context) is not { } within)
            return null;
        return new(model, within, new CapacitatedCoverSearch(within.Model, within.Domain, rng, context));
    }

    /// <summary>
    /// Covers with fewer open sites than the best so far, which may be infinite, and no fewer than are needed.
    /// </summary>
    public IEnumerable<Solution> Fewer(double best, double needed, double intensity, SearchContext context)
    {
        double work = intensity * Math.Min(Parameters.Work.Most, Parameters.Work.PerPoint * model.Demand.Count);
        double lastWork = search.Work + work;
        int count = (int)Math.Min(best - 1, within.Domain.Table.Count);
        while (count >= needed && search.Find(count, lastWork - search.Work, context) is { } found)
        {
            yield return within.SolutionOf(new Service(within.Model, found, radius: null, context));
            count = found.Open.Length - 1;
        }
    }
}
