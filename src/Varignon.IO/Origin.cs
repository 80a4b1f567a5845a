using Varignon.IO.Columns;
using Varignon.IO.Geography;
using Varignon.IO.Tables;

namespace Varignon.IO;

/// <summary>
/// What the writers need to know about the file that demand or sites were read from. The demand or the sites hold it,
/// so it lives as long as they do.
/// </summary>
/// <param name="Frame">The coordinate systems of the problem and of the file.</param>
/// <param name="Scan">
/// The rows that were kept, if the table is still in memory and has one for each point or site.
/// </param>
/// <param name="Header">The names of the table's columns.</param>
/// <param name="Used">The columns that were read, and in which roles.</param>
internal sealed record Origin(MapFrame? Frame, TableScan? Scan, string[] Header, UsedColumn[] Used) : IProvenance
{
    /// <summary>Null unless the demand was read from a table.</summary>
    public static Origin? Of(Demand? demand) => demand?.Provenance as Origin;

    /// <summary>Null unless the sites were read from a table.</summary>
    public static Origin? Of(SiteList? sites) => sites?.Provenance as Origin;

    /// <summary>The frame of the demand's file; without a file, the one that the problem's places imply.</summary>
    public static MapFrame FrameOf(Problem problem)
    {
        if (Of(problem.Demand)?.Frame is { } frame)
            return frame;

        Places? places = problem.Demand.Places ?? problem.Candidates?.Places;
        return places is { IsGeographic: true } ? MapFrame.Wgs84 : MapFrame.Plain;
    }

    /// <summary>That of a table that has just been read.</summary>
    public static Origin From(TableScan scan, ColumnRoles roles)
    {
        SharedReading shared = roles.Context.Shared;
        return new Origin(shared.Frame, shared.KeepsTables ? scan : null, scan.Table.Header, roles.Used);
    }

    /// <summary>The heading of the column that was read in a role; null if none was.</summary>
    public string? HeadingOf(ColumnRole role) =>
        Array.Find(Used, used => used.Role == role) is { } used ? Header[used.Column] : null;
}
