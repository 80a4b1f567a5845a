namespace Varignon.IO.Geography;

/// <summary>The ranges of latitude and longitude.</summary>
internal static class Degrees
{
    public const double MaxLatitude = 90;
    public const double MaxLongitude = 180;

    /// <summary>Longitudes may also be counted eastwards all the way round.</summary>
    public const double FullCircle = 360;

    public const double HalfCircle = FullCircle / 2;

    public static bool IsLatitude(double degrees) => Math.Abs(degrees) <= MaxLatitude;

    /// <summary>Whether a table may hold this as a longitude.</summary>
    public static bool IsLongitude(double degrees) => degrees is >= -MaxLongitude and <= FullCircle;

    /// <summary>Whether <see cref="Places"/> takes these, which allows a full circle to the west too.</summary>
    public static bool ArePlace(double lat, double lon) => IsLatitude(lat) && Math.Abs(lon) <= FullCircle;

    /// <summary>An angle that is written with its minutes as decimals, so that 38.30 is 38.5 degrees.</summary>
    public static double FromMinutesAsDecimals(double written)
    {
        const double DegreesPerUnitOfMinutes = 100 / 60.0;
        double whole = Math.Truncate(written);
        return whole + (written - whole) * DegreesPerUnitOfMinutes;
    }

    /// <summary>The same meridian, from -180 to 180. A longitude in that range stays exactly as it is.</summary>
    public static double WrapLongitude(double degrees) => Math.IEEERemainder(degrees, FullCircle);
}
