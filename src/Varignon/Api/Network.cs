using System.Globalization;

namespace Varignon;

/// <summary>Which way a network is travelled.</summary>
public enum Direction
{
    /// <summary>From each point to its site.</summary>
    ToSite,

    /// <summary>From the site to each of its points, as in delivery.</summary>
    FromSite,
}

/// <summary>Nodes joined by edges; distance is the shortest path. Immutable.</summary>
public sealed class Network
{
    /// <summary>The most nodes that a spacing may add, so that a mistyped one does not take all memory.</summary>
    internal const int MostNodes = 50_000_000;

    /// <summary>
    /// As a share of an edge's length, how near its end no node is added. A length that is a multiple of the spacing
    /// would otherwise gain a node through round-off.
    /// </summary>
    private const double EndTolerance = 1e-12;

    /// <summary>Copies and checks the edges. Of parallel edges the shortest counts.</summary>
    /// <exception cref="InvalidInputException">There is no edge, or a length is negative.</exception>
    public Network(IEnumerable<(string From, string To, double Length, bool OneWay)> edges)
        : this(nodes: [], edges) { }

    /// <summary>The <paramref name="nodes"/> come first, in their order, whether or not an edge names them.</summary>
    internal Network(IEnumerable<string> nodes, IEnumerable<(string From, string To, double Length, bool OneWay)> edges)
    {
        ArgumentNullException.ThrowIfNull(edges);
        foreach (string node in nodes)
            Nodes.Add(node);
        foreach ((string from, string to, double length, bool oneWay) in edges)
        {
            if (from is null || to is null)
                throw Argument.Invalid(nameof(edges), "An id is null; give every node one.");
            if (!Require.IsAmount(length))
                throw Argument.NotAnAmount(nameof(edges), $"The length from '{from}' to '{to}'", length);
            Edges.Add(new Edge(Nodes.Add(from), Nodes.Add(to), length, oneWay));
        }

        if (Nodes.Count == 0)
            throw Argument.Invalid(nameof(edges), "The network has no edges; give at least one.");
    }

    internal Network(IRoads roads) => Roads = roads;

    /// <summary>
    /// The nodes' ids, in their order of first appearance. For roads they are the ids of the junctions where a site may
    /// stand.
    /// </summary>
    public IReadOnlyList<string> NodeIds => Roads?.Junctions.Ids ?? Nodes.Ids;

    /// <summary>If set, it stands in for the nodes and edges.</summary>
    internal IRoads? Roads { get; }

    internal IdIndex Nodes { get; } = new();

    internal List<Edge> Edges { get; } = [];

    /// <summary>
    /// The same network with a node every <paramref name="spacing"/> along each edge, named like <c>a~b@2.5</c>.
    /// </summary>
    internal Network Subdivided(double spacing)
    {
        double added = Edges.Sum(edge => edge.Length / spacing);
        Require.That(
            added < MostNodes,
            ErrorCode.TooLarge,
            $"{Property.Spacing.SetTo(spacing)} makes {added:N0} places, above the limit of {MostNodes:N0}; "
                + $"give a wider spacing."
        );

        IReadOnlyList<string> ids = NodeIds;
        HashSet<string> takenIds = [.. ids];
        var pieces = new List<(string From, string To, double Length, bool OneWay)>();
        foreach (Edge edge in Edges)
        {
            string last = ids[edge.From];
            int steps = 0;
            while ((steps + 1) * spacing < edge.Length * (1 - EndTolerance))
            {
                steps++;
                string next = NewNodeId(ids[edge.From], ids[edge.To], steps * spacing, takenIds);
                pieces.Add((last, next, spacing, edge.OneWay));
                last = next;
            }

            pieces.Add((last, ids[edge.To], edge.Length - steps * spacing, edge.OneWay));
        }

        return new Network(ids, pieces);
    }

    /// <summary>Names a node within an edge. Primes keep it apart from those on parallel edges.</summary>
    private static string NewNodeId(string from, string to, double along, HashSet<string> takenIds)
    {
        string id = string.Create(CultureInfo.InvariantCulture, $"{from}~{to}@{along:G12}");
        while (!takenIds.Add(id))
            id += "'";
        return id;
    }
}

/// <summary>What the model knows of roads on the Earth.</summary>
internal interface IRoads
{
    /// <summary>Whether costs are minutes, and not kilometres.</summary>
    bool IsTime { get; }

    /// <summary>Where a site may stand, unless the problem lists others.</summary>
    SiteList Junctions { get; }
}

/// <summary>An edge between two nodes, which are known by their numbers.</summary>
internal readonly record struct Edge(int From, int To, double Length, bool OneWay);
