using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Continuous;

/// <summary>
/// Cooper's alternating locate-allocate method (1964), in double precision: give each point its nearest site, then
/// give each site its exact best position.
/// </summary>
internal static class LocateAllocate
{
    /// <summary>The site of a point that an existing site serves.</summary>
    private const int NoSite = -1;

    /// <summary>
    /// Runs until no point changes its site, a round saves no more than the share <paramref name="enough"/> of the
    /// cost, or the rounds are used up. A site without points moves to the point that costs most; while that lowers
    /// the cost, the method goes on.
    /// </summary>
    public static Result Run(PointSet points, double[] start, int mostRounds, double enough, SearchContext context)
    {
        double[] sites = [.. start];
        int count = sites.Length / points.Dims;

        // The points for which each site was last located. It need not be located again while they stay the same.
        var locatedFor = new int[]?[count];
        double previousCost = double.PositiveInfinity;
        for (int round = 0; ; round++)
        {
            (int[][] members, double[] lengths) = Allocate(points, sites, context);
            double cost = points.Cost(lengths);
            int[] changed = Arrays.Where(count, site => !AreSame(members[site], locatedFor[site]));
            int[] empty = Arrays.Where(count, site => members[site].Length == 0);

            bool hasConverged = changed.Length == 0 || previousCost - cost <= enough * cost;
            bool isDone = hasConverged || round >= mostRounds || context.Stopped;
            if (isDone && (empty.Length == 0 || cost >= previousCost))
                return new Result(sites, cost, round);

            context.For(changed.Length, k => Locate(changed[k], members[changed[k]]));
            if (empty.Length > 0)
                MoveToCostliestPoints(points, sites, empty, lengths);
            previousCost = cost;
        }

        void Locate(int site, int[] members)
        {
            if (members.Length == 0 || context.Stopped)
                return;

            locatedFor[site] = members;
            Span<double> position = sites.AsSpan(site * points.Dims, points.Dims);
            WeberPoint.Solve(points.Subset(members), start: position.ToArray()).CopyTo(position);
        }
    }

    /// <summary>The points that each site serves, and each point's distance to the nearest of the sites.</summary>
    private static (int[][] Members, double[] Lengths) Allocate(PointSet points, double[] sites, SearchContext context)
    {
        (int[] nearest, double[] lengths) = new KdTree(points.Geometry, sites).Assign(points.Positions, context);
        if (points.Caps is { } caps)
        {
            for (int i = 0; i < nearest.Length; i++)
            {
                if (lengths[i] >= caps[i])
                    nearest[i] = NoSite;
            }
        }

        return (Arrays.Group(nearest, sites.Length / points.Dims), lengths);
    }

    private static bool AreSame(int[] members, int[]? earlier) =>
        earlier is not null && members.AsSpan().SequenceEqual(earlier);

    /// <summary>
    /// Moves the <paramref name="empty"/> sites to the points that cost most. Overwrites the lengths.
    /// </summary>
    private static void MoveToCostliestPoints(PointSet points, double[] sites, int[] empty, double[] lengths)
    {
        Span<double> negatedCosts = lengths;
        for (int i = 0; i < lengths.Length; i++)
            negatedCosts[i] = -points.Weights[i] * Math.Min(lengths[i], points.Cap(i));

        int[] order = Arrays.Range(points.Count);
        int count = Math.Min(empty.Length, points.Count);
        Selection.Partition(negatedCosts, order.AsSpan(), count - 1);
        for (int k = 0; k < count; k++)
            points[order[k]].CopyTo(sites.AsSpan(empty[k] * points.Dims));
    }

    /// <summary>The final sites, their sum of weight times distance, and the rounds that were run.</summary>
    public readonly record struct Result(double[] Sites, double Cost, int Rounds);
}
