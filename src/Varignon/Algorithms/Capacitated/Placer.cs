using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// Places the sites of one subproblem, whose points it knows by their indices within it. For one thread.
/// </summary>
internal abstract class Placer
{
    /// <summary>
    /// What each point would pay at a site; at least big M if it is out of reach. The caller must not change it.
    /// </summary>
    public abstract double[] Costs(Facility facility);

    /// <summary>
    /// The best place for a site that serves these shares of these points, other than where the
    /// <paramref name="others"/> are. It is the same object if the site stays. Without shares, the points are whole.
    /// </summary>
    public abstract Facility Best(
        Facility facility,
        ReadOnlySpan<int> members,
        ReadOnlySpan<double> shares,
        double load,
        Facility?[] others,
        bool exactly
    );

    /// <summary>A new site at or near a point; null if there is none to be had.</summary>
    public abstract Facility? Near(int point, Facility?[] others, Rng rng);
}
