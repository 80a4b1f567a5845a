using Varignon.Algorithms.Discrete;
using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// Maximal covering as a p-median problem in which a point costs its weight unless a site is within the radius.
/// </summary>
internal sealed class DiscreteMaximalCoveringSolver(
    LocationModel model,
    DiscreteDomain domain,
    double radius,
    Facility[] start,
    Rng rng
) : MaximalCoveringSolver(model, radius, start)
{
    /// <summary>More than the relative error of taking the bound on the uncovered weight from the total.</summary>
    private const double SubtractionError = 1e-12;

    private UncapacitatedSearch? _search;

    /// <summary>Its cost is the weight that is left uncovered though some candidate covers it.</summary>
    private UncapacitatedModel Loss => field ??= BuildLossModel();

    /// <summary>The points that no site covers. They are set aside, so that their weight drowns no sum.</summary>
    private int[] Hopeless => field ??= [.. Uncovered.Except(Loss.Points)];

    protected override void SearchCovers(double intensity, SearchContext context)
    {
        if (_search is null)
        {
            int[] candidateOf = Arrays.IndexOfEach(Loss.Sites, Loss.Space.Sites);
            _search = new UncapacitatedSearch(Loss, null, rng);
            _search.Begin(Array.ConvertAll(Facilities, facility => candidateOf[facility.Site]), context);
            MarkBegun();
        }

        _search.Search(intensity, context);
        CollectPending(context);
    }

    protected override bool ImproveBound(double intensity, double enough, SearchContext context)
    {
        if (Loss.Rows == 0)
        {
            OfferBoundOfExisting();
            return false;
        }

        UncapacitatedSearch search = _search!;
        double total = CoverableWeight();
        double BoundWanted(double lost) => total - (total - lost) / (1 - UncapacitatedSolver.GapMargin * enough);
        bool canImprove = search.Prove(intensity, BoundWanted, context);
        CollectPending(context);

        int[] rowOfPoint = Arrays.IndexOfEach(Loss.Points, domain.Points);
        DiscreteLagrangianBound.ScoredMultipliers root = search.Multipliers!;
        var certificate = Certificate.Of(ProofKind.Covering, root.Multipliers, root.Scale, rowOfPoint);
        foreach (int point in Hopeless)
            certificate.Values[point] = (float)Math.Min(float.MaxValue, 2 * Model.Demand.Weights[point] / root.Scale);
        OfferBound(CoveringBound.MostCovered(Model, Radius, certificate, context), certificate);
        if (search.Nodes is { } nodes)
        {
            double allowance = Loss.IsIntegral ? 1 : 1 + SubtractionError;
            double branched = Math.Max(Objective, (total - search.Bound!.Value) * allowance);
            OfferBound(branched, certificate with { Branching = (branched, nodes) });
        }

        return canImprove;
    }

    protected override void CollectPending(SearchContext context) =>
        Offer(Array.ConvertAll(_search!.Open, candidate => domain.At(Loss.Sites[candidate])), context);

    private double CoverableWeight()
    {
        double[] weights = [.. Model.Demand.Weights];
        foreach (int point in Hopeless)
            weights[point] = 0;
        return Sum.Of(weights);
    }

    private UncapacitatedModel BuildLossModel()
    {
        Space space = domain.Table.Under(domain.Ruler with { Limit = Radius }).Space;
        int[] sites = space.OrderSites(domain.Table.Candidates());
        int[] nearest = space.Nearest(sites, SearchContext.Serial).Nearest;
        int[] points = space.OrderPoints(Array.FindAll(Uncovered, point => nearest[point] >= 0));
        double[] losses = Arrays.Pick(Model.Demand.Weights, points);
        return new(space, points, new double[points.Length], losses, sites, new double[sites.Length], Model.Opening);
    }
}
