using Varignon.IO.Columns;
using Varignon.IO.Tables;

namespace Varignon.IO.Joins;

/// <summary>Finds the two columns by which a joined table's rows are matched with the demand's.</summary>
internal static class JoinKeys
{
    /// <summary>The joined table's header is the one with its column of keys, if that is named.</summary>
    public static Wanted Wanted(Table demand, ReadContext context)
    {
        TableJoin join = context.Options.Join!;
        string? key = join.Column ?? join.On;
        return new Wanted(row => key is not null && ColumnNames.HasAllGiven(row, [key]))
        {
            KnownHeadings = row =>
                ColumnRoles.KnownHeadings(row, context)
                + row.Count(cell => !TableHeader.IsData(cell) && cell.Length > 0 && demand.Header.Contains(cell)),
        };
    }

    /// <summary>The columns that the options name, or else the only one that both tables have.</summary>
    public static (int InDemand, int InJoined) Find(Table demand, Table joined, ReadContext context)
    {
        TableJoin join = context.Options.Join!;
        if (join.On is not null || join.Column is not null)
        {
            string own = join.On ?? CounterpartOf(join.Column!, demand);
            return (demand.Column(own, ReadProperty.JoinOn), joined.Column(join.Column ?? own, ReadProperty.JoinOn));
        }

        // An amount is no key, though both tables may have one of the same name.
        bool MayBeKey(string name) => name.Length > 0 && !RoleHeadings.IsAmount(RoleHeadings.RoleOf(name));
        bool IsShared(string name) => MayBeKey(name) && ColumnNames.HasAny(joined.Header, ColumnNames.Plain(name));

        string[] shared = demand.HasHeader && joined.HasHeader ? Array.FindAll(demand.Header, IsShared) : [];
        if (shared is [var only] && !HasOtherKey(joined, only))
            return (demand.IndexOf(only), joined.IndexOf(only));

        string inDemand = IdHeading(demand) ?? demand.Header[0];
        int[] likeIds = RoleHeadings.LikeIds(joined.Header);
        int likeliest = likeIds.FirstOrDefault(column => ColumnNames.Plain(joined.Header[column]) != "id");
        string inJoined = joined.Header[likeliest];
        throw new InvalidInputException(
            shared.Length == 0 ? ErrorCode.MissingSetting : ErrorCode.Ambiguous,
            $"Say which columns match the rows of {joined.Name} with the demand's, as in "
                + $"{ReadProperty.JoinOn.SetTo(new JoinChoice(inDemand, inJoined))}. {joined.ListColumns()}"
        );
    }

    /// <summary>The demand's column of the same name as the joined table's keys, or else that of its ids.</summary>
    private static string CounterpartOf(string key, Table demand) =>
        demand.IndexOf(key) >= 0 ? key : IdHeading(demand) ?? key;

    private static string? IdHeading(Table table) =>
        RoleHeadings.LikeIds(table.Header) is [var column, ..] ? table.Header[column] : null;

    /// <summary>
    /// A table of orders may call its own numbers id, and have the customers' in a column beside them.
    /// </summary>
    private static bool HasOtherKey(Table joined, string shared) =>
        ColumnNames.Plain(shared) is "id" or "name" && RoleHeadings.LikeIds(joined.Header).Length > 1;
}
