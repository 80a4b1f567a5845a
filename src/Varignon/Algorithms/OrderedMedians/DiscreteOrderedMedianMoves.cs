using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.OrderedMedians;

/// <summary>The moves among a list of candidates, which are only swaps.</summary>
internal sealed class DiscreteOrderedMedianMoves(DiscreteDomain domain, OrderedMedian objective, Rng rng)
    : OrderedMedianMoves(domain, objective, lacksPairs: !domain.Space.IsComplete, rng)
{
    public override Facility[]? Kick(Facility[] solution) => null;

    public override Facility[] Recentre(Facility[] solution, double precision, SearchContext context) => solution;

    protected override IEnumerable<Facility> Candidates(int[] sample, Facility[] solution, SearchContext context)
    {
        int[] all = domain.Table.Candidates();
        int[] open = Array.ConvertAll(solution, facility => facility.Site);
        bool areFew = all.Length <= Parameters.AllCandidatesPerSample * sample.Length + Parameters.AllCandidatesExtra;
        IEnumerable<int> tried = areFew ? all : NearSampleOrOpen(all, sample, open, context);
        return tried.Except(open).Select(domain.At);
    }

    /// <summary>The nearest candidate of each sampled point, and several around each open site. May repeat.</summary>
    private IEnumerable<int> NearSampleOrOpen(int[] candidates, int[] sample, int[] open, SearchContext context)
    {
        // The point nearest to an open site stands in for it, because distances are known only from points.
        int[] homes = Array.FindAll(Arrays.Pick(domain.NearestPoints, open), home => home >= 0);
        IEnumerable<int> nearSample = Nearest(candidates, sample, count: 1, context);
        IEnumerable<int> nearOpen = Nearest(candidates, homes, Parameters.NeighbouringCandidates, context);
        return nearSample.Concat(nearOpen);
    }

    private IEnumerable<int> Nearest(int[] candidates, int[] points, int count, SearchContext context) =>
        domain.Space.Near(points, candidates, radii: null, count, count, context).AllSites.Select(k => candidates[k]);
}
