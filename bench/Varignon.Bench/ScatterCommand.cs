using System.CommandLine;
using System.Globalization;
using System.Text;
using Varignon.IO;
using Varignon.IO.Writing;
using Varignon.Runtime;

namespace Varignon.Bench;

/// <summary>
/// Writes any number of points, scattered around the US block groups, for measuring how time and memory grow.
/// </summary>
internal static class ScatterCommand
{
    /// <summary>The standard deviation of a point from its block group, in degrees of latitude: about 2 km.</summary>
    private const double Spread = 0.018;

    private const int MostWeight = 9;

    public static Command Create()
    {
        var points = new Option<int>("--points") { Required = true };
        var output = new Option<string>("--output") { Required = true };
        var command = new Command("scatter", "Write a table of seeded points around the US block groups")
        {
            CommonOptions.Data,
            points,
            output,
        };
        command.SetAction(parsed =>
            Write(parsed.GetValue(CommonOptions.Data)!, parsed.GetValue(points), parsed.GetValue(output)!)
        );
        return command;
    }

    /// <summary>The rows are in no spatial order.</summary>
    public static void Write(string data, int count, string path)
    {
        Places groups = DemandFile.Read(Path.Combine(data, "census/us_block_group2010.csv")).Places!;

        void WriteTable(Stream stream)
        {
            stream.Write("id,lat,lon,weight\n"u8);
            Lines.Write(stream, count, (text, row) => AppendPoint(text, row, groups));
        }

        OutputFiles.Write([(path, WriteTable)]);
    }

    private static void AppendPoint(StringBuilder text, int row, Places groups)
    {
        // Rows are written in parallel, so each has a generator of its own.
        Rng rng = new Rng(row).Fork();
        int group = rng.Next(groups.Count);

        // The Box-Muller transform gives a normal offset in two dimensions.
        double offset = Spread * Math.Sqrt(2 * rng.NextExponential());
        double angle = Math.Tau * rng.NextDouble();
        double lat = groups.Columns[0][group] + offset * Math.Sin(angle);
        double lon = groups.Columns[1][group] + offset * Math.Cos(angle) / Math.Cos(double.DegreesToRadians(lat));
        int weight = 1 + rng.Next(MostWeight);
        text.Append(CultureInfo.InvariantCulture, $"{row + 1},{lat:F6},{lon:F6},{weight}\n");
    }
}
