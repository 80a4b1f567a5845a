using System.IO.Compression;
using System.Text.Json;
using Varignon.Compilation;
using Varignon.IO.Writing;

namespace Varignon.Reports.Views;

/// <summary>Packs a map's demand points as columns of JSON, gzipped, in Base64. Page/dots.js unpacks them.</summary>
internal static class PackedPoints
{
    /// <summary>More points than this are shown as a sample, which keeps a report to a few megabytes.</summary>
    private const int MaxPoints = 160_000;

    /// <summary>A coordinate is rounded to one of so many steps across the extent: 10 m across the Earth.</summary>
    private const int Steps = 1 << 22;

    /// <summary>The significant digits of a weight or a distance, which are all that the page shows.</summary>
    private const int Digits = 4;

    /// <summary>Keeps the power of ten that a number is rounded with finite.</summary>
    private const int MaxDecimals = 300;

    /// <summary>The site of a point that is not served.</summary>
    private const int NoSite = -1;

    /// <summary>The columns that need a plan or a comparison are empty without one.</summary>
    public static string Of(Demand demand, Extent extent, Plan? plan, Comparison? comparison)
    {
        using var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        using (var json = new Utf8JsonWriter(zip))
        {
            WriteColumns(json, demand, extent, plan, comparison);
        }

        return Convert.ToBase64String(packed.GetBuffer(), 0, (int)packed.Length);
    }

    private static void WriteColumns(
        Utf8JsonWriter json,
        Demand demand,
        Extent extent,
        Plan? plan,
        Comparison? comparison
    )
    {
        (int[] rows, double[][] places) = Shown(demand, extent);
        Assignment[] assignments = plan is null ? [] : PointSample.MainAssignments(plan, rows);

        // A change is -1 for a point that is better off than today, and 1 for one that is worse off.
        int sense = plan?.Problem.DistanceSense ?? 1;
        int[] changes = comparison is null ? [] : [.. rows.Select(row => sense * Math.Sign(comparison.Changes[row]))];

        json.WriteStartObject();
        json.WriteNumber("steps", Steps);
        WriteAxis(json, "x", axis: 0, places, extent);
        WriteAxis(json, "y", axis: 1, places, extent);
        PlanJson.List(json, "id", rows, row => json.WriteStringValue(demand.Ids[row]));
        PlanJson.List(json, "weight", rows, row => WriteRounded(json, demand.WeightArray[row]));
        PlanJson.List(json, "site", assignments, assignment => json.WriteNumberValue(assignment.Site ?? NoSite));
        PlanJson.List(json, "distance", assignments, assignment => WriteRounded(json, assignment.Distance));
        PlanJson.List(json, "change", changes, change => json.WriteNumberValue(change));
        json.WriteEndObject();
    }

    /// <summary>The rows of the sample that have a place on the map, and those places.</summary>
    private static (int[] Rows, double[][] Places) Shown(Demand demand, Extent extent)
    {
        if (demand.Places is null)
            return ([], []);

        var rows = new List<int>();
        var places = new List<double[]>();
        foreach (int row in PointSample.Rows(demand, MaxPoints))
        {
            if (extent.At(demand.Places, row) is { } place)
            {
                rows.Add(row);
                places.Add(place);
            }
        }

        return ([.. rows], [.. places]);
    }

    /// <summary>Writes each coordinate as its difference from the one before, which is short in sorted data.</summary>
    private static void WriteAxis(Utf8JsonWriter json, string name, int axis, double[][] places, Extent extent)
    {
        double minimum = extent.Bounds[axis];
        double size = extent.Bounds[axis + 2] - minimum;
        long previous = 0;
        PlanJson.List(json, name, places, place =>
        {
            long step = (long)Math.Round(Steps * (place[axis] - minimum) / size);
            json.WriteNumberValue(step - previous);
            previous = step;
        });
    }

    /// <summary>Writes null for an infinite distance.</summary>
    private static void WriteRounded(Utf8JsonWriter json, double value)
    {
        if (!double.IsFinite(value))
        {
            json.WriteNullValue();
            return;
        }

        double exponent = value == 0 ? 0 : Math.Floor(Math.Log10(Math.Abs(value)));
        double scale = Math.Pow(10, Math.Clamp(Digits - 1 - exponent, 0, MaxDecimals));
        json.WriteNumberValue(Math.Round(value * scale) / scale);
    }
}
