using Varignon.Algorithms.Lagrangian;
using Varignon.Algorithms.OrderedMedians;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>Coverage by facilities that may stand anywhere in the allowed region.</summary>
internal sealed class ContinuousCoverage(ContinuousDomain domain, double[] factors) : Coverage(domain.Existing, factors)
{
    private static readonly CoverageParameters Parameters = CoverageParameters.Default;

    private readonly Geometry _geometry = domain.Geometry;
    private readonly Ruler _ruler = domain.Ruler.Unlimited;

    public override bool CanRefute => ContinuousLagrangianBound.Covers(_geometry);

    public override bool IsContinuous => true;

    public override bool SetsAreRelaxed => domain.Border is not null;

    public override List<CoverSet> Sets(int[] subset, double limit, double blur, SearchContext context)
    {
        if (subset.Length == 0)
            return [];

        PointSet points = PointsOf(subset);
        if (!CanRefute)
        {
            // The sets cannot be enumerated in this geometry, so only the points themselves are tried as sites.
            Facility[] atPoints = [.. points.Positions.Chunk(points.Dims).Select(position => domain.At(position))];
            return SetsAt(atPoints, subset, limit, context);
        }

        double[] radii = Array.ConvertAll(points.Weights, factor => limit / (factor * _ruler.Scale));
        double[] squaredRadii = Array.ConvertAll(radii, radius => _geometry.KeyOf(radius));
        if (RimSweep.Suits(_geometry, squaredRadii))
            return SetsByRimSweep(points, squaredRadii, context);

        double[] spans = Array.ConvertAll(radii, radius => DiscPeaks.Span(_geometry, radius) * (1 + RadiusMargin));
        if (SquareSweep.Suits(_geometry))
            return SetsBySquareSweep(points, spans);
        return new BoxSubdivision(points, spans, blur, context).FindSets(FacilityAt);
    }

    public override List<CoverSet> AllowedSets(int[] subset, double limit, double blur, SearchContext context)
    {
        List<CoverSet> sets = Sets(subset, limit, blur, context);
        if (domain.Border is not { } border)
            return sets;

        IEnumerable<Facility> ofSets = sets.Select(set => AllowedFacility(set, subset, border));
        IEnumerable<Facility> atPoints = subset.Select(domain.AtPoint);
        return SetsAt([.. ofSets, .. atPoints], subset, limit * (1 + blur), context);
    }

    public override (SitePool Pool, bool IsWhole) PoolAround(Facility[] solution, int[] subset, double limit, Rng rng)
    {
        Facility[] given = [.. solution, .. subset.Select(domain.AtPoint)];
        List<double> positions = [.. Facility.PositionsOf(given)];
        int[][] clusters = Clusters(solution, subset, SearchContext.Serial);
        int places = Math.Min(Parameters.PlacesPerSite, Parameters.MostPlaces / Math.Max(1, solution.Length));
        double largestFactor = Factors.Max();
        for (int slot = 0; slot < solution.Length; slot++)
        {
            double[] own = [.. Arrays.Pick(Factors, clusters[slot]).Order()];
            double factor = own.Length > 0 ? own[own.Length / 2] : largestFactor;
            double span = DiscPeaks.Span(_geometry, limit / (factor * _ruler.Scale));
            ContinuousPlaces.Scatter(domain, solution[slot].Place!.Position, span, places, rng, positions);
        }

        return (PoolAt([.. positions], given), IsWhole: false);
    }

    public override SitePool PoolOf(Facility[] facilities) => PoolAt(Facility.PositionsOf(facilities), facilities);

    public override Pricing Price(int[] points, double[] multipliers, double limit, SearchContext context)
    {
        var discs = new PointSet(_geometry, PointSet.Gather(domain.Positions, _geometry.Dims, points), multipliers);
        double[] radii = Array.ConvertAll(points, point => limit / (Factors[point] * _ruler.Scale));
        return ContinuousPlaces.Price(discs, radii, FacilityAt, context);
    }

