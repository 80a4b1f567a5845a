using Varignon.IO.Columns;
using Varignon.IO.Formats;
using Varignon.IO.Joins;
using Varignon.IO.Tables;

namespace Varignon.IO;

/// <summary>Reads the demand from its table, and the candidates too if they are the same rows.</summary>
internal sealed class DemandReader(ReadContext context, PlaceNeed need)
{
    /// <summary>The ids that the points must be among, if a matrix or an edge list has them.</summary>
    public IdIndex[] KnownIds { get; init; } = [];

    /// <summary>Whether the rows are also read as candidates, with their costs and limits.</summary>
    public bool AsSites { get; init; }

    /// <summary>If set, only the rows that pass these filters are candidates.</summary>
    public IReadOnlyList<RowFilter>? SiteFilters { get; init; }

    /// <summary>Opens the demand's table.</summary>
    public static Table Open(InputFile file, ReadContext context) =>
        TableFormats.Open(
            file.At(context.Options.Layer),
            context.Options.Format,
            context,
            ColumnRoles.Wanted(context, OwnAssignments.Part)
        );

    public (Demand Demand, SiteList? Sites) Read(InputFile file)
    {
        Table table = Open(file, context);
        bool isOwnOutput = OwnAssignments.IsRead(table.Header, context.Rules);
        var roles = new ColumnRoles(table, context)
        {
            Implied = isOwnOutput ? OwnAssignments.Adopt(table, context) : [],
        };
        Join? join = context.Options.JoinedFile is { } joined ? Join.Apply(table, joined, context) : null;

        var amounts = new DemandAmounts(roles);
        FacilityDataColumns? terms = AsSites ? new FacilityDataColumns(roles) : null;
        RowIdentity identity = Identify(roles);
        RefuseIdleOptions(identity.Places);
        SelectionField? selected = SiteFilters is null
            ? null
            : new SelectionField(new RowSelection(table, SiteFilters, context));

        Field?[] fields = [.. identity.Fields, .. amounts.Fields, .. terms?.Fields ?? [], selected];
        var scan = new TableScan(table, context, fields);
        Places? places = identity.Places?.Finish(scan);
        IReadOnlyList<string>? ids = IdColumn.IdsOf(identity.Id, scan, context)
            ?? (places is null ? new RowNumbers(scan.Rows) : null);
        var demand = new Demand(amounts.Weights(scan), amounts.Loads(scan), places, ids);
        SiteList? sites = terms?.Finish(scan, places, ids);

        roles.Finish();
        PlaceWarnings.WarnOfStrays(places, demand.WeightArray, demand.Ids, scan, context);
        Describe(scan, roles, places is null ? "" : identity.DescribePlaces(context), amounts, terms);
        join?.Report(roles);

        demand.Provenance = Origin.From(scan, roles);
        sites?.Provenance = demand.Provenance;
        return Derive(demand, sites, identity.Places as ShapeSource, selected);
    }

    private RowIdentity Identify(ColumnRoles roles)
    {
        var identity = RowIdentity.Find(roles, need, KnownIds, demand: null, areSites: false);
        if (identity is not { Places: null, Id: null })
            return identity;

        // A list of weights in the order of a matrix needs no ids, if the matrix numbers its points or has no ids.
        bool mayBeNumbered =
            need == PlaceNeed.IdsWillDo
            && (KnownIds.Length == 0 || KnownIds.Any(ids => ids.Find("1") != IdIndex.Missing));
        if (mayBeNumbered && roles.Used.Length > 0)
        {
            context.Warn(
                $"{roles.Table.Name} has no ids that match, so its rows were numbered from 1. {ReadProperty.Id} picks "
                    + $"a column of ids."
            );
            return identity;
        }

        if (need != PlaceNeed.IdsWillDo || KnownIds.Length == 0)
            throw MissingPlaces.Refusal(roles);
        throw new InvalidInputException(
            ErrorCode.NotFound,
            $"{roles.Table.Name}: no column has the ids that the distances are given for, such as "
                + $"{Table.Quote(KnownIds[0].Ids[0])}. {roles.Table.ListColumns()} Name the column with "
                + $"{ReadProperty.Id}, or add a header line that calls it id."
        );
    }

