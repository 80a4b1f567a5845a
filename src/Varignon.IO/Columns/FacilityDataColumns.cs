using Varignon.IO.Tables;

namespace Varignon.IO.Columns;

/// <summary>
/// The columns in which a table gives its sites their own fixed cost and load limits. A blank cell leaves a site with
/// the problem's.
/// </summary>
internal sealed class FacilityDataColumns(ColumnRoles roles)
{
    /// <summary>The most unused columns that a message names.</summary>
    private const int MostNamed = 12;

    /// <summary>The figures in Varignon's own tables of sites, which are results and no terms.</summary>
    private static readonly string[] OwnFigures =
    [
        "load",
        "points",
        "mean_distance",
        "max_distance",
        "total_cost",
        "utilisation",
        "silhouette",
    ];

    private readonly NumberField? _cost = Find(roles, ColumnRole.Cost);
    private readonly NumberField? _capacity = Find(roles, ColumnRole.Capacity);
    private readonly NumberField? _minLoad = Find(roles, ColumnRole.MinLoad);

    /// <summary>The fields to scan, with null for each column that the table lacks.</summary>
    public NumberField?[] Fields => [_cost, _capacity, _minLoad];

    /// <summary>For the summary, with null for each column that the table lacks.</summary>
    public string?[] Descriptions =>
        [
            roles.Describe(ColumnRole.Cost, "site costs"),
            roles.Describe(ColumnRole.Capacity, "capacities"),
            roles.Describe(ColumnRole.MinLoad, "minimum loads"),
        ];

    public SiteList Finish(TableScan scan, Places? places, IReadOnlyList<string>? ids)
    {
        double[]? Numbers(NumberField? field) => field is null ? null : scan.Numbers(field);

        return new SiteList(places, ids, Numbers(_cost), Numbers(_capacity), Numbers(_minLoad));
    }

    /// <summary>
    /// Names the columns of numbers that have no role, as one may be a cost under a heading not known here.
    /// </summary>
    public void WarnOfUnusedNumbers()
    {
        Table table = roles.Table;
        bool isOwnTable = table.Header.Contains("mean_distance");
        bool IsUnused(string header, int column) =>
            !roles.IsUsed(column)
            && !ColumnNames.IsCode(header)
            && !RoleHeadings.Locates(header)
            && !(isOwnTable && OwnFigures.Contains(header))
            && !IsSwitchedOff(header)
            && table.Filter?.Reads(column) != true
            && table.Sample.IsNumeric(column);

        string[] unused = [.. table.Header.Where(IsUnused)];
        if (unused.Length == 0)
            return;

        ReadContext context = roles.Context;

        context.Warn(
            $"{table.Name}: the numbers in {Table.QuoteSome(unused, MostNamed)} were not used. "
                + $"If one is a site's cost or capacity, name it with {context.ColumnSetting(ColumnRole.Cost)} "
                + $"or {context.ColumnSetting(ColumnRole.Capacity)}."
        );
    }

    private static NumberField? Find(ColumnRoles roles, ColumnRole role) =>
        roles.Numbers(role, roles.Find(role), Quantity.OptionalAmount);

    private bool IsSwitchedOff(string header) =>
        RoleHeadings.RoleOf(header) is { } role && ReadOptions.IsNone(roles.Context.Own.ColumnFor(role));
}
