using Varignon.IO.Formats;
using Varignon.IO.Roads;
using Varignon.IO.Tables;

namespace Varignon.IO;

/// <summary>How roads are travelled, and so what distance is.</summary>
public enum Travel
{
    /// <summary>Minutes by car.</summary>
    Drive,

    /// <summary>The length of the shortest route that a car may take.</summary>
    Distance,

    /// <summary>Minutes by bicycle.</summary>
    Bike,

    /// <summary>Minutes on foot.</summary>
    Walk,
}

/// <summary>Reads a network.</summary>
public static class NetworkFile
{
    private static readonly string[][] Names =
    [
        ["from", "source", "u", "start"],
        ["to", "target", "v", "end"],
        ["length", "distance", "cost", "time", "minutes", "weight"],
    ];

    /// <summary>Reads an edge list with the columns <c>from</c>, <c>to</c>, <c>length</c> and perhaps <c>oneway</c>.</summary>
    /// <exception cref="InvalidInputException">The file cannot be read; the message names the line, the column and the remedy.</exception>
    public static Network Read(string path, ReadOptions? options = null) =>
        Read(InputFile.Read(path).At(options?.Layer), null, new ReadContext(options ?? new()));

    /// <summary>Reads the roads of an OpenStreetMap extract (.osm.pbf, .osm or .osm.gz). Points and sites are then matched to them by latitude and longitude.</summary>
    /// <exception cref="InvalidInputException">The file cannot be read, or has no road for this way of travel.</exception>
    public static Network ReadRoads(string path, Travel travel = Travel.Drive, ReadOptions? options = null) =>
        Read(InputFile.Read(path), travel, new ReadContext(options ?? new()));

    internal static Network Read(InputFile file, Travel? travel, ReadContext context)
    {
        if (OsmFile.IsIn(file))
            return OsmRoads.Read(file, travel ?? Travel.Drive, context);
        Require.That(
            travel is null,
            $"--travel applies to OpenStreetMap files, but {file.Name} is an edge list, which brings its own lengths; leave it out."
        );
        Table table = TableFormats.Open(
            file,
            null,
            context,
            new(row => Names.All(names => ColumnNames.Exact(row, names).Length > 0))
        );
        int Column(int k) =>
            table is { HasHeader: false, Header.Length: 3 } ? k
            : Names[k].SelectMany(name => ColumnNames.Exact(table.Header, name)).DefaultIfEmpty(-1).First()
                is >= 0
                    and var found
                ? found
            : throw file.Error(
                $"there is no column '{Names[k][0]}'. {table.ListColumns()} An edge list needs from, to and length."
            );
        (TextField from, TextField to, NumberField length) = (
            new(Column(0), required: true),
            new(Column(1), required: true),
            new(Column(2), Quantity.Amount)
        );
        OneWayField? oneWay = ColumnNames.Exact(table.Header, "oneway", "directed") is [var column, ..]
            ? new(column)
            : null;

        double[] lengths = new TableScan(table, context, from, to, length, oneWay).Numbers(length);
        var network = new Network(
            lengths.Select(
                (value, row) =>
                    oneWay?.Values[row] == -1
                        ? (to.Values[row], from.Values[row], value, true)
                        : (from.Values[row], to.Values[row], value, oneWay?.Values[row] == 1)
            )
        );
        context.Notes.Add(
            $"{file.Name}: {network.NodeIds.Count:N0} nodes and {lengths.Length:N0} edges, {oneWay?.Values.Count(way => way != 0) ?? 0:N0} of them one-way; lengths from {Table.Quote(table.Header[length.Column])}."
        );
        return network;
    }

    /// <summary>1 for one way, -1 for the other way only, 0 for both.</summary>
    private sealed class OneWayField(int column) : Field(column)
    {
        private int? _value;

        public List<int> Values { get; } = [];

        public override string? Read(RowCursor row)
        {
            _value = row.Text(Column).ToLowerInvariant() switch
            {
                "" or "0" or "0.0" or "no" or "n" or "false" => 0,
                "1" or "1.0" or "yes" or "y" or "true" => 1,
                "-1" => -1,
                _ => null,
            };
            return _value is null
                ? $"{Table.Quote(row.Text(Column))} is neither yes nor no. Write yes, no, 1, 0, true or false"
                : null;
        }

        public override void Keep(RowCursor row) => Values.Add(_value!.Value);
    }
}
