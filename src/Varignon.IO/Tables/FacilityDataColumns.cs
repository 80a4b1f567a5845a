namespace Varignon.IO.Tables;

/// <summary>
/// The columns in which a table gives its sites their own fixed cost and load limits. A blank cell leaves a site with
/// the problem's.
/// </summary>
internal sealed class FacilityDataColumns(Table table)
{
    private readonly NumberField? _cost = Find(table, "cost");
    private readonly NumberField? _capacity = Find(table, "capacity");
    private readonly NumberField? _minLoad = Find(table, "minload");

    /// <summary>The fields to scan, with null for each column that the table lacks.</summary>
    public NumberField?[] Fields => [_cost, _capacity, _minLoad];

    /// <summary>For the summary, to follow what else was read.</summary>
    public string Description =>
        Describe(_cost, "site costs") + Describe(_capacity, "capacities") + Describe(_minLoad, "minimum loads");

    public SiteList Finish(TableScan scan, Places? places, IReadOnlyList<string>? ids)
    {
        double[]? Numbers(NumberField? field) => field is null ? null : scan.Numbers(field);

        return new SiteList(places, ids, Numbers(_cost), Numbers(_capacity), Numbers(_minLoad));
    }

    private static NumberField? Find(Table table, string name) =>
        ColumnNames.FirstOf(table.Header, name) is { } column ? new NumberField(column, Quantity.OptionalAmount) : null;

    private string Describe(NumberField? field, string meaning) =>
        field is null ? "" : $"; {meaning} from {table.QuotedHeader(field.Column)}";
}
