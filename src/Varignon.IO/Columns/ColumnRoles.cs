using System.Text.RegularExpressions;
using Varignon.IO.Cells;
using Varignon.IO.Tables;

namespace Varignon.IO.Columns;

/// <summary>A column, and what it was read as.</summary>
internal sealed record UsedColumn(ColumnRole Role, int Column);

/// <summary>
/// Gives the columns of one table their roles. The user's word comes first, and then the headings. Where two columns
/// fit it asks. It remembers which were used, so that the others can be named.
/// </summary>
internal sealed partial class ColumnRoles(Table table, ReadContext context)
{
    private readonly List<UsedColumn> _used = [];

    public Table Table => table;

    public ReadContext Context => context;

    /// <summary>
    /// The roles that the table's own format settles, where the user does not. A role may have no column.
    /// </summary>
    public Dictionary<ColumnRole, int?> Implied { get; init; } = [];

    public UsedColumn[] Used => [.. _used];

    /// <summary>What a reader of points or sites looks for in a file.</summary>
    /// <param name="context">Has the names that the user gave.</param>
    /// <param name="part">The sheet or layer of Varignon's own outputs that holds them.</param>
    public static Wanted Wanted(ReadContext context, string part)
    {
        bool IsOwnHeader(string[] row) => part == OwnAssignments.Part && OwnAssignments.IsRead(row, context.Rules);
        bool IsHeader(string[] row) => CoordinateColumns.AreIn(row, context) || IsOwnHeader(row);

        return new Wanted(IsHeader, part) { KnownHeadings = row => KnownHeadings(row, context) };
    }

    /// <summary>
    /// How many cells of a row are headings of some role, or were named by the user. A row with a number that is no
    /// year is likely to be data, and counts only by the latter.
    /// </summary>
    public static int KnownHeadings(string[] row, ReadContext context)
    {
        string[] given = context.GivenColumnNames();
        bool IsGiven(string cell) =>
            !NumberText.IsNumber(cell)
            && cell.Length > 0
            && given.Any(name => ColumnNames.Plain(name) == ColumnNames.Plain(cell));

        bool isLikelyData = row.Any(TableHeader.IsNoHeading);
        return row.Count(cell => IsGiven(cell) || (!isLikelyData && RoleHeadings.IsKnown(cell)));
    }

    /// <summary>Whether the user names a column for a role, or says that there is none.</summary>
    public bool IsGiven(ColumnRole role) => NameFor(role) is not null;

    /// <summary>
    /// The column that the user names for a role, else the one that is implied, else the one detected.
    /// </summary>
    /// <exception cref="InvalidInputException">The table lacks the named column, or several could be meant.</exception>
    public int? Find(ColumnRole role)
    {
        if (NameFor(role) is { } name)
        {
            // The word none means no column, unless one is headed so.
            bool isNone = ReadOptions.IsNone(name) && !table.Header.Contains(name);
            return isNone ? null : table.Column(name, purpose: $"{context.ColumnSetting(role)}");
        }

        if (Implied.TryGetValue(role, out int? implied))
            return implied;
        int[] found = Detect(role);
        if (found.Length > 1 && role is ColumnRole.Cost or ColumnRole.Capacity or ColumnRole.MinLoad)
            return context.Rules.Apply(Amendment.UsualHeadings) ? Only(found, role) : found[0];
        return found.Length == 0 ? null : Only(found, role);
    }

    /// <summary>The columns whose headings fit a role.</summary>
    public int[] Detect(ColumnRole role) => RoleHeadings.Find(table.Header, role, context.Rules);

    /// <summary>The one column that was found for a role. Among several the user must choose.</summary>
    public int Only(int[] found, ColumnRole role)
    {
        string Describe(int column) => $"{table.QuotedHeader(column)} (column {column + 1})";

        Require.That(
            found.Length == 1,
            ErrorCode.Ambiguous,
            $"{table.Name}: {string.Join(" and ", found.Select(Describe))} could each be the {NounFor(role)}; "
                + $"choose one with {context.ColumnSetting(role)}."
        );
        return found[0];
    }

    /// <summary>Notes that a column is read in a role, and returns it.</summary>
    public int Use(ColumnRole role, int column)
    {
        _used.Add(new UsedColumn(role, column));
        return column;
    }

