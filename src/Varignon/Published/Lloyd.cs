using Varignon.Algorithms.Continuous;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Published;

/// <summary>
/// Algorithm 2 of Friedman and Killian, "Weighted k-Centers &amp; Lloyd's Algorithm": assign, move each site to the
/// weighted geometric median of its cluster, and repeat until none moves. The paper is silent on empty clusters; here
/// such a site moves to the point that costs most.
/// </summary>
internal static class Lloyd
{
    // The paper runs to convergence, however many rounds that takes and however little they save.
    private const int MaxRounds = int.MaxValue;
    private const double MinSaving = 0;

    public static (double[] Sites, int Iterations) Run(PointSet points, double[] start, SearchContext context)
    {
        (double[] sites, _, int rounds) = LocateAllocate.Run(points, start, MaxRounds, MinSaving, context);
        return (sites, rounds);
    }
}
