using Varignon.Running;
using Varignon.Spaces;

namespace Varignon.Evaluation;

/// <summary>Joins the existing sites and another list into one table. A listed site at an existing one's place is that site.</summary>
internal static class SiteTables
{
    /// <summary>All of these sites open, beside the existing ones.</summary>
    public static Choice AllOf(Instance instance, SiteList sites, string option, Effort effort)
    {
        SiteTable table = Join(instance, sites, option, distinct: !instance.HasGeometry, effort);
        return new Choice(table, Arrays.Range(table.Count));
    }

    /// <summary>As <see cref="AllOf"/>; but where there are candidates the sites must be among them, and cost what they do.</summary>
    public static Choice Given(Instance instance, SiteList sites, string option, Effort effort)
    {
        if (instance.Problem.Candidates is null) return AllOf(instance, sites, option, effort);
        SiteTable table = Candidates(instance, effort);
        return new Choice(table, [.. Arrays.Range(table.Existing), .. Locate(instance, table, sites, option, exactly: true, effort)]);
    }

    /// <summary>Everything that a listed problem may open. Of candidates at one place, the cheapest stands for all.</summary>
    public static SiteTable Candidates(Instance instance, Effort effort) =>
        Join(instance, instance.Problem.Candidates ?? new SiteList(null, instance.KnownSites.Ids), "--candidates", distinct: true, effort);

    /// <summary>
    /// The table's numbers for sites that the user gave, without repeats or existing sites. With coordinates each is the
    /// nearest in the table, which if <paramref name="exactly"/> must be at the same place.
    /// </summary>
    public static int[] Locate(Instance instance, SiteTable table, SiteList sites, string option, bool exactly, Effort effort)
    {
        int[] found;
        if (table.Space is CoordinateSpace space && sites.Places is not null)
        {
            (found, double[] lengths) = new KdTree(space.Geometry, space.SitePositions).Assign(instance.Embed(sites, option), effort);
            int stray = exactly ? Array.FindIndex(lengths, length => length > (space.Geometry.IsSphere ? 1e-12 : 0)) : -1;
            if (stray >= 0) throw new InvalidInputException($"The site '{sites.Ids[stray]}' of {option} is not at a candidate's place; correct it, or leave --candidates out.");
        }
        else
        {
            var ids = new IdIndex();
            int[] firstWithId = Arrays.Where(table.Count, site => ids.Count == ids.Add(table.Ids[site]));
            found = Arrays.Pick(firstWithId, ids.FindAll(sites.Ids, option, "the candidates"));
        }

        return [.. found.Where(site => site >= table.Existing).Distinct().Order()];
    }

    private static SiteTable Join(Instance instance, SiteList sites, string option, bool distinct, Effort effort)
    {
        SiteList? existing = instance.Problem.Existing;
        int kept = instance.ExistingCount, dims = instance.HasGeometry ? instance.Geometry.Dims : 1;
        double[] keys = instance.HasGeometry
            ? [.. instance.Embed(existing, "--existing"), .. instance.Embed(sites, option)]
            : [.. instance.Identify(existing, "--existing").Select(key => (double)key), .. instance.Identify(sites, option).Select(key => (double)key)];
        double Cost(int row) => row < kept ? existing!.CostOr(row, instance.Problem.SiteCost) : sites.CostOr(row - kept, instance.Problem.SiteCost);

        int[] first = DistinctPositions.FirstOfEach(keys, dims), cheapest = Arrays.Range(first.Length);
        for (int row = 0; row < first.Length; row++)
        {
            if (row < kept && first[row] != row && !instance.HasGeometry) throw new InvalidInputException($"--existing names '{existing!.Ids[row]}' twice; keep one.");
            if (first[row] >= kept && Cost(row) < Cost(cheapest[first[row]])) cheapest[first[row]] = row;
        }

        int[] rows = Arrays.Where(first.Length, row => row < kept || (first[row] >= kept && (!distinct || cheapest[first[row]] == row)));
        keys = PointSet.Gather(keys, dims, rows);
        return new SiteTable(
            new ComputedList<string>(rows.Length, site => rows[site] < kept ? existing!.Ids[rows[site]] : sites.Ids[rows[site] - kept]),
            Joined(kept == 0 ? [sites.Places] : sites.Count == 0 ? [existing!.Places] : [existing!.Places, sites.Places])?.Pick(rows),
            Array.ConvertAll(rows, Cost),
            kept,
            instance.HasGeometry ? new CoordinateSpace(instance.Geometry, instance.Positions, keys, instance.Ruler) : instance.SpaceTo(Array.ConvertAll(keys, key => (int)key), effort));
    }

    /// <summary>One list after the other; null unless all have the same kind of coordinates.</summary>
    private static Places? Joined(Places?[] lists) => Array.TrueForAll(lists, places => places is not null && places.Kind == lists[0]!.Kind)
        ? lists.Length == 1 ? lists[0] : new Places([.. lists[0]!.Columns.Select(double[] (column, axis) => [.. column, .. lists[1]!.Columns[axis]])], lists[0]!.IsGeographic)
        : null;
}
