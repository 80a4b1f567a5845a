using Varignon.Modeling;
using Varignon.Runtime;
using Varignon.Solving;

namespace Varignon.Published;

/// <summary>
/// Owsinski's progressive merger ("The Bi-partial Version of the p-median / p-center Facility Location Problem and Some
/// Algorithmic Considerations", section 6). It starts with a site at every point and always merges the two clusters
/// with the highest r, the weight on distance at which the merger breaks even (his formula 10).
/// </summary>
internal sealed class BiPartial
{
    private const long LargestTable = 36_000_000;

    private readonly DiscreteSetup _setup;
    private readonly List<Cluster> _clusters;

    private BiPartial(DiscreteSetup setup, SearchContext context)
    {
        _setup = setup;
        (Instance instance, int sites) = (setup.Instance, setup.Table.Count);
        int[] all = Arrays.Range(instance.Demand.Count),
            nearest = setup.Table.Space.Nearest(Arrays.Range(sites), context).Nearest;
        Require.That(
            (long)Math.Min(all.Length, sites) * sites <= LargestTable,
            "--method bi-partial keeps a table of all pairs, and is limited to 6,000 candidates; use auto."
        );
        Cluster?[] bySite =
        [
            .. Arrays
                .Group(nearest, sites)
                .Select(
                    (points, site) =>
                        points.Length == 0
                            ? null
                            : new Cluster(new double[sites], [site], points.Sum(i => instance.Demand.LoadArray[i]))
                            {
                                Site = site,
                            }
                ),
        ];
        context.For(sites, site =>
        {
            var distances = new double[all.Length];
            setup.Table.Space.Column(site, all, distances);
            foreach (int i in all)
                bySite[nearest[i]]!.Travel[site] += double.IsInfinity(distances[i])
                    ? distances[i]
                    : instance.Problem.DistanceCost * instance.Weights[i] * distances[i];
        });
        _clusters = [.. bySite.OfType<Cluster>()];
        foreach (Cluster cluster in _clusters)
            FindPartner(cluster);
    }

    private int[] Sites => [.. _clusters.Select(cluster => cluster.Site).Order()];

    /// <summary>
    /// Takes the partition before r first falls below one half, or the one with the count asked for, and searches its
    /// neighbourhood. The <paramref name="hybrid"/> of his section 7 instead starts Maranzana's k-means-like procedure from
    /// each partition near that one, and keeps the best. An iteration is a merger up to the partition taken.
    /// </summary>
    public static (int[] Sites, int Iterations) Run(
        DiscreteSetup setup,
        bool hybrid,
        out Merger[] mergers,
        SearchContext context
    )
    {
        Require.That(
            setup.Table.Existing == 0,
            "--method bi-partial merges sites away, so it cannot go with --existing; use auto."
        );
        Require.That(
            setup.Table.FixedCosts.Any(cost => cost > 0) || setup.Instance.IsConcave,
            "--method bi-partial weighs distance against site costs; give --site-cost."
        );
        var merging = new BiPartial(setup, context);
        List<Merger> steps = [merging.Describe(1)];
        List<int[]> partitions = [merging.Sites];
        while (merging.MergeBest() is { } r)
        {
            steps.Add(merging.Describe(r));
            partitions.Add(merging.Sites);
        }

        mergers = [.. steps];
        int? count = setup.Uncapacitated.Count;
        int taken = steps.FindIndex(step => count is null ? step.R < 0.5 : step.Count < count) is >= 0 and var past
            ? past - 1
            : steps.Count - 1;
        if (taken < 0 || count < steps[taken].Count)
            throw new NoPlanFoundException(
                $"--method bi-partial passes through {steps[0].Count} to {steps[^1].Count} sites, not {count}; use auto."
            );

        IEnumerable<int[]> near = count is null
            ? partitions.Where(sites =>
                Math.Abs(sites.Length - steps[taken].Count) <= Math.Min(10, 1 + steps[taken].Count / 2)
            )
            : [partitions[taken]];
        IEnumerable<int[]> plans = hybrid
            ? near.Select(sites => Maranzana.Run(setup, sites, context).Sites)
            : [Interchange.Hansen(setup, partitions[taken], context).Sites];
        return (plans.Prepend(partitions[taken]).MinBy(sites => DiscreteMethods.Cost(setup, sites, context))!, taken);
    }

    private Merger Describe(double r) =>
        new(
            _clusters.Count,
            r,
            _clusters.Sum(cluster => cluster.Travel[cluster.Site]),
            _clusters.Sum(cluster => SiteCost(cluster.Site, cluster.Load))
        );

    private double SiteCost(int site, double load) => _setup.Table.FixedCosts[site] + _setup.Instance.LoadCost(load);

    /// <summary>Returns the merger's r, or null if no two clusters can share a site.</summary>
    private double? MergeBest()
    {
        Cluster kept = _clusters.MaxBy(cluster => cluster.R)!;
        if (kept.Partner is not { } gone)
            return null;
        double r = kept.R;
        kept.Site = Appraise(kept, gone).Site;
        for (int site = 0; site < kept.Travel.Length; site++)
            kept.Travel[site] += gone.Travel[site];
        kept.Eligible.AddRange(gone.Eligible);
        kept.Eligible.Sort();
        kept.Load += gone.Load;
        _clusters.Remove(gone);
        foreach (Cluster other in _clusters)
        {
            if (other == kept || other.Partner == kept || other.Partner == gone)
                FindPartner(other);
            else
                Consider(other, kept);
        }

        return r;
    }

    private void FindPartner(Cluster cluster)
    {
        (cluster.Partner, cluster.R) = (null, -1);
        foreach (Cluster other in _clusters)
        {
            if (other != cluster)
                Consider(cluster, other);
        }
    }

    private void Consider(Cluster cluster, Cluster other)
    {
        if (Appraise(cluster, other).R is var r && r > cluster.R)
            (cluster.Partner, cluster.R) = (other, r);
    }

    /// <summary>The best site for two clusters together, and the r of their merger; -1 if no site reaches both.</summary>
    private (int Site, double R) Appraise(Cluster a, Cluster b)
    {
        (int best, double least) = (-1, double.PositiveInfinity);
        for (int k = 0; k < a.Eligible.Count + b.Eligible.Count; k++)
        {
            int site = k < a.Eligible.Count ? a.Eligible[k] : b.Eligible[k - a.Eligible.Count];
            double cost = a.Travel[site] + b.Travel[site] + _setup.Table.FixedCosts[site];
            if (cost < least || (cost == least && site < best))
                (best, least) = (site, cost);
        }

        if (best < 0)
            return (-1, -1);
        double added = Math.Max(0, a.Travel[best] + b.Travel[best] - a.Travel[a.Site] - b.Travel[b.Site]);
        double saved = Math.Max(
            0,
            SiteCost(a.Site, a.Load) + SiteCost(b.Site, b.Load) - SiteCost(best, a.Load + b.Load)
        );
        return (best, added == 0 ? 1 : saved / (saved + added));
    }

    /// <summary>Travel is the cluster's cost of distance from every site; Eligible are the sites of the clusters that it was merged from.</summary>
    private sealed class Cluster(double[] travel, List<int> eligible, double load)
    {
        public readonly double[] Travel = travel;
        public readonly List<int> Eligible = eligible;
        public double Load = load,
            R;
        public int Site;
        public Cluster? Partner;
    }
}
