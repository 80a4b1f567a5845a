using System.Diagnostics;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Capacitated;

/// <summary>
/// Partition crossover, which makes the best of two single-source layouts part by part. Sites that share a point or a
/// candidate form a part. A part serves the same points in both layouts, so either layout's version of it can be taken,
/// and every load limit still holds.
/// </summary>
internal sealed class PartitionCrossover
{
    private readonly DemandLevel _level;
    private readonly Layout _first;
    private readonly Layout _second;

    /// <summary>The sites of the first layout, followed by those of the second.</summary>
    private readonly Facility[] _facilities;

    // Each point's site in either layout, as an index of _facilities.
    private readonly int[] _firstSiteOf;
    private readonly int[] _secondSiteOf;

    /// <summary>A union-find forest over the sites. A part is known by the site at its root.</summary>
    private readonly int[] _parent;

    private PartitionCrossover(DemandLevel level, Layout first, Layout second)
    {
        _level = level;
        _first = first;
        _second = second;
        _facilities = [.. first.Facilities, .. second.Facilities];
        _firstSiteOf = first.Flow.Allocation.Sites;
        _secondSiteOf = Array.ConvertAll(second.Flow.Allocation.Sites, site => first.Facilities.Length + site);
        _parent = Arrays.Range(_facilities.Length);
    }

    /// <summary>
    /// The best combination that has as many sites as either layout. Both must be feasible, with the same number of
    /// discrete sites and no existing one.
    /// </summary>
    public static Layout Of(DemandLevel level, Layout first, Layout second, SearchContext context)
    {
        Debug.Assert(first.Facilities.Length == second.Facilities.Length, "The layouts differ in size.");
        var crossover = new PartitionCrossover(level, first, second);
        crossover.FindParts();
        Exchange best = CheapestBalancedExchange(crossover.ExchangesOfSingleParts());
        return crossover.Apply(best, context);
    }

    /// <summary>A dynamic program over the change in the number of sites, which must be 0 in the end.</summary>
    private static Exchange CheapestBalancedExchange(Exchange[] singleParts)
    {
        var cheapestBySiteChange = new Dictionary<int, Exchange> { [0] = new(Parts: [], SiteChange: 0, Cost: 0) };
        foreach (Exchange single in singleParts)
        {
            foreach (Exchange known in cheapestBySiteChange.Values.ToArray())
            {
                int siteChange = known.SiteChange + single.SiteChange;
                double cost = known.Cost + single.Cost;
                if (!cheapestBySiteChange.TryGetValue(siteChange, out Exchange? rival) || cost < rival.Cost)
                    cheapestBySiteChange[siteChange] = new([.. known.Parts, .. single.Parts], siteChange, cost);
            }
        }

        return cheapestBySiteChange[0];
    }

    private bool IsOfSecond(int site) => site >= _first.Facilities.Length;

    private int ComponentOf(int site)
    {
        if (_parent[site] != site)
            _parent[site] = ComponentOf(_parent[site]);
        return _parent[site];
    }

    private void Join(int site, int other) => _parent[ComponentOf(site)] = ComponentOf(other);

    private void FindParts()
    {
        for (int point = 0; point < _firstSiteOf.Length; point++)
            Join(_firstSiteOf[point], _secondSiteOf[point]);
        foreach (var sameCandidate in Arrays.Range(_facilities.Length).GroupBy(site => _facilities[site].Site))
            Join(sameCandidate.First(), sameCandidate.Last());
    }

    private Exchange[] ExchangesOfSingleParts()
    {
        var costs = new double[_facilities.Length];
        for (int point = 0; point < _firstSiteOf.Length; point++)
        {
            double distanceChange = _second.Flow.Distances[point] - _first.Flow.Distances[point];
            costs[ComponentOf(_firstSiteOf[point])] += _level.Weights[point] * distanceChange;
        }

        var siteChanges = new int[_facilities.Length];
        double[] loads = [.. _level.LoadsOf(_first), .. _level.LoadsOf(_second)];
        for (int site = 0; site < _facilities.Length; site++)
        {
            int part = ComponentOf(site);
            int sign = IsOfSecond(site) ? 1 : -1;
            siteChanges[part] += sign;
            costs[part] += sign * (_facilities[site].Data.FixedCost + _level.Model.Cost.OfLoad(loads[site]));
        }

        int[] parts = Arrays.Where(_facilities.Length, site => ComponentOf(site) == site);
        return Array.ConvertAll(parts, part => new Exchange([part], siteChanges[part], costs[part]));
    }

    private Layout Apply(Exchange exchange, SearchContext context)
    {
        HashSet<int> exchanged = [.. exchange.Parts];
        int[] kept = Arrays.Where(_facilities.Length, site =>
            exchanged.Contains(ComponentOf(site)) == IsOfSecond(site)
        );
        int[] newIndexOf = Arrays.IndexOfEach(kept, _facilities.Length);

        // Exactly one of a point's two sites is kept, and the other's new index is negative.
        var sites = new int[_firstSiteOf.Length];
        for (int point = 0; point < sites.Length; point++)
            sites[point] = Math.Max(newIndexOf[_firstSiteOf[point]], newIndexOf[_secondSiteOf[point]]);

        var duals = new double[_first.Facilities.Length];
        return CapacitatedSearch.SingleSource(_level, Arrays.Pick(_facilities, kept), sites, duals, context);
    }

    /// <summary>Taking the second layout's version of some parts, and what it adds to the first layout.</summary>
    private sealed record Exchange(int[] Parts, int SiteChange, double Cost);
}
