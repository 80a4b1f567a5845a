using Varignon.Distances;

namespace Varignon.Modeling;

/// <summary>An open site.</summary>
/// <param name="Site">In a discrete domain, its index in the table; otherwise -1.</param>
/// <param name="Place">In a continuous domain, where it stands; otherwise null.</param>
/// <param name="Data">Its cost and load limits.</param>
/// <param name="IsExisting">Whether it must stay open where it is.</param>
internal sealed record Facility(int Site, Place? Place, FacilityData Data, bool IsExisting)
{
    /// <summary>The positions of facilities in a continuous domain, one after the other.</summary>
    public static double[] PositionsOf(IEnumerable<Facility> facilities) =>
        [.. facilities.SelectMany(facility => facility.Place!.Position)];
}
