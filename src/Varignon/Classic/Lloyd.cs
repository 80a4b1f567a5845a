using Varignon.Running;
using Varignon.Search.Anywhere;
using Varignon.Spaces;

namespace Varignon.Classic;

/// <summary>
/// Algorithm 2 of Friedman and Killian, "Weighted k-Centers &amp; Lloyd's Algorithm": assign, move each site to the weighted
/// geometric median of its cluster, and repeat until none moves. The paper is silent on empty clusters; here such a
/// site moves to the point that costs most.
/// </summary>
internal static class Lloyd
{
    public static (double[] Sites, int Iterations) Run(PointSet points, double[] start, Effort effort)
    {
        (double[] sites, _, int rounds) = LocateAllocate.Run(points, start, int.MaxValue, 0, effort);
        return (sites, rounds);
    }
}
