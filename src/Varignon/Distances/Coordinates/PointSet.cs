using System.Runtime.CompilerServices;
using Varignon.Runtime;

namespace Varignon.Distances;

/// <summary>Positions with positive weights: the demand, a coarse copy of it, or a part of either.</summary>
/// <param name="geometry">How distance is measured.</param>
/// <param name="positions">The positions, one after the other.</param>
/// <param name="weights">The weight of each point.</param>
/// <param name="caps">
/// Each point's distance to the nearest existing site, which caps its distance in any solution; null if there are no
/// existing sites.
/// </param>
internal sealed class PointSet(Geometry geometry, double[] positions, double[] weights, double[]? caps = null)
{
    public Geometry Geometry => geometry;

    public int Dims { get; } = geometry.Dims;

    public int Count => weights.Length;

    public double[] Positions => positions;

    public double[] Weights => weights;

    public double[]? Caps => caps;

    public ReadOnlySpan<double> this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(positions, index * Dims, Dims);
    }

    /// <summary>A point's distance to the nearest existing site; infinity if there is none.</summary>
    public double Cap(int index) => caps is null ? double.PositiveInfinity : caps[index];

    public PointSet Subset(ReadOnlySpan<int> indices)
    {
        double[]? pickedCaps = caps is null ? null : Arrays.Pick(caps, indices);
        return new PointSet(geometry, Gather(positions, Dims, indices), Arrays.Pick(weights, indices), pickedCaps);
    }

    /// <summary>The same points, capped by the existing sites at these positions.</summary>
    public PointSet CappedBy(double[] existing, SearchContext context) =>
        existing.Length == 0 ? this : new PointSet(geometry, positions, weights, LengthsToNearest(existing, context));

    /// <summary>The weighted mean of the positions. On the sphere it lies below the surface.</summary>
    public double[] Mean()
    {
        // Summing offsets from the first point keeps the digits of a small spread that lies far from the origin.
        var mean = new double[Dims];
        double totalWeight = 0;
        for (int i = 0; i < Count; i++)
        {
            totalWeight += weights[i];
            for (int axis = 0; axis < Dims; axis++)
                mean[axis] += weights[i] * (positions[i * Dims + axis] - positions[axis]);
        }

        for (int axis = 0; axis < Dims; axis++)
            mean[axis] = positions[axis] + mean[axis] / totalWeight;
        return mean;
    }

    /// <summary>The corners of the bounding box of the positions, of which there must be at least one.</summary>
    public (double[] Low, double[] High) Box()
    {
        double[] low = this[0].ToArray();
        double[] high = this[0].ToArray();
        for (int i = 1; i < Count; i++)
        {
            for (int axis = 0; axis < Dims; axis++)
            {
                double value = positions[i * Dims + axis];
                if (value < low[axis])
                    low[axis] = value;
                if (value > high[axis])
                    high[axis] = value;
            }
        }

        return (low, high);
    }

    /// <summary>The sum of weight times distance with new sites at these positions.</summary>
    public double Cost(double[] sites, SearchContext context) => Cost(LengthsToNearest(sites, context));

    /// <summary>The sum of weight times distance, given each point's distance to its nearest new site.</summary>
    public double Cost(double[] lengths)
    {
        var cost = default(Sum);
        for (int i = 0; i < Count; i++)
            cost.Add(weights[i] * double.MinNative(lengths[i], Cap(i)));
        return cost.Value;
    }

    /// <summary>Copies the positions with these indices into a new array, one after the other.</summary>
    public static double[] Gather(double[] positions, int dims, ReadOnlySpan<int> indices)
    {
        var picked = new double[indices.Length * dims];
        for (int i = 0; i < indices.Length; i++)
        {
            for (int axis = 0; axis < dims; axis++)
                picked[i * dims + axis] = positions[indices[i] * dims + axis];
        }

        return picked;
    }

    private double[] LengthsToNearest(double[] sites, SearchContext context) =>
        new KdTree(geometry, sites).Assign(positions, context).Lengths;
}
