using Varignon.IO.Tables;

namespace Varignon.IO.Columns;

/// <summary>The columns of the demand's weights and loads.</summary>
internal sealed class DemandAmounts
{
    /// <summary>The most columns that a message suggests as the weight.</summary>
    private const int MostSuggestions = 6;

    private readonly ColumnRoles _roles;
    private readonly NumberField? _weight;
    private readonly NumberField? _load;

    /// <summary>Finds the columns. Between several that are called like weights it does not guess.</summary>
    public DemandAmounts(ColumnRoles roles)
    {
        _roles = roles;
        bool isAmbiguous = !IsSettled && roles.Detect(ColumnRole.Weight).Length > 1;
        _weight = roles.Numbers(ColumnRole.Weight, isAmbiguous ? null : roles.Find(ColumnRole.Weight), Quantity.Amount);
        _load = roles.Numbers(ColumnRole.Load, roles.Find(ColumnRole.Load), Quantity.Amount);
        if (isAmbiguous)
        {
            string rivals = string.Join(" and ", roles.Detect(ColumnRole.Weight).Select(roles.Table.QuotedHeader));
            Warn($"{rivals} could each be the weight, so none is used. Choose one");
        }
        else if (_weight is null && OtherWeights() is { Length: > 0 } likely)
        {
            Warn($"every point weighs 1. To weigh by {string.Join(" or ", likely)}, name it");
        }
    }

    /// <summary>The fields to scan, with null for each column that the table lacks.</summary>
    public Field?[] Fields => [_weight, _load];

    private bool IsSettled => _roles.IsGiven(ColumnRole.Weight) || _roles.Implied.ContainsKey(ColumnRole.Weight);

    /// <summary>The weights, or null if every point weighs 1.</summary>
    public double[]? Weights(TableScan scan) => _weight is null ? null : scan.Numbers(_weight);

    /// <summary>The loads, or null if they are the weights.</summary>
    public double[]? Loads(TableScan scan)
    {
        if (_load is not null)
            return scan.Numbers(_load);
        bool countsPoints = _roles.IsGiven(ColumnRole.Load);
        return countsPoints ? Arrays.Filled(scan.Rows, 1.0) : null;
    }

    /// <summary>For the summary.</summary>
    public Phrase DescribeWeights()
    {
        string used = _roles.Describe(ColumnRole.Weight, "weights") ?? "every point weighs 1";
        string[] others = OtherWeights();
        if (others.Length == 0)
            return used;
        return $"{used} (to weigh by {string.Join(" or ", others)}, give {ReadProperty.Weight})";
    }

    private void Warn(string doubt) => _roles.Context.Warn($"{_roles.Table.Name}: {doubt} with {ReadProperty.Weight}.");

    /// <summary>The quoted headers of the unused numbers that suggest a weight, unless that is settled.</summary>
    private string[] OtherWeights()
    {
        Table table = _roles.Table;
        bool IsLikely(string header, int column)
        {
            if (_roles.IsUsed(column) || ColumnNames.IsCode(header))
                return false;
            bool isHinted =
                TableHeader.IsYear(header) || ColumnNames.WeightHints.Any(ColumnNames.Plain(header).Contains);
            bool isJoined = column >= table.ColumnsInFile && _weight is null && RoleHeadings.RoleOf(header) is null;
            return (isHinted || isJoined) && table.Sample.IsNumeric(column);
        }

        return IsSettled ? [] : [.. table.Header.Where(IsLikely).Take(MostSuggestions).Select(Table.Quote)];
    }
}
