namespace Varignon.Algorithms.Covering;

/// <summary>A constraint of a cover: the shares of the open sites add up to at least what is needed.</summary>
/// <param name="Sites">The sites that have a share.</param>
/// <param name="Shares">One for each, above 0 and at most 1.</param>
/// <param name="Needed">A whole number.</param>
internal sealed record CoverRow(int[] Sites, double[] Shares, double Needed)
{
    /// <summary>One of these sites must open.</summary>
    public static CoverRow AnyOf(int[] sites) => new(sites, Arrays.Filled(sites.Length, 1.0), Needed: 1);

    /// <summary>
    /// The sites must have room for a load. That is rounded to whole sites of the largest room, as in a mixed-integer
    /// rounding cut.
    /// </summary>
    public static CoverRow RoomFor(double load, int[] sites, double[] rooms)
    {
        double largest = rooms.Max();
        double needed = Math.Ceiling(load / largest);
        double last = load - (needed - 1) * largest;
        return new CoverRow(sites, Array.ConvertAll(rooms, room => Math.Min(1, room / last)), needed);
    }
}
