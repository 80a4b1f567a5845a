using Varignon.IO.Columns;
using Varignon.IO.Joins;
using Varignon.IO.Tables;

namespace Varignon.IO.Requests;

/// <summary>
/// Sorts the items of --column, --where and --crs by the input that each is for. An item names its input first, as
/// candidates.cost=Rent does; without a name it is for the demand.
/// </summary>
internal sealed class InputOptions
{
    /// <summary>The inputs whose columns have roles.</summary>
    private static readonly Setting[] WithRoles =
    [
        Settings.Demand,
        Settings.Join,
        Settings.Candidates,
        Settings.Existing,
        Settings.Baseline,
        Settings.Sites,
        Settings.Start,
        Settings.Gazetteer,
    ];

    private static readonly Setting[] Areas = [Settings.Forbidden, Settings.Within];

    private static readonly Setting[] All = [.. WithRoles, .. Areas, Settings.Matrix, Settings.Network];

    private readonly Request _request;
    private readonly Dictionary<string, Items> _byInput = [];

    public InputOptions(Request request)
    {
        _request = request;
        foreach (string item in request.All(Settings.Column))
            AddColumn(item);
        foreach (string item in request.All(Settings.Where))
            AddFilter(item);
        foreach (string item in request.All(Settings.Crs))
            AddCrs(item);
    }

    /// <summary>The joined table's column of keys, if it was given as its ids.</summary>
    public string? JoinKey { get; private set; }

    /// <summary>The first option that has an item for an input; null if none has.</summary>
    public Setting? FirstFor(Setting input) => _byInput.GetValueOrDefault(input.Name)?.FirstOption;

    /// <summary>Some options with the columns, the filters and the system of an input.</summary>
    public ReadOptions For(Setting input, ReadOptions? others = null)
    {
        others ??= new ReadOptions();
        if (!_byInput.TryGetValue(input.Name, out Items? items))
            return others;
        return others with
        {
            Columns = items.Columns.Count == 0 ? null : items.Columns,
            Where = items.Filters.Count == 0 ? null : items.Filters,
            Crs = items.Crs,
        };
    }

    private static InvalidInputException Invalid(Setting option, string item, Phrase advice) =>
        new(ErrorCode.InvalidValue, $"{option} is {Table.Quote(item)}; {advice}.");

    /// <summary>The input that an item names before a mark, and the rest of it.</summary>
    private static (Setting Input, string Remainder) Split(string item, char mark)
    {
        string[] parts = item.Split(mark, count: 2);
        Setting? named = Array.Find(All, input =>
            input.Name.Equals(parts[0].Trim(), StringComparison.OrdinalIgnoreCase)
        );
        return named is not null && parts is [_, var remainder] ? (named, remainder) : (Settings.Demand, item);
    }

    private static ColumnRole RoleNamed(string name, string item)
    {
        ColumnRole[] roles = Enum.GetValues<ColumnRole>();
        string[] names = Array.ConvertAll(roles, RoleHeadings.NameOf);
        int index = Array.IndexOf(names, name.Trim().ToLowerInvariant().Replace('_', '-'));
        if (index >= 0)
            return roles[index];

        string inputs = string.Join(", ", WithRoles.Select(input => input.Name));
        throw Invalid(
            Settings.Column,
            item,
            $"{Table.Quote(name)} is no role that this version reads. Give ROLE=COL or INPUT.ROLE=COL, with a role of "
                + $"{string.Join(", ", names)} and an input of {inputs}"
        );
    }

    private void AddColumn(string item)
    {
        if (item.Split('=', count: 2) is not [var target, { Length: > 0 } column])
        {
            throw Invalid(
                Settings.Column,
                item,
                "give a role and a column, as in weight=tonnes or candidates.cost=Rent"
            );
        }

        (Setting input, string roleName) = Split(target, '.');
        ColumnRole role = RoleNamed(roleName, item);
        Items items = ItemsOf(input, Settings.Column, item);
        if (!WithRoles.Contains(input) && !(Areas.Contains(input) && role == ColumnRole.Location))
            throw Invalid(Settings.Column, item, $"the columns of {input} have no such role");

        // A joined table's columns become the demand's, and the demand's rows may be the candidates.
        if (input == Settings.Join && role == ColumnRole.Id)
        {
            JoinKey = column;
            return;
        }

        if (input == Settings.Join && !ReadOptions.IsNone(column))
            column = Join.Prefix + column;
        if (input == Settings.Join || (input == Settings.Candidates && _request.CandidatesAreDemand))
            items = ItemsOf(Settings.Demand, Settings.Column, item);
        if (!items.Columns.TryAdd(role, column) && items.Columns[role] != column)
        {
            throw Invalid(
                Settings.Column,
                item,
                $"that role has the column {Table.Quote(items.Columns[role])} already, so give only one"
            );
        }
    }

    private void AddFilter(string item)
    {
        if (item.Split('=', count: 2) is not [{ Length: > 0 } and not "!" and var target, var values])
        {
            throw Invalid(
                Settings.Where,
                item,
                "give a column and its values, as in type=depot,hub or candidates.status!=closed"
            );
        }

        if (target.TrimEnd() is [.., '<' or '>'])
            throw Invalid(
                Settings.Where,
                item,
                "it compares only by = and !=, so list the values, as in year=2025,2026"
            );

        (Setting input, string column) = Split(target, '.');
        var filter = new RowFilter(column.TrimEnd('!').Trim(), values.Split(',')) { Excludes = column.EndsWith('!') };
        ItemsOf(input, Settings.Where, item).Filters.Add(filter);
    }

    private void AddCrs(string item)
    {
        (Setting input, string code) = Split(item, '=');
        Items items = ItemsOf(input, Settings.Crs, item);
        bool hasOwnPlaces =
            input != Settings.Matrix
            && input != Settings.Network
            && input != Settings.Join
            && !(input == Settings.Candidates && _request.CandidatesAreDemand);
        if (!hasOwnPlaces)
            throw Invalid(Settings.Crs, item, $"{input} has no coordinate system of its own");
        if (items.Crs is not null)
        {
            throw Invalid(
                Settings.Crs,
                item,
                $"that input has the system {Table.Quote(items.Crs)} already, so give only one"
            );
        }

        items.Crs = code.Trim();
    }

    private Items ItemsOf(Setting input, Setting option, string item)
    {
        // A missing demand is refused later, with the other options that describe it.
        Require.That(
            input == Settings.Demand || _request.Has(input),
            ErrorCode.MissingSetting,
            $"{option} {Table.Quote(item)} is for the file of {input}, but none is named."
        );
        return _byInput.TryGetValue(input.Name, out Items? items) ? items : _byInput[input.Name] = new Items(option);
    }

    private sealed record Items(Setting FirstOption)
    {
        public Dictionary<ColumnRole, string> Columns { get; } = [];

        public List<RowFilter> Filters { get; } = [];

        public string? Crs { get; set; }
    }
}
