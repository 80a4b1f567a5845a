using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using Varignon.Distances;

namespace Varignon.Compilation;

/// <summary>Travel on roads: the map's stretches, cut wherever a point or a site snaps to one.</summary>
internal sealed class RoadDistances : PathDistances
{
    /// <summary>In kilometres: a place farther than this from its road is warned of.</summary>
    private const double Far = 1;

    /// <summary>
    /// In kilometres: a place this near to a junction is the junction, and so is not caught in a one-way street that
    /// leaves it.
    /// </summary>
    private const double Touching = 1e-6;

    /// <summary>OpenStreetMap holds this many decimals of a degree.</summary>
    private const int Decimals = 7;

    private static readonly Geometry Sphere = new(DistanceKind.GreatCircle, 2);

    private readonly RoadMap _map;
    private readonly List<Phrase> _warnings;
    private readonly List<Edge> _edges = [];
    private readonly Dictionary<(int Stretch, double Along), int> _nodeOfCut = [];
    private readonly Dictionary<(string Id, double Latitude, double Longitude), int> _nodeOfSite = [];
    private int _nodes;

    public RoadDistances(RoadMap map, Problem problem, SiteList? given, List<Phrase> warnings)
    {
        _map = map;
        _warnings = warnings;
        _nodes = map.Nodes;
        (Scale, Unit) = map.IsTime ? (1, "min") : UnitOf(problem.Units);

        for (int junction = 0; junction < map.Junctions.Count; junction++)
            _nodeOfSite[KeyOf(map.Junctions, junction)] = map.JunctionNodes[junction];
        OwnSites = problem.Spacing is { } spacing ? JunctionsAndEvery(spacing / Scale) : map.Junctions;
        PointNodes = Snap(problem.Demand.Places, problem.Demand.Ids, "the demand");
        Attach(problem.Existing, $"{Property.Existing}");
        Attach(problem.Candidates, $"{Property.Candidates}");
        if (problem.Candidates is null)
            Attach(given, $"{Property.Sites}");
        CutStretches();
        Routes = new Routes(_nodes, _edges, problem.Direction ?? Direction.ToSite);
    }

    public override SiteList OwnSites { get; }

    public override Geometry PlaceGeometry => Sphere;

    protected override Routes Routes { get; }

    protected override int[] PointNodes { get; }

    protected override int[] NumbersOf(SiteList sites, Phrase role)
    {
        RequireGeographic(sites.Places, role);
        var nodes = new int[sites.Count];
        for (int site = 0; site < nodes.Length; site++)
        {
            Require.That(
                _nodeOfSite.TryGetValue(KeyOf(sites, site), out nodes[site]),
                ErrorCode.NotFound,
                $"The site '{sites.Ids[site]}' of {role} is not at a junction of {Property.Network}."
            );
        }

        return nodes;
    }

    private static (string, double, double) KeyOf(SiteList sites, int site) =>
        (sites.Ids[site], sites.Places!.Columns[0][site], sites.Places.Columns[1][site]);

    private static void RequireGeographic([NotNull] Places? places, Phrase role) =>
        Require.That(
            places is { IsGeographic: true },
            ErrorCode.MissingSetting,
            $"On OpenStreetMap roads, {role} needs latitude and longitude; {Remedy.GiveLatitudeAndLongitude}."
        );

    /// <summary>Each site gets a node of its own, so that two which snap to one place stay two.</summary>
    private void Attach(SiteList? sites, Phrase role)
    {
        if (sites is null or { Count: 0 })
            return;
        int[] snapped = Snap(sites.Places, sites.Ids, role);
        for (int site = 0; site < snapped.Length; site++)
        {
            if (_nodeOfSite.TryAdd(KeyOf(sites, site), _nodes))
                _edges.Add(new Edge(_nodes++, snapped[site], Length: 0, OneWay: false));
        }
    }

    /// <summary>The node on the nearest road for each place.</summary>
    private int[] Snap(Places? places, IReadOnlyList<string> ids, Phrase role)
    {
        RequireGeographic(places, role);
        RoadLocation[] spots =
        [
            .. Sphere.Embed(places).Chunk(Sphere.Dims).Select(position => _map.Index.Snap(position)),
        ];
        int[] far = Arrays.Where(spots.Length, place => spots[place].Away > Far);
        if (far.Length > 0)
        {
            int farthest = far.MaxBy(place => spots[place].Away);
            _warnings.Add(
                $"{far.Length:N0} of the {spots.Length:N0} places of {role} {(far.Length == 1 ? "is" : "are")} more "
                    + $"than {Far} km from a usable road; '{ids[farthest]}' is {spots[farthest].Away:N1} km from one. "
                    + $"The way to the road is not counted. Check the coordinates, and that {Property.Network} covers "
                    + $"them."
            );
        }

        return Array.ConvertAll(spots, spot => NodeAt(spot.Stretch, spot.Along));
    }

    private int NodeAt(int stretch, double along)
    {
        Stretch road = _map.Stretches[stretch];
        if (along <= Touching)
            return road.From;
        if (along >= road.Length - Touching)
            return road.To;
        return _nodeOfCut.TryAdd((stretch, along), _nodes) ? _nodes++ : _nodeOfCut[(stretch, along)];
    }

    private void CutStretches()
    {
        ILookup<int, double> cutsOf = _nodeOfCut.Keys.ToLookup(cut => cut.Stretch, cut => cut.Along);
        foreach ((int index, Stretch stretch) in _map.Stretches.Index())
        {
            int from = stretch.From;
            double start = 0;
            foreach (double along in cutsOf[index].Order())
            {
                int node = _nodeOfCut[(index, along)];
                _edges.AddRange(stretch.Edges(from, start, node, along));
                from = node;
                start = along;
            }

            _edges.AddRange(stretch.Edges(from, start, stretch.To, stretch.Length));
        }
    }

    private SiteList JunctionsAndEvery(double kilometres)
    {
        double added = _map.Kilometres / kilometres;
        Require.That(
            added < Network.MostNodes,
            ErrorCode.TooLarge,
            $"{Property.Spacing} makes {added:N0} places, above the limit of {Network.MostNodes:N0}; give a wider "
                + $"spacing."
        );
        List<string> ids = [.. _map.Junctions.Ids];
        List<double> latitudes = [.. _map.Junctions.Places!.Columns[0]];
        List<double> longitudes = [.. _map.Junctions.Places.Columns[1]];
        foreach (int stop in _map.Stops)
        {
            Stretch stretch = _map.Stretches[stop];
            for (int step = 1; step * kilometres < stretch.Length - Touching; step++)
            {
                double[] degrees = Sphere.Unembed(_map.At(stretch, step * kilometres));
                ids.Add(string.Create(CultureInfo.InvariantCulture, $"road{stop + 1}@{step}"));
                latitudes.Add(Math.Round(degrees[0], Decimals));
                longitudes.Add(Math.Round(degrees[1], Decimals));
                _nodeOfSite[(ids[^1], latitudes[^1], longitudes[^1])] = NodeAt(stop, step * kilometres);
            }
        }

        return new SiteList(Places.Geographic(latitudes, longitudes), ids);
    }
}
