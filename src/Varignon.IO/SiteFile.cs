using System.Diagnostics.CodeAnalysis;
using Varignon.IO.Columns;
using Varignon.IO.Formats;
using Varignon.IO.Tables;

namespace Varignon.IO;

/// <summary>Reads candidates, existing sites, a start, or sites to evaluate.</summary>
public static class SiteFile
{
    /// <summary>
    /// Reads a table of sites, which may have <c>cost</c>, <c>capacity</c> and <c>min_load</c> columns, or the sites of
    /// a saved plan.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// The file cannot be read. The message names the line, the column and the remedy.
    /// </exception>
    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    public static SiteList Read(string path, ReadOptions? options = null) =>
        ReadAlone(InputFile.FromPath(path, options), options);

    /// <summary>Reads a table of sites or a saved plan from a stream, as if it were a file of the given name.</summary>
    /// <param name="stream">It is read from its position to its end, and left open. It need not be seekable.</param>
    /// <param name="name">
    /// A file name such as <c>depots.csv</c>, whose extension picks the format and which messages use.
    /// A Shapefile must come as a zip file.
    /// </param>
    /// <param name="options">How to read it, where its contents do not say.</param>
    /// <exception cref="InvalidInputException">
    /// The file cannot be read. The message names the line, the column and the remedy.
    /// </exception>
    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = InputFile.OverloadsAreDistinct)]
    public static SiteList Read(Stream stream, string name, ReadOptions? options = null) =>
        ReadAlone(InputFile.FromStream(stream, name, options), options);

    /// <summary>Reads sites for a request.</summary>
    /// <param name="file">A table or a saved plan.</param>
    /// <param name="context">The columns that it names for the demand apply here too, if this file has them.</param>
    /// <param name="demand">The request's demand; null for a file that is read by itself.</param>
    /// <param name="need">How much the sites' places are needed.</param>
    /// <param name="knownIds">The ids that the sites must be among, if a matrix or the like has them.</param>
    internal static SiteList Read(
        InputFile file,
        ReadContext context,
        Demand? demand,
        PlaceNeed need,
        IdIndex[] knownIds
    )
    {
        string? format = context.Own.Format;
        if (format is null && SavedPlan.IsIn(file))
        {
            Require.That(
                context.Own is { Columns: null, Where: null },
                ErrorCode.ConflictingSettings,
                $"{file.Name} is a plan and no table, so {ReadProperty.Columns} and {ReadProperty.Where} do not apply "
                    + $"to it."
            );
            return SavedPlan.Read(file).SitesIn(context.Frame);
        }

        Table table = TableFormats.Open(file, format, context, ColumnRoles.Wanted(context, "sites"));
        table.AdvisesSkipping = false;
        var roles = new ColumnRoles(table, context);
        var terms = new FacilityDataColumns(roles);
        var identity = RowIdentity.Find(roles, need, knownIds, demand, areSites: true);
        if (identity is { Places: null, Id: null })
        {
            throw file.Error(
                $"no column names the sites. {table.ListColumns()} "
                    + $"Name it with {context.ColumnSetting(ColumnRole.Id)}, or add a header line that calls it id.",
                ErrorCode.NotFound
            );
        }

        return ReadRows(roles, identity, terms);
    }

    private static SiteList ReadAlone(InputFile file, ReadOptions? options)
    {
        Require.That(
            options is null or { Join: null, Spread: null },
            ErrorCode.ConflictingSettings,
            $"{ReadProperty.Join} and {ReadProperty.Spread} apply to the demand alone; leave them out."
        );
        return Read(file, new ReadContext(options ?? new()), demand: null, PlaceNeed.IfPossible, knownIds: []);
    }

    private static SiteList ReadRows(ColumnRoles roles, RowIdentity identity, FacilityDataColumns terms)
    {
        Table table = roles.Table;
        ReadContext context = roles.Context;
        var scan = new TableScan(table, context, [.. identity.Fields, .. terms.Fields]);
        Places? places = identity.Places?.Finish(scan);
        SiteList sites = terms.Finish(scan, places, IdColumn.IdsOf(identity.Id, scan, context));

        roles.Finish();
        terms.WarnOfUnusedNumbers();
        PlaceWarnings.WarnOfStrays(places, weights: null, sites.Ids, scan, context);
        string?[] parts =
        [
            places is null ? null : identity.DescribePlaces(context),
            roles.Describe(ColumnRole.Id, "ids"),
            .. terms.Descriptions,
        ];
        context.Note(
            $"{table.Name}: {scan.Rows:N0} {(scan.Rows == 1 ? "site" : "sites")}{scan.Selection}; "
                + $"{string.Join("; ", parts.OfType<string>())}."
        );

        sites.Provenance = Origin.From(scan, roles);
        return sites;
    }
}
