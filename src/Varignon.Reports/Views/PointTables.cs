using Varignon.Compilation;

namespace Varignon.Reports.Views;

/// <summary>The tables of the points that stand out in a plan. Points without weight are never listed.</summary>
internal static class PointTables
{
    private const int MaxRows = 10;

    /// <summary>With a baseline, the points that gain and lose most; and then the worst served.</summary>
    public static TableView[] Of(Plan plan, Comparison? comparison)
    {
        // A distance times the sense is the larger, the worse it is for its point.
        int sense = plan.Problem.DistanceSense;
        var tables = new List<TableView>();
        if (comparison is not null)
        {
            tables.Add(LargestChanges("Points that gain most", plan, comparison, sign: -sense));
            tables.Add(LargestChanges("Points that lose most", plan, comparison, sign: sense));
        }

        Assignment[] worst = Largest(plan, plan.Assignments, assignment => sense * assignment.Distance);
        string title = sense > 0 ? "Worst-served points" : "Nearest points";
        tables.Add(new TableView(title, Headings(plan), [.. worst.Select(assignment => Cells(plan, assignment))]));
        return [.. tables.Where(table => table.Rows.Length > 0)];
    }

    /// <summary>The points whose distance changes most in the direction of <paramref name="sign"/>.</summary>
    private static TableView LargestChanges(string title, Plan plan, Comparison comparison, int sign)
    {
        double Size(Assignment assignment) => sign * comparison.Changes[assignment.Point];

        string[] Row(Assignment assignment)
        {
            double change = comparison.Changes[assignment.Point];
            string plus = change > 0 ? "+" : "";
            return [.. Cells(plan, assignment), plus + DistanceCell(change)];
        }

        Assignment[] largest = Largest(plan, plan.Assignments.Where(assignment => Size(assignment) > 0), Size);
        return new TableView(title, [.. Headings(plan), "Change"], Array.ConvertAll(largest, Row));
    }

    /// <summary>The assignments with the largest keys, descending.</summary>
    private static Assignment[] Largest(Plan plan, IEnumerable<Assignment> assignments, Func<Assignment, double> key)
    {
        double[] weights = plan.Problem.Demand.WeightArray;
        var largest = new PriorityQueue<Assignment, double>();
        foreach (Assignment assignment in assignments)
        {
            if (weights[assignment.Point] == 0)
                continue;

            if (largest.Count < MaxRows)
                largest.Enqueue(assignment, key(assignment));
            else
                largest.EnqueueDequeue(assignment, key(assignment));
        }

        return [.. largest.UnorderedItems.OrderByDescending(item => item.Priority).Select(item => item.Element)];
    }

    private static string[] Headings(Plan plan) =>
        ["Point", "Site", "Weight", plan.Unit is null ? "Distance" : $"Distance ({plan.Unit})"];

    private static string[] Cells(Plan plan, Assignment assignment)
    {
        Demand demand = plan.Problem.Demand;
        return
        [
            demand.Ids[assignment.Point],
            assignment.Site is { } site ? plan.Sites[site].Id : "unserved",
            Figures.Amount(demand.WeightArray[assignment.Point]),
            DistanceCell(assignment.Distance),
        ];
    }

    private static string DistanceCell(double distance) =>
        double.IsFinite(distance) ? Figures.Amount(distance, Figures.DistanceDigits) : "unreachable";
}
