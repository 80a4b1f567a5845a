using Varignon.Running;

namespace Varignon.Spaces;

/// <summary>
/// The distances from every demand point to a fixed list of sites, in the user's unit, with circuity and rounding applied.
/// Infinity means unreachable. Safe to use from several threads.
/// </summary>
internal abstract class Space(int points, int sites, Ruler ruler)
{
    public int Points => points;

    public int Sites => sites;

    public Ruler Ruler => ruler;

    /// <summary>For each point, the place in <paramref name="open"/> of its nearest site (-1 if none is reachable) and the distance.</summary>
    public abstract (int[] Nearest, double[] Distances) Nearest(int[] open, Effort effort);
}

/// <summary>Turns a raw length into the distance that the user sees.</summary>
internal readonly record struct Ruler(double Scale, Rounding? Round)
{
    public double Measure(double length) => Round switch
    {
        null => length * Scale,
        Rounding.Floor => Math.Floor(length * Scale),
        _ => Math.Floor(length * Scale + 0.5),
    };

    /// <summary>A raw length that nothing measured at most <paramref name="distance"/> exceeds.</summary>
    public double Reach(double distance) => (1 + 1e-12) / Scale * (Round is null ? distance : Math.Floor(distance) + 1);
}
