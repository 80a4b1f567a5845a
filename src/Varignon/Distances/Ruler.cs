using System.Runtime.CompilerServices;

namespace Varignon.Distances;

/// <summary>Turns a raw length into the distance that the user sees.</summary>
/// <param name="Scale">The user's distance per unit of raw length, circuity included.</param>
/// <param name="Round">How the scaled length is rounded to an integer; null if it is not.</param>
/// <param name="Limit">A distance above this is unreachable, and is measured as infinity.</param>
internal readonly record struct Ruler(double Scale, Rounding? Round, double Limit = double.PositiveInfinity)
{
    /// <summary>The relative margin by which <see cref="Reach"/> covers the round-off of scaling.</summary>
    private const double ReachMargin = 1e-12;

    /// <summary>The ruler that leaves lengths as they are.</summary>
    public static Ruler Raw => new(Scale: 1, Round: null);

    public bool IsLimited => double.IsFinite(Limit);

    public Ruler Unlimited => this with { Limit = double.PositiveInfinity };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Measure(double length)
    {
        double distance = length * Scale;
        if (Round is not null)
        {
            double offset = Round == Rounding.Floor ? 0 : 0.5;
            distance = Math.Floor(distance + offset);
        }

        return distance <= Limit ? distance : double.PositiveInfinity;
    }

    /// <summary>An upper bound on the raw lengths that measure at most <paramref name="distance"/>.</summary>
    public double Reach(double distance)
    {
        double limited = Math.Min(distance, Limit);
        double beforeRounding = Round is null ? limited : Math.Floor(limited) + 1;
        return (1 + ReachMargin) / Scale * beforeRounding;
    }
}
