using System.Reflection;
using System.Text.RegularExpressions;
using Varignon.IO;
using Varignon.IO.Requests;

namespace Varignon.Tests.Commands;

/// <summary>
/// The libraries mention a setting once, and each front end words it. <see cref="Workspace.Run"/> also checks the
/// wording of every command that any test runs.
/// </summary>
public sealed class VocabularyTests : IDisposable
{
    private const BindingFlags AnyStatic = BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;

    private static readonly Assembly[] Libraries = [typeof(Problem).Assembly, typeof(ReadOptions).Assembly];

    private readonly Workspace _work = new Workspace()
        .With("d.csv", "x,y,weight\n0,0,5\n1,0,1\n10,0,2\n12,0,4\n")
        .With("sites.csv", "x,y,cost\n1,0,3\n12,0,4\n")
        .With("odd.csv", "a,b,c\n0,0,5\n1,0,1\n")
        .With("broken.csv", "x,y\n0,0\n1,what\n2,2\n")
        .With("cube.csv", "x,y,z\n0,0,0\n0,1,5\n4,0,1\n9,9,9\n3,7,2\n");

    public void Dispose() => _work.Dispose();

    [Fact]
    public void Every_property_is_a_public_member_or_parameter()
    {
        Type[] exported = [.. Libraries.SelectMany(library => library.ExportedTypes)];
        IEnumerable<MethodBase> methods = exported.SelectMany(type => type.GetMembers()).OfType<MethodBase>();
        HashSet<string> names =
        [
            .. exported.SelectMany(type => type.GetMembers().Select(member => $"{type.Name}.{member.Name}")),
            .. methods.SelectMany(method => method.GetParameters()).Select(parameter => parameter.Name!),
        ];

        Assert.All(DeclaredProperties(), declared => Assert.Contains(declared.Property.FullName, names));
    }

    [Fact]
    public void Every_property_of_a_request_is_an_option_of_some_command()
    {
        string[] commands = ["solve", "evaluate", "sweep"];
        string help = string.Concat(commands.Select(command => _work.Run($"{command} --help").Output));
        string[] listedFlags =
        [
            .. Regex.Matches(help, @"(?<=^  (-\w, )?)--[a-z-]+", RegexOptions.Multiline).Select(match => match.Value),
        ];

        // The others are arguments that only a C# caller can give, such as a stream's format.
        Property[] properties =
        [
            .. DeclaredProperties()
                .Where(declared =>
                    declared.By == typeof(Property)
                    || declared.By == typeof(ReadProperty)
                    || declared.Property.Owner == nameof(Problem)
                )
                .Select(declared => declared.Property),
        ];

        Assert.True(properties.Length > 60, $"Only {properties.Length} properties were found.");
        Assert.All(properties, property =>
        {
            Setting[] settings = [.. OptionVocabulary.SettingsOf(property)];
            Assert.True(settings.Length > 0, $"{property.FullName} has no option.");

            // The demand is an operand, and has no flag.
            string[] flags = [.. settings.Where(setting => setting != Settings.Demand).Select(setting => setting.Flag)];
            string worded = OptionVocabulary.Instance.Name(property);
            Assert.Equal(flags, Regex.Matches(worded, "--[a-z-]+").Select(match => match.Value));
            Assert.Subset(listedFlags.ToHashSet(), flags.ToHashSet());
        });
    }

