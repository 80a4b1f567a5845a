using System.CommandLine;

namespace Varignon.Bench;

/// <summary>The options that several commands take.</summary>
internal static class CommonOptions
{
    public static readonly Option<string> Data = new("--data")
    {
        Description = "The folder with known-values.csv and the files that it names",
        Required = true,
    };

    public static readonly Option<string> Tool = new("--tool")
    {
        Description = "The varignon command",
        DefaultValueFactory = _ => "varignon",
    };

    public static readonly Option<int> Seeds = new("--seeds")
    {
        Description = "Runs per row, with the seeds 1, 2, ...",
        DefaultValueFactory = _ => 3,
    };
}
