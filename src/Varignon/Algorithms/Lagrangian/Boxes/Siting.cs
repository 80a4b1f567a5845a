using Varignon.Distances;
using Varignon.Modeling;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// Where a new site may stand and how far it reaches, as a search over boxes asks it. Every answer errs towards
/// allowing, since a place that is wrongly left out makes a bound false. Safe to use from several threads.
/// </summary>
internal sealed class Siting
{
    private const double DegreesPerRadian = 180 / Math.PI;
    private const double PoleLatitude = 90;
    private const double HalfTurn = 180;

    /// <summary>A cap that comes within this many degrees of a pole is taken to have every longitude.</summary>
    private const double PoleClearance = 1e-3;

    /// <summary>The share by which a cap is widened. Near a pole the cosine of a latitude loses five digits.</summary>
    private const double CapMargin = 1e-6;

    private readonly Geometry _geometry;
    private readonly Region? _region;
    private readonly bool _isGeographic;

    private Siting(Geometry geometry, Region? region, bool isGeographic, double reach)
    {
        _geometry = geometry;
        _region = region;
        _isGeographic = isGeographic;
        Reach = reach;
    }

    /// <summary>A raw length beyond which no point is served, in spite of rounding. It may be infinite.</summary>
    public double Reach { get; }

    public static Siting Of(ContinuousDomain domain)
    {
        double arcError = domain.Geometry.IsSphere ? RoundingAllowance.Arc : 0;
        double reach = domain.Ruler.Reach(domain.Ruler.Limit) + arcError;
        return new Siting(domain.Geometry, domain.Region, domain.IsGeographic, reach);
    }

    /// <summary>Everywhere, and without a limit on distance.</summary>
    public static Siting Anywhere(Geometry geometry) =>
        new(geometry, region: null, isGeographic: false, double.PositiveInfinity);

    /// <summary>
    /// Boxes that hold a best allowed place. In the plane that is the bounding box of the points and the areas: the
    /// projection of an allowed place onto it is allowed too, and is no farther from any point.
    /// </summary>
    public Box[] Roots(PointSet points)
    {
        Box[] roots = Box.Around(points);
        if (_geometry.IsSphere || _region?.Surroundings(_isGeographic) is not var (low, high))
            return roots;

        Box box = roots[0];
        return
        [
            box with
            {
                Left = Math.Min(box.Left, low[0]),
                Right = Math.Max(box.Right, high[0]),
                Bottom = Math.Min(box.Bottom, low[1]),
                Top = Math.Max(box.Top, high[1]),
            },
        ];
    }

    /// <summary>False only if no place in the box is allowed.</summary>
    public bool MayHoldSite(Box box)
    {
        if (_region is null)
            return true;
        if (!_geometry.IsSphere)
            return _region.MayAllow([box.Left, box.Bottom], [box.Right, box.Top], _isGeographic);

        // The box lies in the cap of its size around its centre.
        Span<double> centre = stackalloc double[Box.Axes];
        Span<double> offsets = stackalloc double[Box.Corners * Box.Axes];
        double arc = box.Describe(centre, offsets) * (1 + CapMargin) + RoundingAllowance.Arc;
        double[] degrees = _geometry.Unembed(centre);
        double south = degrees[0] - arc * DegreesPerRadian;
        double north = degrees[0] + arc * DegreesPerRadian;
        if (Math.Max(north, -south) > PoleLatitude - PoleClearance)
            return _region.MayAllow([south, -HalfTurn], [north, HalfTurn], geographic: true);

        double sine = Math.Min(1, Math.Sin(arc) / double.Hypot(centre[0], centre[1]));
        double across = Math.Asin(sine) * DegreesPerRadian;
        return _region.MayAllow([south, degrees[1] - across], [north, degrees[1] + across], geographic: true);
    }

    /// <summary>Whether a site may stand at a position.</summary>
    public bool Allows(ReadOnlySpan<double> position) =>
        _region is null || _region.Allows(_geometry.Unembed(position), _isGeographic);

    /// <summary>Whether a site may stand at a box's centre.</summary>
    public bool AllowsCentre(Box box) => _region is null || Allows(new TangentPlanes(_geometry, box).Centre);
}
