using System.CommandLine;
using Varignon.IO;
using Varignon.IO.Writing;
using Varignon.Runtime;

namespace Varignon.Bench;

/// <summary>Any number of points, scattered around the US block groups, for measuring how time and memory grow.</summary>
internal static class Scatter
{
    /// <summary>The standard deviation of a point from its block group, in degrees of latitude: about 2 km.</summary>
    private const double Spread = 0.018;

    public static Command Create()
    {
        Option<string> data = SuitesCommand.Data;
        var points = new Option<int>("--points") { Required = true };
        var output = new Option<string>("--output") { Required = true };
        var command = new Command("scatter", "Write a table of seeded points around the US block groups")
        {
            data,
            points,
            output,
        };
        command.SetAction(parsed => Write(parsed.GetValue(data)!, parsed.GetValue(points), parsed.GetValue(output)!));
        return command;
    }

    /// <summary>Rows are in no spatial order, and weigh 1 to 9.</summary>
    public static void Write(string data, int count, string path)
    {
        double[][] groups = DemandFile.Read(Path.Combine(data, "census/us_block_group2010.csv")).Places!.Columns;
        OutputFiles.Write([(path, stream =>
            {
                stream.Write("id,lat,lon,weight\n"u8);
                Lines.Write(stream, count, (text, row) =>
                {
                    Rng rng = new Rng(row).Fork();
                    (int group, double away, double angle) = (
                        rng.Next(groups[0].Length),
                        Spread * Math.Sqrt(2 * rng.NextExponential()),
                        Math.Tau * rng.NextDouble()
                    );
                    double lat = groups[0][group] + away * Math.Sin(angle),
                        lon = groups[1][group] + away * Math.Cos(angle) / Math.Cos(double.DegreesToRadians(lat));
                    text.Append(
                        System.Globalization.CultureInfo.InvariantCulture,
                        $"{row + 1},{lat:F6},{lon:F6},{1 + rng.Next(9)}\n"
                    );
                });
            })]);
    }
}
