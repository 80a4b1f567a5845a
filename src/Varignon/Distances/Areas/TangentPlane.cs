using System.Runtime.CompilerServices;

namespace Varignon.Distances;

/// <summary>An affine function that is a lower bound on a convex cost.</summary>
/// <param name="Height">Its value at the origin.</param>
/// <param name="Slope">Its gradient.</param>
/// <param name="Origin">The position at which the cost was evaluated.</param>
internal readonly record struct TangentPlane(double Height, double[] Slope, double[] Origin)
{
    /// <summary>The minimum on a straight segment, which lies at one of its ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LowestOnSegment(double[] from, double[] to)
    {
        double riseAtStart = 0;
        double riseAtEnd = 0;
        for (int axis = 0; axis < Slope.Length; axis++)
        {
            riseAtStart += Rise(from, axis);
            riseAtEnd += Rise(to, axis);
        }

        return Height + double.MinNative(riseAtStart, riseAtEnd);
    }

    /// <summary>The minimum in a box, which lies at one of its corners.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LowestInBox(double[] low, double[] high)
    {
        double rise = 0;
        for (int axis = 0; axis < Slope.Length; axis++)
            rise += double.MinNative(Rise(low, axis), Rise(high, axis));
        return Height + rise;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Rise(double[] position, int axis) => Slope[axis] * (position[axis] - Origin[axis]);
}
