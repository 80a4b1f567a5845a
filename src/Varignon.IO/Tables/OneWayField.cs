namespace Varignon.IO.Tables;

/// <summary>Which ways an edge may be travelled.</summary>
internal enum EdgeDirection
{
    Both,

    /// <summary>Only from its first node to its second.</summary>
    Forward,

    /// <summary>Only from its second node to its first.</summary>
    Backward,
}

/// <summary>The column of an edge list that marks one-way edges. As in OpenStreetMap, -1 reverses an edge.</summary>
internal sealed class OneWayField(int column, ReadingRules rules) : Field(column)
{
    private EdgeDirection? _direction;

    public List<EdgeDirection> Values { get; } = [];

    public override Fault? Read(RowCursor row)
    {
        string text = row.Text(Column);
        _direction = text.ToLowerInvariant() switch
        {
            "" or "0" or "0.0" or "no" or "n" or "false" => EdgeDirection.Both,
            "1" or "1.0" or "yes" or "y" or "true" => EdgeDirection.Forward,
            "-1" => EdgeDirection.Backward,
            "f" when rules.Apply(Amendment.PgRouting) => EdgeDirection.Both,
            "t" when rules.Apply(Amendment.PgRouting) => EdgeDirection.Forward,
            _ => null,
        };
        if (_direction is null)
            return new Fault($"{Table.Quote(text)} is neither yes nor no. Write yes, no, 1, 0, true or false");
        return null;
    }

    public override void Keep(RowCursor row) => Values.Add(_direction!.Value);
}
