namespace Varignon.Modeling;

/// <summary>The numbers of the demand points. Immutable.</summary>
/// <param name="weights">What distance is multiplied by. A point of weight 0 is served but does not count.</param>
/// <param name="givenWeights">The weights before any weighting, by which mean distances are reported.</param>
/// <param name="loads">What each point adds to its site's load.</param>
internal sealed class DemandData(double[] weights, double[] givenWeights, double[] loads)
{
    private double? _totalWeight;
    private double? _totalLoad;

    public int Count => weights.Length;

    public double[] Weights => weights;

    public double[] GivenWeights => givenWeights;

    public double[] Loads => loads;

    public double TotalWeight => _totalWeight ??= Sum.Of(weights);

    public double TotalLoad => _totalLoad ??= Sum.Of(loads);

    public DemandData WithWeights(double[] others) => new(others, others, loads);

    /// <summary>1 for each point that counts, and 0 for the others.</summary>
    public double[] Indicators() => Array.ConvertAll(weights, weight => weight > 0 ? 1.0 : 0);
}
