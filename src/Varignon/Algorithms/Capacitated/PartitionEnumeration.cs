using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// The best single-source layout of a few points with sites anywhere. Every subset of the points gets its own best
/// place, and dynamic programming finds the best partition. A subset is an integer with a bit for each point.
/// </summary>
internal sealed class PartitionEnumeration(ContinuousLevel level)
{
    /// <summary>Each further point doubles the places to be found, of which this many take up to a second.</summary>
    private const int MostPoints = 10;

    private readonly Placer _placer = level.PlacerFor(Arrays.Range(level.Points));
    private readonly int _subsets = 1 << level.Points;

    public static bool Suits(ContinuousLevel level) =>
        level.Points <= MostPoints && !level.Model.AllowsSplit && !(level.Model.Opening.Count > MostPoints);

    /// <summary>Null if no partition keeps the limits, or the run stops.</summary>
    public Layout? Best(SearchContext context)
    {
        Facility[] places = new Facility[_subsets];
        for (int subset = 0; subset < _subsets; subset++)
        {
            if (context.Stopped)
                return null;
            places[subset] = PlaceOf(subset);
        }

        int mostNew = level.Model.Opening.Count ?? level.Points;
        Facility[][] sites =
        [
            .. level.Existing.Select(site => Arrays.Filled(_subsets, site)),
            .. Enumerable.Repeat(places, mostNew),
        ];

        // For the first sites and each subset: the least cost of serving it, and the part that the last site serves.
        List<(double Cost, int Part)[]> tables =
        [
            [(0, 0), .. Arrays.Filled(_subsets - 1, (double.PositiveInfinity, 0))],
        ];
        foreach (Facility[] site in sites)
            tables.Add(WithOneMore(tables[^1], [.. site.Select(CostOf)]));

        int count = Arrays
            .Where(tables.Count, open => open > 0 && open >= level.Existing.Length + level.Model.Opening.MinSites)
            .MinBy(open => tables[open][^1].Cost);
        return double.IsFinite(tables[count][^1].Cost) ? LayoutOf(sites[..count], tables, context) : null;
    }

    private int[] MembersOf(int subset) => Arrays.Where(level.Points, point => (subset >> point & 1) == 1);

    private double LoadOf(int[] members) => Sum.Of(Arrays.Pick(level.Loads, members));

    private Facility PlaceOf(int subset)
    {
        int[] members = MembersOf(subset);
        Facility start = level.Domain.AtPoint(members.FirstOrDefault());
        double load = LoadOf(members);
        return start.Data.Excess(load) > 0
            ? start
            : _placer.Best(start, members, shares: [], load, others: [], exactly: true);
    }

    private double CostOf(Facility site, int subset)
    {
        int[] members = MembersOf(subset);
        double load = LoadOf(members);
        double[] costs = Arrays.Pick(_placer.Costs(site), members);
        if (site.Data.Excess(load) > 0 || Array.Exists(costs, cost => cost >= level.BigM))
            return double.PositiveInfinity;
        return site.Data.FixedCost + Sum.Of(costs) + level.Model.Cost.OfLoad(load);
    }

    private static (double Cost, int Part)[] WithOneMore((double Cost, int Part)[] before, double[] costs)
    {
        var after = new (double Cost, int Part)[before.Length];
        for (int subset = 0; subset < after.Length; subset++)
        {
            after[subset] = (before[subset].Cost + costs[0], Part: 0);
            for (int part = subset; part > 0; part = (part - 1) & subset)
            {
                double cost = before[subset ^ part].Cost + costs[part];
                if (cost < after[subset].Cost)
                    after[subset] = (cost, part);
            }
        }

        return after;
    }

    private Layout LayoutOf(Facility[][] sites, List<(double Cost, int Part)[]> tables, SearchContext context)
    {
        var facilities = new Facility[sites.Length];
        var siteOfPoint = new int[level.Points];
        int left = _subsets - 1;
        for (int site = sites.Length - 1; site >= 0; site--)
        {
            int part = tables[site + 1][left].Part;
            facilities[site] = sites[site][part];
            foreach (int point in MembersOf(part))
                siteOfPoint[point] = site;
            left ^= part;
        }

        return CapacitatedSearch.SingleSource(level, facilities, siteOfPoint, new double[sites.Length], context);
    }
}
