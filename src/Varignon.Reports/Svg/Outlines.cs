using System.Text.Json;

namespace Varignon.Reports.Svg;

/// <summary>The built-in outlines of countries and states, which update-vendor.mjs makes.</summary>
internal static class Outlines
{
    /// <summary>The file has each ring as steps from corner to corner, in thousandths of a degree.</summary>
    private const double StepsPerDegree = 1000;

    private static readonly Lazy<double[][][]> All = new(Read);

    /// <summary>Each ring is a list of corners, and each corner a longitude and a latitude.</summary>
    public static double[][][] Rings => All.Value;

    private static double[][][] Read()
    {
        int[][] rings = JsonSerializer.Deserialize<int[][]>(HtmlPage.Asset("outlines.json"))!;
        return Array.ConvertAll(rings, Corners);
    }

    private static double[][] Corners(int[] steps)
    {
        var corners = new double[steps.Length / 2][];
        int x = 0;
        int y = 0;
        for (int corner = 0; corner < corners.Length; corner++)
        {
            x += steps[2 * corner];
            y += steps[2 * corner + 1];
            corners[corner] = [x / StepsPerDegree, y / StepsPerDegree];
        }

        return corners;
    }
}
