using Varignon.IO.Sweeps;

namespace Varignon.Reports.Views;

/// <summary>A sweep's tables and findings, the same on the terminal and on a page.</summary>
internal static class SweepTables
{
    /// <summary>One more than a single distance has, as the means of similar scenarios are close.</summary>
    private const int DistanceDigits = Figures.DistanceDigits + 1;

    /// <summary>The table of the scenarios and, if they differ in their weighting, that of their scores.</summary>
    public static IEnumerable<TableView> Of(IReadOnlyList<ScenarioResult> results)
    {
        string? unit = results.Select(result => result.Unit).FirstOrDefault(unit => unit is not null);
        Column[] settings = [.. SettingColumns(results)];
        yield return Table("Scenarios", [.. settings, .. FigureColumns(results, unit)], results);

        SweepColumn[] weightings = SweepColumn.ByWeighting(results);
        Column[] scores = Array.ConvertAll(weightings, source => Numbers(source, DistanceDigits, results));
        if (scores.Length > 0)
        {
            string title = $"Mean {unit ?? "distance"} of each plan, scored under each weighting";
            yield return Table(title, [.. settings, .. scores], results);
        }
    }

    /// <summary>A sentence for each cheapest count, and for each scenario that has no plan.</summary>
    public static IEnumerable<string> Findings(IReadOnlyList<ScenarioResult> results)
    {
        SweepColumn[] varied = SweepColumn.Varied(results);
        foreach (ScenarioResult result in results.Where(result => result.IsCheapest))
        {
            string cost = Figures.Amount(result.Objective!.Value);
            yield return $"Of the counts tried, {Label(result, varied)} is the cheapest, at {cost}.";
        }

        foreach (ScenarioResult result in results.Where(result => result.Message is not null))
            yield return $"{Label(result, varied)}: {result.Message}";
    }

    /// <summary>Names a scenario by its count and the settings that vary, such as "3 sites, capacity 500".</summary>
    public static string Label(ScenarioResult result, SweepColumn[] varied)
    {
        var parts = new List<string>();
        if (result.Count is { } count)
            parts.Add(Figures.Count(count, "site"));
        if (varied.Length > 0)
            parts.Add(Settings(result, varied));
        return parts.Count == 0 ? "The scenario" : string.Join(", ", parts);
    }

    /// <summary>A scenario's values of the settings that vary, such as "weighting log, capacity 500".</summary>
    public static string Settings(ScenarioResult result, SweepColumn[] varied)
    {
        string Describe(SweepColumn column)
        {
            object value = column.Value(result) ?? "none";
            object shown = value is double number ? Figures.Amount(number) : value;
            return $"{column.Heading.ToLowerInvariant()} {shown}";
        }

        return string.Join(", ", varied.Select(Describe));
    }

    /// <summary>The count, and the settings that vary.</summary>
    private static IEnumerable<Column> SettingColumns(IReadOnlyList<ScenarioResult> results)
    {
        foreach (SweepColumn source in SweepColumn.Varied(results).Prepend(SweepColumn.Count))
        {
            // A capacity is switched off with the word "none", so its cell says that too.
            Column column = Numbers(source, Figures.AmountDigits, results);
            yield return source == Named("capacity") ? column with { Missing = "none" } : column;
        }
    }

    /// <summary>The figures that some scenario has.</summary>
    private static IEnumerable<Column> FigureColumns(IReadOnlyList<ScenarioResult> results, string? unit)
    {
        Column Amounts(string name) => Numbers(Named(name), Figures.AmountDigits, results);

        Column Distances(string name)
        {
            SweepColumn source = Named(name);
            string heading = Figures.WithUnit(source.Heading, unit);
            return Numbers(source with { Heading = heading }, DistanceDigits, results);
        }

        Column[] columns =
        [
            Amounts("objective"),
            Amounts("bound"),
            new Column(Named("gap"), GapCell),
            Amounts("gain"),
            Distances("meanDistance"),
            Distances("maxDistance"),
            Distances("holdoutMeanDistance"),
            new Column(new SweepColumn("note", "Note", Note), Format: null),
        ];
        return columns.Where(column => results.Any(result => column.Source.Value(result) is not null));
    }

    private static Column Numbers(SweepColumn source, int digits, IReadOnlyList<ScenarioResult> results) =>
        new(source, Figures.Column(results.Select(source.Value).OfType<double>(), digits));

    private static SweepColumn Named(string name) => SweepColumn.All.Single(column => column.Name == name);

    private static string GapCell(double gap) => gap <= Tolerances.OptimalGap ? "optimal" : Figures.PercentUp(gap);

    private static string? Note(ScenarioResult result) =>
        result switch
        {
            { Status: ScenarioStatus.Impossible } => "impossible",
            { Status: ScenarioStatus.NoPlanFound } => "none found",
            { Status: ScenarioStatus.Refused } => "refused",
            { IsCheapest: true } => "cheapest",
            { StopReason: StopReason.Cancelled } => "cut short",
            _ => null,
        };

    private static TableView Table(string title, Column[] columns, IReadOnlyList<ScenarioResult> results)
    {
        string[] headings = Array.ConvertAll(columns, column => column.Source.Heading);
        string[][] rows = [.. results.Select(result => Array.ConvertAll(columns, column => column.Cell(result)))];
        return new TableView(title, headings, rows);
    }

    /// <summary>A column with the way that its cells are written.</summary>
    /// <param name="Source">Its heading and its values.</param>
    /// <param name="Format">Writes a number; null for a column that has only text.</param>
    /// <param name="Missing">The cell of a scenario that has no value.</param>
    private sealed record Column(SweepColumn Source, Func<double, string>? Format, string Missing = "")
    {
        public string Cell(ScenarioResult result) =>
            Source.Value(result) switch
            {
                double number => Format!(number),
                string text => text,
                _ => Missing,
            };
    }
}