    public override Facility[] Recentre(Facility[] solution, int[] subset, double precision, SearchContext context)
    {
        Facility[] moved = [.. solution];
        int[][] clusters = Clusters(solution, subset, context);
        context.For(solution.Length, slot => moved[slot] = BestCentre(solution[slot], clusters[slot], precision));
        return moved;
    }

    public override Facility? Near(int point, IEnumerable<Facility> solution) => domain.AtPoint(point);

    protected override (Space Space, int[] Sites) SpaceTo(Facility[] facilities)
    {
        var space = new CoordinateSpace(_geometry, domain.Positions, Facility.PositionsOf(facilities), _ruler);
        return (space, Arrays.Range(facilities.Length));
    }

    /// <summary>The allowed 1-center of a cluster. Without one, the facility only leaves a forbidden area.</summary>
    private Facility BestCentre(Facility facility, int[] cluster, double precision)
    {
        Place present = facility.Place!;
        if (cluster.Length > 0)
        {
            Place? centre = OrderedMedianPoint.Enclose(PointsOf(cluster), present.Position, domain.Border, precision);
            if (centre is not null)
                return domain.New(centre);
        }

        bool isAllowed = domain.Border is null || domain.Border.Allows(present.Coordinates);
        return isAllowed ? facility : domain.At(present.Position);
    }

    /// <summary>A set's own facility if that is allowed, and otherwise the allowed 1-center of its members.</summary>
    private Facility AllowedFacility(CoverSet set, int[] subset, Border border)
    {
        Place present = set.Facility.Place!;
        if (border.Allows(present.Coordinates))
            return set.Facility;

        PointSet members = PointsOf(Arrays.Pick(subset, set.Members));
        Place? centre = OrderedMedianPoint.Enclose(members, present.Position, border, Parameters.RelocationPrecision);
        return centre is null ? domain.At(present.Position) : domain.New(centre);
    }

    private List<CoverSet> SetsByRimSweep(PointSet points, double[] squaredRadii, SearchContext context)
    {
        var byRim = new List<(double[] Position, int[] Members)>[points.Count];
        context.For(points.Count, point => byRim[point] = RimSweep.Around(points, squaredRadii, point));

        var largestFirst = byRim.SelectMany(found => found).OrderByDescending(set => set.Members.Length);
        var sets = new MaximalSets(points.Count);
        foreach ((double[] position, int[] members) in largestFirst)
        {
            if (!sets.HasSupersetOf(members))
                sets.Add(new CoverSet(FacilityAt(position), members));
        }

        return sets.All;
    }

    private List<CoverSet> SetsBySquareSweep(PointSet points, double[] spans)
    {
        var sweep = new SquareSweep(points, spans);
        var sets = new MaximalSets(points.Count);
        foreach (int[] members in Arrays.Range(points.Count).SelectMany(sweep.Along).OrderBy(set => -set.Length))
        {
            if (!sets.HasSupersetOf(members))
                sets.Add(new CoverSet(FacilityAt(sweep.Middle(members)), members));
        }

        return sets.All;
    }

    /// <summary>The pool of these positions, of which the first are those of the given facilities.</summary>
    private SitePool PoolAt(double[] positions, Facility[] given)
    {
        var space = new CoordinateSpace(_geometry, domain.Positions, positions, _ruler);
        return new SitePool(space, space.OrderSites(Arrays.Range(space.Sites)), At, Factors);

        Facility At(int site) =>
            site < given.Length ? given[site] : FacilityAt(PointSet.Gather(positions, _geometry.Dims, [site]));
    }

    private List<CoverSet> SetsAt(Facility[] facilities, int[] subset, double limit, SearchContext context)
    {
        (Space space, int[] sites) = SpaceTo(facilities);
        return SetsOf(space, sites, site => facilities[site], subset, limit, context);
    }

    /// <summary>A new facility at exactly this position, whether that is allowed or not.</summary>
    private Facility FacilityAt(double[] position) => domain.New(new Place(_geometry.Unembed(position), position));

    /// <summary>These points, with their factors as weights.</summary>
    private PointSet PointsOf(int[] subset) =>
        new(_geometry, PointSet.Gather(domain.Positions, _geometry.Dims, subset), Arrays.Pick(Factors, subset));
}
