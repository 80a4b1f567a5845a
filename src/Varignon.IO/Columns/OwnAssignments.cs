using Varignon.IO.Cells;
using Varignon.IO.Tables;

namespace Varignon.IO.Columns;

/// <summary>
/// Varignon's own table of assignments, read as the demand that it came from. Its column demand holds the ids, the
/// demand's own columns follow, and a point that is shared among sites has a row for each.
/// </summary>
internal static class OwnAssignments
{
    /// <summary>The name of its sheet or layer.</summary>
    public const string Part = "assignments";

    /// <summary>The column of weights that an output adds where its other columns would not give them.</summary>
    public const string WeightColumn = "demand_weight";

    /// <summary>The column of loads that an output adds where they are not the weights.</summary>
    public const string LoadColumn = "demand_load";

    private const string IdColumn = "demand";

    /// <summary>What an output calls the demand's own column of that name.</summary>
    private const string RenamedDemandSuffix = "_2";

    /// <summary>Shares that add up to within this of 1 are a whole point.</summary>
    private const double ShareTolerance = 1e-6;

    private static readonly string[] Signature = [IdColumn, "site", "distance", "share"];

    private static readonly (ColumnRole, string)[] NamedColumns =
    [
        (ColumnRole.Load, LoadColumn),
        (ColumnRole.Lat, "lat"),
        (ColumnRole.Lon, "lon"),
    ];

    public static bool IsHeader(string[] row) => row.AsSpan().IndexOf(Signature) >= 0;

    /// <summary>Whether a row is its header, and the rules have it read as such a table.</summary>
    public static bool IsRead(string[] row, ReadingRules rules) =>
        IsHeader(row) && rules.Apply(Amendment.OwnAssignments);

    /// <summary>The column that such a table's weights are read from; null if every point then weighs 1.</summary>
    public static int? WeightsIn(string[] header)
    {
        if (Array.IndexOf(header, WeightColumn) is >= 0 and var added)
            return added;

        return ColumnNames.Exact(Array.ConvertAll(header, FormerName), ColumnNames.Weight) is [var only] ? only : null;
    }

    /// <summary>Makes the table give one row for each point, and returns the roles that its form settles.</summary>
    public static Dictionary<ColumnRole, int?> Adopt(Table table, ReadContext context)
    {
        string[] header = table.Header;
        int id = header.AsSpan().IndexOf(Signature);
        table.Adapt(rows => new WholePoints(rows, id, shareColumn: id + Array.IndexOf(Signature, "share")));

        var implied = new Dictionary<ColumnRole, int?>
        {
            [ColumnRole.Id] = id,
            [ColumnRole.Weight] = WeightsIn(header),
        };
        foreach ((ColumnRole role, string name) in NamedColumns)
        {
            if (header.Contains(name))
                implied[role] = Array.IndexOf(header, name);
        }

        if (table.Separator is not null)
        {
            context.Warn(
                $"{table.Name} is a plan's table of assignments, which as CSV has no weights. Its workbook has them."
            );
        }

        return implied;
    }

    /// <summary>What the demand's own table called a column. It had none for the ids that the output adds.</summary>
    private static string FormerName(string name)
    {
        if (name == IdColumn)
            return "";
        return name.Equals(IdColumn + RenamedDemandSuffix, StringComparison.OrdinalIgnoreCase) ? IdColumn : name;
    }

    /// <summary>The first row of each point.</summary>
    private sealed class WholePoints(RowCursor rows, int idColumn, int shareColumn) : ForwardingRows(rows)
    {
        private string? _id;
        private double _sharesSeen;

        public override bool Next()
        {
            while (base.Next())
            {
                string id = Text(idColumn);
                bool isSamePoint = id == _id && _sharesSeen < 1 - ShareTolerance;
                double share = NumberText.Parse(this[shareColumn], out double value) == Spelling.Invalid ? 1 : value;
                _sharesSeen = isSamePoint ? _sharesSeen + share : share;
                _id = id;
                if (!isSamePoint)
                    return true;
            }

            return false;
        }
    }
}
