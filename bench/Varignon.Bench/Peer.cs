using System.Globalization;
using System.Text;
using Varignon.IO;
using Varignon.IO.Writing;

namespace Varignon.Bench;

/// <summary>
/// Another tool, run as <c>COMMAND POINTS.csv P SEED SITES.csv</c>. It reads the columns x,y,weight or lat,lon,weight,
/// writes its sites under the same two coordinate names, and prints the seconds that its solve alone took.
/// Its sites are priced by <c>varignon evaluate</c>.
/// </summary>
internal sealed record Peer(string Name, string[] Command, bool ChoosesDemandPoints)
{
    private static string Python => File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3";

    /// <summary>A peer that comes with the benchmarks, or <c>NAME=COMMAND</c> for one that chooses among the demand points.</summary>
    public static Peer Parse(string text) =>
        text.Split('=', 2) switch
        {
            [var name, var command] => new(name, command.Split(' '), true),
            ["kmeans"] => new("scikit-learn KMeans", [Python, Script("kmeans.py")], false),
            ["pam"] => new("R FasterPAM", ["Rscript", Script("pam.R")], true),
            ["mip"] => new("PuLP with CBC", [Python, Script("mip.py")], true),
            _ => throw new ArgumentException($"Unknown peer '{text}'; use kmeans, pam, mip or NAME=COMMAND."),
        };

    /// <summary>Peers solve only the plain problem.</summary>
    public bool CanSolve(KnownValue row) =>
        row.Option("-p") is not null
        && (row.Option("--candidates") == "demand") == ChoosesDemandPoints
        && row.Arguments.Where(argument => argument.StartsWith('-'))
            .All(flag => flag is "-p" or "--candidates" or "--round" or "--weight");

    public (double Objective, double Seconds, double Megabytes) Solve(
        KnownValue row,
        int seed,
        string tool,
        string data
    )
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("varignon-peer");
        try
        {
            string points = Path.Combine(scratch.FullName, "points.csv"),
                sites = Path.Combine(scratch.FullName, "sites.csv");
            Demand demand = DemandFile.Read(Path.Combine(data, row.File), new() { Weight = row.Option("--weight") });
            IEnumerable<string> lines = Arrays
                .Where(demand.Count, i => demand.WeightArray[i] > 0)
                .Select(i => $"{string.Join(',', demand.Places![i])},{demand.WeightArray[i]}");
            File.WriteAllLines(points, lines.Prepend(string.Join(',', PlanJson.Axes(demand.Places)) + ",weight"));

            var run = Measured.Run(Command[0], [.. Command[1..], points, row.Option("-p")!, $"{seed}", sites], data);
            if (run.Exit != 0)
                throw new InvalidOperationException($"{Name} failed: {run.Error}");
            string[] problem =
            [
                .. row.Arguments.Where(
                    (argument, i) =>
                        argument is not ("-p" or "--candidates")
                        && (i == 0 || row.Arguments[i - 1] is not ("-p" or "--candidates"))
                ),
            ];
            var priced = Measured.Run(tool, ["evaluate", .. problem, "--sites", sites, "--json"], data);
            if (priced.Exit != 0)
                throw new InvalidOperationException($"{Name}'s sites cannot be priced: {priced.Error}");
            return (
                priced.Figure("objective")!.Value,
                double.Parse(Encoding.UTF8.GetString(run.Output), CultureInfo.InvariantCulture),
                run.Megabytes
            );
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static string Script(string name) => Path.Combine(AppContext.BaseDirectory, "peers", name);
}
