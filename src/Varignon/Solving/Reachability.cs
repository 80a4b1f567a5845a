using Varignon.Running;
using Varignon.Search.Listed;
using Varignon.Spaces;

namespace Varignon.Solving;

/// <summary>Decides whether the count allows every point to reach a site. That is a set-cover problem, solved as a listed one without distances.</summary>
internal static class Reachability
{
    /// <summary>Sites of the table, at most the count, that leave no point without one.</summary>
    public static int[] Cover(ListedSetup setup, Rng rng, Effort effort)
    {
        (ListedProblem problem, Space space) = (setup.Problem, setup.Table.Space);
        if (setup.Unserved.Length == 0 || (space.IsComplete && problem.Count != 0)) return [];
        double[] distances = space.Nearest(problem.Sites, effort).Distances;
        int[] stranded = [.. setup.Unserved.Where(point => double.IsInfinity(distances[point]))];
        if (stranded.Length > 0)
        {
            throw new ImpossibleException($"The point '{setup.Instance.Demand.Ids[stranded[0]]}'{(stranded.Length > 1 ? $", like {stranded.Length - 1:N0} more," : "")} reaches no site at all. "
                + "Add a candidate that it reaches, or leave it out of the demand." + setup.Instance.DisconnectedParts());
        }

        if (problem.Count is not { } count) return [];
        (int[] points, int[] sites) = space.Representatives(setup.Unserved, problem.Sites);
        var cover = new ListedSolver(new ListedProblem(space, points, new double[points.Length], Arrays.Filled(points.Length, 2.0), sites, Arrays.Filled(sites.Length, 1.0), null), null, rng);
        cover.Begin([], effort);
        for (double intensity = 1; cover.Cost > count && (intensity <= 8 || effort.HasDeadline) && (intensity == 1 || (!effort.Stopped && !(cover.Bound > count))); intensity *= 2)
        {
            cover.Search(intensity, effort);
            if (cover.Cost > count) cover.Prove(intensity, cost => cost, effort);
        }

        // A point left out costs as much as two sites, so giving each its nearest never costs more.
        int[] chosen = Arrays.Pick(sites, cover.Plan), nearest = space.Nearest(sites, effort).Nearest, served = space.Nearest(chosen, effort).Nearest;
        chosen = [.. chosen.Union(points.Where(point => served[point] < 0).Select(point => sites[nearest[point]]))];
        if (chosen.Length <= count) return chosen;
        int existing = setup.Existing.Length;
        string remedy = $"-p {chosen.Length + existing} would do.{setup.Instance.DisconnectedParts()}";
        throw cover.Bound > count
            ? new ImpossibleException($"For every point to reach a site, at least {cover.Bound + existing} sites are needed, not {count + existing}; {remedy}")
            : new NoPlanFoundException($"No {count + existing} sites were found that every point reaches, and none were ruled out. Try a --time-limit; {remedy}");
    }
}
