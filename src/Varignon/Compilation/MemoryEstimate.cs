using Varignon.Runtime;

namespace Varignon.Compilation;

/// <summary>
/// Refuses, before any work, a problem that this machine cannot hold. The figures are the least that was measured, so a
/// request that passes may still run short later. docs/limits.md has them too.
/// </summary>
internal static class MemoryEstimate
{
    /// <summary>
    /// With no more points than this, any machine has room, and asking the runtime costs more than it saves.
    /// </summary>
    private const int NegligiblePoints = 10_000;

    private const double BytesPerPoint = 130;
    private const double BytesPerPointAndDimension = 32;
    private const double BytesPerPointForList = 100;
    private const double BytesPerPointForLoads = 300;
    private const double BytesPerPointForBound = 600;
    private const double BytesPerSite = 100;
    private const double BytesPerSiteAndDimension = 24;

    public static void Check(Problem problem, SolveOptions options)
    {
        if (problem.Demand.Count > NegligiblePoints)
            Check(problem, options, Memory.Available);
    }

    public static void Check(Problem problem, SolveOptions options, long available)
    {
        double points = problem.Demand.Count;
        double candidates = problem.Candidates?.Count ?? 0;
        Require.That(
            Math.Max(points, candidates) <= Memory.MostPlaces,
            ErrorCode.TooLarge,
            $"There are more than the limit of {Memory.MostPlaces:N0} points or candidates; sum up neighbours first."
        );

        int dimensions = problem.Demand.Places?.Dimensions ?? 0;
        double perPoint =
            BytesPerPoint
            + BytesPerPointAndDimension * dimensions
            + (problem.IsAnywhere ? 0 : BytesPerPointForList)
            + (problem.HasLoadLimits ? BytesPerPointForLoads : 0);
        double sites = candidates + Math.Min(problem.Count ?? 0, points);
        double forPlan = points * perPoint + sites * (BytesPerSite + BytesPerSiteAndDimension * dimensions);
        Memory.Need(forPlan, available, "Use fewer points or candidates");

        // Only the plain median's bound keeps numbers for every point.
        bool isPlainMedian = problem is { Objective: Objective.Median, HasLoadLimits: false, Count: not 1 };
        if (isPlainMedian && dimensions <= 2 && !options.NoBound)
        {
            Phrase remedy = $"Give {Property.NoBound.SetTo(true)}, which needs {Memory.Gigabytes(forPlan)}";
            Memory.Need(forPlan + BytesPerPointForBound * points, available, remedy);
        }
    }
}
