using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Discrete;

/// <summary>
/// A discrete model as an <see cref="UncapacitatedModel"/>, whose costs are the median's objective less the part that
/// no solution avoids. Load limits are left out.
/// </summary>
internal sealed class DiscreteSetup
{
    public DiscreteSetup(LocationModel model, DiscreteDomain domain, SearchContext context)
    {
        Model = model;
        Domain = domain;
        Existing = Table.ExistingSites();
        Space space = domain.Space;
        int[] sites = space.OrderSites(Table.Candidates());
        double[] fixedCosts = Arrays.Pick(Table.FixedCosts, sites);
        double[] toExisting = space.Nearest(Existing, context).Distances;
        Unserved = Arrays.Where(space.Points, point => double.IsInfinity(toExisting[point]));

        // A point without weight matters only if it might be left with no site to reach.
        bool isComplete = space.IsComplete;
        double[] demand = model.Demand.Weights;
        bool Matters(int point) => demand[point] > 0 || (!isComplete && double.IsInfinity(toExisting[point]));
        int[] points = space.OrderPoints(Arrays.Where(space.Points, Matters));
        double[] weights = Array.ConvertAll(points, point => model.Cost.PerDistance * demand[point]);

        double longest = space.Longest;
        double dearest = fixedCosts.DefaultIfEmpty(0).Max();
        BigM = WellAbove(longest * Sum.Of(weights) + Sum.Of(fixedCosts));
        var caps = new double[points.Length];
        for (int row = 0; row < caps.Length; row++)
        {
            // Where every point reaches every site, any cap that no distance attains will do.
            if (double.IsFinite(toExisting[points[row]]))
                caps[row] = weights[row] * toExisting[points[row]];
            else
                caps[row] = isComplete ? WellAbove(weights[row] * longest + dearest) : BigM;
        }

        Uncapacitated = new UncapacitatedModel(space, points, weights, caps, sites, fixedCosts, model.Opening);
    }

    public LocationModel Model { get; }

    public DiscreteDomain Domain { get; }

    public FacilityTable Table => Domain.Table;

    public UncapacitatedModel Uncapacitated { get; }

    /// <summary>The table's existing sites.</summary>
    public int[] Existing { get; }

    /// <summary>A solution costs at least this if, and only if, it leaves a point without a site.</summary>
    public double BigM { get; }

    /// <summary>The points that reach no existing site.</summary>
    public int[] Unserved { get; }

    /// <summary>These facilities' indices among the candidates of <see cref="Uncapacitated"/>.</summary>
    public int[] CandidatesOf(Facility[] facilities)
    {
        int[] candidateOf = Arrays.IndexOfEach(Uncapacitated.Sites, Table.Count);
        return Array.ConvertAll(facilities, facility => candidateOf[facility.Site]);
    }

    /// <summary>A whole number, so that a model with integral costs stays integral.</summary>
    private static double WellAbove(double cost) => Math.Ceiling(2 * cost) + 1;
}
