namespace Varignon.IO;

/// <summary>
/// A way in which files are read otherwise than release 0.1 read them. Plan files and the keys of sweep results hold
/// these names, so none may be renamed, and what one does may not change: a further change is a further member.
/// </summary>
internal enum Amendment
{
    /// <summary>A heading such as Fixed Cost has a role, and one such as Cost (per unit) has none.</summary>
    UsualHeadings,

    /// <summary>The ids are in the column that matches a matrix, a network or the candidates.</summary>
    MatchingIds,

    /// <summary>A table without coordinates is placed by the first edition of the gazetteer.</summary>
    PlaceNames,

    /// <summary>The header of a table without coordinates is known by its headings, which may be years.</summary>
    HeaderByHeadings,

    /// <summary>A header may take two rows.</summary>
    TwoRowHeaders,

    /// <summary>Remarks beside and below a table are passed over.</summary>
    Remarks,

    /// <summary>Currency signs, units, percentages, times and the words for a missing value are understood.</summary>
    TypedCells,

    /// <summary>An error or a formula without a value is not an empty cell.</summary>
    ErrorCells,

    /// <summary>A workbook's cell is read as it is shown: with leading zeros, as a time, or merged.</summary>
    ShownCells,

    /// <summary>In Varignon's own table of assignments, the column demand holds ids and not weights.</summary>
    OwnAssignments,

    /// <summary>A matrix may be a pivot table, or lack its corner cell. Its totals and the like are left out.</summary>
    MatrixMargins,

    /// <summary>A matrix's blank diagonal is 0, and a blank half mirrors the other.</summary>
    HalfMatrices,

    /// <summary>A row of a matrix that stops short is refused.</summary>
    ShortRows,

    /// <summary>An edge list may have pgRouting's reverse_cost, and PostgreSQL's t and f.</summary>
    PgRouting,

    /// <summary>A Shapefile's holes belong to the rings around them, in whichever order they come.</summary>
    RingOrder,

    /// <summary>
    /// A GeoPackage in a zip file is read with its log. Beside a plain file, the log counts in the hash.
    /// </summary>
    PackedLogs,

    /// <summary>Multisurfaces and the other curved types are read if they have no arcs.</summary>
    CurvedTypes,

    /// <summary>Parquet's own types of geometry are read.</summary>
    NativeGeometry,

    /// <summary>Edges that are declared to be spherical follow great circles.</summary>
    SphericalEdges,

    /// <summary>Beside projected demand, x and y that can only be degrees are read as degrees.</summary>
    DegreesBesideProjected,

    /// <summary>A datum is shifted by EPSG's current formula, also where its prime meridian is not Greenwich.</summary>
    CurrentDatumShifts,

    /// <summary>A datum whose shift for its whole area is rough is shifted by the best for each region.</summary>
    RegionalDatumShifts,

    /// <summary>TSPLIB's GEO coordinates are degrees and minutes.</summary>
    GeoMinutes,
}

/// <summary>
/// The rules that the files of one request are read by. New requests are read by every amendment. A plan records those
/// that made a difference, and its inputs are later read by exactly those, and so as they were when it was solved.
/// </summary>
internal sealed class ReadingRules
{
    // Sets of amendments, as a bit for each.
    private readonly long _inForce;
    private long _applied;

    private ReadingRules(long inForce) => _inForce = inForce;

    /// <summary>The amendments that have made a difference so far.</summary>
    public Amendment[] Applied =>
        _applied == 0 ? [] : Array.FindAll(Enum.GetValues<Amendment>(), each => (_applied & BitOf(each)) != 0);

    /// <summary>The rules of this release.</summary>
    public static ReadingRules Current() => new(inForce: ~0L);

    /// <summary>The rules of release 0.1 with these amendments.</summary>
    public static ReadingRules With(IEnumerable<Amendment> amendments) =>
        new(amendments.Aggregate(0L, (bits, amendment) => bits | BitOf(amendment)));

    /// <summary>
    /// Whether an amendment is in force. It is then recorded as applied, so ask last, when it would make a difference.
    /// </summary>
    public bool Apply(Amendment amendment)
    {
        long bit = _inForce & BitOf(amendment);
        _applied |= bit;
        return bit != 0;
    }

    private static long BitOf(Amendment amendment) => 1L << (int)amendment;
}
