using System.Globalization;

namespace Varignon.Distances;

/// <summary>Roads on the Earth, cut into stretches from one junction to the next. Immutable.</summary>
/// <remarks>
/// A <em>place</em> is any OpenStreetMap node that a road runs through. A <em>junction</em> is a place at which a road
/// ends or roads meet. Only junctions are nodes of the graph.
/// </remarks>
internal sealed class RoadMap : IRoads
{
    private static readonly Geometry Sphere = new(DistanceKind.GreatCircle, coordinates: 2);

    private readonly double[] _positions;
    private readonly Lazy<RoadIndex> _index;

    /// <summary>Finds the junctions, and cuts the roads at them.</summary>
    /// <param name="ids">The OpenStreetMap id of each place.</param>
    /// <param name="places">The latitude and longitude of each place.</param>
    /// <param name="roads">The roads, which name places by their index.</param>
    /// <param name="isTime">Whether the roads' costs are minutes rather than kilometres.</param>
    public RoadMap(long[] ids, Places places, Road[] roads, bool isTime)
    {
        _positions = Sphere.Embed(places);
        IsTime = isTime;

        int[] placeOfNode = FindJunctions(roads, ids.Length);
        int[] nodeOfPlace = Arrays.IndexOfEach(placeOfNode, ids.Length);
        Nodes = placeOfNode.Length;
        Stretches = [.. roads.SelectMany(road => CutAtJunctions(road, nodeOfPlace))];
        Kilometres = Stretches.Sum(stretch => stretch.Length);

        Stops = FindStops();
        JunctionNodes = EndsOf(Stops);
        int[] junctionPlaces = Arrays.Pick(placeOfNode, JunctionNodes);
        Junctions = new SiteList(places.Pick(junctionPlaces), junctionPlaces.Select(place => JunctionId(ids[place])));
        _index = new Lazy<RoadIndex>(() => new RoadIndex(this));
    }

    /// <summary>Whether costs are minutes rather than kilometres.</summary>
    public bool IsTime { get; }

    /// <summary>The total length of the roads.</summary>
    public double Kilometres { get; }

    /// <summary>The number of junctions, which are the ends of stretches.</summary>
    public int Nodes { get; }

    public Stretch[] Stretches { get; }

    /// <summary>The indices of the stretches that points and sites may snap to.</summary>
    public int[] Stops { get; }

    /// <summary>The ends of the <see cref="Stops"/> as sites, named by their OpenStreetMap nodes.</summary>
    public SiteList Junctions { get; }

    /// <summary>The graph node of each of the <see cref="Junctions"/>.</summary>
    public int[] JunctionNodes { get; }

    /// <summary>The spatial index of the <see cref="Stops"/>, which is built on first use.</summary>
    public RoadIndex Index => _index.Value;

    /// <summary>The unit vector of a place.</summary>
    public ReadOnlySpan<double> Position(int place) =>
        _positions.AsSpan(Geometry.SphereDims * place, Geometry.SphereDims);

    /// <summary>The unit vector of the location <paramref name="along"/> kilometres into a stretch.</summary>
    public double[] At(Stretch stretch, double along)
    {
        int found = Array.BinarySearch(stretch.Along, along);
        int lastPassed = found < 0 ? ~found - 1 : found;
        int segment = Math.Clamp(lastPassed, 0, stretch.Places.Length - 2);
        double length = stretch.Along[segment + 1] - stretch.Along[segment];
        double share = length > 0 ? (along - stretch.Along[segment]) / length : 0;

        ReadOnlySpan<double> from = Position(stretch.Places[segment]);
        ReadOnlySpan<double> to = Position(stretch.Places[segment + 1]);
        var position = new double[Geometry.SphereDims];
        for (int axis = 0; axis < position.Length; axis++)
            position[axis] = (1 - share) * from[axis] + share * to[axis];
        Sphere.Project(position);
        return position;
    }

    private static string JunctionId(long osmId) => string.Create(CultureInfo.InvariantCulture, $"n{osmId}");

