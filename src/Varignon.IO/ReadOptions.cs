namespace Varignon.IO;

/// <summary>The point that stands for a polygon or a line.</summary>
public enum PolygonPoint
{
    /// <summary>Its centre of mass.</summary>
    Centroid,

    /// <summary>The centre of its bounding box, as Friedman and Killian took it.</summary>
    Box,

    /// <summary>A point that is sure to lie inside it.</summary>
    Inside,
}

/// <summary>The order of two coordinates in one cell.</summary>
public enum AxisOrder
{
    /// <summary>Latitude, then longitude.</summary>
    LatLon,

    /// <summary>Longitude, then latitude.</summary>
    LonLat,

    /// <summary>x, then y.</summary>
    XY,
}

/// <summary>
/// How to read a file, where its own contents do not say. A column is given by its header, in any letter case, or by
/// its number from 1. Columns with usual names are detected.
/// </summary>
public sealed record ReadOptions
{
    /// <summary>In place of a column or a coordinate system, the word that says that there is none.</summary>
    internal const string None = "none";

    /// <summary>The format's name, in place of the file's extension.</summary>
    public string? Format { get; init; }

    /// <summary>The columns of plain coordinates: x and y, or any other number of axes.</summary>
    public IReadOnlyList<string>? Coordinates { get; init; }

    /// <summary>The column of latitudes.</summary>
    public string? Lat { get; init; }

    /// <summary>The column of longitudes.</summary>
    public string? Lon { get; init; }

    /// <summary>The column that holds both coordinates, or WKT.</summary>
    public string? Location { get; init; }

    /// <summary>
    /// The order of two coordinates in one cell. If null the header decides, or else latitude comes first.
    /// </summary>
    public AxisOrder? AxisOrder { get; init; }

    /// <summary>Whether latitude and longitude are in radians.</summary>
    public bool Radians { get; init; }

    /// <summary>The point that stands for a polygon; its centroid if null.</summary>
    public PolygonPoint? PolygonPoint { get; init; }

    /// <summary>
    /// The coordinate system, in place of what the file says: a code such as <c>EPSG:26986</c>, WKT, or <c>none</c> for
    /// plain x and y.
    /// </summary>
    public string? Crs { get; init; }

    /// <summary>
    /// Whether to keep a projected system's x and y, in its own unit, in place of converting them to latitude and
    /// longitude.
    /// </summary>
    public bool Planar { get; init; }

    /// <summary>The sheet of a workbook, or the layer of a GeoPackage or a zip file.</summary>
    public string? Layer { get; init; }

    /// <summary>The column of ids.</summary>
    public string? Id { get; init; }

    /// <summary>The column of weights, or <c>none</c> for a weight of 1.</summary>
    public string? Weight { get; init; }

    /// <summary>The column of loads, or <c>none</c> to count points.</summary>
    public string? Load { get; init; }

    /// <summary>
    /// The column of each role, or <c>none</c> to switch a detected one off. <see cref="Id"/>, <see cref="Weight"/> and
    /// the like are short forms of it.
    /// </summary>
    public IReadOnlyDictionary<ColumnRole, string>? Columns { get; init; }

    /// <summary>Only the rows that pass all these filters are read.</summary>
    public IReadOnlyList<RowFilter>? Where { get; init; }

    /// <summary>A second table whose columns are added to the demand's.</summary>
    public TableJoin? Join { get; init; }

    /// <summary>What the rows of a wide matrix stand for; the demand if null.</summary>
    public MatrixRows? MatrixRows { get; init; }

    /// <summary>Which ids a wide matrix has; both if null.</summary>
    public MatrixIds? MatrixIds { get; init; }

    /// <summary>The country of the rows that are placed by postcode or name and do not give one, such as DE.</summary>
    public string? Country { get; init; }

    /// <summary>
    /// The path of more places to look up: a GeoNames dump of postal codes or of places, or any table with a key and
    /// coordinates.
    /// </summary>
    public string? Gazetteer { get; init; }

    /// <summary>
    /// Spreads each polygon's weight evenly over a grid of this spacing inside it: in kilometres on the Earth, and else
    /// in the coordinates' unit.
    /// </summary>
    public double? Spread { get; init; }

    /// <summary>Whether the decimal mark is a comma. If null it is decided for each column.</summary>
    public bool? DecimalComma { get; init; }

    /// <summary>The name of a text file's encoding, such as <c>windows-1250</c>.</summary>
    public string? Encoding { get; init; }

    /// <summary>Whether to drop unreadable rows, with a counted warning, in place of stopping.</summary>
    public bool SkipInvalid { get; init; }

    /// <summary>Is told of anything that was read in one of several possible ways, or left out.</summary>
    public Action<string>? OnWarning { get; init; }

    /// <summary>Is told which columns each file was read from, and how many of its rows were placed by what.</summary>
    public Action<string>? OnNote { get; init; }

    /// <summary>Stops the reading, which then throws an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>How warnings name settings.</summary>
    internal Vocabulary Vocabulary { get; init; } = Vocabulary.CSharp;

    /// <summary>
    /// The kilometres in a unit of <see cref="Spread"/>, which on the command line follows the distances.
    /// </summary>
    internal double KilometresPerUnit { get; init; } = 1;

    /// <summary>The file of <see cref="Join"/>. The command line and the service open it in their own ways.</summary>
    internal FurtherFile? JoinedFile
    {
        get => field ?? Join?.AsFurtherFile(this);
        init;
    }

    /// <summary>The file of <see cref="Gazetteer"/>, likewise.</summary>
    internal FurtherFile? GazetteerFile
    {
        get => field ?? (Gazetteer is { } path ? new FurtherFile(() => InputFile.Read(path), new ReadOptions()) : null);
        init;
    }

    internal static bool IsNone(string? text) => string.Equals(text, None, StringComparison.OrdinalIgnoreCase);

    /// <summary>The column that is given for a role, in either form; null if none is.</summary>
    internal string? ColumnFor(ColumnRole role)
    {
        string? shortForm = role switch
        {
            ColumnRole.Id => Id,
            ColumnRole.Lat => Lat,
            ColumnRole.Lon => Lon,
            ColumnRole.Location => Location,
            ColumnRole.Weight => Weight,
            ColumnRole.Load => Load,
            _ => null,
        };
        string? longForm = Columns?.GetValueOrDefault(role);
        Require.That(
            shortForm is null || longForm is null || shortForm == longForm,
            ErrorCode.ConflictingSettings,
            $"{ReadProperty.ShortForm(role)} and {ReadProperty.Columns} name two columns for one role, "
                + $"'{shortForm}' and '{longForm}'; give one."
        );
        return shortForm ?? longForm;
    }
}
