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
/// The objective is <see cref="DistanceCost"/> times the sum of weight times distance, plus the costs of the open sites.
/// </summary>
/// <param name="Demand">The points to be served.</param>
public sealed record Problem(Demand Demand)
{
    /// <summary>The number of open sites, existing ones included. If null, the site costs decide.</summary>
    public int? Count { get; init; }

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

    /// <summary>Distances along a network, in place of coordinates. Points and sites are its nodes, matched by id.</summary>
    public Network? Network { get; init; }

    /// <summary>Which way the <see cref="Network"/> is travelled; to the site if null.</summary>
    public Direction? Direction { get; init; }

    /// <summary>Adds a candidate at every multiple of this length along each edge of the <see cref="Network"/>.</summary>
    public double? Spacing { get; init; }

    /// <summary>The sites to choose from. If null: anywhere, or a matrix's sites, or a network's nodes.</summary>
    public SiteList? Candidates { get; init; }

    /// <summary>Sites that stay open.</summary>
    public SiteList? Existing { get; init; }

    /// <summary>What an open site costs, existing ones too, unless its <see cref="SiteList"/> gives it a cost of its own.</summary>
    public double SiteCost { get; init; }

    /// <summary>An open site also costs this times its load to the power <see cref="UnitCostExponent"/>.</summary>
    public double UnitCost { get; init; }

    /// <summary>Above 0 and at most 1; below 1 there are economies of scale.</summary>
    public double UnitCostExponent { get; init; } = 1;

    /// <summary>The cost of one unit of weight times distance.</summary>
    public double DistanceCost { get; init; } = 1;
}
