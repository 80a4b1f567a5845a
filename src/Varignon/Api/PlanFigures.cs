namespace Varignon;

/// <summary>The part of a <see cref="Plan"/> that follows from its sites and assignments.</summary>
internal sealed record PlanFigures(
    double Objective,
    double MeanDistance,
    double MaxDistance,
    double LongestWithWeight,
    string? Unit,
    IReadOnlyList<PlanSite> Sites,
    Places? SitePlaces,
    IReadOnlyList<Assignment> Assignments,
    IReadOnlyList<Detour> Detours
);
