using System.Globalization;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Modeling;

/// <summary>Joins the existing sites and another list into one table. A listed site at an existing one's place is that site.</summary>
internal static class SiteTables
{
    /// <summary>All of these sites open, beside the existing ones.</summary>
    public static Solution AllOf(Instance instance, SiteList sites, string option, SearchContext context)
    {
        FacilityTable table = Join(instance, sites, option, distinct: !instance.HasGeometry, context);
        return new Solution(table, Arrays.Range(table.Count));
    }

    /// <summary>New sites at these coordinates, named 1, 2, ... but for the names that existing sites have.</summary>
    public static Solution Numbered(Instance instance, double[][] coordinates, SearchContext context)
    {
        HashSet<string> taken = [.. instance.Problem.Existing?.Ids ?? []];
        IEnumerable<string> ids = Enumerable
            .Range(1, coordinates.Length + taken.Count)
            .Select(number => number.ToString(CultureInfo.InvariantCulture))
            .Where(id => !taken.Contains(id));
        return AllOf(
            instance,
            new SiteList(instance.Demand.Places!.Like(coordinates), ids.Take(coordinates.Length)),
            "the plan",
            context
        );
    }

    /// <summary>As <see cref="AllOf"/>; but where there are candidates the sites must be among them, and cost what they do.</summary>
    public static Solution Given(Instance instance, SiteList sites, string option, SearchContext context)
    {
        if (instance.Problem.Candidates is null)
            return AllOf(instance, sites, option, context);
        FacilityTable table = Candidates(instance, context);
        return new Solution(
            table,
            [.. Arrays.Range(table.Existing), .. Locate(instance, table, sites, option, exactly: true, context)]
        );
    }

    /// <summary>How many sites there can be: the candidates; or anywhere, the existing sites and the demand's other places, unless there is a reason to have two sites at one.</summary>
    public static int MostSites(Instance instance, SearchContext context)
    {
        if (instance.IsListed)
            return Candidates(instance, context).Count;
        if (instance.Problem.HasLoadLimits || instance.Problem.Objective == Objective.AntiCentrum)
            return int.MaxValue;
        int[] first = DistinctPositions.FirstOfEach(
            [.. instance.Embed(instance.Problem.Existing, "--existing"), .. instance.Positions],
            instance.Geometry.Dims
        );
        return instance.ExistingCount
            + first.Where((place, row) => place == row && row >= instance.ExistingCount).Count();
    }

    /// <summary>Everything that a listed problem may open. Of candidates at one place, the cheapest stands for all.</summary>
    public static FacilityTable Candidates(Instance instance, SearchContext context) =>
        Join(instance, instance.Problem.Candidates ?? instance.KnownSites, "--candidates", distinct: true, context);

    /// <summary>
    /// The table's numbers for sites that the user gave, without repeats or existing sites. With coordinates each is the
    /// nearest in the table, which if <paramref name="exactly"/> must be at the same place.
    /// </summary>
    public static int[] Locate(
        Instance instance,
        FacilityTable table,
        SiteList sites,
        string option,
        bool exactly,
        SearchContext context
    )
    {
        int[] found;
        if (
            sites.Places is not null
            && (table.Space is CoordinateSpace || (instance.IsOnRoads && sites.Places.IsGeographic))
        )
        {
            Geometry geometry = instance.IsOnRoads ? Geometry.For(null, sites.Places) : instance.Geometry;
            double[] positions = (table.Space as CoordinateSpace)?.SitePositions ?? geometry.Embed(table.Places!);
            (found, double[] lengths) = new KdTree(geometry, positions).Assign(
                instance.IsOnRoads ? geometry.Embed(sites.Places) : instance.Embed(sites, option),
                context
            );
            if (instance.Problem.HasLoadLimits || instance.IsOnRoads)
                PreferSameId(table, DistinctPositions.FirstOfEach(positions, geometry.Dims), sites, found);
            int stray = exactly ? Array.FindIndex(lengths, length => length > (geometry.IsSphere ? 1e-12 : 0)) : -1;
            if (stray >= 0)
                throw new InvalidInputException(
                    $"The site '{sites.Ids[stray]}' of {option} is not at a candidate's place; correct it, or leave --candidates out."
                );
        }
        else
        {
            var ids = new IdIndex();
            int[] firstWithId = Arrays.Where(table.Count, site => ids.Count == ids.Add(table.Ids[site]));
            found = Arrays.Pick(firstWithId, ids.FindAll(sites.Ids, option, "the candidates"));
        }

        return [.. found.Where(site => site >= table.Existing).Distinct().Order()];
    }

