using ProjNet.CoordinateSystems;

namespace Varignon.IO.Geography;

/// <summary>How degrees on a datum become degrees on WGS 84. A .prj file leaves this out, so it is looked up.</summary>
/// <param name="ToWgs84">The Helmert transformation; null if none is needed, or none is known.</param>
/// <param name="Caveat">What the user should know of how exact it is; null if it is exact enough.</param>
internal sealed record DatumShift(Transform? ToWgs84, string? Caveat)
{
    /// <summary>In metres. A shift that is this accurate is as good as exact for siting.</summary>
    private const double AccurateEnough = 5;

    /// <summary>In metres, the equatorial radius of the ellipsoids of WGS 84 and GRS 80.</summary>
    private const double SatelliteSemiMajorAxis = 6_378_137;

    /// <summary>In metres. Definitions may give an axis rounded.</summary>
    private const double AxisTolerance = 0.01;

    /// <summary>Datums that are taken for WGS 84 without unpacking the table of systems.</summary>
    private static readonly string[] LikeWgs84 = ["D_WGS_1984", "WGS_1984", "D_North_American_1983"];

    /// <summary>Finds the shift of a system's datum.</summary>
    /// <param name="datum">The datum, as the system's definition has it.</param>
    /// <param name="listed">The system in the EPSG table, if it was given by a code that is there.</param>
    /// <param name="rules">The rules that its file is read by.</param>
    public static DatumShift Of(HorizontalDatum datum, EpsgTable.Entry? listed, ReadingRules rules)
    {
        if (listed is null && (datum.Wgs84Parameters is not null || LikeWgs84.Contains(datum.Name)))
            return new DatumShift(Helmert(datum.Ellipsoid, datum.Wgs84Parameters), Caveat: null);

        EpsgTable.Entry? source = listed?.Accuracy is null ? EpsgTable.OnDatum(datum.Name)?.Under(rules) : listed;
        if (source?.Accuracy is not null)
            return FromTable(datum, source, rules);

        // A listed datum on a satellite ellipsoid that has no shift is a modern one, within a metre or two of WGS 84.
        if (listed is not null && Math.Abs(datum.Ellipsoid.SemiMajorAxis - SatelliteSemiMajorAxis) < AxisTolerance)
            return new DatumShift(ToWgs84: null, Caveat: null);

        string caveat =
            $"its datum {datum.Name} has no known shift to WGS 84, "
            + "so latitudes and longitudes may be hundreds of metres off";
        return new DatumShift(ToWgs84: null, caveat);
    }

    private static DatumShift FromTable(HorizontalDatum datum, EpsgTable.Entry source, ReadingRules rules)
    {
        Transform? shift = Helmert(datum.Ellipsoid, WktText.DatumOf(source).Wgs84Parameters);
        if (source.Accuracy <= AccurateEnough)
            return new DatumShift(shift, Caveat: null);

        Phrase how = $"one formula for its whole area, good to about {source.Accuracy} m";
        RegionalShift[] regional = RegionalShifts.Of(source.EsriDatum);
        if (regional.Length > 0 && rules.Apply(Amendment.RegionalDatumShifts))
        {
            shift = ByRegion(regional, datum.Ellipsoid, elsewhere: shift);
            how = $"a formula for each region, good to about {source.Accuracy} m at worst";
        }

        return new DatumShift(shift, $"its datum {datum.Name} is shifted to WGS 84 by {how}");
    }

    /// <summary>Shifts each place by the first formula whose area holds it, as PROJ does.</summary>
    private static Transform ByRegion(RegionalShift[] regional, Ellipsoid ellipsoid, Transform? elsewhere)
    {
        Transform?[] shifts = Array.ConvertAll(regional, shift => Helmert(ellipsoid, shift.Parameters));
        Transform? ShiftAt(double lon, double lat) =>
            Array.FindIndex(regional, shift => shift.Area.Contains(lon, lat)) is >= 0 and var index
                ? shifts[index]
                : elsewhere;

        return new Transform(
            (lon, lat) => ShiftAt(lon, lat)?.Forward(lon, lat) ?? (lon, lat),
            (lon, lat) => ShiftAt(lon, lat)?.Inverse(lon, lat) ?? (lon, lat)
        );
    }

    private static Transform? Helmert(Ellipsoid ellipsoid, Wgs84ConversionInfo? parameters)
    {
        if (parameters is null || parameters.HasZeroValuesOnly)
            return null;
        return Transform.Between(Transform.DegreesOn(ellipsoid, parameters), GeographicCoordinateSystem.WGS84);
    }
}
