using Varignon.IO.Columns;
using Varignon.IO.Formats;
using Varignon.IO.Tables;

namespace Varignon.IO.Matrices;

/// <summary>A matrix with one row per pair.</summary>
internal sealed class LongMatrix : MatrixDraft
{
    /// <summary>It has a column each for the point, the site and the cost.</summary>
    private const int ColumnCount = 3;

    /// <summary>Among fewer points or sites, an id that occurs once does not stand out.</summary>
    private const int FewestIdsOfPattern = 3;

    private readonly CostMatrix _matrix;
    private readonly string _swappedColumns;

    public LongMatrix(InputFile file, string[] columns, ReadContext context)
    {
        Require.That(
            columns.Length == ColumnCount,
            ErrorCode.InvalidValue,
            $"{ReadProperty.MatrixColumns} needs three names, "
                + $"as in {ReadProperty.MatrixColumns.SetTo("customer,depot,minutes")}."
        );
        Require.That(
            context.Options is { MatrixRows: null, MatrixIds: null },
            ErrorCode.ConflictingSettings,
            $"{ReadProperty.MatrixRows} and {ReadProperty.MatrixIds} describe a wide matrix, "
                + $"so they cannot go with {ReadProperty.MatrixColumns}."
        );

        _swappedColumns = $"{columns[1]},{columns[0]},{columns[2]}";
        var wanted = new Wanted(row => ColumnNames.HasAllGiven(row, columns));
        Table table = TableFormats.Open(file, format: null, context, wanted);
        var point = new TextField(table.Column(columns[0], ReadProperty.DemandColumn), required: true, repeats: true);
        var site = new TextField(table.Column(columns[1], ReadProperty.SiteColumn), required: true, repeats: true);
        var cost = new NumberField(table.Column(columns[2], ReadProperty.CostColumn), Quantity.Distance, context.Rules);
        Field[] fields = [point, site, cost];
        Require.That(
            fields.DistinctBy(field => field.Column).Count() == ColumnCount,
            ErrorCode.InvalidValue,
            $"{ReadProperty.MatrixColumns} needs three different columns."
        );

        var scan = new TableScan(table, context, fields);
        _matrix = Build(Entries(point.Values, site.Values, scan.Numbers(cost), context), table.Name, Phrase.Empty);
        string used = string.Join(", ", fields.Select(field => table.QuotedHeader(field.Column)));
        context.Note($"{Describe(table.Name, _matrix, cost.Units.AreTimes)}{scan.Selection}, in {used}.");
        if (WarnIfOneWay(table.Name, context))
            return;
        WarnOfLoneId(point.Values, distinct: _matrix.Points.Count, partners: _matrix.Sites.Count, table.Name, context);
        WarnOfLoneId(site.Values, distinct: _matrix.Sites.Count, partners: _matrix.Points.Count, table.Name, context);
    }

    public override IdIndex[] PointIds => [_matrix.Points];

    public override IdIndex[] SiteIds(IReadOnlyList<string>? demandIds) => [_matrix.Sites];

    public override CostMatrix Finish(IReadOnlyList<string>? demandIds, IReadOnlyList<string>? siteIds)
    {
        bool HasDemand(IdIndex side) => demandIds!.All(id => side.Match(id) != IdIndex.Missing);

        Require.That(
            demandIds is null || HasDemand(_matrix.Points) || !HasDemand(_matrix.Sites),
            ErrorCode.NotFound,
            $"The demand's ids are in the second of {ReadProperty.MatrixColumns}, which is for the sites. Name the "
                + $"demand's column first, as in {ReadProperty.MatrixColumns.SetTo(_swappedColumns)}."
        );
        return _matrix;
    }

    private static IEnumerable<(string, string, double)> Entries(
        List<string> points,
        List<string> sites,
        double[] costs,
        ReadContext context
    )
    {
        for (int row = 0; row < costs.Length; row++)
        {
            context.ThrowIfCancelled();
            yield return (points[row], sites[row], CostOf(costs[row]));
        }
    }

    /// <summary>
    /// Warns of an id that occurs once in a list that has most pairs. It is likely to be another id misspelt, which
    /// leaves that one's pair unreachable.
    /// </summary>
    private static void WarnOfLoneId(List<string> ids, int distinct, int partners, string name, ReadContext context)
    {
        bool hasMostPairs = partners >= FewestIdsOfPattern && 2L * ids.Count > (long)distinct * partners;
        if (!hasMostPairs)
            return;

        var counts = new Dictionary<string, int>(ids.CountBy(id => id));
        if (ids.Find(id => counts[id] == 1) is { } lone)
        {
            context.Warn(
                $"{name}: {Table.Quote(lone)} is in one pair only, though most pairs are listed. If it is another id "
                    + $"misspelt, correct it, as a pair that is not listed is unreachable."
            );
        }
    }

    /// <summary>
    /// Warns of a list that has each pair of one set of places once, as half of a symmetric matrix does.
    /// Returns whether it is one.
    /// </summary>
    private bool WarnIfOneWay(string name, ReadContext context)
    {
        int[] pointOfSite = [.. _matrix.SiteIds.Select(_matrix.Points.Find)];
        int shared = pointOfSite.Count(point => point != IdIndex.Missing);
        long places = _matrix.Points.Count + _matrix.Sites.Count - shared;
        if (places < HalfMatrix.FewestPlaces || shared < places - 2)
            return false;

        long pairs = 0;
        for (int point = 0; point < _matrix.Rows.Length; point++)
            pairs += _matrix.Rows[point].Sites.Count(site => pointOfSite[site] != point);
        if (pairs != places * (places - 1) / 2)
            return false;

        context.Warn(
            $"{name} has as many pairs as a triangle: each seems to be listed in one direction only, and the other is "
                + $"then unreachable. If they are the same both ways, list both, with 0 from each place to itself."
        );
        return true;
    }
}
