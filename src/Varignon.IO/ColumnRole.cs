namespace Varignon.IO;

/// <summary>What a column of a table can stand for. Later releases may add roles.</summary>
public enum ColumnRole
{
    /// <summary>The name of a point or a site.</summary>
    Id,

    /// <summary>The latitude.</summary>
    Lat,

    /// <summary>The longitude.</summary>
    Lon,

    /// <summary>The first of two plain or projected coordinates.</summary>
    X,

    /// <summary>The second of them.</summary>
    Y,

    /// <summary>Both coordinates in one cell, or WKT.</summary>
    Location,

    /// <summary>A postcode to look up.</summary>
    Postcode,

    /// <summary>A town to look up.</summary>
    Town,

    /// <summary>A state, a province or a county.</summary>
    Region,

    /// <summary>A country, by its name or its code.</summary>
    Country,

    /// <summary>What a point's distance is multiplied by.</summary>
    Weight,

    /// <summary>What a point adds to its site's load.</summary>
    Load,

    /// <summary>What a site costs to open.</summary>
    Cost,

    /// <summary>The most load of a site.</summary>
    Capacity,

    /// <summary>The least load of an open site.</summary>
    MinLoad,
}
