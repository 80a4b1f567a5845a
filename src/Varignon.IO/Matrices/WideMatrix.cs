using Varignon.IO.Columns;
using Varignon.IO.Tables;

namespace Varignon.IO.Matrices;

/// <summary>A matrix with a row for each point and a column for each site, or the other way round.</summary>
internal sealed class WideMatrix : MatrixDraft
{
    private readonly string _name;
    private readonly ReadContext _context;
    private readonly MatrixTable _table;
    private readonly IdIndex _rowIds;
    private readonly IdIndex _columnIds;

    /// <summary>What the rows are, if the options settle it.</summary>
    private readonly MatrixRows? _given;

    private readonly bool _hasPointIds;
    private readonly bool _hasSiteIds;

    public WideMatrix(InputFile file, ReadContext context)
    {
        MatrixIds ids = context.Options.MatrixIds ?? MatrixIds.Both;
        _context = context;
        _hasPointIds = ids is MatrixIds.Both or MatrixIds.Demand;
        _hasSiteIds = ids is MatrixIds.Both or MatrixIds.Sites;

        // To say that only one side has ids is to know which side that is.
        _given = context.Options.MatrixRows ?? (_hasPointIds == _hasSiteIds ? null : MatrixRows.Demand);
        (bool hasIdColumn, bool hasHeader) =
            _given == MatrixRows.Sites ? (_hasSiteIds, _hasPointIds) : (_hasPointIds, _hasSiteIds);
        Phrase advice = $" The ids of the rows belong in the first column.{LongFormAdvice}";
        _table = new MatrixTable(file, hasHeader, hasIdColumn, advice, context);
        _name = _table.Name;
        _rowIds = new IdIndex(_table.Grid.RowIds);
        _columnIds = new IdIndex(_table.Grid.ColumnIds);
    }

    public override IdIndex[] PointIds => _hasPointIds ? Sides(_given, first: MatrixRows.Demand) : [];

    public override IdIndex[] SiteIds(IReadOnlyList<string>? demandIds) =>
        _hasSiteIds ? Sides(_given ?? ByDemand(demandIds), first: MatrixRows.Sites) : [];

    public override CostMatrix Finish(IReadOnlyList<string>? demandIds, IReadOnlyList<string>? siteIds)
    {
        MatrixRows? known = _given ?? ByDemand(demandIds) ?? SideWith(siteIds, _hasSiteIds, ifRows: MatrixRows.Sites);
        if (known is null)
            WarnIfRowsMayBeSites(demandIds);

        MatrixGrid grid = _table.Grid;
        bool rowsAreSites = known == MatrixRows.Sites;
        (string[] points, string[] sites) = rowsAreSites
            ? (grid.ColumnIds, grid.RowIds)
            : (grid.RowIds, grid.ColumnIds);
        points = _hasPointIds ? points : InOrderOf(demandIds, points, "the demand");
        sites = _hasSiteIds ? sites : InOrderOf(siteIds, sites, "the list of sites");

        CostMatrix matrix = Build(Entries(points, sites, rowsAreSites), _name, LongFormAdvice);
        _context.Note(
            $"{Describe(_name, matrix, _table.AreTimes)}{_table.Selection}, with a row for each "
                + $"{(rowsAreSites ? "site" : "point")}."
        );
        return matrix;
    }

    /// <summary>
    /// The ids of the rows if they are of the <paramref name="first"/> kind, else those of the columns; or both.
    /// </summary>
    private IdIndex[] Sides(MatrixRows? rows, MatrixRows first) =>
        rows is null ? [_rowIds, _columnIds] : [rows == first ? _rowIds : _columnIds];

    private MatrixRows? ByDemand(IReadOnlyList<string>? demandIds) =>
        SideWith(demandIds, _hasPointIds, ifRows: MatrixRows.Demand);

    /// <summary>
    /// What the rows are, if a list's ids or, without ids, its length fit one side better than the other.
    /// </summary>
    /// <param name="ids">The ids of the demand or of some sites; null if there is no such list.</param>
    /// <param name="matrixHasIds">Whether the matrix has ids of that kind.</param>
    /// <param name="ifRows">What the rows are if they fit better.</param>
    private MatrixRows? SideWith(IReadOnlyList<string>? ids, bool matrixHasIds, MatrixRows ifRows)
    {
        if (ids is null)
            return null;

        int Fit(IdIndex side)
        {
            if (matrixHasIds)
                return ids.Count(id => side.Match(id) != IdIndex.Missing);
            return side.Count == ids.Count ? 1 : 0;
        }

        MatrixRows ifColumns = ifRows == MatrixRows.Demand ? MatrixRows.Sites : MatrixRows.Demand;
        return Fit(_rowIds).CompareTo(Fit(_columnIds)) switch
        {
            > 0 => ifRows,
            < 0 => ifColumns,
            _ => null,
        };
    }

    private void WarnIfRowsMayBeSites(IReadOnlyList<string>? demandIds)
    {
        // A corner cell such as "plant / market" names the rows first.
        string rowsName = _table.Corner.Split(['/', '\\', '|'])[0];
        bool hasFewerRows = _rowIds.Count < _columnIds.Count && demandIds?.Count != _rowIds.Count;
        bool columnsFitDemand = demandIds?.Count == _columnIds.Count && _rowIds.Count != _columnIds.Count;
        string? sign = RoleHeadings.NamesSites(rowsName) ? $"its corner cell is {Table.Quote(_table.Corner)}" : null;
        sign ??= hasFewerRows ? "it has fewer rows than columns" : null;
        sign ??= columnsFitDemand ? "it has as many columns as there are points" : null;
        if (sign is null || IsSymmetric())
            return;

        _context.Warn(
            $"{_name} was read with a row for each point, but {sign}. If its rows are the sites, give "
                + $"{ReadProperty.MatrixRows.SetTo(MatrixRows.Sites)}; if not, "
                + $"{ReadProperty.MatrixRows.SetTo(MatrixRows.Demand)} says so."
        );
    }

    private bool IsSymmetric()
    {
        MatrixGrid grid = _table.Grid;
        bool IsMirrored(double[] column, int index) =>
            Enumerable.Range(0, index).All(row => column[row].Equals(grid.Columns[row][index]));

        return grid.RowIds.SequenceEqual(grid.ColumnIds)
            && grid.Columns.Select(IsMirrored).All(isMirrored => isMirrored);
    }

    /// <summary>
    /// Where the matrix has no ids, it is in the order of a list of as many whose ids are not those numbers.
    /// </summary>
    private string[] InOrderOf(IReadOnlyList<string>? listed, string[] numbers, string list)
    {
        var numbered = new IdIndex(numbers);
        if (listed?.Count != numbers.Length || listed.All(id => numbered.Match(id) != IdIndex.Missing))
            return numbers;
        _context.Warn($"{_name} has no ids for {list}, and was taken to be in its order.");
        return [.. listed];
    }

    private IEnumerable<(string, string, double)> Entries(string[] points, string[] sites, bool rowsAreSites)
    {
        double[][] columns = _table.Grid.Columns;
        for (int point = 0; point < points.Length; point++)
        {
            _context.ThrowIfCancelled();
            for (int site = 0; site < sites.Length; site++)
            {
                double cell = rowsAreSites ? columns[point][site] : columns[site][point];
                yield return (points[point], sites[site], CostOf(cell));
            }
        }
    }
}
