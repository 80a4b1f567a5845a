using Varignon.Runtime;

namespace Varignon.Distances;

/// <summary>
/// Distances to sites of which some share a column of a matrix or a node of a network. Such twins are equally far from
/// every point, but each has its own load limits.
/// </summary>
/// <param name="inner">The distances to the distinct columns or nodes.</param>
/// <param name="innerSiteOf">Each site's index in <paramref name="inner"/>.</param>
internal sealed class TwinSpace(Space inner, int[] innerSiteOf) : Space(inner.Points, innerSiteOf.Length)
{
    public override bool IsComplete => inner.IsComplete;

    public override bool IsIntegral => inner.IsIntegral;

    public override double Longest => inner.Longest;

    public override double PairCost => inner.PairCost;

    public override (int[] Nearest, double[] Distances) Nearest(int[] open, SearchContext context)
    {
        (int[] distinct, int[][] twins) = Merge(open);
        (int[] nearest, double[] distances) = inner.Nearest(distinct, context);
        return (Array.ConvertAll(nearest, site => site < 0 ? -1 : twins[site][0]), distances);
    }

    public override void Column(int site, ReadOnlySpan<int> from, Span<double> distances) =>
        inner.Column(innerSiteOf[site], from, distances);

    public override Func<NearFinder> Finders(int[] among)
    {
        (int[] distinct, int[][] twins) = Merge(among);
        Func<NearFinder> finders = inner.Finders(distinct);
        return () => new Finder(finders(), twins);
    }

    public override int[] NearestPoints() => Arrays.Pick(inner.NearestPoints(), innerSiteOf);

    /// <summary>The distinct inner sites of some sites, and for each of those its indices among them.</summary>
    private (int[] Distinct, int[][] Twins) Merge(int[] sites)
    {
        IGrouping<int, int>[] groups = [.. Arrays.Range(sites.Length).GroupBy(k => innerSiteOf[sites[k]])];
        return (Array.ConvertAll(groups, group => group.Key), Array.ConvertAll(groups, group => group.ToArray()));
    }

    private sealed class Finder(NearFinder inner, int[][] twins) : NearFinder
    {
        private readonly NearList _distinct = new();

        public override void Within(int point, double radius, NearList list)
        {
            inner.Within(point, radius, _distinct);
            Expand(list);
        }

        public override void Nearest(int point, int count, NearList list)
        {
            inner.Nearest(point, count, _distinct);
            Expand(list);
            list.Count = Math.Min(list.Count, count);
        }

        private void Expand(NearList list)
        {
            list.Count = 0;
            for (int k = 0; k < _distinct.Count; k++)
            {
                foreach (int twin in twins[_distinct.Sites[k]])
                    list.Add(twin, _distinct.Distances[k]);
            }
        }
    }
}
