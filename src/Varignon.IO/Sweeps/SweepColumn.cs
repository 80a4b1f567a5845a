using Varignon.IO.Writing;

namespace Varignon.IO.Sweeps;

/// <summary>A column of a sweep's table. Its values are doubles, strings, booleans or null.</summary>
/// <param name="Name">Its name in JSON.</param>
/// <param name="Heading">Its name in a table that people read.</param>
/// <param name="Value">Gets a scenario's cell.</param>
internal sealed record SweepColumn(string Name, string Heading, Func<ScenarioResult, object?> Value)
{
    public static readonly SweepColumn Count = new("count", "Sites", result => (double?)result.Count);

    private static readonly SweepColumn[] LeadingSettings =
    [
        new("method", "Method", result => result.Scenario.Options?.Method ?? "auto"),
        new("weighting", "Weighting", result => result.Scenario.Problem.Weighting.ToString()),
        new("minWeight", "Minimum weight", result => result.Scenario.Problem.MinWeight),
        new("siteCost", "Site cost", result => result.Scenario.Problem.SiteCost),
        new("capacity", "Capacity", result => result.Scenario.Problem.Capacity),
        new("radius", "Radius", result => result.Scenario.Problem.Radius),
        new("k", "k", result => (double?)result.Scenario.Problem.K),
    ];

    /// <summary>New columns go after the results, so that a script that counts columns keeps working.</summary>
    private static readonly SweepColumn[] TrailingSettings =
    [
        new("aversion", "Aversion", result => result.Scenario.Problem.Aversion),
    ];

    /// <summary>What can differ between scenarios, besides the count.</summary>
    public static readonly SweepColumn[] Settings = [.. LeadingSettings, .. TrailingSettings];

    /// <summary>The columns that every sweep has, in the order of its files.</summary>
    public static readonly SweepColumn[] All =
    [
        Count,
        .. LeadingSettings,
        new("status", "Status", result => PlanJson.Name(result.Status)),
        new("objective", "Objective", result => result.Objective),
        new("bound", "Bound", result => result.Bound),
        new("gap", "Gap", result => result.Gap),
        new("gain", "Gain per site", result => result.Gain),
        new("cheapest", "Cheapest", result => result.IsCheapest),
        new("meanDistance", "Mean", result => result.MeanDistance),
        new("maxDistance", "Longest", result => result.MaxDistance),
        new("holdoutMeanDistance", "Held-out mean", result => result.HoldoutMeanDistance),
        new("unit", "Unit", result => result.Unit),
        new("message", "Message", result => result.Message),
        .. TrailingSettings,
    ];

    /// <summary>The settings in which these scenarios differ.</summary>
    public static SweepColumn[] Varied(IReadOnlyList<ScenarioResult> results)
    {
        bool Varies(SweepColumn column) => results.Select(column.Value).Distinct().Count() > 1;
        return Array.FindAll(Settings, Varies);
    }

    /// <summary>If the scenarios differ in their weighting, the mean distance under each of the weightings.</summary>
    public static SweepColumn[] ByWeighting(IReadOnlyList<ScenarioResult> results)
    {
        Weighting[] weightings = [.. results.Select(result => result.Scenario.Problem.Weighting).Distinct()];
        return weightings.Length > 1 ? Array.ConvertAll(weightings, MeanDistanceUnder) : [];
    }

    private static SweepColumn MeanDistanceUnder(Weighting weighting) =>
        new($"meanDistance_{weighting}", weighting.ToString(), result =>
            result.MeanDistanceByWeighting.TryGetValue(weighting, out double mean) ? mean : null
        );
}
