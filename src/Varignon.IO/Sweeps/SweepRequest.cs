using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Varignon.IO.Requests;
using Varignon.IO.Tables;
using Varignon.Published;
using Varignon.Studies;

namespace Varignon.IO.Sweeps;

/// <summary>
/// A request whose settings may be lists, expanded into a scenario for each combination. Its files are read once.
/// </summary>
internal sealed class SweepRequest
{
    /// <summary>The settings that take lists. The last one changes fastest.</summary>
    public static readonly Setting[] Listed =
    [
        Settings.Method,
        Settings.Weighting,
        Settings.MinWeight,
        Settings.SiteCost,
        Settings.Capacity,
        Settings.Radius,
        Settings.K,
        Settings.Aversion,
        Settings.Add,
        Settings.Count,
    ];

    /// <summary>A limit that stops a mistyped range before it takes the machine's memory or days of its time.</summary>
    private const int MaxScenarios = 10_000;

    /// <summary>A key is the first half of a SHA-256, in hexadecimal digits.</summary>
    private const int KeyLength = 32;

    /// <summary>For each scenario, the request with one value in place of each list.</summary>
    private readonly Request[] _requests;

    /// <summary>Expands the lists and reads the files, each of which <paramref name="open"/> gets.</summary>
    public SweepRequest(Request request, Func<Setting, string, InputFile> open)
    {
        Require.That(
            request[Settings.Spread]?.Contains(',') != true,
            ErrorCode.InvalidValue,
            $"{Settings.Spread} takes one number, as all the scenarios of a sweep have the same demand."
        );
        Request = request;
        Holdout = request.Number(Settings.Holdout) ?? 0;
        _requests = Combinations(request);
        Loaded = new LoadedRequest(_requests[0], open);
        Scenarios = ScenariosOf(_requests, Loaded);
    }

    /// <summary>The request as it was given, with its lists.</summary>
    public Request Request { get; }

    /// <summary>The files, loaded with the first scenario's settings.</summary>
    public LoadedRequest Loaded { get; }

    public Scenario[] Scenarios { get; }

    /// <summary>The share of the points that each solve leaves out, to score its plan on.</summary>
    public double Holdout { get; }

    /// <summary>The indices of the scenarios that <c>--shard I/N</c> selects; null without that option.</summary>
    public static int[]? Shard(Request request, int scenarios)
    {
        if (request[Settings.Shard] is not { } text)
            return null;

        if (ParseShard(text) is not { } shard)
        {
            throw new InvalidInputException(
                ErrorCode.InvalidValue,
                $"{Settings.Shard.Flag} is {Table.Quote(text)}; give I/N with I from 1 to N, such as 2/8."
            );
        }

        return Arrays.Where(scenarios, index => index % shard.Count == shard.Number - 1);
    }

    /// <summary>
    /// Names a scenario by all that decides its result: the content of its inputs, but not their paths, and its
    /// settings, but not the number of threads. Saved results are found by this key, so it must not change.
    /// </summary>
    public string Key(int index)
    {
        // The seed is always part of the key, so that giving the default makes no difference.
        string seed = Scenarios[index].Options!.Seed.ToString(CultureInfo.InvariantCulture);
        Request request = _requests[index].With(Settings.Seed, seed);

        var lines = new List<string>();
        Setting[] settings = [.. Settings.Problem, .. Settings.Effort, Settings.Holdout];
        foreach (Setting setting in settings)
        {
            if (request.Has(setting) && setting != Settings.Threads)
                lines.Add($"{setting.Name}={KeyValue(request, setting)}");
        }

        // Each result is scored under the named weightings, and also under any others that the sweep has.
        IEnumerable<Weighting> weightings = Scenarios.Select(scenario => scenario.Problem.Weighting);
        foreach (Weighting weighting in weightings.Except(ScenarioSolver.Named))
            lines.Add($"scored={weighting}");

        // The same bytes may be another problem than release 0.1 took them for.
        foreach (Amendment amendment in Loaded.Reading.Rules.Applied)
            lines.Add($"read={amendment}");

        lines.Sort(StringComparer.Ordinal);
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', lines)));
        return Convert.ToHexStringLower(hash)[..KeyLength];
    }

