using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>An open site: a number of the site table, or else a place anywhere.</summary>
internal sealed record Facility(int Site, Place? Place, FacilityData Data, bool IsExisting);

/// <summary>Sites with their points. The score is the objective, plus a large charge for whatever breaks a constraint.</summary>
internal sealed record Layout(Facility[] Facilities, TransportationSolution Flow, double Score, bool IsFeasible);

/// <summary>
/// One level of the demand together with the places open to sites: what the search under load limits, reach, forbidden
/// areas or concave costs needs to know of a problem, whether its sites are listed or anywhere.
/// </summary>
internal abstract class DemandLevel(Instance instance, double[] weights, double[] loads, double charge)
{
    private Coarsening? _coarsening;

    public Instance Instance => instance;

    /// <summary>Each point's cost per unit of distance.</summary>
    public double[] Weights => weights;

    public double[] Loads => loads;

    public int Points => loads.Length;

    public double TotalLoad { get; } = Sum.Of(loads);

    /// <summary>More than any feasible plan costs. A point out of reach pays at least this, and so does a plan that breaks a load limit.</summary>
    public double BigM => charge;

    public abstract Facility[] Existing { get; }

    /// <summary>The distances to these sites, with the sites' numbers in it.</summary>
    public abstract (Space Space, int[] Sites) SpaceTo(Facility[] facilities);

    /// <summary>One placer for each group of the sites, which serve these points. No two are offered the same candidate.</summary>
    public abstract Func<Placer>[] Placers(Layout layout, int[][] groups, int[][] points, bool sitesMove, Rng rng);

    /// <summary>A coarser level of about so many points; this one if that would save little or has no meaning.</summary>
    public abstract DemandLevel Coarse(double cells);

    /// <summary>The plan's sites as the evaluator takes them.</summary>
    public abstract Solution Choose(Layout layout, SearchContext context);

    /// <summary>What a site with this load would charge for one unit more, beyond what all charge alike.</summary>
    public double Slope(double load) =>
        !instance.IsConcave
            ? 0
            : instance.Problem.UnitCostExponent
                * instance.LoadCost(Math.Max(load, 1e-6 * TotalLoad))
                / Math.Max(load, 1e-6 * TotalLoad + 1e-300);

    /// <summary>The charge for load outside the limits.</summary>
    public double PenaltyFor(double excess) =>
        excess > 0 ? charge * (1 + excess * Points / Math.Max(TotalLoad, 1e-100)) : 0;

    /// <summary>Shares the points among these sites, splitting them where that helps. With concave costs, each site's slope is taken at its last load.</summary>
    public Layout Allocate(Facility[] facilities, double[]? prices, double[]? lastLoads, SearchContext context)
    {
        (Space space, int[] sites) = SpaceTo(facilities);
        FacilityData[] terms = Array.ConvertAll(facilities, facility => facility.Data);
        Layout? best = null;
        for (int round = 0; round < (instance.IsConcave ? 8 : 1); round++)
        {
            double[]? slopes = lastLoads is null ? null : Array.ConvertAll(lastLoads, Slope);
            Layout layout = Score(
                facilities,
                TransportationSolution.Solve(space, sites, terms, weights, loads, prices, slopes, context),
                context
            );
            if (best is not null && layout.Score >= best.Score * (1 - 1e-9))
                break;
            (best, prices, lastLoads) = (layout, layout.Flow.Duals, LoadsOf(layout));
        }

        return best!;
    }

    /// <summary>Scores a shipment. A point that reaches no site is put with the nearest, to pull on it.</summary>
    public Layout Score(Facility[] facilities, TransportationSolution shipment, SearchContext context)
    {
        (Allocation served, Sum score, bool stranded) = (shipment.Allocation, default, false);
        for (int k = 0; k < served.Points.Length; k++)
        {
            stranded |= double.IsInfinity(shipment.Distances[k]);
            score.Add(
                served.Shares[k]
                    * (double.IsInfinity(shipment.Distances[k]) ? 0 : weights[served.Points[k]] * shipment.Distances[k])
            );
        }

        if (stranded)
            score.Add(Adopt(facilities, shipment, context));
        foreach ((Facility facility, double load) in facilities.Zip(LoadsOf(served, facilities.Length)))
            score.Add(facility.Data.FixedCost + instance.LoadCost(load));
        return new Layout(
            facilities,
            shipment,
            score.Value + PenaltyFor(shipment.Excess),
            !stranded && shipment.Excess == 0
        );
    }

    public double[] LoadsOf(Layout layout) => LoadsOf(layout.Flow.Allocation, layout.Facilities.Length);

    public double[] LoadsOf(Allocation served, int sites)
    {
        var totals = new Sum[sites];
        for (int k = 0; k < served.Points.Length; k++)
            totals[Math.Max(0, served.Sites[k])].Add(served.Shares[k] * loads[served.Points[k]]);
        return Array.ConvertAll(totals, total => total.Value);
    }

    /// <summary>Each point's number in the level that <see cref="Coarse"/> has made of so many cells.</summary>
    public int[] CellOfEachPoint(double cells) => _coarsening!.CellOfEachPoint(cells);

    /// <summary>Gives each entry that is out of reach a site all the same, and returns the charge for them.</summary>
    protected abstract double Adopt(Facility[] facilities, TransportationSolution shipment, SearchContext context);

    /// <summary>Cells of the points at these positions, drawn by weight and load together, with their summed weights and loads.</summary>
    protected (double[] Positions, double[] Weights, double[] Loads)? Cells(
        Geometry geometry,
        double[] positions,
        double cells
    )
    {
        if (cells > 0.4 * Points)
            return null;
        double totalWeight = Sum.Of(weights),
            totalLoad = Math.Max(TotalLoad, 1e-100),
            least = instance.Ruler.IsLimited ? 0.2 / Points : 1e-9 / Points;
        _coarsening ??= new Coarsening(
            new PointSet(
                geometry,
                positions,
                [.. weights.Select((weight, i) => weight / totalWeight + loads[i] / totalLoad + least)]
            ),
            []
        );
        PointSet level = _coarsening.Level(cells);
        (double[] cellWeights, double[] cellLoads, int[] cellOf) = (
            new double[level.Count],
            new double[level.Count],
            _coarsening.CellOfEachPoint(cells)
        );
        for (int i = 0; i < Points; i++)
            (cellWeights[cellOf[i]], cellLoads[cellOf[i]]) = (
                cellWeights[cellOf[i]] + weights[i],
                cellLoads[cellOf[i]] + loads[i]
            );
        return (level.Positions, cellWeights, cellLoads);
    }
}

/// <summary>Places the sites of one piece of a plan, whose points it knows by their numbers within the piece. For one thread.</summary>
internal abstract class Placer
{
    /// <summary>What each point would pay at a site; at least the ground's charge if it is out of reach. The caller must not change it.</summary>
    public abstract double[] Costs(Facility facility);

    /// <summary>The best place for a site that serves these shares of these points, other than where the <paramref name="others"/> are; the same object if it stays.</summary>
    public abstract Facility Best(
        Facility facility,
        ReadOnlySpan<int> members,
        ReadOnlySpan<double> shares,
        double load,
        Facility?[] others,
        bool exactly
    );

    /// <summary>A new site at or near a point; null if there is none to be had.</summary>
    public abstract Facility? Near(int point, Facility?[] others, Rng rng);
}
