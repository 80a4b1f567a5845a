using Varignon.Algorithms.Continuous;
using Varignon.Algorithms.Discrete;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// Spends what a center or a cover leaves free on a shorter total distance. No point that is covered at the limit
/// ceases to be, and the solution gets all the sites that the model asks for.
/// </summary>
internal static class DistanceTieBreaker
{
    /// <summary>Stands for the reach of a point that need not stay covered.</summary>
    private const double NotHeld = -1;

    /// <summary>Dividing a limit by a factor may lose a last digit, which would cut off a point's own site.</summary>
    private const double DiscreteMargin = 1 + 1e-15;

    /// <summary>A site anywhere ends on the rim of a reach, so that is drawn in by more than rounding.</summary>
    private const double ContinuousMargin = 1 - 1e-12;

    /// <summary>The second aim does not depend on the caller's seed.</summary>
    private const long Seed = 1;

    private static readonly TieBreakerParameters Parameters = TieBreakerParameters.Default;

    /// <param name="model">Has a fixed count, and no load limits.</param>
    /// <param name="coverage">Says what is covered.</param>
    /// <param name="facilities">The new sites, which may be fewer than the count.</param>
    /// <param name="limit">The limit at which points count as covered.</param>
    /// <param name="mustServeAll">Whether even a point that does not count must reach a site.</param>
    /// <param name="context">Once it has stopped, the solution is only filled up.</param>
    public static Solution Shorten(
        LocationModel model,
        Coverage coverage,
        Facility[] facilities,
        double limit,
        bool mustServeAll,
        SearchContext context
    )
    {
        SiteDomain domain = model.Sites;
        int count = model.Opening.Count!.Value;
        facilities = domain.FilledUp(coverage.Extend(facilities, count, 0, context), count);
        if (context.Stopped || facilities.Length == 0)
            return domain.ToSolution(facilities);

        double[] values = coverage.Values(facilities, context).Values;
        double[] factors = coverage.Factors;
        double notHeld = mustServeAll && !domain.IsComplete ? double.MaxValue : NotHeld;
        double[] Reach(double margin) =>
            [
                .. values.Select(
                    (value, point) => factors[point] > 0 && value <= limit ? limit / factors[point] * margin : notHeld
                ),
            ];
        return domain.Match(
            discrete => ShortenDiscrete(model, discrete, facilities, Reach(DiscreteMargin), context),
            continuous => ShortenContinuous(model, continuous, coverage, facilities, Reach(ContinuousMargin), context)
        );
    }

    /// <summary>Solves the p-median problem on the pairs within reach, starting from the cover.</summary>
    private static Solution ShortenDiscrete(
        LocationModel model,
        DiscreteDomain domain,
        Facility[] facilities,
        double[] reach,
        SearchContext context
    )
    {
        Solution given = domain.ToSolution(facilities);
        if ((double)reach.Length * domain.Table.Count / given.Open.Length > Parameters.MostPairsPerSite)
            return given;
        if (ReachModel.Create(model, domain.Table, reach, unservedDistance: null, context) is not { } within)
            return given;
        var setup = new DiscreteSetup(within.Model, within.Domain, context);
        var solver = new UncapacitatedSolver(setup, domain.NewFacilities(given), new Rng(Seed));
        solver.Search(Parameters.Intensity, context);
        return within.SitesOf(solver.Best(context));
    }

    private static Solution ShortenContinuous(
        LocationModel model,
        ContinuousDomain domain,
        Coverage coverage,
        Facility[] facilities,
        double[] reach,
        SearchContext context
    )
    {
        PointSet all = domain.Coordinates!.Weighted(model.Demand.Weights);
        int rounds = all.Count > Parameters.LargeDemand ? Parameters.Rounds.Large : Parameters.Rounds.Small;
        for (int round = 0; round < rounds && !context.Stopped; round++)
        {
            int[] nearest = coverage.Values(facilities, context).Nearest;
            int[] siteOfCounted = [.. nearest.Select((site, point) => coverage.Factors[point] > 0 ? site : -1)];
            int[][] clusters = Arrays.Group(siteOfCounted, facilities.Length);
            Facility[] before = facilities;
            var moved = new Facility[before.Length];
            context.For(before.Length, site => moved[site] = Move(domain, before[site], all, clusters[site], reach));
            facilities = moved;
            if (moved.SequenceEqual(before))
                break;
        }

        return domain.ToSolution(facilities);
    }

    /// <summary>
    /// The best place that keeps a site's points within their reach, or one as far towards their median as can be.
    /// </summary>
    private static Facility Move(
        ContinuousDomain domain,
        Facility facility,
        PointSet all,
        int[] cluster,
        double[] reach
    )
    {
        if (cluster.Length == 0)
            return facility;
        Geometry geometry = domain.Geometry;
        double scale = domain.Ruler.Scale;
        PointSet own = all.Subset(cluster);
        int[] held = Array.FindAll(cluster, point => reach[point] >= 0);
        Place? IfValid(double[] position)
        {
            geometry.Project(position);
            double[] coordinates = geometry.Unembed(position);
            double[] exact = geometry.Embed(coordinates);
            bool isValid =
                domain.Border?.Allows(coordinates) != false
                && Array.TrueForAll(held, point => geometry.Length(exact, all[point]) * scale <= reach[point]);
            return isValid ? new Place(coordinates, exact) : null;
        }

        double[] from = facility.Place!.Position;
        bool hasOneReach = held.Length == own.Count && held.All(point => reach[point] == reach[held[0]]);
        double[] to;
        if (hasOneReach && own.Count <= Parameters.LargestExactCluster)
        {
            var locator = new ConstrainedWeberPoint(geometry, domain.Border, reach[held[0]] / scale);
            to = locator.Best(own, from, exactly: true)?.Position ?? from;
        }
        else
        {
            to = WeberPoint.Solve(own, from);
        }

        if ((IfValid([.. to]) ?? FarthestValid(from, to, IfValid)) is not { } best)
            return facility;
        double present = own.Cost(from, SearchContext.Serial);
        return own.Cost(best.Position, SearchContext.Serial) < present * (1 - Parameters.Precision)
            ? domain.New(best)
            : facility;
    }

    /// <summary>Bisects the way from one position to another.</summary>
    private static Place? FarthestValid(double[] from, double[] to, Func<double[], Place?> ifValid)
    {
        Place? farthest = null;
        double share = 0.5;
        for (double step = share / 2; step > Parameters.Precision; step /= 2)
        {
            Place? between = ifValid([.. from.Zip(to, (start, end) => start + share * (end - start))]);
            farthest = between ?? farthest;
            share += between is null ? -step : step;
        }

        return farthest;
    }
}
