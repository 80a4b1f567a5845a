namespace Varignon;

/// <summary>Sites that the caller names: candidates, existing sites, a start, or a plan to evaluate. Immutable.</summary>
public sealed class SiteList
{
    /// <summary>Copies and checks the sites.</summary>
    /// <param name="places">Where the sites are. May be null when a matrix, a network or the candidates know them by id.</param>
    /// <param name="ids">The sites' names; the row numbers from 1 if null.</param>
    /// <param name="costs">What each site costs to open. Null, or NaN for one site, means <see cref="Problem.SiteCost"/>.</param>
    /// <param name="capacities">The most load of each site. Null, or NaN for one site, means <see cref="Problem.Capacity"/>.</param>
    /// <param name="minLoads">The least load of each site. Null, or NaN for one site, means <see cref="Problem.MinLoad"/>.</param>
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
        Costs = Require.Amounts(costs?.ToArray(), Count, "cost", optional: true);
        Capacities = Require.Amounts(capacities?.ToArray(), Count, "capacity", optional: true);
        MinLoads = Require.Amounts(minLoads?.ToArray(), Count, "least load", optional: true);
    }

    /// <summary>The number of sites.</summary>
    public int Count => Ids.Count;

    /// <summary>Where the sites are, if known.</summary>
    public Places? Places { get; }

    /// <summary>The sites' names.</summary>
    public IReadOnlyList<string> Ids { get; }

    internal double[]? Costs { get; }

    internal double[]? Capacities { get; }

    internal double[]? MinLoads { get; }

    internal bool HasLoadLimits => Capacities?.Any(double.IsFinite) == true || MinLoads?.Any(load => load > 0) == true;

    /// <summary>The demand points as candidates.</summary>
    public static SiteList Of(Demand demand) =>
        new(demand.Places, new ComputedList<string>(demand.Count, i => demand.Ids[i]));

    /// <summary>A site's own terms, and the problem's where it has none.</summary>
    internal FacilityData DataOf(int index, Problem problem)
    {
        double Own(double[]? values, double usual) =>
            values is null || double.IsNaN(values[index]) ? usual : values[index];
        var usual = FacilityData.Of(problem);
        return new FacilityData(
            Own(Costs, usual.FixedCost),
            Own(MinLoads, usual.MinLoad),
            Own(Capacities, usual.Capacity)
        );
    }

    /// <summary>What a reader noted about the file that this came from. The solver never looks at it.</summary>
    internal IProvenance? Provenance { get; set; }
}

/// <summary>What a site costs to open, and the least and the most load that it may have.</summary>
internal readonly record struct FacilityData(double FixedCost, double MinLoad, double Capacity)
{
    public static FacilityData Of(Problem problem) =>
        new(problem.SiteCost, problem.MinLoad, problem.Capacity ?? double.PositiveInfinity);

    /// <summary>How far a load is outside the limits.</summary>
    public double Excess(double load) =>
        double.MaxNative(
            0,
            double.MaxNative(load - Capacity * (1 + Tolerances.Load), MinLoad * (1 - Tolerances.Load) - load)
        );
}
