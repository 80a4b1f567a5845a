using Varignon.Modeling;

namespace Varignon.Algorithms.OrderedMedians;

/// <summary>A solution of an ordered median with each point's distance, its objective and its threshold.</summary>
internal sealed record MeasuredSolution(Solution Solution, double[] Distances, double Value, double Threshold)
{
    public static MeasuredSolution Of(OrderedMedian ordered, Service service)
    {
        double[] distances = service.LongestDistances();
        (double value, double threshold) = ordered.Of(distances);
        return new MeasuredSolution(service.Solution, distances, value, threshold);
    }
}

/// <summary>
/// The best solution of an ordered median, and the latest others. Together they show how low the median problem of any
/// threshold can go, without solving it.
/// </summary>
internal sealed class KnownSolutions(int points)
{
    private readonly int _room = ThresholdParameters.Default.KeptSolutions(points);
    private readonly List<MeasuredSolution> _latest = [];

    /// <summary>Null before the first solution.</summary>
    public MeasuredSolution? Best { get; private set; }

    public double Value => Best?.Value ?? double.PositiveInfinity;

    /// <summary>Keeps a solution, as the best one if it is strictly better.</summary>
    public void Offer(MeasuredSolution solution)
    {
        if (solution.Value < Value)
            Best = solution;
        if (_latest.Count == _room)
            _latest.RemoveAt(0);
        _latest.Add(solution);
    }

    /// <summary>Takes a solution for the best one unless it is worse, as it is preferred on other grounds.</summary>
    public void Prefer(MeasuredSolution solution)
    {
        if (solution.Value <= Value)
            Best = solution;
    }

    /// <summary>The solution that pays least under these costs, and what it pays.</summary>
    public (MeasuredSolution Solution, double Total) Cheapest(ThresholdCost cost) =>
        _latest.Prepend(Best!).Select(each => (each, Total: cost.Total(each.Distances))).MinBy(pair => pair.Total);
}
