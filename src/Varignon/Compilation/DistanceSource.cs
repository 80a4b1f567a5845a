using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Compilation;

/// <summary>
/// Where a problem's distances come from. It knows each site by a <em>key</em>: its position, or the number of its
/// column or node. Sites with equal keys are equally far from every point.
/// </summary>
internal abstract class DistanceSource
{
    private const double KilometresPerMile = 1.609344;
    private const double MetresPerKilometre = 1000;

    /// <summary>The user's distance per unit of raw length, before circuity.</summary>
    public double Scale { get; protected init; } = 1;

    /// <summary>The name of the user's unit; null for the input's own.</summary>
    public string? Unit { get; protected init; }

    /// <summary>Null unless distances are measured between coordinates.</summary>
    public virtual DemandCoordinates? Coordinates => null;

    /// <summary>The geometry in which a site is recognised by its place; null if only its id can tell.</summary>
    public virtual Geometry? PlaceGeometry => null;

    /// <summary>The candidates of a problem that lists none; null if sites may then stand anywhere.</summary>
    public abstract SiteList? OwnSites { get; }

    /// <summary>The numbers in each key.</summary>
    public virtual int KeySize => 1;

    /// <summary>
    /// On roads, any sites that will be evaluated beside the problem's own must be <paramref name="given"/>.
    /// </summary>
    public static DistanceSource For(Problem problem, SiteList? given, List<Phrase> warnings) =>
        problem switch
        {
            { Matrix: { } matrix } => new MatrixDistances(matrix, problem.Demand),
            { Network.Roads: RoadMap map } => new RoadDistances(map, problem, given, warnings),
            { Network: { } network } => new NetworkDistances(network, problem),
            _ => new CoordinateDistances(problem, warnings),
        };

    /// <summary>
    /// The keys of a list of sites, one after the other. A fault is blamed on their <paramref name="role"/>.
    /// </summary>
    public abstract double[] KeysOf(SiteList sites, Phrase role);

    public abstract Space SpaceTo(double[] keys, Ruler ruler, SearchContext context);

    /// <summary>One point from each part of a network that falls apart.</summary>
    public virtual int[] PointOfEachPart() => [];

    public static (double PerKilometre, string Name) UnitOf(LengthUnit? unit) =>
        unit switch
        {
            LengthUnit.Miles => (1 / KilometresPerMile, "mi"),
            LengthUnit.Metres => (MetresPerKilometre, "m"),
            _ => (1, "km"),
        };
}