    /// <summary>Refuses the options that describe another kind of coordinates than the file has.</summary>
    private void RefuseIdleOptions(PlaceSource? coordinates)
    {
        ReadOptions options = context.Options;
        Require.That(
            options.AxisOrder is null || coordinates is PairSource,
            ErrorCode.ConflictingSettings,
            $"{ReadProperty.AxisOrder} applies to a column that holds both coordinates; "
                + $"name it with {ReadProperty.Location}, or leave the option out."
        );
        Require.That(
            options.PolygonPoint is null || coordinates is ShapeSource,
            ErrorCode.ConflictingSettings,
            $"{ReadProperty.PolygonPoint} applies to demand that has a geometry; leave it out."
        );
        Require.That(
            coordinates is not null || (options.Crs is null && !options.Radians),
            ErrorCode.ConflictingSettings,
            $"{ReadProperty.Crs} and {ReadProperty.Radians} describe coordinates, but the demand has none; "
                + $"leave them out."
        );
        if (options.Spread is not { } spacing)
            return;

        Require.Positive(spacing, ReadProperty.Spread);
        Require.That(
            coordinates is ShapeSource && options.PolygonPoint is null && need != PlaceNeed.IdsWillDo,
            ErrorCode.ConflictingSettings,
            $"{ReadProperty.Spread} needs demand that has polygons, and cannot go with {ReadProperty.PolygonPoint}, "
                + $"a matrix or an edge list; leave it out."
        );
    }

    private void Describe(
        TableScan scan,
        ColumnRoles roles,
        string places,
        DemandAmounts amounts,
        FacilityDataColumns? terms
    )
    {
        List<Phrase> parts = places.Length == 0 ? [amounts.DescribeWeights()] : [places, amounts.DescribeWeights()];
        string?[] others =
        [
            roles.Describe(ColumnRole.Id, "ids"),
            roles.Describe(ColumnRole.Load, "loads"),
            .. terms?.Descriptions ?? [],
        ];
        foreach (string part in others.OfType<string>())
            parts.Add(part);

        string noun = context.Options.Spread is null ? "point" : "shape";
        context.Note(
            $"{scan.Table.Name}: {scan.Rows:N0} {noun}{(scan.Rows == 1 ? "" : "s")}{scan.Selection}; "
                + $"{Phrase.Join("; ", parts)}."
        );
    }

    /// <summary>
    /// Spreads the rows over their polygons, and picks the candidates among them, if that is asked for.
    /// </summary>
    private (Demand Demand, SiteList? Sites) Derive(
        Demand rows,
        SiteList? terms,
        ShapeSource? shapes,
        SelectionField? selected
    )
    {
        if (context.Options.Spread is null && selected is null)
            return (rows, terms);

        Demand demand = rows;
        int[] rowOfPoint = Arrays.Range(rows.Count);
        if (context.Options.Spread is { } spacing)
        {
            demand = DerivedRows.Spread(rows, shapes!.Grid(spacing), out rowOfPoint);
            demand.Provenance = Origin.Of(rows)! with { Scan = null };
            context.Note($"Their weight is spread over {demand.Count:N0} points.");
        }

        selected?.Report(context);
        bool IsCandidate(int row) => selected?.Values[row] ?? true;
        return (demand, terms is null ? null : DerivedRows.Sites(demand, terms, rowOfPoint, IsCandidate));
    }

    /// <summary>Notes which rows pass some filters, without dropping the others.</summary>
    private sealed class SelectionField(RowSelection selection) : Field(column: -1)
    {
        public List<bool> Values { get; } = [];

        public override Fault? Read(RowCursor row) => null;

        public override void Keep(RowCursor row) => Values.Add(selection.Selects(row));

        public void Report(ReadContext context)
        {
            int count = Values.Count(isSelected => isSelected);
            selection.Report(count, context);
            context.Note($"The candidates are the {count:N0} rows where {selection.Description}.");
        }
    }
}
