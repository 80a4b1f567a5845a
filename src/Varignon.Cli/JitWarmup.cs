using System.Text;
using Microsoft.Win32.SafeHandles;
using Varignon.Algorithms.Continuous;
using Varignon.Algorithms.Lagrangian;
using Varignon.Compilation;
using Varignon.IO.Writing;
using Varignon.Modeling;
using Varignon.Runtime;
using Varignon.Solving;

namespace Varignon.Cli;

/// <summary>
/// Most of a small solve's time goes to loading and compiling code. A second processor does that on a toy problem,
/// whose plan is thrown away, while the first parses the arguments and reads the input. The arguments are only skimmed
/// here: a wrong guess costs a little time and changes no result.
/// </summary>
internal static class JitWarmup
{
    /// <summary>The share of the usual effort that the toy problem gets. It is enough to enter each routine.</summary>
    private const double Intensity = 0.02;

    /// <summary>How much of the demand's file is searched for a latitude, in bytes: about its header.</summary>
    private const int HeaderBytes = 200;

    public static void Begin(string[] args)
    {
        bool hasSpareProcessor = Environment.ProcessorCount > 1 && !HasOption(args, "--threads", "1");
        if (hasSpareProcessor && args is ["solve" or "sweep", _, ..])
            InBackground(() => Run(args, demandPath: args[1]));
    }

    private static void Run(string[] args, string demandPath)
    {
        Problem problem = ToyProblem(args, demandPath);
        bool noBound = args.Contains("--no-bound");

        // The bound for sites anywhere is as much code again as the search, and need not wait for it.
        if (problem is { Count: 2, Candidates: null, Objective: Objective.Median } && !noBound)
            InBackground(() => Prove(problem));

        var options = new SolveOptions { NoBound = noBound, Threads = 1 };
        Plan plan = new SolveRun(problem, options, CancellationToken.None) { Intensity = Intensity }.Run();
        if (args.Contains("--json"))
            PlanJson.Write(Stream.Null, plan, null);
    }

    /// <summary>A problem of six points that runs through much the same code as the one that is asked for.</summary>
    private static Problem ToyProblem(string[] args, string demandPath)
    {
        double[] first = [0, 1, 2, 4, 5, 7];
        double[] second = [0, 3, 1, 6, 2, 5];
        var demand = new Demand(new Places([first, second], MentionsLatitude(demandPath)));
        bool isDiscrete = args.Contains("--candidates") || args.Contains("--matrix") || args.Contains("--network");
        var median = new Problem(demand)
        {
            Count = HasOption(args, "-p", "1") ? 1 : 2,
            Candidates = isDiscrete ? SiteList.Of(demand) : null,
        };

        // Every other objective, a new one too, is warmed up as the median.
        if (args.Contains("centrum"))
            return median with { Objective = Objective.Centrum, K = 3 };
        if (args.Contains("center"))
            return median with { Objective = Objective.Center };
        return median;
    }

    /// <summary>One short round of the bound for sites anywhere. Its result is not used.</summary>
    private static void Prove(Problem problem)
    {
        SearchContext serial = SearchContext.Serial;
        LocationModel model = new CompiledProblem(problem, given: null, serial).Model;
        var weber = new WeberModel(model, (ContinuousDomain)model.Sites, serial);
        double[] sites = weber.OnPlaces(2);
        var bound = new ContinuousLagrangianBound(weber, sites, weber.Points.Cost(sites, serial), serial);
        bound.Round(cold: 0.02, steps: 3, tolerance: 0.01, sites, new Rng(1), serial, serial);
    }

    /// <summary>Whether the distances are likely to be on the Earth.</summary>
    private static bool MentionsLatitude(string path)
    {
        try
        {
            // Reading from a pipe would take the data from the real reader. A pipe has no length, or is behind a link.
            if (new FileInfo(path) is not { Exists: true, Length: > 0, LinkTarget: null })
                return false;

            using SafeFileHandle file = File.OpenHandle(path, share: FileShare.ReadWrite);
            var header = new byte[HeaderBytes];
            int length = RandomAccess.Read(file, header, fileOffset: 0);
            return Encoding.Latin1.GetString(header, 0, length).Contains("lat", StringComparison.OrdinalIgnoreCase);
        }
        catch (Exception failure)
            when (failure is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            return false;
        }
    }

    private static bool HasOption(string[] args, string name, string value) =>
        args.AsSpan().IndexOf([name, value]) >= 0;

    private static void InBackground(ThreadStart work) => new Thread(work) { IsBackground = true }.Start();
}
