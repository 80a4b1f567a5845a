using System.Reflection;
using System.Text.RegularExpressions;

namespace Varignon.Tests;

/// <summary>Holds the directions of dependency that docs/architecture.md states.</summary>
public class ArchitectureTests
{
    private static readonly string[] Projects =
    [
        "Varignon",
        "Varignon.Places",
        "Varignon.IO",
        "Varignon.Reports",
        "Varignon.Web",
        "Varignon.Cli",
    ];

    private static readonly string[] Folders =
    [
        "Numerics",
        "Diagnostics",
        "Api",
        "Runtime",
        "Distances",
        "Modeling",
        "Algorithms",
        "Objectives",
        "Published",
        "Compilation",
        "Solving",
        "Verification",
        "Studies",
    ];

    [Fact]
    public void A_project_uses_only_those_before_it() =>
        Assert.All(Projects.Index(), project =>
            Assert.Empty(
                Assembly
                    .Load(project.Item)
                    .GetReferencedAssemblies()
                    .Select(used => used.Name)
                    .Intersect(Projects[project.Index..])
            )
        );

    [Fact]
    public void The_core_uses_no_files_and_no_console() =>
        Assert.DoesNotContain(Sources(), source =>
            Regex.IsMatch(source.Code, @"\b(Console|File|FileStream|Directory|DllImport|LibraryImport)\b[.(]")
        );

    [Fact]
    public void A_folder_of_the_core_uses_only_those_before_it()
    {
        var types = Sources()
            .SelectMany(source =>
                Regex
                    .Matches(
                        source.Code,
                        @"^(?:internal|public) [a-z ]*?(?:class|struct|record|enum|interface) (?!struct)(\w+)",
                        RegexOptions.Multiline
                    )
                    .Select(type => (Name: type.Groups[1].Value, source.Rank))
            )
            .ToList();
        string TypesOf(string folder) =>
            string.Join(
                '|',
                types.Where(type => Folders.ElementAtOrDefault(type.Rank) == folder).Select(type => type.Name)
            );
        string[] Against((string Name, int Rank, string Code) source) =>
            [
                .. Folders
                    .Skip(source.Rank + 1)
                    .Where(folder =>
                        Regex.IsMatch(
                            source.Code,
                            $@"using (static )?Varignon\.{folder}\b|(?<![\w.]){folder}\.({TypesOf(folder)})\b"
                        )
                    )
                    .Select(folder => $"{source.Name} uses {folder}"),
            ];

        Assert.True(types.Count > 100);
        Assert.Equal("", string.Join('\n', Sources().SelectMany(Against)));
    }

    [Fact]
    public void Only_the_studies_call_the_solver_as_a_user_would() =>
        Assert.DoesNotContain(Sources(), source =>
            source.Rank < Array.IndexOf(Folders, "Studies")
            && Regex.IsMatch(source.Code, @"\bSolver\.(Solve|Evaluate|Verify)")
        );

    [Theory]
    [InlineData(@"\b(Problem|Plan|PlanSite|SiteList|SolveOptions|CostMatrix)\b", "the public model")]
    [InlineData(@"\b(Ids?|IdIndex|[a-z]*[a-z]Ids?|ids?)\b", "an id")]
    [InlineData(@"(?<![\w-])(--[a-z][a-z-]+|-p)\b(?=[^""]*"")", "a command-line option")]
    public void The_numeric_core_names_nothing_of_the_users_world(string pattern, string what)
    {
        string[] numeric = ["Modeling", "Algorithms", "Objectives", "Published"];
        var sources = Sources().Where(source => numeric.Contains(Folders.ElementAtOrDefault(source.Rank))).ToList();
        IEnumerable<string> offences =
            from source in sources
            from line in source.Code.Split('\n')
            where Regex.IsMatch(line, pattern)
            select $"{source.Name} names {what}: {line.Trim()}";

        Assert.True(sources.Count > 100);
        Assert.Equal("", string.Join('\n', offences));
    }

    /// <summary>The files at the core's root come after all folders.</summary>
    private static IEnumerable<(string Name, int Rank, string Code)> Sources()
    {
        string core = Path.Combine(Workspace.Checkout, "src", "Varignon");
        return Directory
            .EnumerateFiles(core, "*.cs", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(core, file))
            .Select(name =>
                (
                    name,
                    name.Split(Path.DirectorySeparatorChar) is [var folder, _, ..]
                        ? Folders.Index().Single(known => known.Item == folder).Index
                        : Folders.Length,
                    Regex.Replace(File.ReadAllText(Path.Combine(core, name)), "//.*", "")
                )
            );
    }
}
