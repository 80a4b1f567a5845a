namespace Varignon.Reports.Views;

/// <summary>One bar of the histogram of distances.</summary>
/// <param name="Label">Its range of distance.</param>
/// <param name="Share">The share of the weight that the plan serves from that far.</param>
/// <param name="Today">The same share today; null without a baseline.</param>
internal sealed record Band(string Label, double Share, double? Today)
{
    /// <summary>The bands of equal width end at about this many times the mean distance.</summary>
    private const int MeansCovered = 3;

    /// <summary>The most bands of equal width. Rounding the width up leaves fewer.</summary>
    private const int MaxBands = 7;

    /// <summary>Distances that need narrower bands are zero for all purposes, and get no histogram.</summary>
    private const double MinWidth = 1e-200;

    /// <summary>Bands of one round width that hold nearly all of the weight, and one more for any rest.</summary>
    public static Band[] Of(Plan plan, Plan? today)
    {
        double range = Math.Min(plan.LongestWithWeight, MeansCovered * plan.MeanDistance);
        double roughWidth = range / MaxBands;
        if (roughWidth is not > MinWidth)
            return [];

        double width = RoundedUp(roughWidth);
        int count = (int)Math.Ceiling(range / width);
        double[] shares = Shares(plan, width, count);
        double[]? sharesToday = today is null ? null : Shares(today, width, count);

        var bands = new List<Band>();
        for (int band = 0; band < count; band++)
        {
            string from = Figures.Amount(band * width, Figures.DistanceDigits);
            string to = Figures.Distance((band + 1) * width, plan.Unit);
            bands.Add(new Band($"{from} to {to}", shares[band], sharesToday?[band]));
        }

        var rest = new Band($"over {Figures.Distance(count * width, plan.Unit)}", shares[count], sharesToday?[count]);
        if (rest.Share > 0 || rest.Today > 0)
            bands.Add(rest);
        return [.. bands];
    }

    /// <summary>The next number that is 1, 2 or 5 times a power of ten.</summary>
    private static double RoundedUp(double width)
    {
        double powerOfTen = Math.Pow(10, Math.Floor(Math.Log10(width)));
        int factor = (width / powerOfTen) switch
        {
            <= 1 => 1,
            <= 2 => 2,
            <= 5 => 5,
            _ => 10,
        };
        return powerOfTen * factor;
    }

    /// <summary>The share of the weight in each band, and then beyond them. A band includes its upper end.</summary>
    private static double[] Shares(Plan plan, double width, int count)
    {
        double[] pointWeights = plan.Problem.Demand.WeightArray;
        var bandWeights = new double[count + 1];
        foreach (Assignment assignment in plan.Assignments)
        {
            int band = (int)Math.Clamp(Math.Ceiling(assignment.Distance / width) - 1, 0, count);
            bandWeights[band] += assignment.Share * pointWeights[assignment.Point];
        }

        double total = bandWeights.Sum();
        return Array.ConvertAll(bandWeights, weight => weight / total);
    }
}
