using Varignon.Algorithms.Lagrangian;
using Varignon.Modeling;

namespace Varignon.Algorithms.Exact;

/// <summary>
/// Capacitated facility location with its costs written out. An <em>arc</em> is a pair of a point and a site that may
/// serve it. Points that may go unserved have an arc to a dummy site, which comes last, is always open and has no
/// limits. Costs may be negative.
/// </summary>
internal sealed class AssignmentProblem
{
    private readonly FacilityTable _table;

    /// <param name="model">Gives the loads, the count, and the costs of sites and load.</param>
    /// <param name="distances">The sites and the distances to them.</param>
    /// <param name="costOf">What a point pays at a finite distance; infinity if it may not go so far.</param>
    /// <param name="mayGoUnserved">Which points may go unserved, at no cost. None if null.</param>
    public AssignmentProblem(
        LocationModel model,
        DistanceTable distances,
        Func<int, double, double> costOf,
        Func<int, bool>? mayGoUnserved = null
    )
    {
        _table = distances.Table;
        Model = model;
        Distances = distances;
        Sites = [.. _table.Data, FacilityData.Free];
        var arcs = new List<(int Point, int Site, double Cost)>();
        for (int site = 0; site < _table.Count; site++)
        {
            foreach ((int point, double distance) in distances.Columns[site].Index())
            {
                double cost = double.IsFinite(distance) ? costOf(point, distance) : distance;
                if (double.IsFinite(cost))
                    arcs.Add((point, site, cost));
            }
        }

        arcs.AddRange(Arrays.Where(Points, mayGoUnserved ?? (_ => false)).Select(point => (point, Dummy, 0.0)));
        PointOf = [.. arcs.Select(arc => arc.Point)];
        SiteOf = [.. arcs.Select(arc => arc.Site)];
        Costs = [.. arcs.Select(arc => arc.Cost)];
        ArcsOfSite = Arrays.Group(SiteOf, Sites.Length);
        ArcsOfPoint = Arrays.Group(PointOf, Points);

        int fewestNew = ArcsOfSite[Dummy].Length == 0 ? KnapsackScores.FewestNew(model, _table.Data) : 0;
        Fewest = Count ?? _table.Existing + fewestNew + 1;

        ExactParameters parameters = ExactParameters.Default;
        bool isLargeCover = Points > parameters.MostWholeCoveredPoints && Array.Exists(Costs, cost => cost < 0);
        KnapsackSteps = AllowsSplit || isLargeCover ? Knapsack.NoBranching : parameters.KnapsackSteps;

        bool costsAreIntegers = model.AllowsSplit
            ? Array.TrueForAll(Costs, cost => cost == 0)
            : Array.TrueForAll(Costs, double.IsInteger);
        IsIntegral =
            costsAreIntegers && model.Cost.PerLoad == 0 && Array.TrueForAll(_table.FixedCosts, double.IsInteger);
    }

    public LocationModel Model { get; }

    public int Points => Model.Demand.Count;

    public double[] Loads => Model.Demand.Loads;

    public bool AllowsSplit => Model.AllowsSplit;

    /// <summary>The table's sites, and then the dummy.</summary>
    public FacilityData[] Sites { get; }

    public int Dummy => _table.Count;

    /// <summary>The number of open sites with the existing ones and the dummy; null if any number may open.</summary>
    public int? Count => Model.TotalCount + 1;

    /// <summary>No solution has fewer open sites, counted likewise, as they must have room for the load.</summary>
    public int Fewest { get; }

    public int Arcs => Costs.Length;

    /// <summary>Whether some point that must be served cannot go to every site.</summary>
    public bool HasReach =>
        Array.Exists(ArcsOfPoint, arcs => arcs.Length < Dummy && !arcs.Any(arc => SiteOf[arc] == Dummy));

    public DistanceTable Distances { get; }

    /// <summary>The steps of branching for a site's choice of points, or <see cref="Knapsack.NoBranching"/>.</summary>
    public int KnapsackSteps { get; }

    public int[] PointOf { get; }

    public int[] SiteOf { get; }

    public double[] Costs { get; }

    public int[][] ArcsOfSite { get; }

    public int[][] ArcsOfPoint { get; }

    /// <summary>Whether every solution's cost is an integer.</summary>
    public bool IsIntegral { get; }

    /// <summary>What the load costs in every solution. That is 0 if its cost is concave, and so paid by site.</summary>
    public double Constant => Model.Cost.IsConcave ? 0 : Model.Cost.OfLoad(Model.Demand.TotalLoad);

    /// <summary>The median problem of a model.</summary>
    public static AssignmentProblem Median(LocationModel model, DistanceTable distances) =>
        new(model, distances, (point, distance) => model.Cost.OfPoint(model.Demand.Weights[point], distance));

    /// <summary>Maximal covering, in which a solution costs minus the weight that it serves.</summary>
    public static AssignmentProblem Covering(LocationModel model, DistanceTable distances, double radius) =>
        new(
            model,
            distances,
            (point, distance) => distance <= radius ? -model.Demand.Weights[point] : double.PositiveInfinity,
            _ => true
        );

    /// <summary>The question whether there is any solution on some pairs. Every one costs 0, if its sites do.</summary>
    public static AssignmentProblem Feasibility(
        LocationModel model,
        DistanceTable distances,
        Func<int, double, bool> isAllowed,
        Func<int, bool>? mayGoUnserved = null
    ) =>
        new(
            model,
            distances,
            (point, distance) => isAllowed(point, distance) ? 0 : double.PositiveInfinity,
            mayGoUnserved
        );

    public bool IsAlwaysOpen(int site) => site < _table.Existing || site == Dummy;

    public double ConcaveCost(double load) => Model.Cost.IsConcave ? Model.Cost.OfLoad(load) : 0;

    /// <summary>Open sites, in ascending order with the dummy, and shares of points at them as a solution.</summary>
    public Solution ToSolution(int[] open, Allocation bySite)
    {
        int[] real = open[..^1];
        int[] rankOf = Arrays.IndexOfEach(real, Sites.Length);
        return new Solution(_table, real, bySite with { Sites = Arrays.Pick(rankOf, bySite.Sites) });
    }
}
