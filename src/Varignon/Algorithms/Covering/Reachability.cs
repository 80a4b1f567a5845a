using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>Decides whether every point can reach a site, and if not, says what would let it.</summary>
internal static class Reachability
{
    /// <summary>The answer does not depend on the caller's seed, so that "impossible" is always said alike.</summary>
    private const long Seed = 1;

    private static readonly CoveringSolverParameters Parameters = CoveringSolverParameters.Default;

    /// <exception cref="ImpossibleException">A point reaches none of these sites.</exception>
    public static void CheckEachPoint(FacilityTable table, int[] sites, SearchContext context)
    {
        if (table.Space.IsComplete)
            return;
        int[] nearest = table.Space.Nearest(sites, context).Nearest;
        int[] stranded = Arrays.Where(nearest.Length, point => nearest[point] < 0);
        if (stranded.Length == 0)
            return;

        double[] distances = table.Unlimited.Nearest(sites, context).Distances;
        int worst = stranded.MaxBy(point => distances[point]);
        Phrase who = $"The point {new PointName(worst)}{Advice.LikeOthers(stranded.Length)}";
        if (double.IsFinite(distances[worst]))
        {
            throw new ImpossibleException(
                ErrorCode.OutOfReach,
                $"{who} is out of reach: its nearest site is {new DistanceText(distances[worst])} away. "
                    + $"{Advice.AtLeast(Property.MaxDistance, distances[worst])} would let every point reach one."
            );
        }

        Phrase text =
            $"{who} reaches no site at all. Add one that it reaches, or leave it out of the "
            + $"demand.{new NetworkParts()}";
        throw new ImpossibleException(new Diagnostic(ErrorCode.OutOfReach, text) { Property = Property.Candidates });
    }

    /// <summary>
    /// New sites, no more than may open, that leave no point without one. That is a set covering problem.
    /// </summary>
    /// <exception cref="VarignonException">There are none, or none were found.</exception>
    public static Facility[] Cover(LocationModel model, SearchContext context)
    {
        SiteDomain domain = model.Sites;
        if (domain.IsComplete)
            return [];
        if (domain is DiscreteDomain discrete)
            CheckEachPoint(discrete.Table, Arrays.Range(discrete.Table.Count), context);

        int count = model.Opening.Count ?? int.MaxValue;
        double limit = Math.Min(domain.Ruler.Limit, double.MaxValue);
        var coverage = Coverage.Of(domain, Arrays.Filled(domain.Points, 1.0));
        Facility[] cover = GreedyCover(coverage, limit, context);

        // Coming down in strides also finds the count that would do.
        var decision = new CoverDecision(coverage, new Rng(Seed));
        double work =
            Parameters.ReachWork.Base
            + Parameters.ReachWork.PerPoint * Math.Min(Parameters.ReachWork.MostPoints, domain.Points);
        int stride = 1 + cover.Length / Parameters.StridesPerCover;
        while (cover.Length > count && stride > 0)
        {
            int fewer = Math.Max(count, cover.Length - stride);
            if (
                decision.Decide(limit, fewer, Parameters.FineBlur, cover, work, refute: false, context).Cover is
                { } found
            )
                cover = found;
            else
                stride /= 2;
        }

        if (cover.Length <= count)
            return cover;
        double proofWork = context.HasDeadline
            ? Parameters.ReachProofWork.WithDeadline
            : Parameters.ReachProofWork.Without;
        Verdict verdict = decision.Decide(limit, count, Parameters.FinestBlur, cover, proofWork, refute: true, context);
        return verdict.Cover ?? throw TooFew(model, cover.Length, isProven: verdict.Needed > count, context);
    }

    private static Facility[] GreedyCover(Coverage coverage, double limit, SearchContext context)
    {
        Facility[] cover = coverage.Extend([], int.MaxValue, limit, context);
        double[] distances = coverage.Values(cover, context).Values;
        double worst = distances.Max();
        if (worst <= limit)
            return cover;
        throw new ImpossibleException(
            ErrorCode.OutOfReach,
            $"The point {new PointName(Array.IndexOf(distances, worst))} is out of reach: the nearest allowed place is "
                + $"{new DistanceText(worst)} away. {Advice.AtLeast(Property.MaxDistance, worst)} would let every "
                + $"point reach one."
        );
    }

    private static VarignonException TooFew(LocationModel model, int enough, bool isProven, SearchContext context)
    {
        PropertyValue more = Property.Count.SetTo(enough + model.ExistingCount);
        Phrase remedy = $"{more} would do{FartherReach(model, context)}.{new NetworkParts()}";
        if (isProven)
            return new ImpossibleException(
                ErrorCode.OutOfReach,
                $"No {model.TotalCount} sites are within reach of every point; {remedy}"
            );
        return new NoPlanFoundException(
            ErrorCode.OutOfReach,
            $"No {model.TotalCount} sites were found that every point reaches, and none were ruled out. Try a "
                + $"{Property.TimeLimit}; {remedy}"
        );
    }

    private static Phrase FartherReach(LocationModel model, SearchContext context)
    {
        if (!model.Sites.Ruler.IsLimited || model.Sites.Coordinates is null)
            return Phrase.Empty;
        var center = new PCenterSolver(model, Arrays.Filled(model.Demand.Count, 1.0), start: [], new Rng(Seed));
        center.Search(Parameters.AdviceIntensity, context);
        return $", and so would {Advice.AtLeast(Property.MaxDistance, center.Objective)}";
    }
}
