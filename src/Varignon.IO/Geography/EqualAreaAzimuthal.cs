namespace Varignon.IO.Geography;

/// <summary>
/// Lambert's azimuthal equal-area projection (EPSG method 9820), which Europe's census grids use and ProjNET lacks. The
/// ellipsoid is mapped to the sphere of the same area, on which a place has its <em>authalic</em> latitude, and that
/// sphere is projected.
/// </summary>
internal sealed class EqualAreaAzimuthal
{
    /// <summary>In degrees. The formulas divide by the cosine of the centre's latitude, which is 0 at a pole.</summary>
    private const double HighestCentre = 89;

    /// <summary>Stands in for the 0 of a sphere, as the formulas divide by the eccentricity.</summary>
    private const double LeastEccentricitySquared = 1e-20;

    /// <summary>
    /// In the map's unit. It stands in for the 0 at the centre, as the inverse divides by the distance.
    /// </summary>
    private const double LeastDistanceFromCentre = 1e-9;

    private readonly double _eccentricity;
    private readonly double _centreLon;
    private readonly double _falseEasting;
    private readonly double _falseNorthing;

    /// <summary><see cref="AreaUpTo"/> the pole.</summary>
    private readonly double _hemisphereArea;

    /// <summary>The radius of the sphere that has the ellipsoid's area.</summary>
    private readonly double _radius;

    // The sine and the cosine of the centre's authalic latitude.
    private readonly double _sinCentre;
    private readonly double _cosCentre;

    /// <summary>The factor that stretches x and shrinks y, so that scale is true at the centre.</summary>
    private readonly double _stretch;

    /// <summary>The axes and the false origin are in the map's unit, and the centre is in degrees.</summary>
    /// <exception cref="NotSupportedException">The centre is at a pole.</exception>
    public EqualAreaAzimuthal(
        double semiMajor,
        double semiMinor,
        double centreLat,
        double centreLon,
        double falseEasting,
        double falseNorthing
    )
    {
        if (Math.Abs(centreLat) > HighestCentre)
            throw new NotSupportedException("the polar form of its projection is not supported");

        _eccentricity = Math.Sqrt(Math.Max(LeastEccentricitySquared, 1 - Math.Pow(semiMinor / semiMajor, 2)));
        _centreLon = centreLon;
        _falseEasting = falseEasting;
        _falseNorthing = falseNorthing;
        _hemisphereArea = AreaUpTo(sinLat: 1);
        _radius = semiMajor * Math.Sqrt(_hemisphereArea / 2);

        (double sinLat, double cosLat) = Math.SinCos(double.DegreesToRadians(centreLat));
        _sinCentre = AreaUpTo(sinLat) / _hemisphereArea;
        _cosCentre = Math.Sqrt(1 - _sinCentre * _sinCentre);

        double parallelOnEllipsoid = semiMajor * cosLat / Math.Sqrt(1 - EccentricitySquared * sinLat * sinLat);
        double parallelOnSphere = _radius * _cosCentre;
        _stretch = parallelOnEllipsoid / parallelOnSphere;
    }

    private double EccentricitySquared => _eccentricity * _eccentricity;

    public (double X, double Y) Project(double lon, double lat)
    {
        double sinAuthalic = AreaUpTo(Math.Sin(double.DegreesToRadians(lat))) / _hemisphereArea;
        double cosAuthalic = Math.Sqrt(Math.Max(0, 1 - sinAuthalic * sinAuthalic));
        double lonFromCentre = double.DegreesToRadians(lon - _centreLon);
        double cosLon = Math.Cos(lonFromCentre);

        double scale = _radius * Math.Sqrt(2 / (1 + _sinCentre * sinAuthalic + _cosCentre * cosAuthalic * cosLon));
        double east = scale * _stretch * cosAuthalic * Math.Sin(lonFromCentre);
        double north = scale / _stretch * (_cosCentre * sinAuthalic - _sinCentre * cosAuthalic * cosLon);
        return (_falseEasting + east, _falseNorthing + north);
    }

    public (double Lon, double Lat) Unproject(double x, double y)
    {
        double east = (x - _falseEasting) / _stretch;
        double north = (y - _falseNorthing) * _stretch;

        // The distance from the map's centre is the chord of the arc from the centre on the sphere.
        double chord = Math.Max(LeastDistanceFromCentre, double.Hypot(east, north));
        (double sinArc, double cosArc) = Math.SinCos(2 * Math.Asin(chord / (2 * _radius)));

        double authalic = Math.Asin(cosArc * _sinCentre + north * sinArc * _cosCentre / chord);
        double lonFromCentre = Math.Atan2(east * sinArc, chord * _cosCentre * cosArc - north * _sinCentre * sinArc);
        return (_centreLon + double.RadiansToDegrees(lonFromCentre), double.RadiansToDegrees(LatitudeOf(authalic)));
    }

    /// <summary>
    /// The area between the equator and a latitude, in units of π times the square of the semi-major axis. The
    /// literature calls it q.
    /// </summary>
    private double AreaUpTo(double sinLat)
    {
        double e = _eccentricity;
        double e2 = EccentricitySquared;
        return (1 - e2) * (sinLat / (1 - e2 * sinLat * sinLat) + Math.Atanh(e * sinLat) / e);
    }

    /// <summary>The method's series for the latitude on the ellipsoid. Both latitudes are in radians.</summary>
    private double LatitudeOf(double authalic)
    {
        double e2 = EccentricitySquared;
        double first = e2 * (1 / 3.0 + e2 * (31 / 180.0 + e2 * 517 / 5040)) * Math.Sin(2 * authalic);
        double second = e2 * e2 * (23 / 360.0 + e2 * 251 / 3780) * Math.Sin(4 * authalic);
        double third = e2 * e2 * e2 * 761 / 45360 * Math.Sin(6 * authalic);
        return authalic + first + second + third;
    }
}