    /// <summary>Reads I/N, with I from 1 to N. Returns null for any other text.</summary>
    private static (int Number, int Count)? ParseShard(string text)
    {
        string[] parts = text.Split('/');
        if (parts.Length != 2)
            return null;
        if (!int.TryParse(parts[0], CultureInfo.InvariantCulture, out int number))
            return null;
        if (!int.TryParse(parts[1], CultureInfo.InvariantCulture, out int count))
            return null;

        return number >= 1 && number <= count ? (number, count) : null;
    }

    /// <summary>A request for each combination of the values in the lists.</summary>
    private static Request[] Combinations(Request request)
    {
        Request[] combinations = [request];
        foreach (Setting setting in Listed.Where(request.Has))
        {
            string[] items = request.List(setting)!;
            string[] values = [.. items.SelectMany(item => ValuesOf(setting, item)).Distinct()];
            RequireWithinLimit((double)combinations.Length * values.Length);
            combinations = [.. combinations.SelectMany(each => values.Select(value => each.With(setting, value)))];
        }

        return combinations;
    }

    /// <summary>The values that one item of a list stands for: itself, or each integer of a range like 1..10.</summary>
    private static IEnumerable<string> ValuesOf(Setting setting, string item)
    {
        string[] ends = item.Split("..");
        if (setting.Kind != SettingKind.Number || ends.Length != 2)
            return [item];

        bool hasFirst = long.TryParse(ends[0], CultureInfo.InvariantCulture, out long first);
        bool hasLast = long.TryParse(ends[1], CultureInfo.InvariantCulture, out long last);
        Require.That(
            hasFirst && hasLast && first <= last,
            ErrorCode.InvalidValue,
            $"{setting} has the range {Table.Quote(item)}; give two whole numbers, the smaller first, "
                + $"such as 1..10."
        );

        // The length is checked as a double, which cannot overflow.
        RequireWithinLimit((double)last - first + 1);
        int length = (int)(last - first + 1);
        return Enumerable.Range(0, length).Select(step => (first + step).ToString(CultureInfo.InvariantCulture));
    }

    private static void RequireWithinLimit(double scenarios) =>
        Require.That(
            scenarios <= MaxScenarios,
            ErrorCode.TooLarge,
            $"These lists make more than the limit of {MaxScenarios:N0} scenarios; shorten them."
        );

    private static Scenario[] ScenariosOf(Request[] requests, LoadedRequest loaded)
    {
        SolveOptions commonOptions = loaded.Options(spent: () => TimeSpan.Zero);

        // Scenarios that differ only in their count are made from one problem. That is how the sweep knows that they
        // belong together.
        var problemsByFamily = new Dictionary<string, Problem>();
        var scenarios = new List<Scenario>();
        foreach (Request request in requests)
        {
            Request withoutCount = request.With(Settings.Count, text: null).With(Settings.Add, text: null);
            string family = withoutCount.CommandLine(verb: "");
            if (!problemsByFamily.TryGetValue(family, out Problem? shared))
            {
                shared = loaded.Under(withoutCount);
                problemsByFamily[family] = shared;
            }

            int? added = request.Whole(Settings.Add);
            int? count = request.Whole(Settings.Count) ?? (added is null ? shared.Count : null);
            Problem problem = (shared with { Count = count, Add = added }).WithTotalCount();
            SolveOptions options = commonOptions with { Method = request[Settings.Method] ?? "auto" };

            // An unknown method is refused now, and not after the scenarios before it have been solved.
            MethodChain.Parse(options.Method, !problem.IsAnywhere);
            scenarios.Add(new Scenario(problem, options));
        }

        return [.. scenarios];
    }

    /// <summary>A setting's value in a key: a file by its hash, and a number in one spelling.</summary>
    private string KeyValue(Request request, Setting setting)
    {
        if (Loaded.Inputs.Find(input => input.Setting == setting) is { } file)
            return $"{file.Sha256.Result}#{file.Part}";

        // A seed may have more digits than a double holds.
        bool isDouble = setting.Kind == SettingKind.Number && setting != Settings.Seed && !request.IsNone(setting);
        return isDouble ? request.Number(setting)!.Value.ToString(CultureInfo.InvariantCulture) : request[setting]!;
    }
}
