using System.IO.Compression;
using System.Text.Json;
using Varignon.Compilation;
using Varignon.IO.Writing;
using Varignon.Runtime;

namespace Varignon.Reports.Views;

/// <summary>What stands on the map besides the plan's sites.</summary>
internal sealed class MapView
{
    /// <summary>Beyond this the map shows a sample.</summary>
    private const int MostPoints = 160_000;

    /// <summary>Places are packed as whole steps across the extent.</summary>
    private const int Steps = 1 << 22;

    /// <summary>Without a plan it shows the problem alone.</summary>
    public MapView(Problem problem, Plan? plan = null, Comparison? comparison = null)
    {
        Extent = new Extent(
            problem,
            plan?.SitePlaces,
            comparison?.Baseline.SitePlaces,
            problem.Existing?.Places,
            problem.Demand.Places is null || plan is null ? problem.Candidates?.Places : null
        );
        (Forbidden, Within) = (Extent.Polygons(problem.Forbidden), Extent.Polygons(problem.Within));
        Today = Marks(comparison?.Baseline.SitePlaces);
        Existing = Marks(plan is null ? problem.Existing?.Places : null);
        Candidates = Marks(
            problem.Candidates?.Places is { Count: <= 5000 } places && places != problem.Demand.Places ? places : null
        );
        Total = problem.Demand.Places?.Count ?? 0;
        Points = Pack(problem.Demand, plan, comparison);
    }

    public Extent Extent { get; }

    public double[][][][] Forbidden { get; }

    public double[][][][] Within { get; }

    public double[][] Today { get; }

    public double[][] Existing { get; }

    public double[][] Candidates { get; }

    /// <summary>For sites that are drawn before their plan is final.</summary>
    public string[] Colours { get; } = Palette.Colours;

    /// <summary>How many points there are, shown or not.</summary>
    public int Total { get; }

    /// <summary>Columns of JSON, gzipped, in Base64.</summary>
    public string Points { get; }

    /// <summary>At most about so many rows, ascending: the heaviest, which the eye looks for, and the same random choice of the others each time.</summary>
    public static int[] Sample(Demand demand, int most)
    {
        if (demand.Count <= most)
            return Arrays.Range(demand.Count);
        var rng = new Rng(1);
        double[] weights = demand.WeightArray,
            probe = [.. Enumerable.Range(0, most).Select(_ => weights[rng.Next(weights.Length)]).OrderDescending()];
        double heavy = probe[(int)(0.2 * most * most / demand.Count)],
            chance = 0.8 * most / demand.Count;
        return Arrays.Where(demand.Count, row => rng.NextDouble() < chance || weights[row] > heavy);
    }

    /// <summary>For each of these points, which ascend, the assignment with its largest share.</summary>
    public static Assignment[] MainAssignments(Plan plan, int[] points)
    {
        var main = new Assignment[points.Length];
        int next = 0;
        foreach (Assignment assignment in plan.Assignments)
        {
            while (next < points.Length && points[next] < assignment.Point)
                next++;
            if (next < points.Length && points[next] == assignment.Point && assignment.Share > main[next].Share)
                main[next] = assignment;
        }

        return main;
    }

    private double[][] Marks(Places? places) =>
        [.. Enumerable.Range(0, places?.Count ?? 0).Select(row => Extent.At(places, row)).OfType<double[]>()];

    private string Pack(Demand demand, Plan? plan, Comparison? comparison)
    {
        (int Row, double[] Place)[] shown =
        [
            .. (Total == 0 ? [] : Sample(demand, MostPoints))
                .Select(row => (Row: row, Place: Extent.At(demand.Places, row)!))
                .Where(point => point.Place is not null),
        ];
        Assignment[] main = plan is null ? [] : MainAssignments(plan, Array.ConvertAll(shown, point => point.Row));
        using var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        using (var json = new Utf8JsonWriter(zip))
        {
            void Rounded(double value)
            {
                double unit =
                    value == 0 || !double.IsFinite(value)
                        ? 1
                        : Math.Pow(10, Math.Clamp(3 - Math.Floor(Math.Log10(Math.Abs(value))), 0, 300));
                if (double.IsFinite(value))
                    json.WriteNumberValue(Math.Round(value * unit) / unit);
                else
                    json.WriteNullValue();
            }

            json.WriteStartObject();
            json.WriteNumber("steps", Steps);
            foreach ((int axis, string name) in ((string[])["x", "y"]).Index())
            {
                // As differences, which are short where rows follow each other across the map.
                (double least, double size, long last) = (
                    Extent.Bounds[axis],
                    Extent.Bounds[axis + 2] - Extent.Bounds[axis],
                    0
                );
                PlanJson.List(json, name, shown, point =>
                    json.WriteNumberValue(-last + (last = (long)Math.Round(Steps * (point.Place[axis] - least) / size)))
                );
            }

            PlanJson.List(json, "id", shown, point => json.WriteStringValue(demand.Ids[point.Row]));
            PlanJson.List(json, "weight", shown, point => Rounded(demand.WeightArray[point.Row]));
            PlanJson.List(json, "site", main, assignment => json.WriteNumberValue(assignment.Site ?? -1));
            PlanJson.List(json, "distance", main, assignment => Rounded(assignment.Distance));
            int sense = plan?.Problem.DistanceSense ?? 1;
            PlanJson.List(json, "change", comparison is null ? [] : shown, point =>
                json.WriteNumberValue(sense * Math.Sign(comparison!.Changes[point.Row]))
            );
            json.WriteEndObject();
        }

        return Convert.ToBase64String(packed.GetBuffer(), 0, (int)packed.Length);
    }
}
