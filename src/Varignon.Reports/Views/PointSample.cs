using Varignon.Runtime;

namespace Varignon.Reports.Views;

/// <summary>Chooses the demand points that a map shows when there are too many to show all.</summary>
internal static class PointSample
{
    // The shares of a sample that go to the heaviest points, which the eye looks for, and to a random choice.
    private const double HeavyShare = 0.2;
    private const double RandomShare = 0.8;

    /// <summary>Fixed, so that the same demand always gives the same picture.</summary>
    private const int Seed = 1;

    /// <summary>At most about <paramref name="size"/> rows of the demand, ascending.</summary>
    public static int[] Rows(Demand demand, int size)
    {
        if (demand.Count <= size)
            return Arrays.Range(demand.Count);

        // The weight from which a point counts as heavy is estimated from random points, which saves sorting them all.
        var rng = new Rng(Seed);
        double[] weights = demand.WeightArray;
        double[] probe =
        [
            .. Enumerable.Range(0, size).Select(_ => weights[rng.Next(weights.Length)]).OrderDescending(),
        ];
        double heavyWeight = probe[(int)(HeavyShare * size * size / demand.Count)];

        double probability = RandomShare * size / demand.Count;
        return Arrays.Where(demand.Count, row => rng.NextDouble() < probability || weights[row] > heavyWeight);
    }

    /// <summary>For each of these points, which must ascend, the assignment with its largest share.</summary>
    public static Assignment[] MainAssignments(Plan plan, int[] points)
    {
        var main = new Assignment[points.Length];
        int next = 0;
        foreach (Assignment assignment in plan.Assignments)
        {
            while (next < points.Length && points[next] < assignment.Point)
                next++;
            if (next < points.Length && points[next] == assignment.Point && assignment.Share > main[next].Share)
                main[next] = assignment;
        }

        return main;
    }
}
