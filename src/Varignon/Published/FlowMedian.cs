using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.Continuous;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Published;

/// <summary>
/// The alternation of Hargam and de Fréminville, "Facility location optimization using a variant of the k-means algorithm":
/// start by k-means++, assign by a minimum-cost flow, move each site, and repeat until the cost settles. Their points all
/// weigh the same; with unequal loads, the last flow is rounded and repaired.
/// </summary>
internal static class FlowMedian
{
    private const int MostIterations = 300;

    /// <summary>Where a site goes, given the points that it has and their shares.</summary>
    public delegate Facility Mover(Facility facility, int[] points, double[] shares, Rng rng);

    /// <summary>The sites that a run starts from: the existing ones, those given, and the rest by k-means++.</summary>
    public static Facility[] Start(ContinuousLevel ground, double[] given, int count, Rng rng)
    {
        PointSet points = new PointSet(ground.Geometry, ground.Positions, ground.Weights).CappedBy(
            ContinuousLevel.PositionsOf(ground.Existing),
            SearchContext.Serial
        );
        return
        [
            .. ground.Existing,
            .. ContinuousStarts
                .Spread(points, given, count, rng)
                .Chunk(points.Dims)
                .Select(position => ground.At(position)),
        ];
    }

    /// <summary>The article's own step: the geometric median, here the exact one within the allowed region.</summary>
    public static Mover ToMedian(ContinuousLevel ground) =>
        (facility, points, shares, _) =>
            ground.PlacerFor(points).Best(facility, Arrays.Range(points.Length), shares, 0, [], exactly: true);

    /// <summary>An iteration is one flow and one move of every site.</summary>
    public static (Layout Layout, int Iterations) Run(
        ContinuousLevel ground,
        Facility[] start,
        Mover move,
        Rng rng,
        SearchContext context
    )
    {
        Layout layout = ground.Allocate(start, null, null, context);
        int iterations = 0;
        for (
            double before = double.PositiveInfinity;
            iterations < MostIterations && before - layout.Score > 1e-9 * layout.Score && !context.Stopped;
            iterations++
        )
        {
            (Allocation served, Facility[] facilities, Rng[] rngs) = (
                layout.Flow.Allocation,
                [.. layout.Facilities],
                rng.Fork(start.Length)
            );
            int[][] entries = Arrays.Group(served.Sites, facilities.Length);
            context.For(facilities.Length, s =>
            {
                if (!facilities[s].IsExisting && entries[s].Length > 0)
                    facilities[s] = move(
                        facilities[s],
                        Arrays.Pick(served.Points, entries[s]),
                        Arrays.Pick(served.Shares, entries[s]),
                        rngs[s]
                    );
            });
            Layout next = ground.Allocate(
                facilities,
                layout.IsFeasible ? layout.Flow.Duals : null,
                ground.LoadsOf(layout),
                context
            );
            (before, layout) = (layout.Score, next.Score <= layout.Score ? next : layout);
        }

        return (
            ground.Instance.Problem.Split
                ? layout
                : new CapacitatedSearch(false, rng).MakeSingleSource(ground, layout, context),
            iterations
        );
    }
}
