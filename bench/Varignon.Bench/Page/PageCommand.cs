using System.CommandLine;
using Varignon.Bench.Suites;

namespace Varignon.Bench.Page;

/// <summary>Measures the installed tool, and writes the tables of docs/benchmarks.md.</summary>
internal static class PageCommand
{
    private static readonly Option<string?> PageFile = new("--page")
    {
        Description = "The page whose tables are replaced, such as docs/benchmarks.md",
    };

    private static readonly Option<int> MostRows = new("--rows")
    {
        Description = "The most rows of each suite, evenly spread",
        DefaultValueFactory = _ => 8,
    };

    private static readonly Option<string[]> Tables = new("--table")
    {
        Description = "Tables to make; all if left out",
        AllowMultipleArgumentsPerToken = true,
    };

    private static readonly Option<string?> Medoids = new("--medoids")
    {
        Description = "A further peer that chooses among the points, as NAME=COMMAND",
    };

    public static Command Create()
    {
        var command = new Command("page", "Make the benchmarks page")
        {
            CommonOptions.Data,
            CommonOptions.Tool,
            CommonOptions.Seeds,
            PageFile,
            MostRows,
            Tables,
            Medoids,
        };
        command.SetAction(Run);
        return command;
    }

    private static void Run(ParseResult parsed)
    {
        var runner = SuiteRunner.From(parsed);
        var speed = new SpeedTables(runner);
        var quality = new QualityTables(runner);
        (string Name, Func<MarkdownTable> Make)[] tables =
        [
            ("start", speed.Start),
            ("kernel", SpeedTables.Kernel),
            ("scale", speed.Scale),
            ("peers", () => quality.Peers(parsed.GetValue(Medoids))),
            ("suites", () => quality.Suites(parsed.GetValue(MostRows))),
            ("large", speed.Large),
        ];

        string[] chosen = parsed.GetValue(Tables) ?? [];
        foreach ((string name, Func<MarkdownTable> make) in tables)
        {
            if (chosen.Length == 0 || chosen.Contains(name))
                make().Publish(parsed.GetValue(PageFile));
        }
    }
}