    /// <summary>Reads a role's column as numbers, if it has one.</summary>
    public NumberField? Numbers(ColumnRole role, int? column, Quantity quantity)
    {
        if (column is not { } index)
            return null;

        // Most headings have no brackets, and are spared the pattern.
        string heading = table.Header[index];
        if (heading.AsSpan().ContainsAny("([") && Multiple().Match(heading) is { Success: true } multiple)
        {
            context.Warn(
                $"{table.Name}: the numbers of {table.QuotedHeader(index)} were read as they stand, and not multiplied "
                    + $"for {Table.Quote(multiple.Value)}. Other amounts must be in the same unit."
            );
        }

        return new NumberField(Use(role, index), quantity, context.Rules);
    }

    public bool IsUsed(int column) => _used.Exists(used => used.Column == column);

    /// <summary>Whether a column is read as a number that is no coordinate.</summary>
    public bool IsAmount(int column) => _used.Exists(used => used.Column == column && RoleHeadings.IsAmount(used.Role));

    /// <summary>For the summary, such as "weights from 'tonnes'"; null if the role has no column.</summary>
    public string? Describe(ColumnRole role, string meaning) =>
        _used.Find(used => used.Role == role) is { } used ? $"{meaning} from {table.QuotedHeader(used.Column)}" : null;

    /// <summary>Refuses a role that the user gave and that nothing has asked for, and records the others.</summary>
    public void Finish()
    {
        if (context.Own.Columns is { } given)
            RefuseIdle(given);

        context.Shared.Columns.Add(new InputColumns(context.Input, table.Header, Used));
    }

    private static string NounFor(ColumnRole role) =>
        role switch
        {
            ColumnRole.Lat or ColumnRole.Lon or ColumnRole.X or ColumnRole.Y or ColumnRole.Location => "coordinate",
            ColumnRole.Cost => "site's cost",
            ColumnRole.MinLoad => "minimum load",
            _ => RoleHeadings.NameOf(role),
        };

    /// <summary>A multiplier within a heading's brackets, such as k€, 000s or millions.</summary>
    [GeneratedRegex(
        @"(?<=[(\[].*)(thousands?|millions?|\bmio\b|\btsd\b|'?000s?|\b[km][€$£]|[€$£][km]\b|\b[kt]eur\b)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Multiple();

    /// <summary>The demand's names for ids and addresses carry over to a further file, but never its numbers.</summary>
    private string? NameFor(ColumnRole role)
    {
        if (context.Own.ColumnFor(role) is { } own)
            return own;

        bool carriesOver = role == ColumnRole.Id || RoleHeadings.IsAddress(role);
        if (!carriesOver || context.Options.ColumnFor(role) is not { } name)
            return null;
        return !NumberText.IsNumber(name) && table.IndexOf(name) >= 0 ? name : null;
    }

    private void RefuseIdle(IReadOnlyDictionary<ColumnRole, string> given)
    {
        foreach ((ColumnRole role, string name) in given)
        {
            if (!ReadOptions.IsNone(name) && !_used.Exists(used => used.Role == role))
                throw Idle(role, name);
        }
    }

    private InvalidInputException Idle(ColumnRole role, string name)
    {
        bool hasCoordinates = table.HasShapes || _used.Exists(used => RoleHeadings.IsCoordinate(used.Role));
        Mention switchOff = context.ColumnSetting(ColumnRole.Lat, ReadOptions.None);
        Phrase why = role switch
        {
            _ when RoleHeadings.IsAddress(role) && hasCoordinates => Phrase.Of(
                $"as it has coordinates. Leave it out, or switch those off with {switchOff}"
            ),
            ColumnRole.Weight or ColumnRole.Load => "as only the demand has weights and loads. Leave it out",
            >= ColumnRole.Cost => Phrase.Of(
                $"as only sites have it. Give it for their file, or give {Property.Candidates.SetTo(Keyword.Demand)}"
            ),
            _ => "as its rows are known by their ids alone. Leave it out",
        };
        return new InvalidInputException(
            ErrorCode.ConflictingSettings,
            $"{context.ColumnSetting(role, name)} has no effect on {table.Name}, {why}."
        );
    }
}
