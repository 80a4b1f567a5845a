using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// Repairs the loads of a single-source subproblem whose sites stay where they are. <see cref="RuinAndRecreate"/> runs
/// on the points that would lose least, at the duals, by changing sites. The other points count only as load.
/// </summary>
/// <param name="subproblem">The points and their present sites.</param>
/// <param name="placer">Supplies the points' costs.</param>
/// <param name="facilities">The subproblem's sites.</param>
/// <param name="duals">Their duals in the transportation problem.</param>
/// <param name="rng">The source of random draws.</param>
internal sealed class BorderRepair(Subproblem subproblem, Placer placer, Facility[] facilities, double[] duals, Rng rng)
{
    /// <summary>Guards the division by the load of a point that has none.</summary>
    private const double TinyLoad = 1e-100;

    /// <summary>By site, then by point.</summary>
    private readonly double[][] _costs = Array.ConvertAll(facilities, placer.Costs);

    private static BorderRepairParameters Parameters => BorderRepairParameters.Default;

    /// <summary>Anneals the border points. The schedule's work is in trials.</summary>
    public SingleSourceResult Run(AnnealingSchedule schedule, SearchContext context)
    {
        int[] freePoints = ChooseFreePoints();
        var heldLoads = new Sum[facilities.Length];
        double heldCost = 0;
        foreach (int point in Arrays.Range(subproblem.Points.Length).Except(freePoints))
        {
            int site = subproblem.Assignment[point];
            heldLoads[site].Add(subproblem.Loads[point]);
            heldCost += _costs[site][point];
        }

        double[][] freeCosts = Array.ConvertAll(_costs, costs => Arrays.Pick(costs, freePoints));
        var state = SingleSourceState.WithFixedSites(
            subproblem.Level,
            new FixedPlacer(facilities, freeCosts),
            facilities,
            Arrays.Pick(subproblem.Loads, freePoints),
            Arrays.Pick(subproblem.Assignment, freePoints),
            Array.ConvertAll(heldLoads, load => load.Value)
        );
        SingleSourceResult repaired = new RuinAndRecreate(state, rng).Run(schedule, duals, context);

        int[] assignment = [.. subproblem.Assignment];
        for (int k = 0; k < freePoints.Length; k++)
            assignment[freePoints[k]] = repaired.Assignment[k];
        return new SingleSourceResult(facilities, assignment, repaired.Excess, repaired.Cost + heldCost);
    }

    /// <summary>Each site's points of least regret, relative to the square root of their load.</summary>
    private int[] ChooseFreePoints()
    {
        var keys = new double[subproblem.Points.Length];
        for (int point = 0; point < keys.Length; point++)
            keys[point] = RandomisedRegret(point) / Math.Sqrt(subproblem.Loads[point] + TinyLoad);

        List<int> freePoints = [];
        foreach ((int site, int[] members) in Arrays.Group(subproblem.Assignment, facilities.Length).Index())
        {
            // An existing site without limits takes what all others leave, so it borders on each of them.
            IEnumerable<int> ordered = members.OrderBy(point => keys[point]);
            bool CanLeave(int point) => _costs.Count(costs => costs[point] < subproblem.Level.BigM) > 1;
            if (
                facilities[site] is { IsExisting: true, Data.HasLoadLimits: false }
                && subproblem.Level.Model.HasLoadLimits
            )
                freePoints.AddRange(ordered.Where(CanLeave).Take(Parameters.FreePointsPerSite * facilities.Length));
            else
                freePoints.AddRange(ordered.Take(Parameters.FreePointsPerSite));
        }

        return [.. freePoints];
    }

    /// <summary>What a point would lose, at the duals, by going to the best of the other sites.</summary>
    private double RandomisedRegret(int point)
    {
        int own = subproblem.Assignment[point];
        double load = subproblem.Loads[point];
        double ownCost = _costs[own][point];

        // Moving a point without load repairs nothing, unless the point is out of reach.
        if (load == 0 && ownCost < subproblem.Level.BigM)
            return double.MaxValue;

        double bestOther = double.MaxValue;
        for (int site = 0; site < facilities.Length; site++)
        {
            if (site != own)
                bestOther = Math.Min(bestOther, _costs[site][point] + load * duals[site]);
        }

        double regret = bestOther - ownCost - load * duals[own];
        return regret * (Parameters.MinRegretFactor + rng.NextDouble());
    }

    /// <summary>Looks the costs up in a table, and never moves or adds a site.</summary>
    private sealed class FixedPlacer(Facility[] facilities, double[][] costs) : Placer
    {
        public override double[] Costs(Facility facility) =>
            costs[Array.FindIndex(facilities, other => ReferenceEquals(other, facility))];

        public override Facility Best(
            Facility facility,
            ReadOnlySpan<int> members,
            ReadOnlySpan<double> shares,
            double load,
            Facility?[] others,
            bool exactly
        ) => facility;

        public override Facility? Near(int point, Facility?[] others, Rng rng) => null;
    }
}
