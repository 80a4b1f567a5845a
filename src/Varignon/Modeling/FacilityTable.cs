using Varignon.Distances;

namespace Varignon.Modeling;

/// <summary>Numbered sites, the existing ones first, with everything needed to price a choice among them.</summary>
/// <param name="Ids">Their names.</param>
/// <param name="Places">Their coordinates, if known.</param>
/// <param name="Data">Their costs and load limits.</param>
/// <param name="Existing">How many of the first stay open.</param>
/// <param name="Space">The distances to them.</param>
internal sealed record FacilityTable(
    IReadOnlyList<string> Ids,
    Places? Places,
    FacilityData[] Data,
    int Existing,
    Space Space
)
{
    public int Count => Data.Length;

    public double[] FixedCosts { get; } = Array.ConvertAll(Data, terms => terms.FixedCost);

    /// <summary>The same distances under another ruler.</summary>
    public required Func<Ruler, Space> SpaceUnder { get; init; }

    public required Ruler Ruler { get; init; }

    /// <summary>The same distances with no limit on reach.</summary>
    public Space Unlimited() => Ruler.IsLimited ? SpaceUnder(Ruler.Unlimited) : Space;

    /// <summary>Just these sites, all of them bound to be open.</summary>
    public FacilityTable Only(int[] sites) =>
        new(
            [.. sites.Select(site => Ids[site])],
            Places?.Pick(sites),
            Arrays.Pick(Data, sites),
            sites.Length,
            Space.Only(sites)
        )
        {
            SpaceUnder = ruler => SpaceUnder(ruler).Only(sites),
            Ruler = Ruler,
        };
}

/// <summary>A plan before it is priced.</summary>
/// <param name="Table">The sites that the numbers below refer to.</param>
/// <param name="Open">The open sites, ascending, so the existing ones first.</param>
/// <param name="Allocation">Who goes where; null if each point goes to its nearest site.</param>
internal sealed record Solution(FacilityTable Table, int[] Open, Allocation? Allocation = null);
