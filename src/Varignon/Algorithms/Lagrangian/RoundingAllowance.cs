namespace Varignon.Algorithms.Lagrangian;

/// <summary>What a bound gives away so that floating-point error cannot make it false.</summary>
internal static class RoundingAllowance
{
    /// <summary>More than the relative error of a plain sum of so many terms of one sign, each right to a few digits of the last place.</summary>
    public static double ForSum(int terms) => (terms + 256.0) * 2.3e-16;

    /// <summary>More than the error, in radians, of an arc between two stored unit vectors or of a tangent plane to it.</summary>
    public const double Arc = 2e-14;

    /// <summary>A bound on a whole number, rounded up.</summary>
    public static double RoundedUp(double bound, bool whole) => whole && bound < 1e15 ? Math.Ceiling(bound) : bound;
}
