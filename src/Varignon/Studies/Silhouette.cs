using Varignon.Algorithms.Continuous;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon;

/// <summary>
/// How well a plan's clusters stand apart, by which Hargam and de Fréminville judge a plan. A point's silhouette is
/// (b - a) / max(a, b), where a is its mean distance to the other points of its site and b the least such mean for another
/// site. Weights play no part, and a split point counts for the site with most of it.
/// </summary>
public sealed class Silhouette
{
    private const int LargestExact = 10_000,
        SamplePerSite = 150,
        SitesCompared = 6;

    /// <summary>Exact up to 10,000 points. Beyond, the means are over a fixed sample of each of the six nearest sites' points.</summary>
    /// <exception cref="InvalidInputException">The plan's distances come from a matrix or a network, which say nothing of distances between points.</exception>
    public Silhouette(Plan plan)
    {
        ArgumentNullException.ThrowIfNull(plan);
        Require.That(
            plan.Problem is { Matrix: null, Network: null },
            "--silhouette needs distances between points, so it cannot go with --matrix or --network."
        );
        var geometry = Geometry.For(plan.Problem.Distance, plan.Problem.Demand.Places!);
        var points = new PointSet(
            geometry,
            geometry.Embed(plan.Problem.Demand.Places!),
            plan.Problem.Demand.WeightArray
        );
        (int[] siteOf, double[] most, double[] values) = (
            new int[points.Count],
            new double[points.Count],
            new double[points.Count]
        );
        foreach (Assignment assignment in plan.Assignments.Where(a => a.Share > most[a.Point]))
            (siteOf[assignment.Point], most[assignment.Point]) = (assignment.Site ?? -1, assignment.Share);
        int[][] members = Arrays.Group(siteOf, plan.Sites.Count);

        IsSampled = points.Count > LargestExact;
        var rng = new Rng(1);
        int[][] samples = Array.ConvertAll(members, all =>
            IsSampled && all.Length > SamplePerSite
                ? Arrays.Pick(all, ContinuousStarts.Uniform(all.Length, SamplePerSite, rng))
                : all
        );
        int[] used = Arrays.Where(members.Length, site => members[site].Length > 0);
        Func<NearFinder> finders = new CoordinateSpace(
            geometry,
            points.Positions,
            geometry.Embed(plan.SitePlaces!),
            Ruler.Raw
        ).Finders(used);
        SearchContext
            .Start(null)
            .ForBlocks(
                points.Count,
                (from, to) =>
                {
                    (NearFinder finder, NearList near) = (finders(), new());
                    for (int i = from; i < to; i++)
                    {
                        if (siteOf[i] < 0 || members[siteOf[i]].Length < 2 || used.Length < 2)
                            continue;
                        finder.Nearest(i, IsSampled ? SitesCompared : used.Length, near);
                        double own = MeanDistance(points, i, samples[siteOf[i]]),
                            other = double.PositiveInfinity;
                        foreach (int place in near.Sites)
                            other =
                                used[place] == siteOf[i]
                                    ? other
                                    : Math.Min(other, MeanDistance(points, i, samples[used[place]]));
                        values[i] = own == other ? 0 : (other - own) / Math.Max(own, other);
                    }
                },
                size: 256
            );
        (Points, Sites) = (
            Array.AsReadOnly(values),
            Array.AsReadOnly(Array.ConvertAll(members, all => all.Length == 0 ? 0 : all.Average(i => values[i])))
        );
        Mean = members.SelectMany(all => all).Select(i => values[i]).DefaultIfEmpty(0).Average();
    }

    /// <summary>Each point's, from -1 to 1; 0 for one that is unserved or alone, or if only one site has points.</summary>
    public IReadOnlyList<double> Points { get; }

    /// <summary>The mean over each site's points.</summary>
    public IReadOnlyList<double> Sites { get; }

    /// <summary>The mean over all served points.</summary>
    public double Mean { get; }

    /// <summary>Whether the figures are estimates from a sample.</summary>
    public bool IsSampled { get; }

    private static double MeanDistance(PointSet points, int point, int[] others)
    {
        (double sum, int count) = (0, 0);
        foreach (int other in others)
            (sum, count) = (
                sum + points.Geometry.Length(points[point], points[other]),
                count + (other == point ? 0 : 1)
            );
        return sum / count;
    }
}
