using System.Globalization;
using Varignon.Compilation;
using Varignon.IO.Requests;
using Varignon.IO.Writing;

namespace Varignon.Reports.Views;

internal sealed record Headline(string Label, string Value);

/// <summary>A site with its colour, its place on the map and its service area, where those are known.</summary>
internal sealed record SiteView(PlanSite Figures, string Colour, double[]? At, double[][]? Hull);

/// <summary>The share of the weight at some range of distance, in the plan and today.</summary>
internal sealed record Band(string Label, double Share, double? Today);

/// <summary>A plan as a page shows it.</summary>
internal sealed class PlanView : View
{
    private const int Listed = 10;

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

    /// <summary>The worst-served points, and with a baseline those that lose most.</summary>
    public required TableView[] Tables { get; init; }

    public static PlanView Of(Plan plan, Comparison? comparison, LoadedRequest? source)
    {
        MapView? map = Extent.Fits(plan.Problem) ? new(plan.Problem, plan, comparison) : null;
        string meaning = PlanWords.Meaning(plan),
            quality = plan.Status == PlanStatus.Optimal ? "Optimal"
            : plan.Gap is { } gap ? Figures.PercentUp(gap)
            : "Not proven";
        return new PlanView
        {
            Title = Named(Figures.Count(plan.Sites.Count, "site"), source?.Request),
            Sentences =
            [
                PlanWords.Proof(plan, source?.Request),
                $"The objective is {Figures.Amount(plan.Objective)}: {meaning}.",
            ],
            Headlines =
            [
                new("Sites", Figures.Amount(plan.Sites.Count)),
                new("Mean distance", PlanWords.Distance(plan.MeanDistance, plan.Unit)),
                new("Longest distance", PlanWords.Distance(plan.MaxDistance, plan.Unit)),
                new("Proven gap", quality),
            ],
            Warnings = [.. source?.Warnings ?? [], .. plan.Warnings],
            Notes = [.. source?.Notes ?? []],
            Command = source?.Request.CommandLine(plan.Evaluated is null ? "solve" : "evaluate") ?? Describe(plan),
            Unit = plan.Unit,
            Map = map,
            Axes = PlanJson.Axes(plan.SitePlaces),
            Sites = SitesOf(plan, map?.Extent),
            Bands = BandsOf(plan, comparison?.Baseline),
            Against = comparison is null ? [] : [.. PlanWords.Against(plan, comparison)],
            Tables = [.. TablesOf(plan, comparison).Where(table => table.Rows.Length > 0)],
        };
    }

    public static SiteView[] SitesOf(Plan plan, Extent? extent)
    {
        double[]?[] places =
        [
            .. Enumerable.Range(0, plan.Sites.Count).Select(site => extent?.At(plan.SitePlaces, site)),
        ];
        (string[] colours, PlanShapes shapes) = (Palette.For(places), new(plan));
        double[][]? Hull(int site) =>
            places[site] is [var x, _] && shapes.Hull(site) is { } hull
                ? extent!.Beside(
                    [.. hull.Coordinates.Select(double[] (corner) => [corner.X, corner.Y])],
                    shapes.Site(site)!.X,
                    x
                )
                : null;
        return [.. plan.Sites.Select((site, s) => new SiteView(site, colours[s], places[s], Hull(s)))];
    }

