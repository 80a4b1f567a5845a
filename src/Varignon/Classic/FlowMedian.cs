using Varignon.Running;
using Varignon.Search;
using Varignon.Search.Loaded;
using Varignon.Spaces;

namespace Varignon.Classic;

/// <summary>
/// The alternation of Hargam and de Fréminville, "Facility location optimization using a variant of the k-means algorithm":
/// start by k-means++, assign by a minimum-cost flow, move each site, and repeat until the cost settles. Their points all
/// weigh the same; with unequal loads, the last flow is rounded and repaired.
/// </summary>
internal static class FlowMedian
{
    private const int MostIterations = 300;

    /// <summary>Where a site goes, given the points that it has and their shares.</summary>
    public delegate Spot Mover(Spot spot, int[] points, double[] shares, Rng rng);

    /// <summary>The sites that a run starts from: the existing ones, those given, and the rest by k-means++.</summary>
    public static Spot[] Start(AnywhereGround ground, double[] given, int count, Rng rng)
    {
        PointSet points = new PointSet(ground.Geometry, ground.Positions, ground.Weights).CappedBy(
            AnywhereGround.PositionsOf(ground.Existing),
            Effort.Serial
        );
        return
        [
            .. ground.Existing,
            .. Starts.Spread(points, given, count, rng).Chunk(points.Dims).Select(position => ground.At(position)),
        ];
    }

    /// <summary>The article's own step: the geometric median, here the exact one within the allowed region.</summary>
    public static Mover ToMedian(AnywhereGround ground) =>
        (spot, points, shares, _) =>
            ground.PlacerFor(points).Best(spot, Arrays.Range(points.Length), shares, 0, [], exactly: true);

    /// <summary>An iteration is one flow and one move of every site.</summary>
    public static (Layout Layout, int Iterations) Run(
        AnywhereGround ground,
        Spot[] start,
        Mover move,
        Rng rng,
        Effort effort
    )
    {
        Layout layout = ground.Allocate(start, null, null, effort);
        int iterations = 0;
        for (
            double before = double.PositiveInfinity;
            iterations < MostIterations && before - layout.Score > 1e-9 * layout.Score && !effort.Stopped;
            iterations++
        )
        {
            (Allotment served, Spot[] spots, Rng[] rngs) = (
                layout.Shipment.Served,
                [.. layout.Spots],
                rng.Fork(start.Length)
            );
            int[][] entries = Arrays.Group(served.Sites, spots.Length);
            effort.For(spots.Length, s =>
            {
                if (!spots[s].IsFixed && entries[s].Length > 0)
                    spots[s] = move(
                        spots[s],
                        Arrays.Pick(served.Points, entries[s]),
                        Arrays.Pick(served.Shares, entries[s]),
                        rngs[s]
                    );
            });
            Layout next = ground.Allocate(
                spots,
                layout.IsFeasible ? layout.Shipment.Prices : null,
                ground.LoadsOf(layout),
                effort
            );
            (before, layout) = (layout.Score, next.Score <= layout.Score ? next : layout);
        }

        return (
            ground.Instance.Problem.Split ? layout : new LoadedSearch(false, rng).MakeWhole(ground, layout, effort),
            iterations
        );
    }
}
