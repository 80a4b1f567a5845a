using Varignon.IO.Requests;

namespace Varignon.IO.Writing;

/// <summary>A kind of file that a plan can be written as.</summary>
/// <param name="Extension">In lower case, with its dot.</param>
/// <param name="Write">Writes a plan, with the request that it answers if there is one.</param>
internal sealed record PlanFormat(string Extension, Action<Stream, Plan, LoadedRequest?> Write)
{
    public static readonly PlanFormat Json = new(".json", PlanJson.Write);

    public static readonly PlanFormat AssignmentsCsv = Tabular(".csv", PlanCsv.WriteAssignments);

    public static readonly PlanFormat SitesCsv = Tabular(".sites.csv", PlanCsv.WriteSites);

    public static readonly PlanFormat GeoJson = Tabular(".geojson", PlanGeoJson.Write) with
    {
        IsMap = true,
        CarriesColumns = true,
    };

    public static readonly PlanFormat GeoPackage = Tabular(".gpkg", PlanGeoPackage.Write) with
    {
        MostColumns = 1998,
        IsMap = true,
        CarriesColumns = true,
    };

    public static readonly PlanFormat Workbook = Tabular(".xlsx", PlanWorkbook.Write) with
    {
        MostColumns = Sheets.Workbook.MostColumns,
        IsZip = true,
        CarriesColumns = true,
    };

    private static readonly PlanFormat[] All = [Json, AssignmentsCsv, SitesCsv, GeoJson, GeoPackage, Workbook];

    /// <summary>Whether it needs points with two coordinates.</summary>
    public bool IsMap { get; private init; }

    /// <summary>Whether it repeats the inputs' other columns, for which their tables must stay in memory.</summary>
    public bool CarriesColumns { get; private init; }

    /// <summary>The most columns of a table: Excel's limit, or SQLite's less the two that a layer has anyway.</summary>
    public int? MostColumns { get; private init; }

    /// <summary>Whether it is a zip file, whose bytes depend on a stream's position and on whether it seeks.</summary>
    public bool IsZip { get; private init; }

    /// <summary>The format with this extension, in any letter case and with or without its dot; or null.</summary>
    public static PlanFormat? Named(string name)
    {
        string extension = OutputStreams.ExtensionOf(name);
        return Array.Find(All, format => format.Extension == extension);
    }

    /// <summary>The format of a path's last extension, so never <see cref="SitesCsv"/>; or null.</summary>
    public static PlanFormat? OfPath(string path) => Named(Path.GetExtension(path));

    /// <summary>Whether the plans of a problem can be written in this format.</summary>
    public bool Fits(Problem problem)
    {
        Places? places = problem.Demand.Places ?? problem.Candidates?.Places;
        return !IsMap || places is { Dimensions: 2 };
    }

    /// <summary>Refuses a problem whose inputs have more columns than this format can carry along.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="output">What the message calls the output.</param>
    public void RequireRoomFor(Problem problem, string output)
    {
        if (MostColumns is { } most && PlanLayers.MostColumnsFor(problem) > most)
        {
            throw OutputFiles.Unwritable(
                $"{output} would carry the inputs' columns along, and with its own they pass its limit of {most:N0} "
                    + $"columns. Delete those that are not needed, or save .csv, .geojson or .json."
            );
        }
    }

    /// <summary>A format that holds tables. Of the request, it shows only the silhouette.</summary>
    private static PlanFormat Tabular(string extension, Action<Stream, Plan, Silhouette?> write) =>
        new(extension, (stream, plan, source) => write(stream, plan, source?.Silhouette));
}
