using System.Buffers;

namespace Varignon.Algorithms.OrderedMedians;

/// <summary>
/// The ordered median objectives (Nickel and Puerto) that look at the worst served, in one form: center, k-centrum and
/// their blend with the median. Each point has a <em>value</em>, its factor times its distance, and a <em>mass</em>.
/// The objective is the sum of the largest values that together have the mass <paramref name="Total"/>, each times its
/// mass, plus a plain weighted sum of the distances. The least of those values is the <em>threshold</em>.
/// </summary>
/// <param name="Factors">For each point 1 or its weight; 0 if it does not count.</param>
/// <param name="Masses">How much of the total mass each point can fill.</param>
/// <param name="Total">The mass of the largest values that are summed.</param>
/// <param name="Plain">The weights of the plain sum.</param>
internal sealed record OrderedMedian(double[] Factors, double[] Masses, double Total, double[] Plain)
{
    /// <summary>Lowers a mass or a weight by more than its rounding error.</summary>
    private const double RoundedDown = 1 - 1e-14;

    /// <summary>Keeps a division by a sum of masses finite if they are all 0.</summary>
    private const double TinyDivisor = 1e-300;

    public int Count => Factors.Length;

    /// <summary>
    /// Whether each point's mass fills the total, so that only the largest value counts, as in a blend.
    /// </summary>
    public bool CountsOnlyLargest => Masses.All(mass => mass == 0 || mass >= Total);

    /// <summary>How many of the largest values are summed, if the objective was given so.</summary>
    public int? K { get; private init; }

    /// <summary>
    /// The sum of <paramref name="k"/> values, each a distance or, if weighted, weight times distance.
    /// </summary>
    /// <exception cref="InvalidInputException">Fewer points have a weight.</exception>
    public static OrderedMedian Ranked(double[] weights, bool weighted, int k)
    {
        int counted = weights.Count(weight => weight > 0);
        Require.That(
            k <= counted,
            ErrorCode.InvalidValue,
            $"{Property.K} is {k}, but only {counted} points have a weight; give at most that."
        );
        return Blend(weights, weighted, share: 1) with { Total = k, K = k };
    }

    /// <summary>The mean distance of the worst-served share of the weight.</summary>
    public static OrderedMedian WorstShare(double[] weights, double share)
    {
        double worstWeight = share * Sum.Of(weights);
        double[] masses = Array.ConvertAll(weights, weight => weight / worstWeight);
        return Blend(weights, weighted: false, share: 1) with { Masses = masses };
    }

    /// <summary>A share of the largest value, plus the rest of the mean distance.</summary>
    public static OrderedMedian Blend(double[] weights, bool weighted, double share)
    {
        double totalWeight = Sum.Of(weights);
        return new OrderedMedian(
            Factors: weighted ? weights : Array.ConvertAll(weights, weight => weight > 0 ? 1.0 : 0),
            Masses: Array.ConvertAll(weights, weight => weight > 0 ? share : 0),
            Total: share,
            Plain: Array.ConvertAll(weights, weight => (1 - share) * weight / totalWeight)
        );
    }

    /// <summary>The objective on only these points, with the same total mass.</summary>
    public OrderedMedian Subset(int[] points) =>
        new(Arrays.Pick(Factors, points), Arrays.Pick(Masses, points), Total, Arrays.Pick(Plain, points));

    /// <summary>
    /// The objective at these distances, and its threshold. If <paramref name="taken"/> is given, it receives how much
    /// of each point's mass is among the largest values.
    /// </summary>
    public (double Value, double Threshold) Of(double[] distances, double[]? taken = null)
    {
        double[] negatedValues = ArrayPool<double>.Shared.Rent(Count);
        double[] masses = ArrayPool<double>.Shared.Rent(Count);
        for (int point = 0; point < Count; point++)
        {
            negatedValues[point] = Factors[point] > 0 ? -Factors[point] * distances[point] : 0;
            masses[point] = Masses[point];
        }

        double threshold = ThresholdOf(negatedValues.AsSpan(0, Count), masses.AsSpan(0, Count));

        // The two rented arrays have been reordered together. The plain terms go by point, which a sum does not mind.
        var objective = default(Sum);
        double massAtThreshold = Total;
        for (int i = 0; i < Count; i++)
        {
            double value = -negatedValues[i];
            double mass = value > threshold ? masses[i] : 0;
            double orderedTerm = mass > 0 ? mass * value : 0;
            double plainTerm = Plain[i] > 0 ? Plain[i] * distances[i] : 0;
            objective.Add(orderedTerm + plainTerm);
            massAtThreshold -= mass;
        }

        ArrayPool<double>.Shared.Return(negatedValues);
        ArrayPool<double>.Shared.Return(masses);
        objective.Add(massAtThreshold > 0 ? massAtThreshold * threshold : 0);
        if (taken is not null)
            WriteTakenMasses(distances, threshold, massAtThreshold, taken);
        return (objective.Value, threshold);
    }

    /// <summary>The anti-centrum objective: the sum of the <see cref="Total"/> smallest values.</summary>
    public double Head(double[] distances)
    {
        int[] counted = Arrays.Where(Count, point => Factors[point] > 0);
        double[] values = Array.ConvertAll(counted, point => Factors[point] * distances[point]);
        return SumOfSmallest(values, (int)Total).Sum;
    }

    /// <summary>The sum of the <paramref name="count"/> smallest values, and their largest. Reorders them.</summary>
    public static (double Sum, double Largest) SumOfSmallest(double[] values, int count)
    {
        Span<byte> unusedItems = new byte[values.Length];
        Selection.Partition(values, unusedItems, count - 1);
        return (Sum.Of(values.AsSpan(0, count)), values[count - 1]);
    }

    /// <summary>
    /// Weights under which the plain sum of distances is never above the objective, whatever the solution. They come
    /// from any amounts of mass, which are first made to fit each point's mass and the total.
    /// </summary>
    public double[] WeightsBelow(double[] taken)
    {
        double[] fitted = [.. taken.Select((mass, point) => Math.Clamp(mass, 0, Masses[point]))];
        double scale = Math.Min(1, Total / (Sum.Of(fitted) + TinyDivisor)) * RoundedDown;
        return [.. fitted.Select((mass, point) => scale * mass * Factors[point] + RoundedDown * Plain[point])];
    }

    /// <summary>The value at which the largest ones reach the total mass. Reorders both spans alike.</summary>
    private double ThresholdOf(Span<double> negatedValues, Span<double> masses) =>
        Total > 0 ? -Selection.WeightedQuantile(negatedValues, masses, Total * RoundedDown) : double.MaxValue;

    /// <summary>Points above the threshold give all their mass, and those at it fill the rest in their order.</summary>
    private void WriteTakenMasses(double[] distances, double threshold, double massAtThreshold, double[] taken)
    {
        for (int point = 0; point < Count; point++)
        {
            double value = Factors[point] > 0 ? Factors[point] * distances[point] : 0;
            if (value == threshold)
            {
                taken[point] = Math.Clamp(massAtThreshold, 0, Masses[point]);
                massAtThreshold -= taken[point];
            }
            else
            {
                taken[point] = value > threshold ? Masses[point] : 0;
            }
        }
    }
}
