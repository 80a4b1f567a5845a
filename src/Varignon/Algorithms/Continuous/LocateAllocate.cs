using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Continuous;

/// <summary>Cooper's alternation in double precision: give each point its nearest site, then each site its exact best position.</summary>
internal static class LocateAllocate
{
    /// <summary>
    /// Runs until no point changes its site, a round saves no more than the share <paramref name="enough"/>, or the rounds
    /// are used up. A site without points moves to the point that costs most. The cost is that of the sites returned.
    /// </summary>
    public static (double[] Sites, double Cost, int Rounds) Run(
        PointSet points,
        double[] start,
        int mostRounds,
        double enough,
        SearchContext context
    )
    {
        double[] sites = [.. start];
        int dims = points.Dims,
            count = sites.Length / dims;
        var settled = new int[]?[count];
        double before = double.PositiveInfinity;
        for (int round = 0; ; round++)
        {
            (int[] nearest, double[] lengths) = new KdTree(points.Geometry, sites).Assign(points.Positions, context);
            double cost = points.Cost(lengths);
            for (int i = 0; points.Caps is not null && i < nearest.Length; i++)
            {
                if (lengths[i] >= points.Caps[i])
                    nearest[i] = -1;
            }

            int[][] members = Arrays.Group(nearest, count);
            int[] changed = Arrays.Where(count, s =>
                settled[s] is null || !members[s].AsSpan().SequenceEqual(settled[s])
            );
            int[] empty = Arrays.Where(count, s => members[s].Length == 0);
            bool done = changed.Length == 0 || round >= mostRounds || before - cost <= enough * cost || context.Stopped;
            if (done && (empty.Length == 0 || cost >= before))
                return (sites, cost, round);

            context.For(changed.Length, k =>
            {
                int s = changed[k];
                if (members[s].Length == 0 || context.Stopped)
                    return;
                WeberPoint
                    .Solve(points.Subset(settled[s] = members[s]), sites[(s * dims)..((s + 1) * dims)])
                    .CopyTo(sites, s * dims);
            });
            if (empty.Length > 0)
                Refill(points, sites, empty, lengths);
            before = cost;
        }
    }

    private static void Refill(PointSet points, double[] sites, int[] empty, double[] lengths)
    {
        for (int i = 0; i < lengths.Length; i++)
            lengths[i] = -points.Weights[i] * Math.Min(lengths[i], points.Cap(i));
        int[] order = Arrays.Range(points.Count);
        int count = Math.Min(empty.Length, points.Count);
        Selection.Partition(lengths.AsSpan(), order.AsSpan(), count - 1);
        for (int k = 0; k < count; k++)
            points[order[k]].CopyTo(sites.AsSpan(empty[k] * points.Dims));
    }
}