    /// <summary>The places at which a road ends, or which roads pass more than once, in ascending order.</summary>
    private static int[] FindJunctions(Road[] roads, int places)
    {
        var isPassed = new bool[places];
        var isJunction = new bool[places];
        foreach (Road road in roads)
        {
            for (int k = 0; k < road.Nodes.Length; k++)
            {
                int place = road.Nodes[k];
                bool isEnd = k == 0 || k == road.Nodes.Length - 1;
                isJunction[place] |= isEnd || isPassed[place];
                isPassed[place] = true;
            }
        }

        return Arrays.Where(places, place => isJunction[place]);
    }

    private IEnumerable<Stretch> CutAtJunctions(Road road, int[] nodeOfPlace)
    {
        int first = 0;
        for (int last = 1; last < road.Nodes.Length; last++)
        {
            if (nodeOfPlace[road.Nodes[last]] < 0)
                continue;
            int[] places = road.Nodes[first..(last + 1)];
            int from = nodeOfPlace[places[0]];
            int to = nodeOfPlace[places[^1]];
            yield return new Stretch(from, to, places, KilometresAlong(places), road);
            first = last;
        }
    }

    private double[] KilometresAlong(int[] places)
    {
        var along = new double[places.Length];
        for (int k = 1; k < places.Length; k++)
        {
            double arc = Sphere.Length(Position(places[k - 1]), Position(places[k]));
            along[k] = along[k - 1] + Geometry.EarthRadiusKm * arc;
        }

        return along;
    }

    /// <summary>The well-connected stretches that allow stops; all well-connected ones if none does.</summary>
    private int[] FindStops()
    {
        int[] connected = FindWellConnected();
        int[] stops = Array.FindAll(connected, stretch => Stretches[stretch].Road.AllowsStops);
        return stops.Length > 0 ? stops : connected;
    }

    /// <summary>
    /// The stretches inside large strongly connected components, which a trip can both leave and return to. A map
    /// without any round trip, such as a single one-way street, keeps all its stretches.
    /// </summary>
    private int[] FindWellConnected()
    {
        StrongComponents components = FindComponents();
        int[] componentOf = components.ComponentOf;
        var junctions = new int[components.Count];
        foreach (int component in componentOf)
            junctions[component]++;

        var lengths = new double[components.Count];
        foreach (Stretch stretch in Stretches)
        {
            if (componentOf[stretch.From] == componentOf[stretch.To])
                lengths[componentOf[stretch.From]] += stretch.Length;
        }

        double longest = lengths.Max();
        if (longest == 0)
            return Arrays.Range(Stretches.Length);

        RoadSnappingParameters parameters = RoadSnappingParameters.Default;
        return Arrays.Where(Stretches.Length, index => IsInLargeComponent(Stretches[index]));

        bool IsInLargeComponent(Stretch stretch)
        {
            int component = componentOf[stretch.From];
            if (component != componentOf[stretch.To])
                return false;
            return junctions[component] >= parameters.MinComponentJunctions
                || lengths[component] >= parameters.MinComponentLengthShare * longest;
        }
    }

    private StrongComponents FindComponents()
    {
        List<Edge> edges = [];
        foreach (Stretch stretch in Stretches)
            edges.AddRange(stretch.Edges(stretch.From, start: 0, stretch.To, end: stretch.Length));
        var forward = new Graph(Nodes, edges, reversed: false);
        var backward = new Graph(Nodes, edges, reversed: true);
        return StrongComponents.Find(forward, backward);
    }

    /// <summary>The distinct graph nodes at the ends of some stretches, in ascending order.</summary>
    private int[] EndsOf(int[] stretches)
    {
        var isEnd = new bool[Nodes];
        foreach (int stretch in stretches)
        {
            isEnd[Stretches[stretch].From] = true;
            isEnd[Stretches[stretch].To] = true;
        }

        return Arrays.Where(Nodes, node => isEnd[node]);
    }
}
