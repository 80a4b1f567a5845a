using Varignon.Algorithms.Continuous;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon;

/// <summary>
/// How well a plan's clusters stand apart, by which Hargam and de Fréminville judge a plan. A point's silhouette is
/// (b - a) / max(a, b), where a is its mean distance to the other points of its site and b the least such mean for
/// another site. Weights play no part, and a split point counts for the site with most of it.
/// </summary>
public sealed class Silhouette
{
    /// <summary>The most points for which every pair is measured. That work grows with their square.</summary>
    private const int LargestExact = 10_000;

    /// <summary>Beyond that, how many of a site's points stand for them all.</summary>
    private const int SamplePerSite = 150;

    /// <summary>Beyond that, how many of the nearest sites a point is compared with.</summary>
    private const int SitesCompared = 6;

    /// <summary>A fixed seed, so that a plan always has the same silhouette.</summary>
    private const long SampleSeed = 1;

    /// <summary>The points that a thread takes at a time. They are few, as each needs many distances.</summary>
    private const int PointsPerBlock = 256;

    private const int Unserved = -1;

    /// <summary>
    /// Exact up to 10,000 points. Beyond, the means are over a fixed sample of each of the six nearest sites' points.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// The plan's distances come from a matrix or a network, which say nothing of distances between points.
    /// </exception>
    public Silhouette(Plan plan)
    {
        ArgumentNullException.ThrowIfNull(plan);
        RequireCoordinates(plan.Problem);

        int[] siteOf = MainSiteOfEachPoint(plan);
        int[][] members = Arrays.Group(siteOf, plan.Sites.Count);
        IsSampled = siteOf.Length > LargestExact;
        double[] values = ValuesOfPoints(plan, siteOf, members, IsSampled);

        double MeanOver(IEnumerable<int> points) => points.Select(point => values[point]).DefaultIfEmpty(0).Average();
        Points = Array.AsReadOnly(values);
        Sites = Array.AsReadOnly(Array.ConvertAll(members, MeanOver));
        Mean = MeanOver(members.SelectMany(points => points));
    }

    /// <summary>
    /// Each point's silhouette, from -1 to 1. It is 0 for a point that is unserved or alone, and if only one site has
    /// points.
    /// </summary>
    public IReadOnlyList<double> Points { get; }

    /// <summary>The mean over each site's points.</summary>
    public IReadOnlyList<double> Sites { get; }

    /// <summary>The mean over all served points.</summary>
    public double Mean { get; }

    /// <summary>Whether the figures are estimates from a sample.</summary>
    public bool IsSampled { get; }

    private static void RequireCoordinates(Problem problem)
    {
        if (problem.Matrix is null && problem.Network is null)
            return;

        var silhouette = new Property(Owner: "", nameof(Silhouette));
        Phrase text =
            $"{silhouette} needs distances between points, "
            + $"so it cannot go with {Property.Matrix} or {Property.Network}.";
        Property conflict = problem.Matrix is null ? Property.Network : Property.Matrix;
        throw new InvalidInputException(new Diagnostic(ErrorCode.ConflictingSettings, text) { Property = conflict });
    }

    /// <summary>For each point, the site that has its largest share.</summary>
    private static int[] MainSiteOfEachPoint(Plan plan)
    {
        var siteOf = new int[plan.Problem.Demand.Count];
        var largestShare = new double[siteOf.Length];
        foreach (Assignment assignment in plan.Assignments)
        {
            if (assignment.Share > largestShare[assignment.Point])
            {
                siteOf[assignment.Point] = assignment.Site ?? Unserved;
                largestShare[assignment.Point] = assignment.Share;
            }
        }

        return siteOf;
    }

    private static double[] ValuesOfPoints(Plan plan, int[] siteOf, int[][] members, bool isSampled)
    {
        var values = new double[siteOf.Length];
        int[] usedSites = Arrays.Where(members.Length, site => members[site].Length > 0);
        if (usedSites.Length < 2)
            return values;

        Demand demand = plan.Problem.Demand;
        var geometry = Geometry.For(plan.Problem.Distance, demand.Places!);
        var points = new PointSet(geometry, geometry.Embed(demand.Places!), demand.WeightArray);
        var space = new CoordinateSpace(geometry, points.Positions, geometry.Embed(plan.SitePlaces!), Ruler.Raw);
        Func<NearFinder> newFinder = space.Finders(usedSites);
        int[][] samples = isSampled ? SamplesOf(members) : members;
        int sitesCompared = isSampled ? SitesCompared : usedSites.Length;

        double ValueOf(int point, NearList nearest)
        {
            double own = MeanDistance(points, point, samples[siteOf[point]]);
            double other = double.PositiveInfinity;
            foreach (int indexAmongUsed in nearest.Sites)
            {
                int site = usedSites[indexAmongUsed];
                if (site != siteOf[point])
                    other = Math.Min(other, MeanDistance(points, point, samples[site]));
            }

            // Both are 0 if all these points are in one place.
            return own == other ? 0 : (other - own) / Math.Max(own, other);
        }

        void FillBlock(int first, int end)
        {
            NearFinder finder = newFinder();
            var nearest = new NearList();
            for (int point = first; point < end; point++)
            {
                if (siteOf[point] == Unserved || members[siteOf[point]].Length < 2)
                    continue;
                finder.Nearest(point, sitesCompared, nearest);
                values[point] = ValueOf(point, nearest);
            }
        }

        SearchContext.Start(null).ForBlocks(points.Count, FillBlock, size: PointsPerBlock);
        return values;
    }

    private static int[][] SamplesOf(int[][] members)
    {
        var rng = new Rng(SampleSeed);
        int[] SampleOf(int[] points)
        {
            if (points.Length <= SamplePerSite)
                return points;
            return Arrays.Pick(points, ContinuousStarts.Uniform(points.Length, SamplePerSite, rng));
        }

        return Array.ConvertAll(members, SampleOf);
    }

    /// <summary>From a point to those of a cluster, itself apart.</summary>
    private static double MeanDistance(PointSet points, int point, int[] cluster)
    {
        double sum = 0;
        int count = 0;
        foreach (int other in cluster)
        {
            if (other == point)
                continue;
            sum += points.Geometry.Length(points[point], points[other]);
            count++;
        }

        return sum / count;
    }
}
