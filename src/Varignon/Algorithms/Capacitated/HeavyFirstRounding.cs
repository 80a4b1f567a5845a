using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// Rounds a transportation problem in steps. A heavy point that is split goes whole to the site with most of it, and
/// the rest is solved again. A repair could not make room for it, as that takes moving many light points at once.
/// </summary>
internal static class HeavyFirstRounding
{
    /// <summary>A point is heavy if its load is more than this share of a site's capacity.</summary>
    private const double HeavyShare = 0.05;

    /// <summary>Each step solves the whole problem, and the first few settle nearly all heavy points.</summary>
    private const int MostSteps = 4;

    /// <summary>
    /// A single-source layout, whose light points may still break limits; null if some point reaches no site.
    /// </summary>
    public static Layout? Round(DiscreteLevel level, Facility[] facilities, SearchContext context)
    {
        int[] open = Array.ConvertAll(facilities, facility => facility.Site);
        FacilityData[] rooms = Array.ConvertAll(facilities, facility => facility.Data);
        double[] loads = [.. level.Loads];
        int[] held = Arrays.Filled(level.Points, -1);
        double[]? duals = null;
        for (int step = 1; ; step++)
        {
            var flow = TransportationSolution.Solve(
                level.Space,
                open,
                rooms,
                level.Weights,
                loads,
                duals,
                slopes: null,
                context
            );
            Allocation allocation = flow.Allocation;
            if (allocation.Sites.Contains(-1))
                return null;

            duals = flow.Excess == 0 ? flow.Duals : new double[open.Length];
            int[] sites = [.. held];
            bool hasHeld = false;
            foreach (int entry in Arrays.Range(allocation.Points.Length).OrderBy(entry => -allocation.Shares[entry]))
            {
                (int point, int site) = (allocation.Points[entry], allocation.Sites[entry]);
                FacilityData room = rooms[site];
                bool isHeavy =
                    loads[point] > HeavyShare * facilities[site].Data.Capacity && loads[point] <= room.Capacity;
                if (allocation.Shares[entry] < 1 && isHeavy)
                {
                    rooms[site] = room with
                    {
                        Capacity = room.Capacity - loads[point],
                        MinLoad = Math.Max(0, room.MinLoad - loads[point]),
                    };
                    held[point] = site;
                    sites[point] = site;
                    loads[point] = 0;
                    hasHeld = true;
                }
                else if (sites[point] < 0)
                {
                    sites[point] = site;
                }
            }

            if (!hasHeld || step == MostSteps)
                return CapacitatedSearch.SingleSource(level, facilities, sites, duals, context);
        }
    }
}