    /// <summary>Some six bands of a round width hold nearly all of the weight, and one more the rest.</summary>
    private static Band[] BandsOf(Plan plan, Plan? today)
    {
        double reach = Math.Min(plan.MaxDistance, 3 * plan.MeanDistance),
            rough = reach / 7;
        if (!(rough > 1e-200))
            return [];
        double unit = Math.Pow(10, Math.Floor(Math.Log10(rough))),
            width =
                unit
                * (rough / unit) switch
                {
                    <= 1 => 1,
                    <= 2 => 2,
                    <= 5 => 5,
                    _ => 10,
                };
        int count = (int)Math.Ceiling(reach / width);
        double[] Shares(Plan of)
        {
            (double[] shares, double[] weights) = (new double[count + 1], of.Problem.Demand.WeightArray);
            foreach (Assignment a in of.Assignments)
                shares[(int)Math.Clamp(Math.Ceiling(a.Distance / width) - 1, 0, count)] += a.Share * weights[a.Point];
            double total = shares.Sum();
            return Array.ConvertAll(shares, share => share / total);
        }

        (double[] own, double[]? before) = (Shares(plan), today is null ? null : Shares(today));
        string Label(int k) =>
            k == count
                ? $"over {PlanWords.Distance(k * width, plan.Unit)}"
                : $"{Figures.Amount(k * width, 4)} to {PlanWords.Distance((k + 1) * width, plan.Unit)}";
        return
        [
            .. Enumerable
                .Range(0, count + 1)
                .Where(k => k < count || own[k] > 0 || before?[k] > 0)
                .Select(k => new Band(Label(k), own[k], before?[k])),
        ];
    }

    private static IEnumerable<TableView> TablesOf(Plan plan, Comparison? comparison)
    {
        Demand demand = plan.Problem.Demand;
        int sense = plan.Problem.DistanceSense;
        string unit = plan.Unit is null ? "" : $" ({plan.Unit})";
        static string Number(double value) => double.IsFinite(value) ? Figures.Amount(value, 4) : "unreachable";
        TableView Top(string title, string last, Func<Assignment, double> key, Func<Assignment, string>? extra)
        {
            var top = new PriorityQueue<Assignment, double>();
            foreach (Assignment assignment in plan.Assignments)
            {
                if (demand.WeightArray[assignment.Point] == 0)
                    continue;
                double value = key(assignment);
                if (double.IsNaN(value))
                    continue;
                if (top.Count < Listed)
                    top.Enqueue(assignment, value);
                else
                    top.EnqueueDequeue(assignment, value);
            }

            return new(
                title,
                ["Point", "Site", "Weight", "Distance" + unit, .. extra is null ? [] : (string[])[last]],
                [
                    .. top
                        .UnorderedItems.OrderByDescending(item => item.Priority)
                        .Select(item => item.Element)
                        .Select(
                            string[] (a) =>
                                [
                                    demand.Ids[a.Point],
                                    a.Site is { } site ? plan.Sites[site].Id : "unserved",
                                    Figures.Amount(demand.WeightArray[a.Point]),
                                    Number(a.Distance),
                                    .. extra is null ? [] : (string[])[extra(a)],
                                ]
                        ),
                ]
            );
        }

        if (comparison is not null)
        {
            string Change(Assignment a) =>
                (comparison.Changes[a.Point] > 0 ? "+" : "") + Number(comparison.Changes[a.Point]);
            yield return Top(
                "Points that gain most",
                "Change",
                a => -sense * comparison.Changes[a.Point] is > 0 and var gain ? gain : double.NaN,
                Change
            );
            yield return Top(
                "Points that lose most",
                "Change",
                a => sense * comparison.Changes[a.Point] is > 0 and var loss ? loss : double.NaN,
                Change
            );
        }

        yield return Top(sense > 0 ? "Worst-served points" : "Nearest points", "", a => sense * a.Distance, null);
    }

    /// <summary>For a plan that a program made: the settings that are not the defaults.</summary>
    private static string Describe(Plan plan)
    {
        var usual = new Problem(plan.Problem.Demand);
        IEnumerable<string> given = typeof(Problem)
            .GetProperties()
            .Where(property => !Equals(property.GetValue(plan.Problem), property.GetValue(usual)))
            .Select(property =>
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{property.Name} = {(property.PropertyType.IsValueType ? property.GetValue(plan.Problem) : "...")}"
                )
            );
        return $"new Problem(demand) {{ {string.Join(", ", given)} }}"
            + (plan.Seed is { } seed ? $", Seed = {seed}" : "");
    }
}
