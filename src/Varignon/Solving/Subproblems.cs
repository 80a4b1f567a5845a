using Varignon.Algorithms.Capacitated;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Solving;

/// <summary>Other objectives lean on the median: these are the problems that they hand it, and the way back from its plans.</summary>
internal static class Subproblems
{
    /// <summary>The median problem with the same places, sites and limits, under these weights.</summary>
    public static Problem Median(Instance instance, double[] weights) =>
        instance.Problem with
        {
            Demand = new Demand([.. weights], instance.Demand.LoadArray, instance.Demand.Places, instance.Demand.Ids),
            Objective = Objective.Median,
            Weighting = default,
            MinWeight = 0,
            K = null,
            Share = null,
            Radius = null,
            MeanDistance = null,
            Weighted = false,
            Blend = null,
        };

    /// <summary>The problem whose optimum tells whether so many sites meet a goal of <see cref="Objective.Fewest"/>.</summary>
    public static Problem WithCount(Instance instance, int count) =>
        instance.Problem.Radius is null
            ? Median(instance, instance.Weights) with
            {
                Count = count,
            }
            : instance.Problem with
            {
                Objective = Objective.Cover,
                Share = null,
                Count = count,
            };

    /// <summary>Null if it has no plan, or none is found.</summary>
    public static Plan? TrySolve(Problem problem, SolveOptions options, double intensity, SearchContext context)
    {
        try
        {
            return Engine.Solve(problem, options, intensity, context);
        }
        catch (VarignonException failure) when (failure is ImpossibleException or NoPlanFoundException)
        {
            return null;
        }
    }

    /// <summary>A plan's new sites.</summary>
    public static SiteList NewSites(Plan plan)
    {
        int[] fresh = Arrays.Where(plan.Sites.Count, site => !plan.Sites[site].Existing);
        return new SiteList(plan.SitePlaces?.Pick(fresh), fresh.Select(site => plan.Sites[site].Id));
    }

    public static SiteList NewSites(Solution choice)
    {
        int[] fresh = choice.Open[choice.Table.Existing..];
        return new SiteList(choice.Table.Places?.Pick(fresh), fresh.Select(site => choice.Table.Ids[site]));
    }

    /// <summary>A subproblem's plan as a choice for the instance itself.</summary>
    public static Solution Back(Instance instance, Plan plan, SearchContext context) =>
        SiteTables.Given(instance, NewSites(plan), "the plan", context) with
        {
            Allocation = plan.Served,
        };

    /// <summary>The existing sites and these.</summary>
    public static Solution Choose(DemandLevel ground, Facility[] plan, SearchContext context) =>
        ground is DiscreteLevel listed
            ? new Solution(
                listed.Table,
                [.. Arrays.Range(listed.Table.Existing), .. plan.Select(facility => facility.Site).Order()]
            )
            : SiteTables.Numbered(
                ground.Instance,
                Array.ConvertAll(plan, facility => facility.Place!.Coordinates),
                context
            );

    /// <summary>A choice's new sites, on a ground with the same table.</summary>
    public static Facility[] Spots(DemandLevel ground, Solution choice) =>
        Array.ConvertAll(choice.Open[choice.Table.Existing..], site =>
            ground is DiscreteLevel listed
                ? listed.At(site)
                : ((ContinuousLevel)ground).New(
                    new(choice.Table.Places!.Row(site), ground.Instance.Geometry.Embed(choice.Table.Places.Row(site)))
                )
        );

    /// <summary>The sites that the user starts from, moved to the nearest allowed places.</summary>
    public static Facility[] Start(DemandLevel ground, SiteList? start, int most, SearchContext context)
    {
        Facility[] facilities =
            start is null ? []
            : ground is DiscreteLevel listed
                ? Array.ConvertAll(
                    SiteTables.Locate(ground.Instance, listed.Table, start, "--start", false, context),
                    listed.At
                )
            : Spots(ground, SiteTables.AllOf(ground.Instance, start, "--start", context))
                .Select(facility => ((ContinuousLevel)ground).At(facility.Place!.Position))
                .ToArray();
        Require.That(
            facilities.Length <= most,
            $"--start has {facilities.Length} new sites, but --count {ground.Instance.Problem.Count} leaves room for {most}; remove some or raise the count."
        );
        return facilities;
    }

