using Varignon.IO.Geography;
using Varignon.IO.Tables;

namespace Varignon.IO;

/// <summary>
/// What the writers need to know about the file that demand or sites were read from. The demand or the sites hold it,
/// so it lives as long as they do.
/// </summary>
/// <param name="Frame">The coordinate systems of the problem and of the file.</param>
/// <param name="Scan">The rows that were kept, if the table is still in memory.</param>
/// <param name="Header">The names of the table's columns.</param>
/// <param name="Choice">The columns that were used, each with the name of the option that would select it.</param>
internal sealed record Origin(MapFrame? Frame, TableScan? Scan, string[] Header, (string Option, int Column)[] Choice)
    : IProvenance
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

    /// <summary>Notes the table that the demand has just been read from.</summary>
    public static void Record(Demand demand, TableScan scan, ReadContext context, (string, int)[] choice) =>
        demand.Provenance = From(scan, context, choice);

    /// <summary>Notes the table that the sites have just been read from.</summary>
    public static void Record(SiteList sites, TableScan scan, ReadContext context, (string, int)[] choice) =>
        sites.Provenance = From(scan, context, choice);

    /// <summary>Notes that sites which were made from the demand have the same rows.</summary>
    public static void Share(Demand read, SiteList made) => made.Provenance = read.Provenance;

    /// <summary>Notes that a copy of some sites has the same rows.</summary>
    public static void Share(SiteList read, SiteList made) => made.Provenance = read.Provenance;

    private static Origin From(TableScan scan, ReadContext context, (string, int)[] choice) =>
        new(context.Frame, context.KeepsTables ? scan : null, scan.Table.Header, choice);
}