    /// <summary>Of several sites at one place, takes the one with the id given.</summary>
    private static void PreferSameId(FacilityTable table, int[] first, SiteList sites, int[] found)
    {
        int[][] twins = Arrays.Group(first, first.Length);
        HashSet<int> taken = [];
        for (int k = 0; k < found.Length; k++)
        {
            int[] free = [.. twins[first[found[k]]].Where(site => !taken.Contains(site))];
            found[k] = free.Where(site => table.Ids[site] == sites.Ids[k])
                .Concat(free.Where(site => site >= table.Existing))
                .DefaultIfEmpty(found[k])
                .First();
            taken.Add(found[k]);
        }
    }

    private static FacilityTable Join(
        Instance instance,
        SiteList sites,
        string option,
        bool distinct,
        SearchContext context
    )
    {
        SiteList? existing = instance.Problem.Existing;
        int kept = instance.ExistingCount,
            dims = instance.HasGeometry ? instance.Geometry.Dims : 1;
        double[] keys = instance.HasGeometry
            ? [.. instance.Embed(existing, "--existing"), .. instance.Embed(sites, option)]
            :
            [
                .. instance.Identify(existing, "--existing").Select(key => (double)key),
                .. instance.Identify(sites, option).Select(key => (double)key),
            ];
        FacilityData TermsOf(int row) =>
            row < kept ? existing!.DataOf(row, instance.Problem) : sites.DataOf(row - kept, instance.Problem);
        Places? places = Joined(
            kept == 0 ? [sites.Places]
            : sites.Count == 0 ? [existing!.Places]
            : [existing!.Places, sites.Places]
        );

        int[] first = DistinctPositions.FirstOfEach(keys, dims),
            cheapest = Arrays.Range(first.Length);
        for (int row = 0; row < first.Length; row++)
        {
            if (row < kept && first[row] != row && !instance.HasGeometry)
                throw new InvalidInputException($"--existing names '{existing!.Ids[row]}' twice; keep one.");
            if (first[row] >= kept && TermsOf(row).FixedCost < TermsOf(cheapest[first[row]]).FixedCost)
                cheapest[first[row]] = row;
        }

        // Under load limits, and in a plan, two sites at one place are two sites, unless a new one has an existing one's id too.
        bool byPlace =
            !instance.HasGeometry
            || !(
                instance.Problem.HasLoadLimits
                || (!distinct && (option == "the plan" || instance.Problem.Objective == Objective.AntiCentrum))
            );
        bool IsNew(int row) =>
            byPlace
                ? first[row] >= kept && (!distinct || cheapest[first[row]] == row)
                : first[row] >= kept || existing!.Ids[first[row]] != sites.Ids[row - kept];
        Func<int, bool> isAllowed = option == "--candidates" ? Allowed(instance, sites) : _ => true;
        int[] rows = Arrays.Where(first.Length, row => row < kept || (IsNew(row) && isAllowed(row - kept)));
        keys = PointSet.Gather(keys, dims, rows);
        Space SpaceUnder(Ruler ruler) =>
            instance.HasGeometry
                ? new CoordinateSpace(instance.Geometry, instance.Positions, keys, ruler)
                : instance.SpaceTo(Array.ConvertAll(keys, key => (int)key), ruler, context);
        return new FacilityTable(
            new ComputedList<string>(rows.Length, site =>
                rows[site] < kept ? existing!.Ids[rows[site]] : sites.Ids[rows[site] - kept]
            ),
            places?.Pick(rows),
            Array.ConvertAll(rows, TermsOf),
            kept,
            SpaceUnder(instance.Ruler)
        )
        {
            SpaceUnder = SpaceUnder,
            Ruler = instance.Ruler,
        };
    }

    private static Func<int, bool> Allowed(Instance instance, SiteList candidates)
    {
        if (instance.Region is not { } region)
            return _ => true;
        Require.That(
            candidates.Places is { Dimensions: 2 },
            "--forbidden and --within need candidates with two coordinates; give them in a file with --candidates."
        );
        return site => region.Allows(candidates.Places.Row(site), candidates.Places.IsGeographic);
    }

    /// <summary>One list after the other; null unless all have the same kind of coordinates.</summary>
    private static Places? Joined(Places?[] lists) =>
        Array.TrueForAll(lists, places => places is not null && places.Kind == lists[0]!.Kind)
            ? lists.Length == 1
                ? lists[0]
                : new Places(
                    [.. lists[0]!.Columns.Select(double[] (column, axis) => [.. column, .. lists[1]!.Columns[axis]])],
                    lists[0]!.IsGeographic
                )
            : null;
}
