using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Modeling;

/// <summary>New sites may stand anywhere in the allowed region, and all have the same cost and limits.</summary>
internal sealed class ContinuousDomain : SiteDomain
{
    /// <summary>More sites than this are never considered when their number is free.</summary>
    private const double MostSites = 1e7;

    /// <summary>How closely the nearest place on the border is found, as a share of one of its pieces.</summary>
    private const double BorderPrecision = 1e-3;

    /// <summary>In radians: a site this near to a point on the sphere stands on it but for rounding.</summary>
    public const double SamePlaceOnSphere = 1e-15;

    /// <param name="coordinates">The demand points.</param>
    /// <param name="ruler">How raw lengths become distances.</param>
    /// <param name="existing">The sites that stay open.</param>
    /// <param name="newSite">The cost and limits of each new site.</param>
    public ContinuousDomain(DemandCoordinates coordinates, Ruler ruler, Facility[] existing, FacilityData newSite)
    {
        Coordinates = coordinates;
        Geometry = coordinates.Geometry;
        Positions = coordinates.Positions;
        Ruler = ruler;
        Existing = existing;
        NewSite = newSite;
        HasLoadLimits = newSite.HasLoadLimits || Array.Exists(existing, facility => facility.Data.HasLoadLimits);
    }

    public Geometry Geometry { get; }

    /// <summary>The demand points' positions, one after the other.</summary>
    public double[] Positions { get; }

    public FacilityData NewSite { get; }

    /// <summary>The border of <see cref="SiteDomain.Region"/>; null if sites may stand everywhere.</summary>
    public Border? Border { get; init; }

    /// <summary>
    /// Whether sites keep away from the points, so that there can be more of them than places of demand.
    /// </summary>
    public bool SitesAreUnwanted { get; init; }

    public bool IsGeographic => Coordinates!.Places.IsGeographic;

    public override Ruler Ruler { get; }

    public override int Points => Coordinates!.Places.Count;

    public override Facility[] Existing { get; }

    /// <summary>The existing sites' positions, one after the other.</summary>
    public double[] ExistingPositions => Facility.PositionsOf(Existing);

    public override bool HasLoadLimits { get; }

    public override bool IsComplete => !Ruler.IsLimited;

    public override bool IsIntegral => false;

    public override double? UniformFixedCost => NewSite.FixedCost;

    /// <summary>A new site at a place that is known to be allowed.</summary>
    public Facility New(Place place) => new(Site: -1, place, NewSite, IsExisting: false);

    /// <summary>A new site at coordinates that are known to be allowed.</summary>
    public Facility New(double[] coordinates) => New(new Place(coordinates, Geometry.Embed(coordinates)));

    /// <summary>A new site at the allowed place nearest to a position.</summary>
    public Facility At(ReadOnlySpan<double> position)
    {
        double[] wanted = position.ToArray();
        double[] coordinates = Geometry.Unembed(wanted);
        if (Border is null || Border.Allows(coordinates))
            return New(new Place(coordinates, wanted));

        Place? nearest = Border.Best(
            (site, gradient) => Geometry.Gradient(site, wanted, gradient),
            wanted,
            BorderPrecision
        );
        return New(
            nearest
                ?? throw new NoPlanFoundException(
                    ErrorCode.SiteNotAllowed,
                    $"No allowed place was found: what {Property.Within} and {Property.Forbidden} leave is too thin "
                        + $"for the digits of a coordinate."
                )
        );
    }

    /// <summary>A new site on a demand point, to the last digit, or at the allowed place nearest to it.</summary>
    public Facility AtPoint(int point)
    {
        double[] coordinates = Coordinates!.Places.Row(point);
        return Border is null || Border.Allows(coordinates) ? New(coordinates) : At(Geometry.Embed(coordinates));
    }

    public override T Match<T>(Func<DiscreteDomain, T> discrete, Func<ContinuousDomain, T> continuous) =>
        continuous(this);

    /// <summary>Without load limits, a site beyond one at each place of demand would serve no one.</summary>
    public override int Available(int wanted) =>
        HasLoadLimits || SitesAreUnwanted ? wanted : UnoccupiedPoints([]).Take(wanted).Count();

    public override int MostUseful(double totalLoad) =>
        (int)Math.Min(MostSites, ExistingCount + Points + Math.Ceiling(totalLoad / NewSite.Capacity));

    public override FacilityData[] DataOfSites(int totalCount) =>
        [.. Existing.Select(facility => facility.Data), .. Enumerable.Repeat(NewSite, totalCount - ExistingCount)];

