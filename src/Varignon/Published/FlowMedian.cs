using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.Continuous;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Published;

/// <summary>
/// The alternation of Hargam and de Fréminville, "Facility location optimization using a variant of the k-means
/// algorithm": start by k-means++, assign by a minimum-cost flow, move each facility, and repeat until the cost
/// settles. Their points all weigh the same; with unequal loads, the last flow is rounded and repaired.
/// </summary>
internal static class FlowMedian
{
    /// <summary>Ends a run whose cost keeps creeping down.</summary>
    private const int MaxIterations = 300;

    /// <summary>The cost has settled when an iteration saves no more than this share of it.</summary>
    private const double MinSaving = 1e-9;

    /// <summary>Where a facility goes, given the points that it serves and its share of each.</summary>
    public delegate Facility Mover(Facility facility, int[] points, double[] shares, Rng rng);

    /// <summary>The facilities that a run starts from: the existing ones, those given, and more by k-means++.</summary>
    public static Facility[] Start(ContinuousLevel level, double[] given, int count, Rng rng)
    {
        Facility[] existing = level.Existing;
        var demand = new PointSet(level.Geometry, level.Positions, level.Weights);
        PointSet capped = demand.CappedBy(Facility.PositionsOf(existing), SearchContext.Serial);
        double[] positions = ContinuousStarts.Spread(capped, given, count, rng);
        return [.. existing, .. positions.Chunk(capped.Dims).Select(position => level.Domain.At(position))];
    }

    /// <summary>The article's own step: the geometric median, here the exact one within the allowed region.</summary>
    public static Mover ToMedian(ContinuousLevel level) =>
        (facility, points, shares, _) =>
        {
            Placer placer = level.PlacerFor(points);
            return placer.Best(facility, Arrays.Range(points.Length), shares, load: 0, others: [], exactly: true);
        };

    /// <summary>An iteration is one flow and one move of every new facility.</summary>
    public static (Layout Layout, int Iterations) Run(
        ContinuousLevel level,
        Facility[] start,
        Mover move,
        Rng rng,
        SearchContext context
    )
    {
        // The first flow has no duals and no loads to start from.
        Layout layout = level.Allocate(start, null, null, context);
        double saving = double.PositiveInfinity;
        int iterations = 0;
        while (iterations < MaxIterations && saving > MinSaving * layout.Score && !context.Stopped)
        {
            Facility[] moved = MoveAll(layout, move, rng, context);
            double[]? duals = layout.IsFeasible ? layout.Flow.Duals : null;
            Layout next = level.Allocate(moved, duals, level.LoadsOf(layout), context);
            saving = layout.Score - next.Score;
            if (saving >= 0)
                layout = next;
            iterations++;
        }

        if (!level.Model.AllowsSplit)
            layout = new CapacitatedSearch(countIsFree: false, rng).MakeSingleSource(level, layout, context);
        return (layout, iterations);
    }

    /// <summary>Moves each new facility that serves any point, each with a random generator of its own.</summary>
    private static Facility[] MoveAll(Layout layout, Mover move, Rng rng, SearchContext context)
    {
        Allocation allocation = layout.Flow.Allocation;
        Facility[] facilities = [.. layout.Facilities];
        Rng[] rngs = rng.Fork(facilities.Length);
        int[][] entries = Arrays.Group(allocation.Sites, facilities.Length);
        context.For(facilities.Length, MoveOne);
        return facilities;

        void MoveOne(int slot)
        {
            if (facilities[slot].IsExisting || entries[slot].Length == 0)
                return;

            int[] points = Arrays.Pick(allocation.Points, entries[slot]);
            double[] shares = Arrays.Pick(allocation.Shares, entries[slot]);
            facilities[slot] = move(facilities[slot], points, shares, rngs[slot]);
        }
    }
}
