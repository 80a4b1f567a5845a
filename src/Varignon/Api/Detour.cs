namespace Varignon;

/// <summary>Why a point is not served by its nearest site.</summary>
public enum DetourReason
{
    /// <summary>The nearest site has no room for it.</summary>
    NearestIsFull,

    /// <summary>Without it, its own site would fall below its minimum load.</summary>
    OwnNeedsLoad,

    /// <summary>Its own site is cheaper, as site costs are concave in load.</summary>
    EconomiesOfScale,

    /// <summary>Nothing stands in the way; moving it would gain nothing, or the search was cut short.</summary>
    NotImproved,
}

/// <summary>An assignment that passes a nearer site by.</summary>
public readonly struct Detour
{
    internal Detour(int assignment, int nearest, DetourReason reason)
    {
        Assignment = assignment;
        Nearest = nearest;
        Reason = reason;
    }

    /// <summary>Its index in <see cref="Plan.Assignments"/>.</summary>
    public int Assignment { get; }

    /// <summary>The nearest site's index in <see cref="Plan.Sites"/>.</summary>
    public int Nearest { get; }

    /// <summary>Why the point does not go there.</summary>
    public DetourReason Reason { get; }
}
