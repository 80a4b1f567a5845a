using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.Covering;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Solving;

/// <summary>Decides whether the count allows every point to reach a site, and if not, what would.</summary>
internal static class Reachability
{
    /// <summary>Refuses a point that reaches none of these sites.</summary>
    public static void CheckEachPoint(Instance instance, FacilityTable table, int[] sites, SearchContext context)
    {
        if (table.Space.IsComplete)
            return;
        int[] nearest = table.Space.Nearest(sites, context).Nearest,
            stranded = Arrays.Where(nearest.Length, point => nearest[point] < 0);
        if (stranded.Length == 0)
            return;
        double[] distances = table.Unlimited().Nearest(sites, context).Distances;
        int worst = stranded.MaxBy(point => distances[point]);
        string who =
            $"The point '{instance.Demand.Ids[worst]}'{(stranded.Length > 1 ? $", like {stranded.Length - 1:N0} more," : "")}";
        throw new ImpossibleException(
            double.IsFinite(distances[worst])
                ? $"{who} is out of reach: its nearest site is {instance.Say(distances[worst])} away. --max-distance {Impossibility.RoundedUp(distances[worst])} would let every point reach one."
                : $"{who} reaches no site at all. Add one that it reaches, or leave it out of the demand.{instance.DisconnectedParts()}"
        );
    }

    public static bool ServesAll(DiscreteLevel ground, Facility[] plan) =>
        ground.Instance.Ruler.IsLimited
        || ground.Space.IsComplete
        || !ground
            .Space.Nearest(ground.SpaceTo([.. ground.Existing, .. plan]).Sites, SearchContext.Serial)
            .Nearest.Contains(-1);

    /// <summary>At most so many new sites that leave no point without one. That is set cover.</summary>
    public static Facility[] Cover(DemandLevel ground, int count, SearchContext context)
    {
        Instance instance = ground.Instance;
        if (ground is DiscreteLevel listed)
            CheckEachPoint(instance, listed.Table, Arrays.Range(listed.Table.Count), context);
        if (ground is DiscreteLevel { Space.IsComplete: true })
            return [];
        double limit = Math.Min(instance.Ruler.Limit, double.MaxValue);
        var coverage = Coverage.Of(ground, Arrays.Filled(ground.Points, 1.0));
        Facility[] plan = coverage.Extend([], int.MaxValue, limit, context);
        double[] values = coverage.Values(plan, context).Values;
        if (values.Max() is var worst && worst > limit)
        {
            throw new ImpossibleException(
                $"The point '{instance.Demand.Ids[Array.IndexOf(values, worst)]}' is out of reach: the nearest allowed place is {instance.Say(worst)} away. "
                    + $"--max-distance {Impossibility.RoundedUp(worst)} would let every point reach one."
            );
        }

        // Coming down a site at a time also finds the count that would do.
        var decision = new CoverDecision(coverage, new Rng(1));
        var verdict = new Verdict(plan);
        for (
            int stride = 1 + plan.Length / 8;
            plan.Length > count && stride > 0;
            stride = verdict.Cover is null ? stride / 2 : stride
        )
            plan = (
                verdict = decision.Decide(
                    limit,
                    Math.Max(count, plan.Length - stride),
                    1e-4,
                    plan,
                    1e7 + 2e5 * Math.Min(1000, ground.Points),
                    refute: false,
                    context
                )
            ).Cover
                ?? plan;
        if (plan.Length > count)
            plan = (
                verdict = decision.Decide(
                    limit,
                    count,
                    1e-5,
                    plan,
                    context.HasDeadline ? 1e13 : 3e9,
                    refute: true,
                    context
                )
            ).Cover
                ?? plan;
        if (plan.Length <= count)
            return plan;

        int existing = instance.ExistingCount;
        string remedy =
            $"-p {plan.Length + existing} would do{FartherReach(ground, count, context)}.{instance.DisconnectedParts()}";
        throw verdict.Needed > count
            ? new ImpossibleException($"No {count + existing} sites are within reach of every point; {remedy}")
            : new NoPlanFoundException(
                $"No {count + existing} sites were found that every point reaches, and none were ruled out. Try a --time-limit; {remedy}"
            );
    }

    private static string FartherReach(DemandLevel ground, int count, SearchContext context)
    {
        if (!ground.Instance.Ruler.IsLimited || !ground.Instance.HasGeometry)
            return "";
        var center = new PCenterSolver(ground, Arrays.Filled(ground.Points, 1.0), count, null, new Rng(1));
        center.Search(0.3, context);
        return $", and so would --max-distance {Impossibility.RoundedUp(center.Objective)}";
    }
}
