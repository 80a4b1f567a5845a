using Varignon.Algorithms.Discrete;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Published;

/// <summary>
/// The clusters of <see cref="BiPartial"/>. They start with a site at every point, and each step merges the two with
/// the highest r, the weight on distance at which the merger breaks even (Owsinski's formula 10).
/// </summary>
internal sealed class ProgressiveMerger
{
    /// <summary>The r of two clusters that no site reaches together. It is below that of any merger.</summary>
    private const double CannotMerge = -1;

    private const int NoSite = -1;

    private readonly DiscreteSetup _setup;
    private readonly LocationModel _model;
    private readonly double[] _fixedCosts;
    private readonly List<Cluster> _clusters;

    public ProgressiveMerger(DiscreteSetup setup, SearchContext context)
    {
        _setup = setup;
        _model = setup.Model;
        _fixedCosts = setup.Table.FixedCosts;
        _clusters = InitialClusters(context);
        foreach (Cluster cluster in _clusters)
            FindPartner(cluster);
    }

    /// <summary>The sites of the present clusters, in ascending order.</summary>
    public int[] Sites => [.. _clusters.Select(cluster => cluster.Site).Order()];

    /// <summary>The present partition, as the result of a merger with this r.</summary>
    public Merger Describe(double r)
    {
        double travel = _clusters.Sum(cluster => cluster.Travel[cluster.Site]);
        double siteCosts = _clusters.Sum(cluster => SiteCost(cluster.Site, cluster.Load));
        return new Merger(_clusters.Count, r, travel, siteCosts);
    }

    /// <summary>
    /// Makes the merger with the highest r and returns that; null if no two clusters can share a site.
    /// </summary>
    public double? MergeBest()
    {
        Cluster kept = _clusters.MaxBy(cluster => cluster.R)!;
        if (kept.Partner is not { } absorbed)
            return null;

        double r = kept.R;
        kept.Absorb(absorbed, BestCommonSite(kept, absorbed));
        _clusters.Remove(absorbed);
        foreach (Cluster cluster in _clusters)
        {
            if (cluster == kept || cluster.Partner == kept || cluster.Partner == absorbed)
                FindPartner(cluster);
            else
                ConsiderPartner(cluster, kept);
        }

        return r;
    }

    /// <summary>One cluster for each site that is the nearest of some point.</summary>
    private List<Cluster> InitialClusters(SearchContext context)
    {
        int sites = _setup.Table.Count;
        int[] nearest = _setup.Table.Space.Nearest(Arrays.Range(sites), context).Nearest;
        int[][] pointsOfSite = Arrays.Group(nearest, sites);
        var clusterOfSite = new Cluster?[sites];
        foreach (int site in Arrays.Where(sites, site => pointsOfSite[site].Length > 0))
        {
            double load = pointsOfSite[site].Sum(point => _model.Demand.Loads[point]);
            clusterOfSite[site] = new Cluster(site, load, sites);
        }

        int[] points = Arrays.Range(nearest.Length);
        double distanceCost = _model.Cost.PerDistance;
        double[] weights = _model.Demand.Weights;
        context.For(sites, MeasureTravelTo);
        return [.. clusterOfSite.OfType<Cluster>()];

        void MeasureTravelTo(int site)
        {
            var distances = new double[points.Length];
            _setup.Table.Space.Column(site, points, distances);
            foreach (int point in points)
            {
                // A point out of reach rules the site out, even if it has no weight.
                double distance = distances[point];
                double cost = double.IsInfinity(distance) ? distance : distanceCost * weights[point] * distance;
                clusterOfSite[nearest[point]]!.Travel[site] += cost;
            }
        }
    }

    private double SiteCost(int site, double load) => _fixedCosts[site] + _model.Cost.OfLoad(load);

    private void FindPartner(Cluster cluster)
    {
        cluster.Partner = null;
        cluster.R = CannotMerge;
        foreach (Cluster other in _clusters)
        {
            if (other != cluster)
                ConsiderPartner(cluster, other);
        }
    }

    private void ConsiderPartner(Cluster cluster, Cluster other)
    {
        double r = BreakEvenWeight(cluster, other);
        if (r > cluster.R)
        {
            cluster.Partner = other;
            cluster.R = r;
        }
    }

    /// <summary>The r of a merger: the site costs that it saves, as a share of those plus the travel it adds.</summary>
    private double BreakEvenWeight(Cluster first, Cluster second)
    {
        int site = BestCommonSite(first, second);
        if (site == NoSite)
            return CannotMerge;

        double travelAfter = first.Travel[site] + second.Travel[site];
        double added = Math.Max(0, travelAfter - first.Travel[first.Site] - second.Travel[second.Site]);
        double siteCostsBefore = SiteCost(first.Site, first.Load) + SiteCost(second.Site, second.Load);
        double saved = Math.Max(0, siteCostsBefore - SiteCost(site, first.Load + second.Load));
        return added == 0 ? 1 : saved / (saved + added);
    }

    /// <summary>
    /// The cheapest eligible site for two clusters together, the first of equals, if any reaches both.
    /// </summary>
    private int BestCommonSite(Cluster first, Cluster second)
    {
        int best = NoSite;
        double least = double.PositiveInfinity;
        int ofFirst = first.Eligible.Count;
        for (int k = 0; k < ofFirst + second.Eligible.Count; k++)
        {
            int site = k < ofFirst ? first.Eligible[k] : second.Eligible[k - ofFirst];
            double cost = first.Travel[site] + second.Travel[site] + _fixedCosts[site];
            if (cost < least || (cost == least && site < best))
            {
                best = site;
                least = cost;
            }
        }

        return best;
    }

    private sealed class Cluster(int site, double load, int sites)
    {
        public int Site { get; private set; } = site;

        public double Load { get; private set; } = load;

        /// <summary>For every site, the cost of the distances from there to this cluster's points.</summary>
        public double[] Travel { get; } = new double[sites];

        /// <summary>The sites of the initial clusters that this one was merged from, in ascending order.</summary>
        public List<int> Eligible { get; } = [site];

        /// <summary>The cluster with which a merger has the highest r; null if none is possible.</summary>
        public Cluster? Partner { get; set; }

        /// <summary>The r of that merger.</summary>
        public double R { get; set; }

        public void Absorb(Cluster other, int newSite)
        {
            Site = newSite;
            Load += other.Load;
            for (int k = 0; k < Travel.Length; k++)
                Travel[k] += other.Travel[k];
            Eligible.AddRange(other.Eligible);
            Eligible.Sort();
        }
    }
}
