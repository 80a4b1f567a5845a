namespace Varignon.IO.Tables;

/// <summary>The columns in which a table gives its sites their own cost and load limits. A blank cell leaves a site with the problem's.</summary>
internal sealed class TermColumns(Table table)
{
    private static readonly (string Column, string Meaning)[] Known =
    [
        ("cost", "site costs"),
        ("capacity", "capacities"),
        ("minload", "least loads"),
    ];

    public NumberField?[] Fields { get; } =
        Array.ConvertAll(Known, known =>
            ColumnNames.Exact(table.Header, known.Column) is [var column, ..]
                ? new NumberField(column, Quantity.OptionalAmount)
                : null
        );

    /// <summary>For the summary, to follow what else was read.</summary>
    public string Description =>
        string.Concat(
            Fields.Select(
                (each, k) => each is null ? "" : $"; {Known[k].Meaning} from {Table.Quote(table.Header[each.Column])}"
            )
        );

    public SiteList Finish(TableScan scan, Places? places, IReadOnlyList<string> ids)
    {
        double[]?[] values = Array.ConvertAll(Fields, each => each is null ? null : scan.Numbers(each));
        return new SiteList(places, ids, values[0], values[1], values[2]);
    }
}
