using System.Text.RegularExpressions;

namespace Varignon.Tests.Support;

/// <summary>Checks that the command line and the service speak of options, and not of the library's types.</summary>
internal static class Wording
{
    /// <summary>A member of a type that holds settings, or of a public enumeration.</summary>
    private static readonly Regex CSharpName = new($@"\b({string.Join('|', SettingTypes())})\.[A-Z]\w*");

    public static void AssertHasNoCSharp(string text)
    {
        Match match = CSharpName.Match(text);
        Assert.False(match.Success, $"A user would read {match.Value} in: {text}");
    }

    private static IEnumerable<string> SettingTypes()
    {
        Type[] holders =
        [
            typeof(Problem),
            typeof(SolveOptions),
            typeof(SiteList),
            typeof(IO.ReadOptions),
            typeof(IO.MatrixFile),
        ];
        IEnumerable<Type> exported = holders
            .Select(type => type.Assembly)
            .Distinct()
            .SelectMany(assembly => assembly.ExportedTypes);
        return holders.Concat(exported.Where(type => type.IsEnum)).Select(type => type.Name);
    }
}
