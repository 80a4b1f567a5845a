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
    internal const int MostNodes = 50_000_000;

    /// <summary>Copies and checks the edges. Of parallel edges the shortest counts.</summary>
    /// <exception cref="InvalidInputException">There is no edge, or a length is negative.</exception>
    public Network(IEnumerable<(string From, string To, double Length, bool OneWay)> edges)
        : this([], edges) { }

    /// <summary>The <paramref name="nodes"/> come first, in their order, whether or not an edge names them.</summary>
    internal Network(IEnumerable<string> nodes, IEnumerable<(string From, string To, double Length, bool OneWay)> edges)
    {
        ArgumentNullException.ThrowIfNull(edges);
        foreach (string node in nodes)
            Nodes.Add(node);
        foreach ((string from, string to, double length, bool oneWay) in edges)
        {
            if (length is not (>= 0 and <= Require.Largest))
                Require.NotNegative(length, $"The length from '{from}' to '{to}'");
            Edges.Add(new Edge(Nodes.Add(from), Nodes.Add(to), length, oneWay));
        }

        Require.That(Nodes.Count > 0, "The network has no edges; give at least one.");
    }

    internal Network(IRoads roads) => Roads = roads;

    /// <summary>The nodes' ids, in their order of first appearance. Of roads, those of the junctions where a site may stand.</summary>
    public IReadOnlyList<string> NodeIds => Roads?.Junctions.Ids ?? Nodes.Ids;

    /// <summary>If set, it stands in for the nodes and edges.</summary>
    internal IRoads? Roads { get; }

    internal IdIndex Nodes { get; } = new();

    internal List<Edge> Edges { get; } = [];

    /// <summary>The same network with a node every <paramref name="spacing"/> along each edge, named like <c>a~b@2.5</c>.</summary>
    internal Network Subdivided(double spacing)
    {
        double added = Edges.Sum(edge => edge.Length / spacing);
        Require.That(
            added < MostNodes,
            $"--spacing {spacing} makes {added:N0} places, above the limit of {MostNodes:N0}; give a wider spacing."
        );
        var pieces = new List<(string, string, double, bool)>();
        HashSet<string> names = [.. NodeIds];
        foreach (Edge edge in Edges)
        {
            (string from, string to) = (NodeIds[edge.From], NodeIds[edge.To]);
            (string last, int steps) = (from, 0);
            for (; (steps + 1) * spacing < edge.Length * (1 - 1e-12); steps++)
            {
                string name = string.Create(CultureInfo.InvariantCulture, $"{from}~{to}@{(steps + 1) * spacing:G12}");
                while (!names.Add(name))
                    name += "'";
                pieces.Add((last, name, spacing, edge.OneWay));
                last = name;
            }

            pieces.Add((last, to, edge.Length - steps * spacing, edge.OneWay));
        }

        return new Network(NodeIds, pieces);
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

internal readonly record struct Edge(int From, int To, double Length, bool OneWay);
