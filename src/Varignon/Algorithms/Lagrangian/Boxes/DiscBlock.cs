using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Doubles = System.Runtime.Intrinsics.Vector256<double>;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>Four discs, one in each lane of the vectors.</summary>
internal struct DiscBlock
{
    /// <summary>The doubles in a vector of 256 bits.</summary>
    public const int Lanes = 4;

    public Doubles X;
    public Doubles Y;
    public Doubles Z;
    public Doubles Weight;

    /// <summary>The radii, or under load limits the multipliers.</summary>
    public Doubles Radius;

    public Doubles Load;

    /// <summary>How many blocks hold this many discs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int BlocksFor(int discs) => (discs + Lanes - 1) / Lanes;

    /// <summary>Adds up the lanes of each of four vectors, and returns the greatest of the totals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double GreatestTotal(Doubles first, Doubles second, Doubles third, Doubles fourth) =>
        Math.Max(
            Math.Max(Vector256.Sum(first), Vector256.Sum(second)),
            Math.Max(Vector256.Sum(third), Vector256.Sum(fourth))
        );

    /// <summary>Puts a disc into a lane. The position has one to three coordinates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int lane, ReadOnlySpan<double> position, double weight, double radius, double load)
    {
        At(ref X, lane) = position[0];
        At(ref Y, lane) = position.Length > 1 ? position[1] : 0;
        At(ref Z, lane) = position.Length > 2 ? position[2] : 0;
        At(ref Weight, lane) = weight;
        At(ref Radius, lane) = radius;
        At(ref Load, lane) = load;
    }

    /// <summary>Puts one of another block's discs into a lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Copy(int lane, ref DiscBlock source, int sourceLane)
    {
        At(ref X, lane) = At(ref source.X, sourceLane);
        At(ref Y, lane) = At(ref source.Y, sourceLane);
        At(ref Z, lane) = At(ref source.Z, sourceLane);
        At(ref Weight, lane) = At(ref source.Weight, sourceLane);
        At(ref Radius, lane) = At(ref source.Radius, sourceLane);
        At(ref Load, lane) = At(ref source.Load, sourceLane);
    }

    /// <summary>
    /// Fills the lanes after the used ones with discs that have no weight, radius or load, and so reach nothing. They
    /// repeat the last position, so that a test of all four distances is decided by the used lanes.
    /// </summary>
    public void PadAfter(int usedLanes)
    {
        int last = usedLanes - 1;
        ReadOnlySpan<double> position = [At(ref X, last), At(ref Y, last), At(ref Z, last)];
        for (int lane = usedLanes; lane < Lanes; lane++)
            Set(lane, position, weight: 0, radius: 0, load: 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double At(ref Doubles vector, int lane) =>
        ref Unsafe.Add(ref Unsafe.As<Doubles, double>(ref vector), lane);
}
