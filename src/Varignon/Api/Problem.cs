namespace Varignon;

/// <summary>How the distance between two coordinates is measured.</summary>
public enum DistanceKind
{
    /// <summary>Along a sphere of radius 6371.0088 km. Needs latitude and longitude.</summary>
    GreatCircle,

    /// <summary>In a straight line.</summary>
    Euclidean,

    /// <summary>The square of the straight line, as in k-means.</summary>
    Squared,

    /// <summary>The sum of the differences along each axis.</summary>
    Manhattan,
}

/// <summary>The unit of geographic distances, in and out.</summary>
public enum LengthUnit
{
    /// <summary>Kilometres.</summary>
    Kilometres,

    /// <summary>Statute miles of 1609.344 m.</summary>
    Miles,

    /// <summary>Metres.</summary>
    Metres,
}

/// <summary>How each distance is made a whole number, as benchmark papers do.</summary>
public enum Rounding
{
    /// <summary>Down.</summary>
    Floor,

    /// <summary>To the nearest, halves upwards.</summary>
    Nearest,
}

/// <summary>
/// What is asked: who is served, how distance is measured, where sites may stand and what they cost.
/// Unless <see cref="Objective"/> says otherwise, the aim is the least <see cref="DistanceCost"/> times the sum of
/// weight times distance, plus the costs of the open sites.
/// </summary>
/// <param name="Demand">The points to be served.</param>
public sealed record Problem(Demand Demand)
{
    /// <summary>The number of open sites, existing ones included. If null, the site costs decide.</summary>
    public int? Count { get; init; }

    /// <summary>
    /// The number of sites to add to the existing ones, in place of <see cref="Count"/>. A plan's problem has the count
    /// that follows from it.
    /// </summary>
    public int? Add { get; init; }

    /// <summary>Applied to the demand's positive weights.</summary>
    public Weighting Weighting { get; init; }

    /// <summary>Lighter points do not pull on sites or count in the objective. They are still assigned.</summary>
    public double MinWeight { get; init; }

    /// <summary>If null: great-circle for latitude and longitude, otherwise Euclidean.</summary>
    public DistanceKind? Distance { get; init; }

    /// <summary>The unit of great-circle distances; kilometres if null.</summary>
    public LengthUnit? Units { get; init; }

    /// <summary>Multiplies every distance, to allow for detours.</summary>
    public double Circuity { get; init; } = 1;

    /// <summary>Rounds every distance, after <see cref="Circuity"/>. Needs sites from a list.</summary>
    public Rounding? Round { get; init; }

    /// <summary>Distances from a table, in place of coordinates. Points and sites are matched to it by id.</summary>
    public CostMatrix? Matrix { get; init; }

    /// <summary>
    /// Distances along a network, in place of coordinates. Points and sites are its nodes, matched by id; on roads they
    /// snap to the nearest one.
    /// </summary>
    public Network? Network { get; init; }

    /// <summary>Which way the <see cref="Network"/> is travelled; to the site if null.</summary>
    public Direction? Direction { get; init; }

    /// <summary>
    /// Adds a candidate at every multiple of this length along each edge of the <see cref="Network"/>.
    /// </summary>
    public double? Spacing { get; init; }

    /// <summary>The sites to choose from. If null: anywhere, or a matrix's sites, or a network's nodes.</summary>
    public SiteList? Candidates { get; init; }

    /// <summary>Sites that stay open.</summary>
    public SiteList? Existing { get; init; }

    /// <summary>
    /// What an open site costs, existing ones too, unless its <see cref="SiteList"/> gives it a cost of its own.
    /// </summary>
    public double SiteCost { get; init; }

    /// <summary>An open site also costs this times its load to the power <see cref="UnitCostExponent"/>.</summary>
    public double UnitCost { get; init; }

    /// <summary>Above 0 and at most 1; below 1 there are economies of scale.</summary>
    public double UnitCostExponent { get; init; } = 1;

    /// <summary>The cost of one unit of weight times distance.</summary>
    public double DistanceCost { get; init; } = 1;

    /// <summary>
    /// The most load of an open site, unless its <see cref="SiteList"/> gives it a capacity of its own. No limit if
    /// null.
    /// </summary>
    public double? Capacity { get; init; }

    /// <summary>The minimum load of an open site, unless its <see cref="SiteList"/> gives it one of its own.</summary>
    public double MinLoad { get; init; }

    /// <summary>Whether a point may be shared among sites to meet their load limits.</summary>
    public bool Split { get; init; }

    /// <summary>No point is served from farther, whatever its weight.</summary>
    public double? MaxDistance { get; init; }

    /// <summary>New sites stay out of this area. Its border is allowed.</summary>
    public Area? Forbidden { get; init; }

    /// <summary>New sites stay in this area. Its border is allowed.</summary>
    public Area? Within { get; init; }

    /// <summary>What makes one plan better than another.</summary>
    public Objective Objective { get; init; }

    /// <summary>How many of the longest, or the shortest, distances are summed.</summary>
    public int? K { get; init; }

    /// <summary>A share of the weight, above 0 and at most 1: the worst served, or the part to be covered.</summary>
    public double? Share { get; init; }

    /// <summary>A point is covered if a site is at most this far.</summary>
    public double? Radius { get; init; }

    /// <summary>The mean distance that the fewest sites must reach.</summary>
    public double? MeanDistance { get; init; }

    /// <summary>Whether points are ranked and summed by weight times distance, and not by distance.</summary>
    public bool Weighted { get; init; }

    /// <summary>
    /// Makes the center's objective this share of the longest distance, plus the rest of the mean distance (the
    /// cent-dian).
    /// </summary>
    public double? Blend { get; init; }

    /// <summary>The least distance between a new unwanted site and any other site.</summary>
    public double? Separation { get; init; }

    /// <summary>
    /// How much more a long distance counts than a short one, per unit of distance. Near 0 the objective is the mean
    /// distance, and it approaches the longest as this grows.
    /// </summary>
    public double? Aversion { get; init; }

    /// <summary>
    /// Whether new sites may stand anywhere, and are not chosen from candidates, a matrix's columns or a network's
    /// nodes.
    /// </summary>
    internal bool IsAnywhere => Candidates is null && Matrix is null && Network is null;

    /// <summary>Whether any site has a capacity or a minimum load.</summary>
    internal bool HasLoadLimits =>
        Capacity is not null || MinLoad > 0 || Candidates?.HasLoadLimits == true || Existing?.HasLoadLimits == true;

    /// <summary>Whether any site has a minimum load.</summary>
    internal bool HasMinLoads => MinLoad > 0 || Candidates?.HasMinLoads == true || Existing?.HasMinLoads == true;

    /// <summary>
    /// The same problem with a <see cref="Count"/> in place of <see cref="Add"/>, which no solver sees.
    /// </summary>
    internal Problem WithTotalCount()
    {
        if (Add is not { } added)
            return this;

        Require.That(
            Count is null,
            ErrorCode.ConflictingSettings,
            $"Give either {Property.AnyCount}, which includes the existing sites, or {Property.Add}, not both."
        );
        int existing = Existing?.Count ?? 0;
        int least = existing == 0 ? 1 : 0;
        Require.That(
            added >= least && added <= int.MaxValue - existing,
            ErrorCode.InvalidValue,
            $"{Property.Add} is {added}; give a number of new sites, {least} or more."
        );
        return this with { Count = existing + added, Add = null };
    }
}
