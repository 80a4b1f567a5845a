using System.Globalization;
using Varignon.Bench.Suites;

namespace Varignon.Bench.Page;

/// <summary>How the benchmarks page prints its figures.</summary>
internal static class Cells
{
    /// <summary>A share as a percentage with two significant digits and no exponent; empty for null.</summary>
    public static string Percent(double? share)
    {
        if (share is null)
            return "";
        if (Math.Abs(share.Value) <= RunResult.Negligible)
            return "0";

        double rounded = double.Parse($"{100 * share:G2}", CultureInfo.InvariantCulture);
        return $"{rounded:0.#####}%";
    }

    public static string MeanSeconds(IEnumerable<double> seconds) => $"{seconds.Average():0.0#}";

    public static string MostMegabytes(IEnumerable<double> megabytes) => $"{megabytes.Max():N0}";
}
