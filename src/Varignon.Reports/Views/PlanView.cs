using System.Reflection;
using Varignon.IO.Requests;
using Varignon.IO.Writing;

namespace Varignon.Reports.Views;

/// <summary>One of the figures at the top of a report.</summary>
internal sealed record Headline(string Label, string Value);

/// <summary>A plan as a page shows it. The first of its sentences says what is proven.</summary>
internal sealed class PlanView : View
{
    public required string? Unit { get; init; }

    public required Headline[] Headlines { get; init; }

    /// <summary>Null if nothing has coordinates.</summary>
    public required MapView? Map { get; init; }

    /// <summary>The names of a site's coordinates.</summary>
    public required string[] Axes { get; init; }

    public required SiteView[] Sites { get; init; }

    public required Band[] Bands { get; init; }

    /// <summary>The comparison with today in plain words; empty without a baseline.</summary>
    public required string[] Against { get; init; }

    /// <summary>The worst-served points, and with a baseline those that gain and lose most.</summary>
    public required TableView[] Tables { get; init; }

    /// <summary>The view of a plan. The <paramref name="source"/> is null if a program made the plan.</summary>
    public static PlanView Of(Plan plan, Comparison? comparison, LoadedRequest? source)
    {
        MapView? map = Extent.Fits(plan.Problem) ? new MapView(plan.Problem, plan, comparison) : null;
        string verb = plan.Evaluated is null ? "solve" : "evaluate";
        return new PlanView
        {
            Title = WithFileName(Figures.Count(plan.Sites.Count, "site"), source?.Request),
            Sentences =
            [
                PlanWords.Proof(plan, source?.Request),
                $"The objective is {Figures.Amount(plan.Objective)}: {ObjectiveWords.Meaning(plan)}.",
            ],
            Headlines =
            [
                new("Sites", Figures.Amount(plan.Sites.Count)),
                new("Mean distance", Figures.Distance(plan.MeanDistance, plan.Unit)),
                new("Longest distance", Figures.Distance(plan.LongestWithWeight, plan.Unit)),
                new("Proven gap", ProvenGap(plan)),
            ],
            Warnings = [.. source?.Warnings ?? [], .. plan.Warnings],
            Notes = [.. source?.Notes ?? []],
            Command = source?.Request.CommandLine(verb) ?? AsCSharp(plan),
            Unit = plan.Unit,
            Map = map,
            Axes = PlanJson.Axes(plan.SitePlaces),
            Sites = SiteView.Of(plan, map?.Extent),
            Bands = Band.Of(plan, comparison?.Baseline),
            Against = comparison is null ? [] : [.. PlanWords.Against(plan, comparison)],
            Tables = PointTables.Of(plan, comparison),
        };
    }

    private static string ProvenGap(Plan plan)
    {
        if (plan.Status == PlanStatus.Optimal)
            return "Optimal";
        return plan.Gap is { } gap ? Figures.PercentUp(gap) : "Not proven";
    }

    /// <summary>The settings of a plan's problem that are not the defaults, and its seed.</summary>
    private static string AsCSharp(Plan plan)
    {
        var defaults = new Problem(plan.Problem.Demand);
        var settings = new List<string>();
        foreach (PropertyInfo property in typeof(Problem).GetProperties())
        {
            object? value = property.GetValue(plan.Problem);
            if (Equals(value, property.GetValue(defaults)))
                continue;

            // Lists of sites, matrices and areas are too long to show.
            object? shown = property.PropertyType.IsValueType ? value : "...";
            settings.Add(FormattableString.Invariant($"{property.Name} = {shown}"));
        }

        string problem = $"new Problem(demand) {{ {string.Join(", ", settings)} }}";
        return plan.Seed is { } seed ? FormattableString.Invariant($"{problem}, Seed = {seed}") : problem;
    }
}
