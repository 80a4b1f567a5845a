using Varignon.IO.Columns;
using Varignon.IO.Formats;
using Varignon.IO.Tables;
using NamedEdge = (string From, string To, double Length, bool OneWay);

namespace Varignon.IO;

/// <summary>Reads a network from a table with a row for each edge.</summary>
internal static class EdgeList
{
    /// <summary>How many of the first edges are looked for in the opposite direction.</summary>
    private const int EdgesSampled = 200;

    private static readonly EdgeColumn From = new(
        Position: 0,
        ["from", "source", "u", "start"],
        new("from source start origin", "node id")
    );
    private static readonly EdgeColumn To = new(
        Position: 1,
        ["to", "target", "v", "end"],
        new("to target end destination dest", "node id")
    );
    private static readonly EdgeColumn Length = new(
        Position: 2,
        ["length", "distance", "cost", "time", "minutes", "weight"],
        new(
            "length distance dist cost time duration minutes km miles",
            "travel drive driving edge link road",
            "in m km mi miles min mins minutes s"
        )
    );
    private static readonly EdgeColumn[] RequiredColumns = [From, To, Length];

    public static Network Read(InputFile file, ReadContext context)
    {
        var wanted = new Wanted(row => RequiredColumns.All(column => ColumnNames.HasAny(row, column.Names)));
        Table table = TableFormats.Open(file, format: null, context, wanted);
        int? reverseColumn = ColumnNames.FirstOf(table.Header, "reversecost");
        bool isPgRouting =
            reverseColumn is not null
            && ColumnNames.HasAny(table.Header, "cost")
            && context.Rules.Apply(Amendment.PgRouting);

        var from = new TextField(IndexOf(From, table, file), required: true);
        var to = new TextField(IndexOf(To, table, file), required: true);
        NumberField length = isPgRouting
            ? new NumberField(ColumnNames.FirstOf(table.Header, "cost")!.Value, Quantity.SignedLength, context.Rules)
            : new NumberField(IndexOf(Length, table, file), Quantity.Length, context.Rules);
        NumberField? reverse = isPgRouting
            ? new NumberField(reverseColumn!.Value, Quantity.SignedLength, context.Rules)
            : null;
        int[] oneWayColumns = isPgRouting ? [] : ColumnNames.Exact(table.Header, "oneway", "directed");
        OneWayField? oneWay = oneWayColumns.Length > 0 ? new OneWayField(oneWayColumns[0], context.Rules) : null;

        var scan = new TableScan(table, context, from, to, length, reverse, oneWay);
        double[] lengths = scan.Numbers(length);
        IEnumerable<NamedEdge> edges = reverse is null
            ? Edges(from.Values, to.Values, lengths, oneWay?.Values, context)
            : EdgesEachWay(from.Values, to.Values, lengths, scan.Numbers(reverse), context);

        // A node counts even if all its edges are closed.
        var network = new Network(isPgRouting ? from.Values.Concat(to.Values) : [], edges);
        if (reverse is null && oneWay is null)
            WarnIfListedEachWay(network, file.Name, context);

        string back = reverse is null ? "" : $" and, the other way, {table.QuotedHeader(reverse.Column)}";
        context.Note(
            $"{file.Name}: {network.NodeIds.Count:N0} nodes and {network.Edges.Count:N0} edges{scan.Selection}, "
                + $"{network.Edges.Count(edge => edge.OneWay):N0} of them one-way; "
                + $"{(length.Units.AreTimes ? "minutes" : "lengths")} from {table.QuotedHeader(length.Column)}{back}."
        );
        return network;
    }

    private static IEnumerable<NamedEdge> Edges(
        List<string> from,
        List<string> to,
        double[] lengths,
        List<EdgeDirection>? directions,
        ReadContext context
    )
    {
        for (int row = 0; row < lengths.Length; row++)
        {
            context.ThrowIfCancelled();
            EdgeDirection direction = directions?[row] ?? EdgeDirection.Both;
            yield return direction == EdgeDirection.Backward
                ? (to[row], from[row], lengths[row], OneWay: true)
                : (from[row], to[row], lengths[row], OneWay: direction == EdgeDirection.Forward);
        }
    }

    /// <summary>In pgRouting each direction has its own cost, and a negative one means that there is no way.</summary>
    private static IEnumerable<NamedEdge> EdgesEachWay(
        List<string> from,
        List<string> to,
        double[] costs,
        double[] reverseCosts,
        ReadContext context
    )
    {
        for (int row = 0; row < costs.Length; row++)
        {
            context.ThrowIfCancelled();
            bool isSameBothWays = costs[row] == reverseCosts[row];
            if (costs[row] >= 0)
                yield return (from[row], to[row], costs[row], OneWay: !isSameBothWays);
            if (reverseCosts[row] >= 0 && !isSameBothWays)
                yield return (to[row], from[row], reverseCosts[row], OneWay: true);
        }
    }

    /// <summary>Warns if most edges are listed again in the opposite direction, unless that changes nothing.</summary>
    private static void WarnIfListedEachWay(Network network, string name, ReadContext context)
    {
        // The length of each sampled edge's opposite, by the two nodes of that.
        static long KeyOf(int from, int to) => ((long)from << 32) | (uint)to;

        List<Edge> sampled = network.Edges.GetRange(0, Math.Min(EdgesSampled, network.Edges.Count));
        var opposites = new Dictionary<long, double>();
        int lastNode = 0;
        foreach (Edge edge in sampled)
        {
            opposites[KeyOf(edge.To, edge.From)] = double.NaN;
            lastNode = Math.Max(lastNode, Math.Max(edge.From, edge.To));
        }

        foreach (Edge edge in network.Edges)
        {
            if (edge.From <= lastNode && opposites.ContainsKey(KeyOf(edge.From, edge.To)))
                opposites[KeyOf(edge.From, edge.To)] = edge.Length;
        }

        int paired = sampled.Count(edge => !double.IsNaN(opposites[KeyOf(edge.To, edge.From)]));
        bool someDiffer = sampled.Exists(edge => opposites[KeyOf(edge.To, edge.From)] != edge.Length);
        if (2 * paired > sampled.Count && someDiffer)
        {
            context.Warn(
                $"{name} seems to list its edges once for each direction, but every edge was read as two-way, so the "
                    + $"shorter counts for both. If each row is one direction, add a column oneway that is yes."
            );
        }
    }

    private static int IndexOf(EdgeColumn column, Table table, InputFile file)
    {
        if (!table.HasHeader && table.Header.Length == RequiredColumns.Length)
            return column.Position;
        if (ColumnNames.FirstOf(table.Header, column.Names) is { } exact)
            return exact;

        int[] usual = Arrays.Where(table.Header.Length, index =>
            column.Pattern.Matches(ColumnNames.Plain(table.Header[index]))
        );
        if (usual is [var only])
            return only;
        string name = column.Names[0];
        if (usual.Length == 0)
        {
            throw file.Error(
                $"there is no column '{name}'. {table.ListColumns()} An edge list needs from, to and length.",
                ErrorCode.NotFound
            );
        }

        string rivals = string.Join(" and ", usual.Select(table.QuotedHeader));
        throw file.Error($"{rivals} could each be meant. Call one of them {name}.", ErrorCode.Ambiguous);
    }

    /// <summary>A column that every edge list has.</summary>
    /// <param name="Position">Its index in a list without a header.</param>
    /// <param name="Names">Its exact names, in order of preference.</param>
    /// <param name="Pattern">Its other usual headings.</param>
    private sealed record EdgeColumn(int Position, string[] Names, HeadingPattern Pattern);
}
