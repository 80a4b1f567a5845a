using Varignon.Algorithms.Capacitated;
using Varignon.Distances;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// How finely a <see cref="ColumnSearch"/> tells places apart, which is finer as the temperature falls.
/// </summary>
internal sealed class BoxScale
{
    private static readonly ContinuousCapacitatedBoundParameters Parameters =
        ContinuousCapacitatedBoundParameters.Default;

    private readonly DistanceKind _kind;

    /// <summary>About the width of the land that one site serves.</summary>
    private readonly double _territory;

    /// <summary>The factor on the smallest box, which is below 1 if boxes are cheap.</summary>
    private readonly double _refinement;

    /// <param name="demand">The points themselves.</param>
    /// <param name="site">The position of any site, as the allowed places may be far from the points.</param>
    /// <param name="newSites">About how many new sites there are.</param>
    public BoxScale(ContinuousLevel demand, double[] site, int newSites)
    {
        _kind = demand.Geometry.Kind;
        Siting = Siting.Of(demand.Domain);
        NewSites = newSites;

        (double[] lows, double[] highs) = new PointSet(demand.Geometry, demand.Positions, demand.Weights).Box();
        double Extent(int axis) => Math.Max(highs[axis], site[axis]) - Math.Min(lows[axis], site[axis]);
        _territory = Enumerable.Range(0, site.Length).Max(Extent) / Math.Sqrt(newSites);

        // No site serves more than it reaches. A reach of 0 leaves the territory as it is.
        double span = _kind == DistanceKind.Squared ? Math.Sqrt(Siting.Reach) : Siting.Reach;
        _territory = Math.Clamp(
            Parameters.TerritoryPerReach * span,
            Parameters.LeastTerritory * _territory,
            _territory
        );
        _refinement = demand.Points < Parameters.SmallLevelPoints ? 1 / Parameters.SmallLevelRefinement : 1;
    }

    public Siting Siting { get; }

    public int NewSites { get; }

    /// <summary>The width plus height at which a box is left whatever its ceiling.</summary>
    public double Smallest(double temperature) =>
        _refinement * _territory * Math.Min(Parameters.CoarsestBox, Parameters.BoxPerTemperature * temperature);

    /// <summary>The side of the squares of which each gives at most one column for each chord.</summary>
    public double Spacing(double temperature) => _territory * Parameters.Spacing * Math.Sqrt(temperature);

    /// <summary>The raw length within which a centre reaches whatever its smallest box may reach.</summary>
    public double CentreReach(double temperature)
    {
        // No place in a box is farther from its centre than half its width plus height, even along the axes.
        double slack = Smallest(temperature) / 2;
        return _kind == DistanceKind.Squared ? Math.Pow(Math.Sqrt(Siting.Reach) + slack, 2) : Siting.Reach + slack;
    }
}
