using System.Runtime.CompilerServices;
using Varignon.IO.Geography;
using Varignon.IO.Tables;

namespace Varignon.IO;

/// <summary>What the writers need to know of the file that demand or sites were read from. It lives as long as they do.</summary>
/// <param name="Frame">The problem's coordinates, and the file's.</param>
/// <param name="Scan">The rows that were kept, if the table is still in memory.</param>
/// <param name="Header">The table's columns.</param>
/// <param name="Choice">The options that would name the columns that were used.</param>
internal sealed record Origin(MapFrame? Frame, TableScan? Scan, string[] Header, (string Option, int Column)[] Choice)
{
    private static readonly ConditionalWeakTable<object, Origin> Known = [];

    public static Origin? Of(object? read) =>
        read is not null && Known.TryGetValue(read, out Origin? origin) ? origin : null;

    public static MapFrame FrameOf(Problem problem) =>
        Of(problem.Demand)?.Frame
        ?? (
            (problem.Demand.Places ?? problem.Candidates?.Places)?.IsGeographic == true
                ? MapFrame.Degrees
                : MapFrame.Plain
        );

    public static void Record(object read, TableScan scan, ReadContext context, (string, int)[] choice) =>
        Known.Add(read, new Origin(context.Frame, context.KeepsTables ? scan : null, scan.Table.Header, choice));

    /// <summary>Notes that something made from what was read has the same rows.</summary>
    public static void Share(object read, object made)
    {
        if (Of(read) is { } origin)
            Known.AddOrUpdate(made, origin);
    }
}
