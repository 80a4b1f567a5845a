using ProjNet.CoordinateSystems;

namespace Varignon.IO.Geography;

/// <summary>
/// Converts between one coordinate system and WGS 84. Towards WGS 84 it undoes the projection, counts longitudes from
/// Greenwich, and then shifts the datum.
/// </summary>
internal sealed class Conversion
{
    /// <summary>In metres, how far a place may be from where it was after it is unprojected and projected.</summary>
    private const double RoundTripTolerance = 5;

    /// <summary>Definitions give the degree in radians to about 15 digits. Rounded to these, it is exactly 1.</summary>
    private const int AngularUnitDecimals = 12;

    /// <summary>From the system's degrees to its x and y; null for a geographic system.</summary>
    private readonly Transform? _projection;

    private readonly DatumShift _datumShift;

    /// <summary>In degrees east of Greenwich.</summary>
    private readonly double _primeMeridian;

    /// <summary>The size of the system's unit of angle, which may be the grad.</summary>
    private readonly double _degreesPerUnit;

    /// <summary>Sets up the conversion for a definition.</summary>
    /// <param name="wkt">The system's definition.</param>
    /// <param name="listed">The system in the EPSG table, if it was given by a code that is there.</param>
    /// <param name="rules">The rules that its file is read by.</param>
    /// <exception cref="NotSupportedException">The message says why it cannot be converted.</exception>
    public Conversion(string wkt, EpsgTable.Entry? listed, ReadingRules rules)
    {
        CoordinateSystem system = WktText.Parse(wkt);
        GeographicCoordinateSystem geographic = WktText.GeographicPartOf(system);
        AngularUnit angularUnit = geographic.AngularUnit;
        Definition = wkt;
        Unit = angularUnit.Name;
        _degreesPerUnit = Math.Round(double.RadiansToDegrees(angularUnit.RadiansPerUnit), AngularUnitDecimals);
        _primeMeridian = geographic.PrimeMeridian.Longitude;

        if (system is ProjectedCoordinateSystem projected)
        {
            Unit = projected.LinearUnit.Name;
            MetresPerUnit = projected.LinearUnit.MetersPerUnit;
            if (MetresPerUnit is not > 0)
                throw new NotSupportedException("its unit has no length");
            _projection = Projections.Create(projected, _degreesPerUnit);
        }

        _datumShift = DatumShift.Of(geographic.HorizontalDatum, listed, rules);
    }

    /// <summary>The WKT that it was made from.</summary>
    public string Definition { get; }

    public bool IsProjected => _projection is not null;

    /// <summary>Whether it leaves all coordinates as they are.</summary>
    public bool IsIdentity =>
        !IsProjected && _datumShift.ToWgs84 is null && _primeMeridian == 0 && _degreesPerUnit == 1;

    /// <summary>The name of the coordinates' unit.</summary>
    public string Unit { get; }

    /// <summary>Null for a geographic system.</summary>
    public double? MetresPerUnit { get; }

    /// <inheritdoc cref="Crs.Caveat"/>
    public string? Caveat => _datumShift.Caveat;

    /// <summary>NaN for coordinates that are no place on the Earth.</summary>
    public (double Lon, double Lat) ToDegrees(double x, double y)
    {
        (double ownLon, double ownLat) = _projection?.Inverse(x, y) ?? (x * _degreesPerUnit, y * _degreesPerUnit);
        if (!Degrees.ArePlace(ownLat, ownLon) || !ProjectsBack(ownLon, ownLat, x, y))
            return (double.NaN, double.NaN);

        double greenwichLon = ownLon + _primeMeridian;
        (double lon, double lat) = _datumShift.ToWgs84?.Forward(greenwichLon, ownLat) ?? (greenwichLon, ownLat);
        return (Degrees.WrapLongitude(lon), lat);
    }

    public (double X, double Y) FromDegrees(double lon, double lat)
    {
        (double greenwichLon, double ownLat) = _datumShift.ToWgs84?.Inverse(lon, lat) ?? (lon, lat);
        double ownLon = Degrees.WrapLongitude(greenwichLon - _primeMeridian);
        return _projection?.Forward(ownLon, ownLat) ?? (ownLon / _degreesPerUnit, ownLat / _degreesPerUnit);
    }

    /// <summary>
    /// Far from their origin, the series of some projections give wrong places without any error. Such a place does
    /// not project back to where it came from.
    /// </summary>
    private bool ProjectsBack(double lon, double lat, double x, double y)
    {
        if (_projection is null)
            return true;
        (double backX, double backY) = _projection.Forward(lon, lat);
        return double.Hypot(backX - x, backY - y) * MetresPerUnit <= RoundTripTolerance;
    }
}
