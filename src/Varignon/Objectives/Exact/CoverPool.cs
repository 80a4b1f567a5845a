using Varignon.Algorithms.Covering;
using Varignon.Algorithms.Exact;
using Varignon.Algorithms.Lagrangian;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// Turns a small covering problem with sites anywhere into one from a list. Whatever points one site can cover, a site
/// at one of finitely many places covers too, so those places lose nothing but for rounding.
/// </summary>
internal static class CoverPool
{
    /// <summary>With more points, the places are too many to branch on.</summary>
    private const int MostPoints = 60;

    /// <summary>The share by which a set may overreach. Its site is then centred, and its distances measured.</summary>
    private const double Blur = 1e-4;

    /// <summary>The relative precision of that centre, fine enough for points that lie exactly on the rim.</summary>
    public const double Precision = 1e-13;

    public static bool Suits(LocationModel model) =>
        model.Sites is ContinuousDomain { Points: <= MostPoints } domain
        && ContinuousLagrangianBound.Covers(domain.Geometry);

    /// <summary>The model on those places, each as often as it could be of use.</summary>
    /// <param name="model">Has a fixed count.</param>
    /// <param name="factors">What each point's distance is multiplied by; 0 if it may go anywhere.</param>
    /// <param name="limit">The most that this product may be.</param>
    /// <param name="context">The threads.</param>
    public static (LocationModel Model, DistanceTable Distances) Of(
        LocationModel model,
        double[] factors,
        double limit,
        SearchContext context
    )
    {
        var domain = (ContinuousDomain)model.Sites;
        var coverage = Coverage.Of(domain.WithoutExisting(), factors);
        int[] counted = Arrays.Where(factors.Length, point => factors[point] > 0);
        int count = model.Opening.Count!.Value;
        double looseLoad = model.Demand.Loads.Where((_, point) => factors[point] == 0).Sum();

        var places = new List<Facility>();
        foreach (CoverSet set in count == 0 ? [] : coverage.AllowedSets(counted, limit, Blur, context))
        {
            int[] members = Arrays.Pick(counted, set.Members);
            Facility centre = coverage.Recentre([set.Facility], members, Precision, context)[0];

            // If two of the sites at one place could be one, another place would do as well.
            double load = looseLoad + Sum.Of(Arrays.Pick(model.Demand.Loads, members));
            double useful =
                domain.NewSite.MinLoad > 0 ? load / domain.NewSite.MinLoad : 2 * load / domain.NewSite.Capacity;
            places.AddRange(Enumerable.Repeat(centre, (int)Math.Clamp(Math.Ceiling(useful), 1, count)));
        }

        while (places.Count < count)
            places.Add(domain.AtPoint(places.Count % domain.Points));
        FacilityTable table = domain.ToSolution(places).Table;
        return (model with { Sites = new DiscreteDomain(table) { Reach = domain.Reach } }, new DistanceTable(table));
    }
}
