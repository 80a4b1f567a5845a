using Varignon.IO.Tables;

namespace Varignon.IO.Columns;

/// <summary>Finds the column that names a table's rows.</summary>
internal static class IdDetection
{
    /// <summary>A column holds the known ids if at least this share of its first cells are among them.</summary>
    private const double LeastShareMatched = 0.5;

    /// <summary>
    /// The column that is given, else the one that matches the known ids, else one called id or name. It is null if
    /// there is none.
    /// </summary>
    /// <param name="roles">The table, whose other roles have been given out.</param>
    /// <param name="known">The ids that its rows must be among, if a matrix or the like has them.</param>
    /// <param name="takesLikeIds">Whether a heading such as Store No will also do.</param>
    /// <param name="required">Whether the ids are all that the rows are known by.</param>
    public static IdColumn? Find(ColumnRoles roles, IdIndex[] known, bool takesLikeIds, bool required)
    {
        int? column = roles.Find(ColumnRole.Id);
        if (!roles.IsGiven(ColumnRole.Id) && !roles.Implied.ContainsKey(ColumnRole.Id))
        {
            if (known.Length > 0)
                column = Matching(roles, known, column, mayBeAnyNumbers: required);
            if (column is null && takesLikeIds && (known.Length == 0 || required))
                column = LikeIds(roles);
        }

        return column is { } found ? new IdColumn(roles.Use(ColumnRole.Id, found), required) { Known = known } : null;
    }

    /// <summary>
    /// The first column with a heading like Store No that tells the rows apart, else such a one of towns.
    /// </summary>
    private static int? LikeIds(ColumnRoles roles)
    {
        Table table = roles.Table;
        List<int> columns = [.. Array.FindAll(RoleHeadings.LikeIds(table.Header), column => !roles.IsUsed(column))];
        if (Array.Find(roles.Used, used => used.Role == ColumnRole.Town) is { } town)
            columns.Add(town.Column);

        int first = columns.FindIndex(column => table.Sample.TellsRowsApart(column));
        return first >= 0 && roles.Context.Rules.Apply(Amendment.UsualHeadings) ? columns[first] : null;
    }

    /// <summary>
    /// The column with most of the known ids, if it has more of them than the usual one. Any small numbers may be ids
    /// by chance, so they count only under a heading like Store No, or where nothing else could name the rows.
    /// </summary>
    private static int? Matching(ColumnRoles roles, IdIndex[] known, int? usual, bool mayBeAnyNumbers)
    {
        Table table = roles.Table;
        TableSample sample = table.Sample;
        bool IsKnown(IdIndex ids, string cell) => ids.Match(cell) != IdIndex.Missing;
        double ShareMatched(int column) =>
            known.Max(ids => sample[column].Count(cell => IsKnown(ids, cell))) / (double)sample.Rows;

        double bestShare = usual is null ? 0 : ShareMatched(usual.Value);
        if (bestShare == 1)
            return usual;

        int[] likeIds = RoleHeadings.LikeIds(table.Header);
        int? best = usual;
        foreach (int column in likeIds.Union(Arrays.Range(table.Header.Length)))
        {
            bool isDoubtful = sample.IsNumeric(column) && !likeIds.Contains(column);
            bool mayBeIds = !isDoubtful || (mayBeAnyNumbers && usual is null && sample.TellsRowsApart(column));

            // A heading that is itself one of the ids shows a list without a header, whose first row would be lost.
            bool isFirstRow = table.HasHeader && known.Any(ids => ids.Find(table.Header[column]) != IdIndex.Missing);
            double share = mayBeIds && !isFirstRow && !roles.IsAmount(column) ? ShareMatched(column) : 0;
            if (share > bestShare && share >= LeastShareMatched)
                (best, bestShare) = (column, share);
        }

        return best != usual && roles.Context.Rules.Apply(Amendment.MatchingIds) ? best : usual;
    }
}
