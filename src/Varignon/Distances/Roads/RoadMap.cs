using System.Globalization;

namespace Varignon.Distances;

/// <summary>A way of a map.</summary>
/// <param name="Nodes">The places that it runs through.</param>
/// <param name="Forward">The cost of a kilometre along its nodes; infinite if that is not allowed.</param>
/// <param name="Backward">The same against its nodes.</param>
/// <param name="AllowsStops">Whether a trip can begin or end on it.</param>
internal sealed record Road(int[] Nodes, double Forward, double Backward, bool AllowsStops);

/// <summary>Roads on the Earth, cut into stretches from one junction to the next. Immutable.</summary>
internal sealed class RoadMap : IRoads
{
    /// <summary>A part of the map is a cut-off piece, which nothing snaps to, if it has fewer junctions than this and under half the largest part's length.</summary>
    private const int LargePart = 1000;

    private static readonly Geometry Sphere = new(DistanceKind.GreatCircle, 2);

    private readonly double[] _positions;
    private readonly Lazy<RoadIndex> _index;

    public RoadMap(long[] ids, Places places, Road[] roads, bool isTime)
    {
        (_positions, IsTime) = (Sphere.Embed(places), isTime);
        var uses = new int[ids.Length];
        foreach (Road road in roads)
        {
            for (int k = 0; k < road.Nodes.Length; k++)
                uses[road.Nodes[k]] += k == 0 || k == road.Nodes.Length - 1 ? 2 : 1;
        }

        int[] junctions = Arrays.Where(ids.Length, node => uses[node] > 1),
            numberOf = MatrixSpace.PlacesOf(junctions, ids.Length);
        (Nodes, Stretches) = (junctions.Length, [.. roads.SelectMany(road => Cut(road, numberOf))]);
        Kilometres = Stretches.Sum(stretch => stretch.Length);
        Stops = Usable();
        JunctionNodes =
        [
            .. Stops.SelectMany(stop => new[] { Stretches[stop].From, Stretches[stop].To }).Distinct().Order(),
        ];
        Junctions = new SiteList(
            places.Pick(Arrays.Pick(junctions, JunctionNodes)),
            JunctionNodes.Select(node => string.Create(CultureInfo.InvariantCulture, $"n{ids[junctions[node]]}"))
        );
        _index = new(() => new RoadIndex(this));
    }

    /// <summary>Whether costs are minutes, and not kilometres.</summary>
    public bool IsTime { get; }

    public double Kilometres { get; }

    /// <summary>The number of ends of stretches.</summary>
    public int Nodes { get; }

    public Stretch[] Stretches { get; }

    /// <summary>The stretches that points and sites may snap to.</summary>
    public int[] Stops { get; }

    /// <summary>The ends of those stretches, named by their OpenStreetMap nodes.</summary>
    public SiteList Junctions { get; }

    public int[] JunctionNodes { get; }

    public RoadIndex Index => _index.Value;

    /// <summary>The unit vector of one of the places that roads run through.</summary>
    public ReadOnlySpan<double> Position(int place) => _positions.AsSpan(3 * place, 3);

    /// <summary>The unit vector of the spot so many kilometres along a stretch.</summary>
    public double[] At(Stretch stretch, double along)
    {
        int found = Array.BinarySearch(stretch.Along, along),
            k = Math.Clamp(found < 0 ? ~found - 1 : found, 0, stretch.Places.Length - 2);
        double length = stretch.Along[k + 1] - stretch.Along[k],
            share = length > 0 ? (along - stretch.Along[k]) / length : 0;
        double[] position =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(axis =>
                    (1 - share) * Position(stretch.Places[k])[axis] + share * Position(stretch.Places[k + 1])[axis]
                ),
        ];
        Sphere.Project(position);
        return position;
    }

    private IEnumerable<Stretch> Cut(Road road, int[] numberOf)
    {
        for (int first = 0, last = 1; last < road.Nodes.Length; last++)
        {
            if (numberOf[road.Nodes[last]] < 0)
                continue;
            int[] places = road.Nodes[first..(last + 1)];
            var along = new double[places.Length];
            for (int k = 1; k < places.Length; k++)
                along[k] =
                    along[k - 1] + Geometry.EarthRadiusKm * Sphere.Length(Position(places[k - 1]), Position(places[k]));
            yield return new Stretch(numberOf[places[0]], numberOf[places[^1]], places, along, road);
            first = last;
        }
    }

    /// <summary>The stretches from which one can both leave and return within a large part. A map without any, such as one one-way street, keeps all.</summary>
    private int[] Usable()
    {
        Edge[] edges = [.. Stretches.SelectMany(stretch => stretch.Edges(stretch.From, 0, stretch.To, stretch.Length))];
        (int[] partOf, int parts, _) = Graph.StrongParts(
            new Graph(Nodes, edges, reversed: false),
            new Graph(Nodes, edges, reversed: true)
        );
        (double[] lengths, int[] sizes) = (new double[parts], new int[parts]);
        foreach (int part in partOf)
            sizes[part]++;
        foreach (Stretch stretch in Stretches.Where(stretch => partOf[stretch.From] == partOf[stretch.To]))
            lengths[partOf[stretch.From]] += stretch.Length;
        double longest = lengths.Max();
        int[] connected = Arrays.Where(Stretches.Length, k =>
            partOf[Stretches[k].From] is var part
            && (
                longest == 0
                || (part == partOf[Stretches[k].To] && (sizes[part] >= LargePart || lengths[part] >= longest / 2))
            )
        );
        return Array.FindAll(connected, k => Stretches[k].Road.AllowsStops) is { Length: > 0 } stops
            ? stops
            : connected;
    }
}

/// <summary>A road between two junctions: the places that it runs through, and the kilometres to each.</summary>
internal sealed record Stretch(int From, int To, int[] Places, double[] Along, Road Road)
{
    public double Length => Along[^1];

    /// <summary>The edges between two nodes on it. Costs are rounded from its start, so that sums along it do not depend on where it is cut.</summary>
    public IEnumerable<Edge> Edges(int from, double start, int to, double end)
    {
        double Cost(double pace) => Math.Round(Math.Round(pace * end, 9) - Math.Round(pace * start, 9), 9);
        if (double.IsFinite(Road.Forward))
            yield return new Edge(from, to, Cost(Road.Forward), OneWay: Road.Forward != Road.Backward);
        if (double.IsFinite(Road.Backward) && Road.Forward != Road.Backward)
            yield return new Edge(to, from, Cost(Road.Backward), OneWay: true);
    }
}
