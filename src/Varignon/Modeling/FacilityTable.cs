using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Modeling;

/// <summary>Numbered sites, the existing ones first, with the distances to them. Immutable.</summary>
/// <param name="data">Their costs and load limits.</param>
/// <param name="existing">How many of the first stay open.</param>
/// <param name="places">Their coordinates, if known.</param>
/// <param name="ruler">How raw lengths become distances.</param>
/// <param name="spaceUnder">The distances to the sites under any ruler.</param>
internal sealed class FacilityTable(
    FacilityData[] data,
    int existing,
    Places? places,
    Ruler ruler,
    Func<Ruler, Space> spaceUnder
)
{
    public int Count => data.Length;

    public int Existing => existing;

    public FacilityData[] Data => data;

    public double[] FixedCosts { get; } = Array.ConvertAll(data, site => site.FixedCost);

    public Places? Places => places;

    public Ruler Ruler => ruler;

    public Space Space { get; } = spaceUnder(ruler);

    /// <summary>The same distances with no limit on reach.</summary>
    public Space Unlimited => field ??= ruler.IsLimited ? spaceUnder(ruler.Unlimited) : Space;

    public int[] ExistingSites() => Arrays.Range(existing);

    /// <summary>The sites that may open but need not.</summary>
    public int[] Candidates() => Arrays.Range(Count)[existing..];

    public FacilityTable Under(Ruler other) => new(data, existing, places, other, spaceUnder);

    /// <summary>The same sites, with every distance replaced by its image under a curve.</summary>
    public FacilityTable Through(IPointCurves curve) =>
        new(data, existing, places, Ruler.Raw, _ => new CurvedSpace(Space, curve));

    /// <summary>Just these sites, all of them bound to be open.</summary>
    public FacilityTable RestrictedTo(int[] sites) =>
        new(Arrays.Pick(data, sites), sites.Length, places?.Pick(sites), ruler, other =>
            (other == ruler ? Space : spaceUnder(other)).RestrictedTo(sites)
        );

    /// <summary>The same sites with all distances looked up once, for a table that is small and much used.</summary>
    public FacilityTable Tabulated()
    {
        int[] sites = Arrays.Range(Count);
        NearRows rows = Space.Near(Arrays.Range(Space.Points), sites, radii: null, Count, Count, SearchContext.Serial);
        var matrix = new MatrixSpace(rows, Count);
        return new FacilityTable(data, existing, places, ruler, other => other == ruler ? matrix : spaceUnder(other));
    }

    public FacilityTable WithoutCosts() => With(site => site with { FixedCost = 0 }, ruler);

    /// <summary>The same sites with no load limits and no limit on reach.</summary>
    public FacilityTable WithoutLimits() => With(site => site.WithoutLimits(), ruler.Unlimited);

    private FacilityTable With(Converter<FacilityData, FacilityData> change, Ruler newRuler) =>
        new(Array.ConvertAll(data, change), existing, places, newRuler, other =>
            other == ruler ? Space : spaceUnder(other)
        );
}
