using Varignon.Distances;
using Varignon.Modeling;

namespace Varignon.Algorithms.OrderedMedians;

/// <summary>
/// Where an interval of thresholds may be cut. With few pairs of a point and a site, a threshold is one of their
/// values, and cuts fall just below those, so that an interval ends up with a single one. Otherwise they fall anywhere.
/// </summary>
internal sealed class ThresholdCuts
{
    /// <summary>A cut is this share below a value, so that every way of measuring puts it on the same side.</summary>
    public const double Clearance = 1e-9;

    /// <summary>Values within this share of each other count as one.</summary>
    private const double SameValue = 10 * Clearance;

    /// <summary>Ascending; null if cuts may fall anywhere.</summary>
    private readonly List<double>? _cuts;

    public ThresholdCuts(SiteDomain domain, OrderedMedian ordered)
    {
        if (domain is not DiscreteDomain { Space: var space })
            return;
        if ((double)space.Points * space.Sites > ThresholdParameters.Default.MostListedPairs)
            return;

        _cuts = [];
        double last = 0;
        foreach (double value in SortedValues(space, ordered))
        {
            if (value > last * (1 + SameValue))
                _cuts.Add(value * (1 - Clearance));
            last = value;
        }
    }

    /// <summary>
    /// The first cut within an interval from the one wanted on, or else the last; null if there is none.
    /// </summary>
    public double? Within(double start, double end, double wanted)
    {
        if (_cuts is null)
            return wanted > start && wanted < end ? wanted : null;

        int first = CountBelow(Math.BitIncrement(start));
        int last = CountBelow(end) - 1;
        return first > last ? null : _cuts[Math.Clamp(CountBelow(wanted), first, last)];
    }

    private static double[] SortedValues(Space space, OrderedMedian ordered)
    {
        int[] points = Arrays.Where(ordered.Count, point => ordered.Factors[point] > 0);
        var values = new double[points.Length * space.Sites];
        for (int site = 0; site < space.Sites; site++)
        {
            Span<double> column = values.AsSpan(site * points.Length, points.Length);
            space.Column(site, points, column);
            for (int k = 0; k < points.Length; k++)
                column[k] *= ordered.Factors[points[k]];
        }

        Array.Sort(values);
        return values;
    }

    private int CountBelow(double value) => _cuts!.BinarySearch(value) is var index && index < 0 ? ~index : index;
}
