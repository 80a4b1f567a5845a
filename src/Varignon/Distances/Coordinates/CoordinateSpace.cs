using System.Runtime.CompilerServices;
using Varignon.Runtime;

namespace Varignon.Distances;

/// <summary>Distances that are computed from positions as they are needed.</summary>
/// <param name="geometry">How the length between two positions is measured.</param>
/// <param name="points">The positions of the demand points, one after the other.</param>
/// <param name="sites">The positions of the sites, one after the other.</param>
/// <param name="ruler">Turns lengths into the user's distances.</param>
internal sealed class CoordinateSpace(Geometry geometry, double[] points, double[] sites, Ruler ruler)
    : Space(points.Length / geometry.Dims, sites.Length / geometry.Dims)
{
    private readonly int _dims = geometry.Dims;

    public Geometry Geometry => geometry;

    public Ruler Ruler => ruler;

    public double[] PointPositions => points;

    public double[] SitePositions => sites;

    public override bool IsComplete => !ruler.IsLimited;

    public override bool IsIntegral => ruler.Round is not null;

    public override double Longest => Math.Min(ruler.Limit, LongestWithoutLimit());

    public override (int[] Nearest, double[] Distances) Nearest(int[] open, SearchContext context)
    {
        (int[] nearest, double[] distances) = TreeOf(sites, open).Assign(points, context);
        for (int point = 0; point < distances.Length; point++)
        {
            distances[point] = ruler.Measure(distances[point]);
            if (double.IsInfinity(distances[point]))
                nearest[point] = -1;
        }

        return (nearest, distances);
    }

    public override void Column(int site, ReadOnlySpan<int> from, Span<double> distances)
    {
        ReadOnlySpan<double> position = sites.AsSpan(site * _dims, _dims);
        for (int k = 0; k < from.Length; k++)
            distances[k] = ruler.Measure(geometry.Length(PositionOf(from[k]), position));
    }

    public override Func<NearFinder> Finders(int[] among)
    {
        KdTree tree = TreeOf(sites, among);
        return () => new Finder(this, tree);
    }

    public override Space RestrictedTo(int[] some) =>
        new CoordinateSpace(geometry, points, PointSet.Gather(sites, _dims, some), ruler);

    public override int[] NearestPoints() => new KdTree(geometry, points).Assign(sites, SearchContext.Serial).Nearest;

    public override int[] OrderPoints(int[] some) => Arrays.Pick(some, TreeOf(points, some).SpatialOrder);

    public override int[] OrderSites(int[] some) => Arrays.Pick(some, TreeOf(sites, some).SpatialOrder);

    /// <summary>Half a great circle with one unit to spare, or else the diagonal of the bounding box.</summary>
    private double LongestWithoutLimit()
    {
        if (geometry.IsSphere)
            return ruler.Unlimited.Measure(Math.PI) + 1;
        var everything = new PointSet(geometry, [.. points, .. sites], weights: new double[Points + Sites]);
        (double[] low, double[] high) = everything.Box();
        return ruler.Unlimited.Measure(geometry.Length(low, high));
    }

    private ReadOnlySpan<double> PositionOf(int point) => new(points, point * _dims, _dims);

    private KdTree TreeOf(double[] positions, int[] some) => new(geometry, PointSet.Gather(positions, _dims, some));

    /// <summary>
    /// Searches a k-d tree of sites. The list holds keys while it is collected and sorted, and only the keys that
    /// remain are turned into distances.
    /// </summary>
    private sealed class Finder(CoordinateSpace space, KdTree tree) : NearFinder
    {
        public override void Within(int point, double radius, NearList list)
        {
            CollectKeys(point, radius, wanted: int.MaxValue, list);
            KeysToDistances(point, list);
        }

        public override void Nearest(int point, int count, NearList list)
        {
            CollectKeys(point, radius: double.PositiveInfinity, count, list);
            KeepNearest(point, count, list);
            DropUnreachable(list);
        }

        public override double Sorted(int point, double radius, int least, int most, NearList list)
        {
            if (radius < 0)
                return base.Sorted(point, NoRadius, least, most, list);

            // One site more than the row can hold is kept, because its distance is the lower bound to return.
            int wanted = most + 1;
            CollectKeys(point, radius, wanted, list);
            if (list.Count <= least)
                return base.Sorted(point, NoRadius, least, most, list);

            bool foundAllReachable = list.Count == tree.Count || radius >= space.Ruler.Limit;
            KeepNearest(point, wanted, list);
            foundAllReachable |= DropUnreachable(list);
            if (list.Trim(radius, least, most) is { } firstDropped)
                return firstDropped;
            return foundAllReachable ? double.PositiveInfinity : radius;
        }

        /// <summary>
        /// Fills the list with the keys of the sites within the radius. If there are more than
        /// <paramref name="wanted"/>, only that many nearest ones are certain to be in it.
        /// </summary>
        private void CollectKeys(int point, double radius, int wanted, NearList list)
        {
            list.Count = 0;
            var collector = new Collector(list, wanted) { Limit = space.Geometry.KeyOf(space.Ruler.Reach(radius)) };
            tree.Search(space.PositionOf(point), ref collector);
        }

        /// <summary>Sorts a list of keys, cuts it to the count and turns the rest into distances.</summary>
        private void KeepNearest(int point, int count, NearList list)
        {
            list.Sort();
            list.Count = Math.Min(list.Count, count);
            KeysToDistances(point, list);
        }

        private void KeysToDistances(int point, NearList list)
        {
            Span<double> values = list.Distances;
            Span<int> found = list.Sites;
            Geometry geometry = space.Geometry;
            Ruler ruler = space.Ruler;
            for (int k = 0; k < values.Length; k++)
            {
                // Only on the sphere does a length need the positions as well as the key.
                double length = geometry.IsSphere
                    ? geometry.Length(values[k], space.PositionOf(point), tree[found[k]])
                    : geometry.Length(values[k], a: default, b: default);
                values[k] = ruler.Measure(length);
            }
        }

        /// <summary>Cuts the infinite distances off a sorted list, and tells whether there were any.</summary>
        private static bool DropUnreachable(NearList list) =>
            list.Trim(radius: double.MaxValue, least: 0, most: list.Count) is not null;
    }

    /// <summary>
    /// Gathers sites with their keys. Whenever it has twice as many as are wanted, it keeps the nearer half and
    /// tightens its limit, which takes constant time per site on average.
    /// </summary>
    private struct Collector(NearList list, int wanted) : INearVisitor
    {
        public double Limit { get; set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit(int index, double key)
        {
            list.Add(index, key);

            // The count is halved because doubling the other side could overflow.
            if (list.Count >> 1 < wanted)
                return;
            Selection.Partition(list.Distances, list.Sites, rank: wanted - 1);
            list.Count = wanted;
            Limit = list.Distances[wanted - 1];
        }
    }
}
