namespace Varignon.Distances;

/// <summary>The location on a road that a place snaps to.</summary>
/// <param name="Stretch">The stretch, by its index in the map.</param>
/// <param name="Along">The kilometres from the start of the stretch.</param>
/// <param name="Away">The kilometres from the place to the road.</param>
internal readonly record struct RoadLocation(int Stretch, double Along, double Away)
{
    /// <summary>Ties go to the first stretch and then to its start, so the order of a search does not matter.</summary>
    public bool IsNearerThan(RoadLocation other) =>
        (Away, Stretch, Along).CompareTo((other.Away, other.Stretch, other.Along)) < 0;
}
