using System.Globalization;
using System.Text;
using Varignon.IO;
using Varignon.IO.Writing;

namespace Varignon.Bench.Suites;

/// <summary>
/// Another tool, run as <c>COMMAND POINTS.csv P SEED SITES.csv</c>. It reads the columns x,y,weight or lat,lon,weight,
/// writes its sites under the same two coordinate names, and prints the seconds that its solve alone took.
/// Its sites are priced by <c>varignon evaluate</c>.
/// </summary>
internal sealed record Peer(string Name, string[] Command, bool ChoosesDemandPoints)
{
    /// <summary>False if every seed gives the same run.</summary>
    public bool UsesSeed { get; private init; } = true;

    /// <summary>The system's Python is preferred, as it is the one that sees the system's packages.</summary>
    private static string Python => File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3";

    /// <summary>
    /// A peer that comes with the benchmarks, or <c>NAME=COMMAND</c> for one that chooses among the demand points.
    /// </summary>
    public static Peer Parse(string text) =>
        text.Split('=', 2) switch
        {
            [var name, var command] => new(name, command.Split(' '), ChoosesDemandPoints: true),
            ["kmeans"] => new("scikit-learn KMeans", [Python, Script("kmeans.py")], ChoosesDemandPoints: false),
            ["pam"] => new("R FasterPAM", ["Rscript", Script("pam.R")], ChoosesDemandPoints: true),
            ["mip"] => new("PuLP with CBC", [Python, Script("mip.py")], ChoosesDemandPoints: true) { UsesSeed = false },
            _ => throw new ArgumentException($"Unknown peer '{text}'; use kmeans, pam, mip or NAME=COMMAND."),
        };

    /// <summary>Peers solve only the plain p-median problem.</summary>
    public bool CanSolve(KnownValue row)
    {
        IEnumerable<string> flags = row.Arguments.Where(argument => argument.StartsWith('-'));
        bool isPlain = flags.All(flag => flag is "-p" or "--candidates" or "--round" or "--weight");
        bool isAmongDemandPoints = row.Option("--candidates") == "demand";
        return isPlain && row.Option("-p") is not null && isAmongDemandPoints == ChoosesDemandPoints;
    }

    public RunResult Solve(KnownValue row, int seed, SuiteRunner runner)
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("varignon-peer");
        try
        {
            string pointsFile = Path.Combine(scratch.FullName, "points.csv");
            string sitesFile = Path.Combine(scratch.FullName, "sites.csv");
            WritePoints(row, runner.Data, pointsFile);

            string[] arguments = [.. Command[1..], pointsFile, row.Option("-p")!, $"{seed}", sitesFile];
            var run = MeasuredRun.Of(Command[0], arguments, runner.Data);
            if (run.Exit != 0)
                throw new InvalidOperationException($"{Name} failed: {run.Error}");

            MeasuredRun priced = runner.Run(["evaluate", .. ArgumentsToEvaluate(row), "--sites", sitesFile, "--json"]);
            if (priced.Exit != 0)
                throw new InvalidOperationException($"{Name}'s sites cannot be priced: {priced.Error}");

            double excess = row.Excess(priced.Figure("objective")!.Value);
            double seconds = double.Parse(Encoding.UTF8.GetString(run.Output), CultureInfo.InvariantCulture);
            return new RunResult(excess, Gap: null, seconds, run.Megabytes);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>Writes the row's demand in the peers' form, without the points of weight 0.</summary>
    private static void WritePoints(KnownValue row, string data, string path)
    {
        Demand demand = DemandFile.Read(Path.Combine(data, row.File), new() { Weight = row.Option("--weight") });
        string header = string.Join(',', PlanJson.Axes(demand.Places)) + ",weight";
        IEnumerable<string> lines = Enumerable
            .Range(0, demand.Count)
            .Where(point => demand.Weights[point] > 0)
            .Select(point => $"{string.Join(',', demand.Places![point])},{demand.Weights[point]}");
        File.WriteAllLines(path, lines.Prepend(header));
    }

    /// <summary>The row's arguments without the count and the candidates, which only a search needs.</summary>
    private static List<string> ArgumentsToEvaluate(KnownValue row)
    {
        List<string> arguments = [.. row.Arguments];
        foreach (string flag in new[] { "-p", "--candidates" })
        {
            int index = arguments.IndexOf(flag);
            if (index >= 0)
                arguments.RemoveRange(index, 2);
        }

        return arguments;
    }

    private static string Script(string name) => Path.Combine(AppContext.BaseDirectory, "peers", name);
}
