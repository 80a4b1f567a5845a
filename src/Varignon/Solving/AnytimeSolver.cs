using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Solving;

/// <summary>The default method for one kind of problem: it holds the best plan and bound so far, and improves either on request.</summary>
internal abstract class AnytimeSolver
{
    /// <summary>The objective of the best plan; infinite before the first.</summary>
    public abstract double Objective { get; }

    /// <summary>No plan beats it; null before the first.</summary>
    public abstract double? Bound { get; }

    /// <summary>Whether <see cref="Best"/> has a plan to give. From then on any call may be abandoned, so plan and objective, and bound and certificate, change together.</summary>
    public virtual bool HasPlan => double.IsFinite(Objective);

    /// <summary>Whether further search is pointless, because the plan is known to be the best.</summary>
    public bool IsSolved { get; protected set; }

    /// <summary>To be called when the plan or the bound improves in the middle of a long turn.</summary>
    public Action? Improved { get; set; }

    /// <summary>Looks for a better plan. The first call yields a plan however soon it is stopped. An intensity of 1 is the default effort.</summary>
    public abstract void Search(double intensity, SearchContext context);

    /// <summary>
    /// Looks for a better bound, after a search, and stops early at a gap of <paramref name="enough"/>. It may come upon
    /// better plans. Returns false if more calls would gain nothing.
    /// </summary>
    public abstract bool Prove(double intensity, double enough, SearchContext context);

    /// <summary>The best plan.</summary>
    public abstract Solution Best(SearchContext context);

    /// <summary>The certificate of <see cref="Bound"/>.</summary>
    public abstract Certificate? Certify();
}
