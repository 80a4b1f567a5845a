using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms;

/// <summary>
/// The default method for one kind of model. It holds the best solution and the best bound so far, and improves either
/// on request.
/// </summary>
/// <remarks>
/// Once it has a solution, any of its calls may be abandoned at the time limit. A solution therefore changes together
/// with its objective, and a bound together with its certificate.
/// </remarks>
internal abstract class AnytimeSolver
{
    /// <summary>The objective of the best solution; infinitely bad before the first.</summary>
    public abstract double Objective { get; }

    /// <summary>No solution beats it; null before the first bound.</summary>
    public abstract double? Bound { get; }

    /// <summary>The new sites of the best solution as it stands. Cheap, and not changed by later calls.</summary>
    public abstract Facility[] Facilities { get; }

    /// <summary>Whether <see cref="Best"/> has a solution to give.</summary>
    public virtual bool HasSolution => double.IsFinite(Objective);

    /// <summary>Whether further search is pointless, because the solution is known to be the best.</summary>
    public bool IsSolved { get; protected set; }

    /// <summary>To be called when the solution or the bound improves in the middle of a long turn.</summary>
    public Action? Improved { get; set; }

    /// <summary>
    /// Looks for a better solution. The first call yields one however soon it is stopped. An intensity of 1 is the
    /// default effort.
    /// </summary>
    public abstract void Search(double intensity, SearchContext context);

    /// <summary>
    /// Looks for a better bound, after a search, and stops early at a gap of <paramref name="enough"/>. It may come
    /// upon better solutions. Returns false if more calls would gain nothing.
    /// </summary>
    public abstract bool Prove(double intensity, double enough, SearchContext context);

    /// <summary>The best solution, with its finishing touches.</summary>
    public abstract Solution Best(SearchContext context);

    /// <summary>The certificate of <see cref="Bound"/>.</summary>
    public abstract Certificate? Certify();
}
