using System.Runtime.CompilerServices;
using Varignon.Runtime;

namespace Varignon.Distances;

/// <summary>Distances computed from positions as they are needed.</summary>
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

    public override double Longest
    {
        get
        {
            if (geometry.IsSphere)
                return Math.Min(ruler.Limit, ruler.Unlimited.Measure(Math.PI) + 1);
            (double[] low, double[] high) = new PointSet(
                geometry,
                [.. points, .. sites],
                new double[Points + Sites]
            ).Box();
            return Math.Min(ruler.Limit, ruler.Unlimited.Measure(geometry.Length(low, high)));
        }
    }

    public override (int[] Nearest, double[] Distances) Nearest(int[] open, SearchContext context)
    {
        (int[] nearest, double[] lengths) = Tree(sites, open).Assign(points, context);
        for (int i = 0; i < lengths.Length; i++)
        {
            if (double.IsInfinity(lengths[i] = ruler.Measure(lengths[i])))
                nearest[i] = -1;
        }

        return (nearest, lengths);
    }

    public override void Column(int site, ReadOnlySpan<int> from, Span<double> distances)
    {
        ReadOnlySpan<double> position = sites.AsSpan(site * _dims, _dims);
        for (int k = 0; k < from.Length; k++)
            distances[k] = ruler.Measure(geometry.Length(Point(from[k]), position));
    }

    public override Func<NearFinder> Finders(int[] among)
    {
        KdTree tree = Tree(sites, among);
        return () => new Finder(this, tree);
    }

    public override Space Only(int[] some) =>
        new CoordinateSpace(geometry, points, PointSet.Gather(sites, _dims, some), ruler);

    public override int[] Homes() => new KdTree(geometry, points).Assign(sites, SearchContext.Serial).Nearest;

    public override int[] OrderPoints(int[] some) => Arrays.Pick(some, Tree(points, some).SpatialOrder);

    public override int[] OrderSites(int[] some) => Arrays.Pick(some, Tree(sites, some).SpatialOrder);

    private ReadOnlySpan<double> Point(int index) => new(points, index * _dims, _dims);

    private KdTree Tree(double[] positions, int[] some) => new(geometry, PointSet.Gather(positions, _dims, some));

    private sealed class Finder(CoordinateSpace space, KdTree tree) : NearFinder
    {
        public override void Within(int point, double radius, NearList list)
        {
            Collect(point, LimitOf(radius), int.MaxValue, list);
            Measure(point, list);
        }

        public override void Nearest(int point, int count, NearList list)
        {
            Collect(point, LimitOf(double.PositiveInfinity), count, list);
            list.Sort();
            list.Count = Math.Min(list.Count, count);
            Measure(point, list);
            list.Trim(double.MaxValue, 0, count);
        }

        public override double Sorted(int point, double radius, int least, int most, NearList list)
        {
            if (radius >= 0)
                Collect(point, LimitOf(radius), most + 1, list);
            if (radius < 0 || list.Count <= least)
                return base.Sorted(point, -1, least, most, list);
            list.Sort();
            bool hasAll = list.Count == tree.Count || radius >= space.Ruler.Limit;
            list.Count = Math.Min(list.Count, most + 1);
            Measure(point, list);
            hasAll |= list.Trim(double.MaxValue, 0, most + 1) is not null;
            return list.Trim(radius, least, most) ?? (hasAll ? double.PositiveInfinity : radius);
        }

        private double LimitOf(double radius) => space.Geometry.KeyOf(space.Ruler.Reach(radius));

        /// <summary>Leaves keys in the list: all within the limit, or at least the least <paramref name="enough"/> of them.</summary>
        private void Collect(int point, double limit, int enough, NearList list)
        {
            list.Count = 0;
            var collector = new Collector(list, enough) { Limit = limit };
            tree.Search(space.Point(point), ref collector);
        }

        private void Measure(int point, NearList list)
        {
            Span<double> keys = list.Distances;
            Span<int> found = list.Sites;
            (Geometry geometry, Ruler ruler) = (space.Geometry, space.Ruler);
            for (int k = 0; k < keys.Length; k++)
                keys[k] = ruler.Measure(
                    geometry.IsSphere
                        ? geometry.Length(keys[k], space.Point(point), tree[found[k]])
                        : geometry.Length(keys[k], default, default)
                );
        }
    }

    private struct Collector(NearList list, int enough) : INearVisitor
    {
        public double Limit { get; set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit(int index, double key)
        {
            list.Add(index, key);
            if (list.Count >> 1 < enough)
                return;
            Selection.Partition(list.Distances, list.Sites, enough - 1);
            list.Count = enough;
            Limit = list.Distances[enough - 1];
        }
    }
}
