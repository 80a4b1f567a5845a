using Varignon.IO.Writing;
using Varignon.Reports.Views;

namespace Varignon.Reports;

/// <summary>Pictures of plans and sweeps. Each is one file that works offline, written whole or not at all.</summary>
public static class Report
{
    /// <summary>Writes a plan as a report with a map (.html) or as a figure (.svg).</summary>
    /// <param name="plan">What to show.</param>
    /// <param name="path">Its extension picks the format.</param>
    /// <param name="baseline">Today's sites, to compare the plan with.</param>
    /// <exception cref="VarignonException">The extension is unknown, the file cannot be written, or today's sites cannot be priced.</exception>
    public static void Write(Plan plan, string path, SiteList? baseline = null)
    {
        ArgumentNullException.ThrowIfNull(plan);
        Require.That(
            Outputs.Extension(path) is ".html" or ".svg",
            $"The report {path} has no known extension; end it in .html or .svg."
        );
        Outputs.Check(path, plan.Problem);
        Comparison? comparison = baseline is null ? null : new(plan, baseline);
        OutputFiles.Write([(path, stream => Outputs.WritePicture(stream, path, plan, comparison, null))]);
    }

    /// <summary>Writes a sweep as a report (.html) with charts, tables and small maps.</summary>
    /// <exception cref="InvalidInputException">The extension is unknown, or the file cannot be written.</exception>
    public static void Write(IReadOnlyList<ScenarioResult> results, string path)
    {
        ArgumentNullException.ThrowIfNull(results);
        Require.That(Outputs.Extension(path) == ".html", $"The report {path} has no known extension; end it in .html.");
        Require.That(results.Count > 0, "The sweep has no scenario to report.");
        OutputFiles.Write([(path, stream => HtmlPage.Write(stream, SweepView.Of(results, null)))]);
    }
}
