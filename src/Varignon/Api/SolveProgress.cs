namespace Varignon;

/// <summary>Where a running solve stands. Immutable, so it may be read later and on any thread.</summary>
public sealed class SolveProgress
{
    private readonly Lazy<SiteList?> _sites;

    internal SolveProgress(string stage, double? objective, double? bound, Func<SiteList?> sites)
    {
        Stage = stage;
        Objective = objective;
        Bound = bound;
        _sites = new Lazy<SiteList?>(sites);
    }

    /// <summary>What the solver is doing, in a word or two for display.</summary>
    public string Stage { get; }

    /// <summary>The objective of the best plan so far, if there is one.</summary>
    public double? Objective { get; }

    /// <summary>The best bound so far, if there is one.</summary>
    public double? Bound { get; }

    /// <summary>
    /// The open sites of the best plan so far, the existing ones first. Null before the first plan, and with a
    /// published method. A center or a cover may list fewer than its plan will have, as those it does not need are
    /// added last.
    /// </summary>
    public SiteList? Sites => _sites.Value;
}