    /// <summary>
    /// A median problem on a matrix that holds only the pairs within each point's reach, with the table's sites named by their
    /// numbers. If <paramref name="missing"/> is given, a last existing site without limits takes any point at that distance.
    /// Null if the pairs are too many.
    /// </summary>
    public static Problem? WithinReach(
        Instance instance,
        FacilityTable table,
        double[] reach,
        double? missing,
        int count,
        SearchContext context
    )
    {
        int[] points = Arrays.Where(reach.Length, point => reach[point] >= 0);
        NearRows near = table.Space.Near(
            points,
            Arrays.Range(table.Count),
            Arrays.Pick(reach, points),
            0,
            20 + 30_000_000 / Math.Max(1, points.Length),
            context
        );
        if (
            points.Length == 0
            || near.Beyond.Where((beyond, row) => beyond < reach[points[row]] && double.IsFinite(beyond)).Any()
        )
            return null;
        string[] pointIds = [.. points.Select(point => $"{point}")],
            siteIds = [.. Enumerable.Range(0, table.Count + 1).Select(site => $"{site}")];
        IEnumerable<(string, string, double)> Row(int row) =>
            Enumerable
                .Range(near.Start[row], near.Start[row + 1] - near.Start[row])
                .Where(k => near.Distance[k] <= reach[points[row]])
                .Select(k => (pointIds[row], siteIds[near.Site[k]], near.Distance[k]))
                .Append((pointIds[row], siteIds[^1], missing ?? double.PositiveInfinity));
        SiteList List(IEnumerable<int> sites)
        {
            FacilityData[] terms =
            [
                .. sites.Select(site =>
                    site < table.Count ? table.Data[site] : new FacilityData(0, 0, double.PositiveInfinity)
                ),
            ];
            return new SiteList(
                null,
                sites.Select(site => siteIds[site]),
                null,
                terms.Select(each => double.IsFinite(each.Capacity) ? each.Capacity : double.NaN),
                terms.Select(each => each.MinLoad)
            );
        }

        double[] weights = Arrays.Pick(instance.Weights, points);
        return new Problem(
            new Demand(
                null,
                weights.Max() > 0 ? weights : null,
                pointIds,
                Arrays.Pick(instance.Demand.LoadArray, points)
            )
        )
        {
            Matrix = new CostMatrix(
                siteIds
                    .Select(site => ("", site, double.PositiveInfinity))
                    .Concat(Enumerable.Range(0, points.Length).SelectMany(Row))
            ),
            Candidates = List(Arrays.Range(table.Count)[table.Existing..]),
            Existing = List(Arrays.Range(table.Existing).Concat(missing is null ? [] : [table.Count])),
            Count = count + (missing is null ? 0 : 1),
            Split = instance.Problem.Split,
        };
    }

    /// <summary>A plan of <see cref="WithinReach"/> as a choice on the table; with <paramref name="assigned"/>, with its assignment.</summary>
    public static Solution BackFromReach(FacilityTable table, Plan plan, bool assigned)
    {
        static int Number(string id) => int.Parse(id, System.Globalization.CultureInfo.InvariantCulture);
        int[] open = [.. plan.Sites.Select(site => Number(site.Id)).Where(site => site < table.Count).Order()],
            placeOf = MatrixSpace.PlacesOf(open, table.Count + 1);
        if (!assigned)
            return new Solution(table, open);
        (int Point, int Site, double Share)[] entries =
        [
            .. plan.Assignments.Select(a =>
                (Number(plan.Problem.Demand.Ids[a.Point]), placeOf[Number(plan.Sites[a.Site!.Value].Id)], a.Share)
            ),
        ];
        return new Solution(
            table,
            open,
            new Allocation(
                [.. entries.Select(e => e.Point)],
                [.. entries.Select(e => e.Site)],
                [.. entries.Select(e => e.Share)]
            )
        );
    }
}