    [Theory]
    [InlineData("solve odd.csv -p 1", 2, "--lat")]
    [InlineData("solve broken.csv -p 1", 2, "--skip-invalid")]
    [InlineData("solve d.csv -p 1 --encoding klingon", 2, "--encoding")]
    [InlineData("solve d.csv -p 1 --capacity -1", 2, "--capacity")]
    [InlineData("solve d.csv -p 1 --radius 3", 2, "--radius")]
    [InlineData("solve d.csv -p 1 --objective cover", 2, "--radius")]
    [InlineData("solve d.csv -p 1 --method guess", 2, "--method")]
    [InlineData("solve d.csv -p 1 --weighting heavy", 2, "--weighting")]
    [InlineData("solve d.csv -p 1 --min-load 50", 3, "--min-load")]
    [InlineData("solve d.csv -p 1 --candidates demand --max-distance 1", 3, "--max-distance")]
    [InlineData("evaluate d.csv --sites sites.csv --max-distance 0.5", 3, "--max-distance")]
    [InlineData("sweep d.csv -p 1,2 --holdout 2", 2, "--holdout")]
    public void An_error_names_options(string command, int exit, string option) =>
        _work.Run(command).Refused(exit, option);

    [Theory]
    [InlineData("solve d.csv -p 9")]
    [InlineData("solve d.csv -p 1 -o plan.geojson")]
    [InlineData("solve broken.csv -p 1 --skip-invalid")]
    [InlineData("solve d.csv -p 1 --objective center --candidates sites.csv")]
    [InlineData("solve d.csv -p 1 --objective center --baseline sites.csv")]
    [InlineData("solve d.csv -p 2 --max-distance 1.5 --baseline sites.csv")]
    [InlineData("evaluate d.csv --sites sites.csv --objective center")]
    public void Warnings_have_no_CSharp_in_any_output(string command)
    {
        _work.Run($"{command} -o plan.json -o plan.html").Refused(0);
        _work.Run("verify plan.json").Refused(0);

        Wording.AssertHasNoCSharp(_work.Read("plan.json"));
        Wording.AssertHasNoCSharp(_work.Read("plan.html"));
    }

    [Fact]
    public void A_scenario_without_a_plan_names_options()
    {
        Outcome outcome = _work.Run("sweep d.csv -p 1,2 --min-load 7 -o sweep.csv");

        Assert.Contains("--min-load", outcome.Output);
        Assert.Contains("--min-load", _work.Read("sweep.csv"));
    }

    [Fact]
    public void A_broken_constraint_of_a_saved_plan_is_named_as_an_option()
    {
        _work
            .Run("solve d.csv -p 2 --objective anti-centrum --k 1 --candidates demand --separation 1 -o plan.json")
            .Refused(0);
        _work.With("forged.json", _work.Read("plan.json").Replace("\"separation\": 1", "\"separation\": 99"));

        _work.Run("verify forged.json").Refused(1, "--separation");
        _work.Run("report forged.json -o plan.html").Refused(2, "--separation");
    }

    [Fact]
    public void A_report_gives_advice_in_the_words_of_whoever_asked_for_it()
    {
        Plan plan = Solver.Solve(new Problem(DemandFile.Read(_work.Path("cube.csv"))) { Count = 2 });

        Reports.Report.Write(plan, _work.Path("program.svg"));
        _work.Run("solve cube.csv -p 2 -o command.svg").Refused(0);
        _work.Run("solve cube.csv -p 2 --no-bound -o unproven.svg").Refused(0);

        Assert.Contains("Problem.Candidates = SiteList.Of(demand) gets one", _work.Read("program.svg"));
        Assert.Contains("--candidates demand gets one", _work.Read("command.svg"));
        Assert.Contains("No bound was computed", _work.Read("unproven.svg"));
    }

    /// <summary>Every static member of the libraries that is a <see cref="Property"/>, with its type.</summary>
    private static IEnumerable<(Type By, Property Property)> DeclaredProperties()
    {
        foreach (Type type in Libraries.SelectMany(library => library.GetTypes()))
        {
            foreach (
                PropertyInfo member in type.GetProperties(AnyStatic)
                    .Where(member => member.PropertyType == typeof(Property))
            )
                yield return (type, (Property)member.GetValue(null)!);
            foreach (
                FieldInfo member in type.GetFields(AnyStatic).Where(member => member.FieldType == typeof(Property))
            )
                yield return (type, (Property)member.GetValue(null)!);
        }
    }
}
