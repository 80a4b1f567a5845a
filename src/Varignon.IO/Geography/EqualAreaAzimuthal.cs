namespace Varignon.IO.Geography;

/// <summary>Lambert's azimuthal equal-area projection (EPSG method 9820), which Europe's census grids use and ProjNET lacks.</summary>
internal sealed class EqualAreaAzimuthal
{
    private readonly double _e,
        _poleQ,
        _radius,
        _stretch,
        _sinCentre,
        _cosCentre,
        _meridian,
        _east,
        _north;

    /// <summary>The axes and the false origin are in the map's unit, and the centre in degrees.</summary>
    public EqualAreaAzimuthal(
        double semiMajor,
        double semiMinor,
        double lat,
        double lon,
        double falseEasting,
        double falseNorthing
    )
    {
        if (Math.Abs(lat) > 89)
            throw new NotSupportedException("the polar form of its projection is not supported");
        (_e, _meridian, _east, _north) = (
            Math.Sqrt(Math.Max(1e-20, 1 - Math.Pow(semiMinor / semiMajor, 2))),
            lon,
            falseEasting,
            falseNorthing
        );
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(lat));
        _poleQ = Q(1);
        (_radius, _sinCentre) = (semiMajor * Math.Sqrt(_poleQ / 2), Q(sin) / _poleQ);
        _cosCentre = Math.Sqrt(1 - _sinCentre * _sinCentre);
        _stretch = semiMajor * cos / Math.Sqrt(1 - _e * _e * sin * sin) / (_radius * _cosCentre);
    }

    public (double X, double Y) Project(double lon, double lat)
    {
        double sin = Q(Math.Sin(double.DegreesToRadians(lat))) / _poleQ,
            cos = Math.Sqrt(Math.Max(0, 1 - sin * sin)),
            turn = double.DegreesToRadians(lon - _meridian);
        double scale = _radius * Math.Sqrt(2 / (1 + _sinCentre * sin + _cosCentre * cos * Math.Cos(turn)));
        return (
            _east + scale * _stretch * cos * Math.Sin(turn),
            _north + scale / _stretch * (_cosCentre * sin - _sinCentre * cos * Math.Cos(turn))
        );
    }

    public (double Lon, double Lat) Unproject(double x, double y)
    {
        (x, y) = ((x - _east) / _stretch, (y - _north) * _stretch);
        double rho = Math.Max(1e-9, double.Hypot(x, y)),
            e2 = _e * _e;
        (double sin, double cos) = Math.SinCos(2 * Math.Asin(rho / (2 * _radius)));
        double authalic = Math.Asin(cos * _sinCentre + y * sin * _cosCentre / rho);
        double lat =
            authalic
            + e2 * (1 / 3.0 + e2 * (31 / 180.0 + e2 * 517 / 5040)) * Math.Sin(2 * authalic)
            + e2 * e2 * (23 / 360.0 + e2 * 251 / 3780) * Math.Sin(4 * authalic)
            + e2 * e2 * e2 * 761 / 45360 * Math.Sin(6 * authalic);
        return (
            _meridian + double.RadiansToDegrees(Math.Atan2(x * sin, rho * _cosCentre * cos - y * _sinCentre * sin)),
            double.RadiansToDegrees(lat)
        );
    }

    private double Q(double sin) => (1 - _e * _e) * (sin / (1 - _e * _e * sin * sin) + Math.Atanh(_e * sin) / _e);
}
