using Varignon.Allocation;
using Varignon.Evaluation;
using Varignon.Location;
using Varignon.Running;
using Varignon.Spaces;

namespace Varignon.Search.Loaded;

/// <summary>An open site: a number of the site table, or else a place anywhere.</summary>
internal sealed record Spot(int Site, Place? Place, Terms Terms, bool IsFixed);

/// <summary>Sites with their points. The score is the objective, plus a large charge for whatever breaks a constraint.</summary>
internal sealed record Layout(Spot[] Spots, Shipment Shipment, double Score, bool IsFeasible);

/// <summary>
/// One level of the demand together with the places open to sites: what the search under load limits, reach, forbidden
/// areas or concave costs needs to know of a problem, whether its sites are listed or anywhere.
/// </summary>
internal abstract class Ground(Instance instance, double[] weights, double[] loads, double charge)
{
    private Coarsening? _coarsening;

    public Instance Instance => instance;

    /// <summary>Each point's cost per unit of distance.</summary>
    public double[] Weights => weights;

    public double[] Loads => loads;

    public int Points => loads.Length;

    public double TotalLoad { get; } = Sum.Of(loads);

    /// <summary>More than any feasible plan costs. A point out of reach pays at least this, and so does a plan that breaks a load limit.</summary>
    public double Charge => charge;

    public abstract Spot[] Existing { get; }

    /// <summary>The distances to these sites, with the sites' numbers in it.</summary>
    public abstract (Space Space, int[] Sites) SpaceTo(Spot[] spots);

    /// <summary>One placer for each group of the sites, which serve these points. No two are offered the same candidate.</summary>
    public abstract Func<Placer>[] Placers(Layout layout, int[][] groups, int[][] points, bool sitesMove, Rng rng);

    /// <summary>A coarser level of about so many points; this one if that would save little or has no meaning.</summary>
    public abstract Ground Coarse(double cells);

    /// <summary>The plan's sites as the evaluator takes them.</summary>
    public abstract Choice Choose(Layout layout, Effort effort);

    /// <summary>What a site with this load would charge for one unit more, beyond what all charge alike.</summary>
    public double Slope(double load) =>
        !instance.IsConcave
            ? 0
            : instance.Problem.UnitCostExponent
                * instance.LoadCost(Math.Max(load, 1e-6 * TotalLoad))
                / Math.Max(load, 1e-6 * TotalLoad + 1e-300);

    /// <summary>The charge for load outside the limits.</summary>
    public double ChargeFor(double excess) =>
        excess > 0 ? charge * (1 + excess * Points / Math.Max(TotalLoad, 1e-100)) : 0;

    /// <summary>Shares the points among these sites, splitting them where that helps. With concave costs, each site's slope is taken at its last load.</summary>
    public Layout Allocate(Spot[] spots, double[]? prices, double[]? lastLoads, Effort effort)
    {
        (Space space, int[] sites) = SpaceTo(spots);
        Terms[] terms = Array.ConvertAll(spots, spot => spot.Terms);
        Layout? best = null;
        for (int round = 0; round < (instance.IsConcave ? 8 : 1); round++)
        {
            double[]? slopes = lastLoads is null ? null : Array.ConvertAll(lastLoads, Slope);
            Layout layout = Price(
                spots,
                Shipment.Solve(space, sites, terms, weights, loads, prices, slopes, effort),
                effort
            );
            if (best is not null && layout.Score >= best.Score * (1 - 1e-9))
                break;
            (best, prices, lastLoads) = (layout, layout.Shipment.Prices, LoadsOf(layout));
        }

        return best!;
    }

    /// <summary>Scores a shipment. A point that reaches no site is put with the nearest, to pull on it.</summary>
    public Layout Price(Spot[] spots, Shipment shipment, Effort effort)
    {
        (Allotment served, Sum score, bool stranded) = (shipment.Served, default, false);
        for (int k = 0; k < served.Points.Length; k++)
        {
            stranded |= double.IsInfinity(shipment.Distances[k]);
            score.Add(
                served.Shares[k]
                    * (double.IsInfinity(shipment.Distances[k]) ? 0 : weights[served.Points[k]] * shipment.Distances[k])
            );
        }

        if (stranded)
            score.Add(Adopt(spots, shipment, effort));
        foreach ((Spot spot, double load) in spots.Zip(LoadsOf(served, spots.Length)))
            score.Add(spot.Terms.Cost + instance.LoadCost(load));
        return new Layout(spots, shipment, score.Value + ChargeFor(shipment.Excess), !stranded && shipment.Excess == 0);
    }

    public double[] LoadsOf(Layout layout) => LoadsOf(layout.Shipment.Served, layout.Spots.Length);

    public double[] LoadsOf(Allotment served, int sites)
    {
        var totals = new Sum[sites];
        for (int k = 0; k < served.Points.Length; k++)
            totals[Math.Max(0, served.Sites[k])].Add(served.Shares[k] * loads[served.Points[k]]);
        return Array.ConvertAll(totals, total => total.Value);
    }

    /// <summary>Each point's number in the level that <see cref="Coarse"/> has made of so many cells.</summary>
    public int[] CellOfEachPoint(double cells) => _coarsening!.CellOfEachPoint(cells);

    /// <summary>Gives each entry that is out of reach a site all the same, and returns the charge for them.</summary>
    protected abstract double Adopt(Spot[] spots, Shipment shipment, Effort effort);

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
    public abstract double[] Costs(Spot spot);

    /// <summary>The best place for a site that serves these shares of these points, other than where the <paramref name="others"/> are; the same object if it stays.</summary>
    public abstract Spot Best(
        Spot spot,
        ReadOnlySpan<int> members,
        ReadOnlySpan<double> shares,
        double load,
        Spot?[] others,
        bool exactly
    );

    /// <summary>A new site at or near a point; null if there is none to be had.</summary>
    public abstract Spot? Near(int point, Spot?[] others, Rng rng);
}
