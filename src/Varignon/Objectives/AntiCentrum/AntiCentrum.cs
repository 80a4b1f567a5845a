using Varignon.Algorithms;
using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.OrderedMedians;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>Obnoxious facility location: the greatest sum of the k shortest distances.</summary>
/// <param name="ordered">Which distances count.</param>
/// <param name="separation">The least distance between a new site and any other.</param>
internal sealed class AntiCentrum(OrderedMedian ordered, double separation) : IObjective
{
    public OrderedMedian Ordered => ordered;

    public double Separation => separation;

    public Sense Sense => Sense.Maximise;

    public double? ServiceRadius => null;

    public double Value(LocationModel model, Service service)
    {
        if (FirstCrowded(model.Sites, service.Solution) is { } crowded)
        {
            throw new ViolationException(
                ErrorCode.SiteNotAllowed,
                $"The site {new SiteName(crowded)} is nearer to another than {Property.Separation} allows."
            );
        }

        if (service.Solution.Allocation is not null)
            CheckNearest(service);
        return ordered.Head(service.LongestDistances());
    }

    public Solution Allocate(LocationModel model, Solution sites, SearchContext context) =>
        FixedSiteAllocation.Allocate(model, sites, context);

    public AnytimeSolver CreateSolver(LocationModel model, RunSettings settings, SearchContext context)
    {
        Require.That(
            model.Sites.IsComplete,
            ErrorCode.ConflictingSettings,
            $"{Property.Objective.SetTo(Objective.AntiCentrum)} needs a distance from every point to every site; fill "
                + $"in the matrix, or connect the network."
        );
        var heuristic = new AntiCentrumSolver(model, this, settings.AllowedStart(model.Sites), new Rng(settings.Seed));
        return ExactAntiCentrumSolver.Around(heuristic, model, this);
    }

    public double CheckBound(LocationModel model, Certificate certificate, double claimed, SearchContext context)
    {
        var check = new AntiCentrumCheck(model, this, context);
        return (certificate.Kind, model.Sites) switch
        {
            (ProofKind.Alone, _) => check.Alone(claimed),
            (ProofKind.Pruning, DiscreteDomain listed) when certificate.Branching is { } branching => check.RulesOut(
                listed.Table,
                certificate.Limit,
                branching.Nodes
            )
                ? certificate.Limit
                : check.Alone(claimed),
            _ => throw BoundCheck.WrongKind(),
        };
    }

    /// <summary>
    /// The index among the open sites of a new one that is too near to an earlier one, if there is any.
    /// </summary>
    public int? FirstCrowded(SiteDomain domain, Solution solution)
    {
        int[] open = solution.Open;
        for (int rank = solution.Table.Existing; rank < open.Length && separation > 0; rank++)
        {
            int site = open[rank];
            if (!open.Take(rank).All(other => AreApart(domain, solution.Table, site, other)))
                return rank;
        }

        return null;
    }

    public bool AreApart(SiteDomain domain, FacilityTable table, int site, int other)
    {
        if (separation == 0)
            return true;
        Geometry geometry = domain.Coordinates!.Geometry;
        double length = geometry.Length(
            geometry.Embed(table.Places!.Row(site)),
            geometry.Embed(table.Places.Row(other))
        );
        return length * domain.Ruler.Scale >= separation * (1 - Tolerances.Reach);
    }

    /// <summary>
    /// Here a farther site would flatter the objective, so each point must be listed with its nearest.
    /// </summary>
    private static void CheckNearest(Service service)
    {
        double[] nearest = service.Solution.Table.Space.Nearest(service.Solution.Open, SearchContext.Serial).Distances;
        for (int entry = 0; entry < service.Count; entry++)
        {
            int point = service.PointOf(entry);
            if (service.Distances[entry] > nearest[point] * (1 + Tolerances.SameDistance))
            {
                throw new ViolationException(
                    ErrorCode.InvalidValue,
                    $"The point {new PointName(point)} has a site nearer than the one that it is listed with."
                );
            }
        }
    }
}
