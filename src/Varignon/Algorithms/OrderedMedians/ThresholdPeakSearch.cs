using Varignon.Algorithms.Lagrangian;
using Varignon.Runtime;

namespace Varignon.Algorithms.OrderedMedians;

/// <summary>
/// Branch and bound on boxes for the highest of the <see cref="ThresholdGains"/>. Each region of some size is searched
/// by itself, so that each can give a good place, and so that the result does not depend on the threads.
/// </summary>
/// <param name="gains">What is searched.</param>
/// <param name="floor">No place that gains less is wanted.</param>
/// <param name="tolerance">How far the ceiling may be above the floor or the highest gain.</param>
/// <param name="regionSize">The size of a region.</param>
/// <param name="context">If it stops, boxes are no longer halved.</param>
internal sealed class ThresholdPeakSearch(
    ThresholdGains gains,
    double floor,
    double tolerance,
    double regionSize,
    SearchContext context
)
{
    private static readonly ContinuousThresholdParameters Parameters = ContinuousThresholdParameters.Default;

    private long _work;

    /// <summary>The blocks of points that were looked at, with some for each box.</summary>
    public long Work => _work;

    /// <summary>What no place gains more than, and the best place of each region above the floor, best first.</summary>
    public (double Ceiling, double[][] Places) Run()
    {
        Finding[] findings = [.. gains.Boxes.SelectMany(box => Divide(gains.Survey(box, outer: null)))];
        IEnumerable<double[]> places = findings
            .Where(finding => finding.Best is not null)
            .OrderByDescending(finding => finding.Gain)
            .Select(finding => new TangentPlanes(gains.Geometry, finding.Best!.Value).Centre.ToArray());
        return (findings.Max(finding => finding.Ceiling), [.. places]);
    }

    private Finding[] Divide(GainSurvey survey)
    {
        if (survey.Size <= regionSize || IsDone(survey, floor))
        {
            var finding = new Finding { Gain = floor };
            Descend(survey, finding);
            return [finding];
        }

        (Box first, Box second) = survey.Box.Halves();
        var halves = new Finding[2][];
        context.For(2, half => halves[half] = Divide(Survey(half == 0 ? first : second, survey)));
        return [.. halves[0], .. halves[1]];
    }

    private void Descend(GainSurvey survey, Finding finding)
    {
        if (survey.AtCentre > finding.Gain)
            (finding.Gain, finding.Best) = (survey.AtCentre, survey.Box);
        if (IsDone(survey, finding.Gain))
        {
            finding.Ceiling = Math.Max(finding.Ceiling, survey.Top);
            return;
        }

        (Box first, Box second) = survey.Box.Halves();
        (GainSurvey higher, GainSurvey lower) = (Survey(first, survey), Survey(second, survey));
        if (lower.Top > higher.Top)
            (higher, lower) = (lower, higher);
        Descend(higher, finding);
        Descend(lower, finding);
    }

    /// <summary>A place far above the floor need not be found precisely, as the multipliers will change.</summary>
    private bool IsDone(GainSurvey survey, double best) =>
        survey.Top <= best + Math.Max(tolerance, Parameters.ExcessTolerance * (best - floor))
        || !survey.Box.CanSplit
        || context.Stopped;

    private GainSurvey Survey(Box half, GainSurvey whole)
    {
        Interlocked.Add(ref _work, whole.Blocks.Length + Parameters.BlocksPerBox);
        return gains.Survey(half, whole);
    }

    /// <summary>What the search of one region has found so far.</summary>
    private sealed class Finding
    {
        public double Ceiling { get; set; }

        /// <summary>The box whose centre has the highest gain, if any is above the floor.</summary>
        public Box? Best { get; set; }

        public double Gain { get; set; }
    }
}
