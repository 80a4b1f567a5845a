using Varignon.IO.Geography;
using Varignon.IO.Tables;

namespace Varignon.IO.Columns;

/// <summary>Places from a column for each coordinate.</summary>
internal sealed class AxisSource : PlaceSource
{
    private const int AxesWithHeight = 3;

    private readonly bool _isGeographic;
    private readonly NumberField[] _axes;

    private AxisSource(ColumnRoles roles, bool isGeographic, NumberField[] axes)
        : base(roles)
    {
        Require.That(
            axes.All(axis => axis == Array.Find(axes, other => other.Column == axis.Column)),
            ErrorCode.ConflictingSettings,
            $"{Table.Name}: one column is given for two coordinates; name a different column for each, "
                + $"or give {ReadProperty.Location} if it holds both."
        );
        _isGeographic = isGeographic;
        _axes = axes;
    }

    public override Field[] Fields => _axes;

    public override string Description
    {
        get
        {
            string columns = string.Join(", ", _axes.Select(axis => Table.QuotedHeader(axis.Column)));
            return _isGeographic ? $"latitude and longitude from {columns}" : $"coordinates from {columns}";
        }
    }

    public static AxisSource Geographic(ColumnRoles roles, int latColumn, int lonColumn)
    {
        NumberField[] axes =
        [
            roles.Numbers(ColumnRole.Lat, latColumn, Quantity.Latitude)!,
            roles.Numbers(ColumnRole.Lon, lonColumn, Quantity.Longitude)!,
        ];
        return new AxisSource(roles, isGeographic: true, axes);
    }

    /// <summary>Any number of axes. Two may still be the x and y of a coordinate system.</summary>
    public static AxisSource Cartesian(ColumnRoles roles, int[] columns)
    {
        // The axes after the second have no role of their own, and are noted as more of the first.
        var axes = new NumberField[columns.Length];
        for (int axis = 0; axis < axes.Length; axis++)
            axes[axis] = roles.Numbers(axis == 1 ? ColumnRole.Y : ColumnRole.X, columns[axis], Quantity.Coordinate)!;
        return new AxisSource(roles, isGeographic: false, axes);
    }

    public override Places Finish(TableScan scan)
    {
        double[][] values = Array.ConvertAll(_axes, scan.Numbers);
        return _isGeographic ? FinishGeographic(values[0], values[1], scan) : FinishCartesian(values, scan);
    }

    private Places FinishGeographic(double[] lat, double[] lon, TableScan scan)
    {
        if (Table.HasMinutesAsDecimals && Context.Rules.Apply(Amendment.GeoMinutes))
        {
            lat = Array.ConvertAll(lat, Degrees.FromMinutesAsDecimals);
            lon = Array.ConvertAll(lon, Degrees.FromMinutesAsDecimals);
        }

        // Other files may have degrees beside demand in radians, as a saved table of sites has.
        if (Context.Options.Radians && (Context.IsFirstFile || CoordinateWarnings.FitRadians(lat, lon)))
        {
            lat = Array.ConvertAll(lat, double.RadiansToDegrees);
            lon = Array.ConvertAll(lon, double.RadiansToDegrees);
        }
        else
        {
            CoordinateWarnings.WarnIfRadians(lat, lon, Table, Context);
        }

        return ToFrame(lon, lat, Context.CrsOfDegrees(), scan);
    }

    private Places FinishCartesian(double[][] values, TableScan scan)
    {
        Context.RefuseIfIdle(
            Context.Options.Radians,
            $"{ReadProperty.Radians} applies to latitude and longitude; "
                + $"name their columns with {ReadProperty.Lat} and {ReadProperty.Lon}."
        );
        Crs? system = Context.CrsOfXAndY();
        bool isUnexplained = system is null && Context.IsFirstFile && Context.Options.Crs is null;
        if (isUnexplained && values is [var x, var y, ..] and { Length: <= AxesWithHeight })
            CoordinateWarnings.WarnIfDegrees(x, y, _axes[0].Column, _axes[1].Column, Table, Context);
        if (values is [var first, var second])
            return ToFrame(first, second, AreDegreesAfterAll(first, second, system) ? Crs.Wgs84 : system, scan);

        Require.That(
            system is null,
            ErrorCode.ConflictingSettings,
            $"{Table.Name}: a coordinate system needs two coordinates; name them with {ReadProperty.XAndY}."
        );
        Context.Adopt(system: null, Table.Name);
        return new Places(values, geographic: false);
    }

    /// <summary>
    /// A further file is read in the demand's system. But within some metres of a projection's origin, which is far out
    /// at sea as a rule, x and y with several decimals can only be degrees.
    /// </summary>
    private bool AreDegreesAfterAll(double[] x, double[] y, Crs? system)
    {
        bool isInherited = !Context.IsFirstFile && Context.OwnCrs is null;
        if (!isInherited || system is not { IsProjected: true } || !CoordinateWarnings.LookLikeDegrees(x, y))
            return false;
        if (!Context.Rules.Apply(Amendment.DegreesBesideProjected))
            return false;

        Context.Warn(
            $"{Table.Name}: its x and y were read as degrees of longitude and latitude, and not in the demand's "
                + $"{system.Name}. Another system can be named as in {Context.CrsSetting("EPSG:25832")}."
        );
        return true;
    }
}
