using Varignon.Algorithms.Discrete;
using Varignon.Algorithms.Lagrangian;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// Maximal covering with sites anywhere: column generation, and for few points the enumeration of all sets.
/// </summary>
internal sealed class ContinuousMaximalCoveringSolver(
    LocationModel model,
    ContinuousDomain domain,
    double radius,
    Facility[] start,
    Rng rng
) : MaximalCoveringSolver(model, radius, start)
{
    private static readonly CoveringSolverParameters Parameters = CoveringSolverParameters.Default;

    private ContinuousMaximalCovering? _columnGeneration;
    private double _fineness;

    protected override void SearchCovers(double intensity, SearchContext context)
    {
        // A turn of low intensity works on fewer cells, which a far more intense one replaces.
        if (Math.Min(1, intensity) > 2 * _fineness || _columnGeneration is null)
        {
            _fineness = Math.Min(1, intensity);
            _columnGeneration = new(Model, domain, Radius, Uncovered, _fineness, rng);
        }

        Offer(_columnGeneration.Search(Facilities, intensity, context), context);
        MarkBegun();
        if (Objective < Model.Demand.TotalWeight && Uncovered.Length < Parameters.MostEnumerated)
            Offer(ByEnumeration(context), context);
    }

    protected override bool ImproveBound(double intensity, double enough, SearchContext context)
    {
        double before = Bound!.Value;
        ContinuousMaximalCovering generation = _columnGeneration!;
        int proofs = generation.IsOnPoints && intensity >= 1 && _fineness == 1 ? Parameters.ProofsOnPoints : 1;
        for (int proof = 0; proof < proofs; proof++)
        {
            (double bound, Certificate certificate) = generation.Prove(context);
            OfferBound(bound, certificate);
            if (Objective >= Bound * (1 - Math.Max(enough, Parameters.GoodGap)) || context.Stopped)
                break;

            // The proof has found better places than the search had.
            if (proof > 0)
                Offer(generation.Search(Facilities, intensity, context), context);
        }

        return before - Bound > Parameters.LeastProgress * (before - Objective);
    }

    /// <summary>Its searches hand over what they find when they end.</summary>
    protected override void CollectPending(SearchContext context) { }

    /// <summary>
    /// With few points, every set that one site can cover is known, even those that only one place covers.
    /// </summary>
    private Facility[] ByEnumeration(SearchContext context)
    {
        List<CoverSet> sets = Coverage.AllowedSets(Uncovered, Radius, Parameters.FineBlur, context);
        if (sets.Count == 0)
            return [];
        int[][] members = [.. sets.Select(set => set.Members)];
        double[] losses = Arrays.Pick(Model.Demand.Weights, Uncovered);
        var matrix = SparseCostMatrix.OfSets(members, losses, 0, OpeningRule.Exactly(Math.Min(Count, sets.Count)));
        var best = new Incumbent<int[]>();
        double Keep(int[] open)
        {
            best.Offer(open, matrix.Total(open));
            return best.Value;
        }

        double upper = Keep(InterchangeSearch.Descend(matrix, [], context));
        var tree = new BranchAndBound(false, upper, upper, Keep, Parameters.EnumerationWork, context);
        tree.Explore(matrix, new double[matrix.Rows], [], 0, 0);

        Facility Centred(int set) =>
            Coverage.Recentre(
                [sets[set].Facility],
                Arrays.Pick(Uncovered, members[set]),
                Parameters.ExactPrecision,
                context
            )[0];
        return Array.ConvertAll(best.Best!, Centred);
    }
}
