namespace Varignon;

/// <summary>Sites that the caller names: candidates, existing sites, a start, or a plan to evaluate. Immutable.</summary>
public sealed class SiteList
{
    /// <summary>Copies and checks the sites.</summary>
    /// <param name="places">Where the sites are. May be null when a matrix, a network or the candidates know them by id.</param>
    /// <param name="ids">The sites' names; the row numbers from 1 if null.</param>
    /// <param name="costs">What each site costs to open. Null, or NaN for one site, means <see cref="Problem.SiteCost"/>.</param>
    /// <exception cref="InvalidInputException">A list is of the wrong length, or a cost is negative.</exception>
    public SiteList(Places? places, IEnumerable<string>? ids = null, IEnumerable<double>? costs = null)
    {
        Places = places;
        Ids = RowIds.From(ids, places);
        Costs = Require.Amounts(costs, Count, "cost", optional: true);
    }

    /// <summary>The number of sites.</summary>
    public int Count => Ids.Count;

    /// <summary>Where the sites are, if known.</summary>
    public Places? Places { get; }

    /// <summary>The sites' names.</summary>
    public IReadOnlyList<string> Ids { get; }

    internal double[]? Costs { get; }

    /// <summary>The demand points as candidates.</summary>
    public static SiteList Of(Demand demand) => new(demand.Places, new ComputedList<string>(demand.Count, i => demand.Ids[i]));

    internal double CostOr(int index, double usual) => Costs is null || double.IsNaN(Costs[index]) ? usual : Costs[index];
}
