namespace Varignon;

/// <summary>
/// How hard and by which method to search. With the defaults the solver does a fixed amount of work that suits the
/// problem's size, and the same problem and <see cref="Seed"/> give the same plan at any number of
/// <see cref="Threads"/>.
/// </summary>
public sealed record SolveOptions
{
    /// <summary>Seeds every random choice.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The most threads to use; one per processor if null.</summary>
    public int? Threads { get; init; }

    /// <summary>Improve plan and bound until the plan is proven optimal or this wall time is up.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Go on until, and stop as soon as, the proven gap is at most this. 0.001 is 0.1%.</summary>
    public double? Gap { get; init; }

    /// <summary>Find the plan only, and leave <see cref="Plan.Bound"/> null.</summary>
    public bool NoBound { get; init; }

    /// <summary>
    /// Sites to begin from. Too few are filled up; those that are existing sites are not counted twice.
    /// </summary>
    public SiteList? Start { get; init; }

    /// <summary>
    /// <c>auto</c>, the name of a published method, or a chain <c>a+b</c> that starts b from a's plan.
    /// </summary>
    public string Method { get; init; } = "auto";

    /// <summary>How many times the method is run, each from a new start; the best plan wins. Once if null.</summary>
    public int? Restarts { get; init; }

    /// <summary>Told, from any thread, when the stage, the objective or the bound changes.</summary>
    public IProgress<SolveProgress>? Progress { get; init; }

    /// <summary>How warnings name settings.</summary>
    internal Vocabulary Vocabulary { get; init; } = Vocabulary.CSharp;
}
