namespace Varignon;

/// <summary>
/// The kind of a <see cref="VarignonException"/>, for programs to act on. Later releases may add kinds.
/// </summary>
public enum ErrorCode
{
    /// <summary>A value is out of range, or is not one of those allowed.</summary>
    InvalidValue,

    /// <summary>Something that the request needs was not given.</summary>
    MissingSetting,

    /// <summary>Settings cannot be honoured together, or one would have no effect.</summary>
    ConflictingSettings,

    /// <summary>An id, a place, a column or a layer is not among those that it must be one of.</summary>
    NotFound,

    /// <summary>The input can be read in more than one way, and the caller must say which.</summary>
    Ambiguous,

    /// <summary>An input is missing, damaged, or not in a form that can be read.</summary>
    UnreadableInput,

    /// <summary>An output cannot be written where or as it was asked for.</summary>
    UnwritableOutput,

    /// <summary>The request passes a limit of size or of memory.</summary>
    TooLarge,

    /// <summary>The capacities or the minimum loads cannot be met.</summary>
    LoadLimits,

    /// <summary>Some point cannot reach a site.</summary>
    OutOfReach,

    /// <summary>Too few places are allowed for sites, or a given site stands where it may not.</summary>
    SiteNotAllowed,

    /// <summary>The share to be covered, or the mean distance, is not reached.</summary>
    GoalNotReached,
}
