using Varignon.Algorithms.Continuous;
using Varignon.Algorithms.Lagrangian;
using Varignon.Compilation;
using Varignon.IO.Writing;
using Varignon.Modeling;
using Varignon.Runtime;
using Varignon.Solving;

namespace Varignon.Cli;

/// <summary>
/// Most of a small solve's time goes to loading and compiling code. A second processor does that on a toy problem, whose
/// plan is thrown away, while the first parses the arguments and reads the input.
/// </summary>
internal static class JitWarmup
{
    public static void Begin(string[] args)
    {
        if (
            args is not ["solve" or "sweep", var demand, ..]
            || Environment.ProcessorCount < 2
            || args.AsSpan().IndexOf(["--threads", "1"]) >= 0
        )
            return;
        new Thread(() => Run(args, demand)) { IsBackground = true }.Start();
    }

    private static void Run(string[] args, string demand)
    {
        bool Has(string word) => Array.IndexOf(args, word) >= 0;
        var points = new Demand(
            new Places(
                [
                    [0, 1, 2, 4, 5, 7],
                    [0, 3, 1, 6, 2, 5],
                ],
                MentionsLatitude(demand)
            )
        );
        var problem = new Problem(points)
        {
            Count = args.AsSpan().IndexOf(["-p", "1"]) >= 0 ? 1 : 2,
            Candidates = Has("--candidates") || Has("--matrix") || Has("--network") ? SiteList.Of(points) : null,
            Objective =
                Has("centrum") ? Objective.Centrum
                : Has("center") ? Objective.Center
                : Objective.Median,
            K = Has("centrum") ? 3 : null,
        };
        if (problem is { Count: 2, Candidates: null, Objective: Objective.Median } && !Has("--no-bound"))
            new Thread(() => Prove(problem)) { IsBackground = true }.Start();
        Plan plan = new SolveRun(problem, new() { NoBound = Has("--no-bound"), Threads = 1 }, CancellationToken.None)
        {
            Intensity = 0.02,
        }.Run();
        if (Has("--json"))
            PlanJson.Write(Stream.Null, plan, null);
    }

    /// <summary>The bound for sites anywhere is as much code again as the search, and need not wait for it.</summary>
    private static void Prove(Problem problem)
    {
        LocationModel model = new CompiledProblem(problem, given: null, SearchContext.Serial).Model;
        var anywhere = new WeberModel(model, (ContinuousDomain)model.Sites, SearchContext.Serial);
        double[] sites = anywhere.OnPlaces(2);
        new ContinuousLagrangianBound(
            anywhere,
            sites,
            anywhere.Points.Cost(sites, SearchContext.Serial),
            SearchContext.Serial
        ).Round(0.02, 3, 0.01, sites, new Rng(1), SearchContext.Serial, SearchContext.Serial);
    }

    /// <summary>A guess at which distance will be needed. A pipe has no length, and is left alone.</summary>
    private static bool MentionsLatitude(string path)
    {
        try
        {
            if (new FileInfo(path) is not { Exists: true, Length: > 0, LinkTarget: null })
                return false;
            using var file = File.OpenHandle(path, share: FileShare.ReadWrite);
            var start = new byte[200];
            return System
                .Text.Encoding.Latin1.GetString(start, 0, RandomAccess.Read(file, start, 0))
                .Contains("lat", StringComparison.OrdinalIgnoreCase);
        }
        catch (Exception failure)
            when (failure is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            return false;
        }
    }
}
