namespace Varignon.IO.Tables;

/// <summary>The ranges of latitude and longitude that a table may hold.</summary>
internal static class Degrees
{
    public const double MaxLatitude = 90;
    public const double MaxLongitude = 180;

    /// <summary>Longitudes may also be counted eastwards all the way round.</summary>
    private const double FullCircle = 360;

    public static bool IsLatitude(double degrees) => Math.Abs(degrees) <= MaxLatitude;

    public static bool IsLongitude(double degrees) => degrees is >= -MaxLongitude and <= FullCircle;
}
