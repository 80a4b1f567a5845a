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

    /// <summary>Whether the decimal mark is a comma. If null it is decided for each column.</summary>
    public bool? DecimalComma { get; init; }

    /// <summary>The name of a text file's encoding, such as <c>windows-1250</c>.</summary>
    public string? Encoding { get; init; }

    /// <summary>Whether to drop unreadable rows, with a counted warning, in place of stopping.</summary>
    public bool SkipInvalid { get; init; }

    /// <summary>Is told of anything that was read in one of several possible ways, or left out.</summary>
    public Action<string>? OnWarning { get; init; }

    /// <summary>Stops the reading, which then throws an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>How warnings name settings.</summary>
    internal Vocabulary Vocabulary { get; init; } = Vocabulary.CSharp;
}
