using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Varignon.IO.Requests;
using Varignon.Published;
using Varignon.Studies;

namespace Varignon.IO.Sweeps;

/// <summary>A request whose settings may be lists, as the scenarios that it stands for. Its files are read once.</summary>
internal sealed class SweepRequest
{
    public const int MostScenarios = 10_000;

    /// <summary>The settings that take lists. The last changes fastest.</summary>
    public static readonly Setting[] Listed =
    [
        Settings.Method,
        Settings.Weighting,
        Settings.MinWeight,
        Settings.SiteCost,
        Settings.Capacity,
        Settings.Radius,
        Settings.K,
        Settings.Count,
    ];

    private readonly Request[] _requests;

    public SweepRequest(Request request, Func<Setting, string, InputFile> open)
    {
        (Request, _requests, Holdout) = (request, [request], request.Number(Settings.Holdout) ?? 0);
        foreach (Setting setting in Listed.Where(request.Has))
        {
            string[] values = [.. request.List(setting)!.SelectMany(item => Expand(setting, item)).Distinct()];
            Require.That((long)_requests.Length * values.Length <= MostScenarios, TooMany);
            _requests = [.. _requests.SelectMany(each => values.Select(value => each.With(setting, value)))];
        }

        Loaded = new LoadedRequest(_requests[0], open);
        SolveOptions options = Loaded.Options(() => TimeSpan.Zero);

        // Counts share one problem, by which the sweep knows that they belong together.
        var families = new Dictionary<string, Problem>();
        Scenarios = Array.ConvertAll(_requests, each =>
        {
            string family = each.With(Settings.Count, null).CommandLine("");
            Problem problem = families.TryGetValue(family, out Problem? known)
                ? known
                : families[family] = Loaded.Under(each.With(Settings.Count, null));
            var scenario = new Scenario(
                problem with
                {
                    Count = each.Whole(Settings.Count) ?? problem.Count,
                },
                options with
                {
                    Method = each[Settings.Method] ?? "auto",
                }
            );
            PublishedMethods.Parse(scenario.Options!.Method, !scenario.Problem.IsAnywhere);
            return scenario;
        });
    }

    public Request Request { get; }

    public LoadedRequest Loaded { get; }

    public Scenario[] Scenarios { get; }

    public double Holdout { get; }

    private static string TooMany =>
        $"These lists make more than the limit of {MostScenarios:N0} scenarios; shorten them.";

    /// <summary>The scenarios of <c>--shard I/N</c>; null without it.</summary>
    public static int[]? Shard(Request request, int scenarios)
    {
        if (request[Settings.Shard] is not { } text)
            return null;
        return
            text.Split('/') is [var first, var second]
            && int.TryParse(first, CultureInfo.InvariantCulture, out int own)
            && int.TryParse(second, CultureInfo.InvariantCulture, out int all)
            && own >= 1
            && own <= all
            ? Arrays.Where(scenarios, k => k % all == own - 1)
            : throw new InvalidInputException(
                $"--shard is {Tables.Table.Quote(text)}; give I/N with I from 1 to N, such as 2/8."
            );
    }

    /// <summary>
    /// Names a scenario by all that decides its result: the content of its inputs, but not their paths, and its settings, but not the threads.
    /// Saved results are found by this, so it must not change.
    /// </summary>
    public string Key(int index)
    {
        Request request = _requests[index].With(Settings.Seed, $"{Scenarios[index].Options!.Seed}");
        string Value(Setting setting) =>
            Loaded.Inputs.Find(input => input.Setting == setting) is { Sha256: not null } input
                ? $"{input.Sha256.Result}#{input.Part}"
            : setting.Kind == SettingKind.Number && setting != Settings.Seed && request[setting] != "none"
                ? request.Number(setting)!.Value.ToString(CultureInfo.InvariantCulture)
            : request[setting]!;
        IEnumerable<string> settings = Settings
            .Problem.Concat(Settings.Effort)
            .Append(Settings.Holdout)
            .Where(setting => request.Has(setting) && setting != Settings.Threads)
            .Select(setting => $"{setting.Name}={Value(setting)}");
        IEnumerable<string> scored = Scenarios
            .Select(scenario => scenario.Problem.Weighting)
            .Except(ScenarioSolver.Named)
            .Select(weighting => $"scored={weighting}");
        return Convert.ToHexStringLower(
            SHA256.HashData(
                Encoding.UTF8.GetBytes(string.Join('\n', settings.Concat(scored).Order(StringComparer.Ordinal)))
            )
        )[..32];
    }

    private static IEnumerable<string> Expand(Setting setting, string item)
    {
        if (setting.Kind != SettingKind.Number || item.Split("..") is not [var from, var to])
            return [item];
        if (
            !long.TryParse(from, CultureInfo.InvariantCulture, out long first)
            || !long.TryParse(to, CultureInfo.InvariantCulture, out long last)
            || first > last
        )
            throw new InvalidInputException(
                $"{setting.Flag} has the range {Tables.Table.Quote(item)}; give two whole numbers, the smaller first, such as 1..10."
            );
        Require.That((double)last - first < MostScenarios, TooMany);
        return Enumerable
            .Range(0, (int)(last - first + 1))
            .Select(step => (first + step).ToString(CultureInfo.InvariantCulture));
    }
}
