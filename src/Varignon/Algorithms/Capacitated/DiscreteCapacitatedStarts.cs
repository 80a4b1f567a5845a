using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>Starts among the sites of a table.</summary>
internal sealed class DiscreteCapacitatedStarts(DiscreteLevel level, Rng rng) : CapacitatedStarts(level, rng)
{
    /// <summary>If a point's nearest candidates, this many, are all taken, any other will do.</summary>
    private const int NearCandidates = 8;

    private readonly DiscreteDomain _domain = level.Domain;

    private int[] AllSites => Arrays.Range(_domain.Table.Count);

    public override Layout? Exhaust(SearchContext context) =>
        Feasibility.Exhaust(_domain.Table, context) is { } packing
            ? LayoutOf(packing, Array.ConvertAll(packing.Open, _domain.At), context)
            : null;

    protected override Facility[] Near(double[] positions)
    {
        Geometry geometry = _domain.Coordinates!.Geometry;
        var tree = new KdTree(geometry, geometry.Embed(_domain.Table.Places!));
        int[] nearest = tree.Assign(positions, SearchContext.Serial).Nearest;
        return [.. nearest.Distinct().Where(site => site >= Existing.Length).Select(_domain.At)];
    }

    protected override Facility[] Allowed(Facility[] facilities) => facilities;

    protected override Func<int, Facility> NewSites(IEnumerable<Facility> taken)
    {
        HashSet<int> used = [.. taken.Select(facility => facility.Site)];
        int[] all = AllSites;
        NearFinder finder = _domain.Space.Finders(all)();
        var near = new NearList();
        return point =>
        {
            finder.Nearest(point, NearCandidates, near);
            return _domain.At(near.Sites.ToArray().Concat(all).First(used.Add));
        };
    }

    protected override void Enlarge(List<Facility> facilities)
    {
        if (facilities.Count == Existing.Length || !LacksRoom(facilities))
            return;
        IEnumerable<Facility> closed = AllSites.Except(facilities.Select(facility => facility.Site)).Select(_domain.At);
        foreach (Facility large in closed.OrderBy(facility => -facility.Data.Capacity).ToArray())
        {
            IEnumerable<int> added = Enumerable.Range(Existing.Length, facilities.Count - Existing.Length);
            int smallest = added.MinBy(site => facilities[site].Data.Capacity);
            if (!LacksRoom(facilities) || facilities[smallest].Data.Capacity >= large.Data.Capacity)
                return;
            facilities[smallest] = large;
        }
    }
}
