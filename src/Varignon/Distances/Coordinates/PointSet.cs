using System.Runtime.CompilerServices;
using Varignon.Runtime;

namespace Varignon.Distances;

/// <summary>Positions with positive weights: the demand that pulls on sites, a coarse copy of it, or a part of either.</summary>
/// <param name="geometry">How distance is measured.</param>
/// <param name="positions">One position after the other.</param>
/// <param name="weights">One per point.</param>
/// <param name="caps">Each point's distance to the nearest existing site, which it never exceeds; null without any.</param>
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

    public double Cap(int index) => caps is null ? double.PositiveInfinity : caps[index];

    public PointSet Subset(ReadOnlySpan<int> indices) =>
        new(
            geometry,
            Gather(positions, Dims, indices),
            Arrays.Pick(weights, indices),
            caps is null ? null : Arrays.Pick(caps, indices)
        );

    /// <summary>The same points, capped by these existing sites.</summary>
    public PointSet CappedBy(double[] existing, SearchContext context) =>
        existing.Length == 0
            ? this
            : new(geometry, positions, weights, new KdTree(geometry, existing).Assign(positions, context).Lengths);

    /// <summary>The weighted mean, which on the sphere lies inside it.</summary>
    public double[] Mean()
    {
        // Summing differences keeps the digits of a small spread far from the origin.
        var mean = new double[Dims];
        double total = 0;
        for (int i = 0; i < Count; i++)
        {
            total += weights[i];
            for (int axis = 0; axis < Dims; axis++)
                mean[axis] += weights[i] * (positions[i * Dims + axis] - positions[axis]);
        }

        for (int axis = 0; axis < Dims; axis++)
            mean[axis] = positions[axis] + mean[axis] / total;
        return mean;
    }

    /// <summary>The corners of the smallest box around the positions.</summary>
    public (double[] Low, double[] High) Box()
    {
        double[] low = this[0].ToArray(),
            high = this[0].ToArray();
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

    /// <summary>The sum of weight times distance with these sites open.</summary>
    public double Cost(double[] sites, SearchContext context) =>
        Cost(new KdTree(geometry, sites).Assign(positions, context).Lengths);

    /// <summary>The sum of weight times distance, given each point's distance to its nearest new site.</summary>
    public double Cost(double[] lengths)
    {
        var cost = default(Sum);
        for (int i = 0; i < Count; i++)
            cost.Add(weights[i] * double.MinNative(lengths[i], Cap(i)));
        return cost.Value;
    }

    /// <summary>Some of a run of positions.</summary>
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
}
