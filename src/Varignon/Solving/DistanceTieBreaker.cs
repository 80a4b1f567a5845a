using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.Continuous;
using Varignon.Algorithms.Covering;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Solving;

/// <summary>Spends what a center or a cover leaves free on a shorter total distance. No point that is covered at the limit ceases to be.</summary>
internal static class DistanceTieBreaker
{
    /// <summary>The plan, filled up to so many new sites and shortened.</summary>
    public static Solution Spend(Coverage coverage, Facility[] plan, int count, double limit, SearchContext context)
    {
        (DemandLevel ground, Instance instance) = (coverage.Ground, coverage.Ground.Instance);
        plan = coverage.Extend(plan, count, ground is DiscreteLevel ? -1 : 0, context);
        if (context.Stopped || plan.Length == 0)
            return Subproblems.Choose(ground, plan, context);
        double[] values = coverage.Values(plan, context).Values;

        // A free site ends on the rim of a reach, so that is drawn in by more than rounding.
        double margin = ground is DiscreteLevel ? 1 + 1e-15 : 1 - 1e-12;
        double[] reach =
        [
            .. values.Select(
                (value, i) => coverage.Factors[i] > 0 && value <= limit ? limit / coverage.Factors[i] * margin : -1
            ),
        ];
        if (ground is ContinuousLevel anywhere)
            return Subproblems.Choose(ground, Shorten(anywhere, coverage, plan, reach, context), context);

        // A point without weight must still reach a site, unless it may go unserved.
        FacilityTable table = ((DiscreteLevel)ground).Table;
        Solution start = Subproblems.Choose(ground, plan, context);
        for (int i = 0; i < reach.Length && instance.CoverRadius is null && !table.Space.IsComplete; i++)
            reach[i] = reach[i] < 0 ? double.MaxValue : reach[i];
        if (
            (double)reach.Length * table.Count / start.Open.Length > 3e6
            || Subproblems.WithinReach(instance, table, reach, null, start.Open.Length, context) is not { } within
        )
            return start;
        var options = new SolveOptions
        {
            NoBound = true,
            Start = new SiteList(null, plan.Select(facility => $"{facility.Site}")),
        };
        return Subproblems.TrySolve(within, options, 0.3, context) is { } shorter
            ? Subproblems.BackFromReach(table, shorter, assigned: false)
            : start;
    }

    /// <summary>Each site goes to the best place that keeps its points within their reach, or as far towards their median as it can.</summary>
    private static Facility[] Shorten(
        ContinuousLevel ground,
        Coverage coverage,
        Facility[] plan,
        double[] reach,
        SearchContext context
    )
    {
        (Geometry geometry, double scale) = (ground.Geometry, ground.Instance.Ruler.Scale);
        var all = new PointSet(geometry, ground.Positions, ground.Weights);
        plan = [.. plan];
        for (int round = 0, moved = 1; round < (all.Count > 20_000 ? 3 : 12) && moved > 0 && !context.Stopped; round++)
        {
            int[][] clusters = Arrays.Group(
                [.. coverage.Values(plan, context).Nearest.Select((site, i) => coverage.Factors[i] > 0 ? site : -1)],
                plan.Length
            );
            moved = 0;
            context.For(plan.Length, s =>
            {
                if (clusters[s].Length == 0)
                    return;
                (PointSet own, int[] held, double[] from) = (
                    all.Subset(clusters[s]),
                    [.. clusters[s].Where(i => reach[i] >= 0)],
                    plan[s].Place!.Position
                );
                Place? Valid(double[] position)
                {
                    geometry.Project(position);
                    double[] coordinates = geometry.Unembed(position),
                        exact = geometry.Embed(coordinates);
                    return
                        ground.Border?.Allows(coordinates) != false
                        && Array.TrueForAll(held, i => geometry.Length(exact, all[i]) * scale <= reach[i])
                        ? new Place(coordinates, exact)
                        : null;
                }

                bool isSimple =
                    own.Count <= 2000 && held.Length == own.Count && held.All(i => reach[i] == reach[held[0]]);
                double[] to = isSimple
                    ? new ConstrainedWeberPoint(geometry, ground.Border, reach[held[0]] / scale)
                        .Best(own, from, exactly: true)
                        ?.Position
                        ?? from
                    : WeberPoint.Solve(own, from);
                Place? best = Valid([.. to]);
                for (double share = 0.5, step = 0.25; (best is null || step < 0.25) && step > 1e-9; step /= 2)
                {
                    Place? between = Valid([.. from.Zip(to, (a, b) => a + share * (b - a))]);
                    (best, share) = (between ?? best, share + (between is null ? -step : step));
                }

                if (
                    best is null
                    || own.Cost(best.Position, SearchContext.Serial)
                        >= own.Cost(from, SearchContext.Serial) * (1 - 1e-9)
                )
                    return;
                (plan[s], moved) = (ground.New(best), 1);
            });
        }

        return plan;
    }
}