    public override (Space Space, int[] Sites) SpaceTo(Facility[] facilities) =>
        (
            new CoordinateSpace(Geometry, Positions, Facility.PositionsOf(facilities), Ruler),
            Arrays.Range(facilities.Length)
        );

    public override double[] DistancesToExisting(SearchContext context) =>
        new CoordinateSpace(Geometry, Positions, ExistingPositions, Ruler.Unlimited)
            .Nearest(Arrays.Range(ExistingCount), context)
            .Distances;

    /// <summary>Distances are measured from the facilities' coordinates, as those are what is reported.</summary>
    public override Solution ToSolution(IEnumerable<Facility> added)
    {
        Facility[] all = [.. Existing, .. OnTheirPoints([.. added])];
        Places places = Coordinates!.Places.Like(Array.ConvertAll(all, facility => facility.Place!.Coordinates));
        double[] positions = Geometry.Embed(places);
        var table = new FacilityTable(
            Array.ConvertAll(all, facility => facility.Data),
            ExistingCount,
            places,
            Ruler,
            ruler => new CoordinateSpace(Geometry, Positions, positions, ruler)
        );
        return new Solution(table, Arrays.Range(all.Length));
    }

    public override Facility[] NewFacilities(Solution solution) =>
        Array.ConvertAll(solution.NewSites, site => New(solution.Table.Places!.Row(site)));

    public override Facility Allowed(Facility facility) => At(facility.Place!.Position);

    public override Facility[] FilledUp(Facility[] added, int count) =>
        added.Length >= count
            ? added
            : [.. added, .. UnoccupiedPoints(added).Take(count - added.Length).Select(AtPoint)];

    public override SiteDomain? WithoutLimits()
    {
        if (SitesAreUnwanted || !(HasLoadLimits || Reach is not null || Region is not null))
            return null;
        Facility[] existing = Array.ConvertAll(Existing, facility =>
            facility with
            {
                Data = facility.Data.WithoutLimits(),
            }
        );
        return new ContinuousDomain(Coordinates!, Ruler.Unlimited, existing, NewSite.WithoutLimits());
    }

    public override SiteDomain WithReach(double reach) =>
        new ContinuousDomain(Coordinates!, Ruler with { Limit = LimitOf(reach) }, Existing, NewSite)
        {
            Reach = reach,
            Region = Region,
            Border = Border,
            SitesAreUnwanted = SitesAreUnwanted,
        };

    public override ContinuousDomain ContinuousRelaxation() => this;

    /// <summary>The same places for new sites, with none open already.</summary>
    public ContinuousDomain WithoutExisting() =>
        new(Coordinates!, Ruler, existing: [], NewSite)
        {
            Reach = Reach,
            Region = Region,
            Border = Border,
        };

    /// <summary>The relaxation in which sites may stand everywhere.</summary>
    public ContinuousDomain WithoutRegion() =>
        new(Coordinates!, Ruler, Existing, NewSite) { Reach = Reach, SitesAreUnwanted = SitesAreUnwanted };

    private IEnumerable<int> UnoccupiedPoints(Facility[] added) =>
        Coordinates!.DistinctPoints(Existing.Concat(added).Select(facility => facility.Place!.Position));

    /// <summary>
    /// On the sphere, the way from a position to degrees and back loses a last digit. A site that stands on a point
    /// therefore takes that point's own coordinates, so that its distance is 0 and meets a limit of 0.
    /// </summary>
    private Facility[] OnTheirPoints(Facility[] facilities)
    {
        bool LosesDigits(Place place) => !DistinctPositions.Equal(Geometry.Embed(place.Coordinates), place.Position);

        // The first coordinate, in single precision, rules out nearly every point at little cost.
        ILookup<float, int> inexact = Arrays
            .Where(facilities.Length, site => LosesDigits(facilities[site].Place!))
            .ToLookup(site => (float)facilities[site].Place!.Position[0]);
        for (int point = 0; point < Points && inexact.Count > 0; point++)
        {
            ReadOnlySpan<double> position = Coordinates!.PositionOf(point);
            if (!inexact.Contains((float)position[0]))
                continue;
            double[] coordinates = Coordinates.Places.Row(point);
            foreach (int site in inexact[(float)position[0]])
            {
                bool isOnPoint = Geometry.Length(position, facilities[site].Place!.Position) <= SamePlaceOnSphere;
                if (isOnPoint && Border?.Allows(coordinates) != false)
                    facilities[site] = New(coordinates);
            }
        }

        return facilities;
    }
}
