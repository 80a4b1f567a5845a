using System.Collections.ObjectModel;

namespace Varignon;

/// <summary>
/// Sites that the caller names: candidates, existing sites, a start, or a plan to evaluate. Immutable.
/// </summary>
public sealed class SiteList
{
    /// <summary>Copies and checks the sites.</summary>
    /// <param name="places">
    /// Where the sites are. May be null when a matrix, a network or the candidates know them by id.
    /// </param>
    /// <param name="ids">The sites' names; the row numbers from 1 if null.</param>
    /// <param name="costs">See <see cref="Costs"/>.</param>
    /// <param name="capacities">See <see cref="Capacities"/>.</param>
    /// <param name="minLoads">See <see cref="MinLoads"/>.</param>
    /// <exception cref="InvalidInputException">A list is of the wrong length, or an amount is negative.</exception>
    public SiteList(
        Places? places,
        IEnumerable<string>? ids = null,
        IEnumerable<double>? costs = null,
        IEnumerable<double>? capacities = null,
        IEnumerable<double>? minLoads = null
    )
    {
        Places = places;
        Ids = RowIds.From(ids, places);
        Costs = OwnTerms(costs, "cost", nameof(costs));
        Capacities = OwnTerms(capacities, "capacity", nameof(capacities));
        MinLoads = OwnTerms(minLoads, "minimum load", nameof(minLoads));
        HasMinLoads = MinLoads?.Any(load => load > 0) == true;
        HasLoadLimits = HasMinLoads || Capacities?.Any(double.IsFinite) == true;
    }

    /// <summary>Shares the demand's own places and ids, by which a hold-out knows the sites to be its points.</summary>
    private SiteList(Demand demand)
    {
        Places = demand.Places;
        Ids = demand.Ids;
    }

    /// <summary>The number of sites.</summary>
    public int Count => Ids.Count;

    /// <summary>Where the sites are, if known.</summary>
    public Places? Places { get; }

    /// <summary>The sites' names.</summary>
    public IReadOnlyList<string> Ids { get; }

    /// <summary>
    /// What each site costs to open. Null, or NaN for one site, means <see cref="Problem.SiteCost"/>.
    /// </summary>
    public IReadOnlyList<double>? Costs { get; }

    /// <summary>Each site's capacity. Null, or NaN for one site, means <see cref="Problem.Capacity"/>.</summary>
    public IReadOnlyList<double>? Capacities { get; }

    /// <summary>Each site's minimum load. Null, or NaN for one site, means <see cref="Problem.MinLoad"/>.</summary>
    public IReadOnlyList<double>? MinLoads { get; }

    internal bool HasMinLoads { get; }

    internal bool HasLoadLimits { get; }

    /// <summary>What a reader noted about the file that this came from. The solver never looks at it.</summary>
    internal IProvenance? Provenance { get; set; }

    /// <summary>The demand points as candidates.</summary>
    public static SiteList Of(Demand demand) => new(demand);

    private ReadOnlyCollection<double>? OwnTerms(IEnumerable<double>? values, string name, string parameter) =>
        Require.Amounts(values?.ToArray(), Count, name, optional: true, parameter)?.AsReadOnly();
}
