namespace Varignon.Runtime;

/// <summary>Refuses, before any work, what this machine cannot hold. docs/limits.md has the same figures.</summary>
internal static class Memory
{
    /// <summary>Of points, of candidates and of open sites.</summary>
    public const int MostPlaces = 100_000_000;

    /// <summary>What the runtime may use, which is less than the machine has if a container or a setting caps it.</summary>
    public static long Available => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>The need is the least that was measured for such a problem, so a request that passes may still run short later.</summary>
    public static void Check(Problem problem, SolveOptions options, long available)
    {
        double points = problem.Demand.Count,
            sites = (problem.Candidates?.Count ?? 0) + (problem.Count ?? 0),
            dims = problem.Demand.Places?.Dimensions ?? 0;
        Require.That(
            points <= MostPlaces && !(problem.Candidates?.Count > MostPlaces),
            $"There are more than the limit of {MostPlaces:N0} points or candidates; sum up neighbours first."
        );
        bool isPlain = problem is { Objective: Objective.Median, HasLoadLimits: false },
            isListed = !problem.IsAnywhere;
        double plan =
            points * (130 + 32 * dims + (isListed ? 100 : 0) + (problem.HasLoadLimits ? 300 : 0))
            + Math.Min(sites, (problem.Candidates?.Count ?? 0) + points) * (100 + 24 * dims);
        double bound = options.NoBound || !isPlain || problem.Count == 1 || dims > 2 ? 0 : 600 * points;
        Need(plan, available, "Use fewer points or candidates");
        Need(plan + bound, available, "Give --no-bound, which needs " + Gigabytes(plan));
    }

    public static void Need(double bytes, long available, string remedy) =>
        Require.That(
            bytes <= available,
            $"This needs at least {Gigabytes(bytes)} of memory, and {Gigabytes(available)} can be had. {remedy}, or use a larger machine."
        );

    /// <summary>A position in one array of pairs of a point and a site.</summary>
    public static int Index(long position) =>
        position <= Array.MaxLength
            ? (int)position
            : throw new InvalidInputException(
                "This needs more than the limit of 2 billion near pairs of a point and a site. Use fewer points or candidates, or --no-bound."
            );

    private static string Gigabytes(double bytes) => FormattableString.Invariant($"{bytes / 1e9:0.##} GB");
}
