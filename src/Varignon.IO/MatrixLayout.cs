namespace Varignon.IO;

/// <summary>What the rows of a wide matrix stand for.</summary>
public enum MatrixRows
{
    /// <summary>A row for each point, and a column for each site.</summary>
    Demand,

    /// <summary>A row for each site, and a column for each point.</summary>
    Sites,
}

/// <summary>Which ids a wide matrix has. The others are numbered from 1.</summary>
public enum MatrixIds
{
    /// <summary>Those of the points and of the sites.</summary>
    Both,

    /// <summary>Only those of the sites.</summary>
    Sites,

    /// <summary>Only those of the points.</summary>
    Demand,

    /// <summary>It has nothing but distances.</summary>
    None,
}
