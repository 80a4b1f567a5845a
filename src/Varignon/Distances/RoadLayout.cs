using System.Globalization;
using Varignon.Runtime;

namespace Varignon.Distances;

/// <summary>A problem laid onto roads: the map's stretches, cut wherever a point or a site snaps to one.</summary>
internal sealed class RoadLayout
{
    /// <summary>In kilometres: a place farther than this from its road is warned of.</summary>
    private const double Far = 1;

    /// <summary>In kilometres: a spot this near to a junction is the junction, and so is not caught in a one-way street that leaves it.</summary>
    private const double Touching = 1e-6;

    private static readonly Geometry Sphere = new(DistanceKind.GreatCircle, 2);

    private readonly RoadMap _map;
    private readonly Dictionary<(int Stretch, double Along), int> _cuts = [];
    private readonly Dictionary<(string Id, double Lat, double Lon), int> _sites = [];
    private readonly List<string> _warnings;

    /// <summary><paramref name="spacing"/> is in kilometres. <paramref name="given"/> are further sites that will be priced.</summary>
    public RoadLayout(RoadMap map, Problem problem, double? spacing, SiteList? given, List<string> warnings)
    {
        (_map, _warnings, Nodes) = (map, warnings, map.Nodes);
        for (int k = 0; k < map.Junctions.Count; k++)
            _sites[Key(map.Junctions, k)] = map.JunctionNodes[k];
        Candidates = spacing is null ? map.Junctions : WithSpaced(spacing.Value);
        PointNodes = Snap(problem.Demand.Places, problem.Demand.Ids, "the demand");
        Attach(problem.Existing, "--existing");
        Attach(problem.Candidates, "--candidates");
        if (problem.Candidates is null)
            Attach(given, "--sites");

        ILookup<int, KeyValuePair<(int Stretch, double Along), int>> cuts = _cuts.ToLookup(cut => cut.Key.Stretch);
        foreach ((int k, Stretch stretch) in map.Stretches.Index())
        {
            (int last, double start) = (stretch.From, 0);
            foreach (((_, double along), int node) in cuts[k].OrderBy(cut => cut.Key.Along))
            {
                Edges.AddRange(stretch.Edges(last, start, node, along));
                (last, start) = (node, along);
            }

            Edges.AddRange(stretch.Edges(last, start, stretch.To, stretch.Length));
        }
    }

    public int Nodes { get; private set; }

    public List<Edge> Edges { get; } = [];

    public int[] PointNodes { get; }

    /// <summary>Where sites may stand if the problem lists none.</summary>
    public SiteList Candidates { get; }

    /// <summary>The nodes of sites that are the problem's, the given ones or <see cref="Candidates"/>.</summary>
    public int[] NodesOf(SiteList sites, string option)
    {
        CheckPlaces(sites.Count == 0 ? _map.Junctions.Places : sites.Places, option);
        return
        [
            .. Enumerable
                .Range(0, sites.Count)
                .Select(site =>
                    _sites.TryGetValue(Key(sites, site), out int node)
                        ? node
                        : throw new InvalidInputException(
                            $"The site '{sites.Ids[site]}' of {option} is not at a junction of --network."
                        )
                ),
        ];
    }

    private static (string, double, double) Key(SiteList sites, int site) =>
        (sites.Ids[site], sites.Places!.Columns[0][site], sites.Places.Columns[1][site]);

    private static void CheckPlaces(Places? places, string what) =>
        Require.That(
            places is { IsGeographic: true },
            $"On OpenStreetMap roads, {what} needs latitude and longitude; name their columns with --lat and --lon, or the system of its x and y with --crs."
        );

    /// <summary>Each site gets a node of its own, so that two which snap to one spot stay two.</summary>
    private void Attach(SiteList? sites, string option)
    {
        if (sites is null or { Count: 0 })
            return;
        int[] spots = Snap(sites.Places, sites.Ids, option);
        for (int site = 0; site < spots.Length; site++)
        {
            if (_sites.TryAdd(Key(sites, site), Nodes))
                Edges.Add(new Edge(Nodes++, spots[site], 0, OneWay: false));
        }
    }

    private int[] Snap(Places? places, IReadOnlyList<string> ids, string what)
    {
        CheckPlaces(places, what);
        (double[] positions, RoadSpot[] spots, RoadIndex index) = (
            Sphere.Embed(places!),
            new RoadSpot[ids.Count],
            _map.Index
        );
        SearchContext.Serial.For(spots.Length, k => spots[k] = index.Snap(positions[(3 * k)..(3 * k + 3)]));
        if (
            Arrays.Where(spots.Length, k => spots[k].Away > Far) is { Length: > 0 } far
            && far.MaxBy(k => spots[k].Away) is var farthest
        )
        {
            _warnings.Add(
                $"{far.Length:N0} of the {spots.Length:N0} places of {what} {(far.Length == 1 ? "is" : "are")} more than {Far} km from a usable road; '{ids[farthest]}' is {spots[farthest].Away:N1} km from one. "
                    + "The way to the road is not counted. Check the coordinates, and that --network covers them."
            );
        }

        return Array.ConvertAll(spots, spot => NodeAt(spot.Stretch, spot.Along));
    }

    private int NodeAt(int stretch, double along)
    {
        if (along <= Touching)
            return _map.Stretches[stretch].From;
        if (along >= _map.Stretches[stretch].Length - Touching)
            return _map.Stretches[stretch].To;
        return _cuts.TryAdd((stretch, along), Nodes) ? Nodes++ : _cuts[(stretch, along)];
    }

    private SiteList WithSpaced(double spacing)
    {
        Require.That(
            _map.Kilometres / spacing < Network.MostNodes,
            $"--spacing makes {_map.Kilometres / spacing:N0} places, above the limit of {Network.MostNodes:N0}; give a wider spacing."
        );
        SiteList junctions = _map.Junctions;
        (List<string> ids, List<double> lat, List<double> lon) = (
            [.. junctions.Ids],
            [.. junctions.Places!.Columns[0]],
            [.. junctions.Places.Columns[1]]
        );
        foreach (int stop in _map.Stops)
        {
            for (int step = 1; step * spacing < _map.Stretches[stop].Length - Touching; step++)
            {
                double[] place = Array.ConvertAll(
                    Sphere.Unembed(_map.At(_map.Stretches[stop], step * spacing)),
                    degrees => Math.Round(degrees, 7)
                );
                ids.Add(string.Create(CultureInfo.InvariantCulture, $"road{stop + 1}@{step}"));
                lat.Add(place[0]);
                lon.Add(place[1]);
                _sites[(ids[^1], place[0], place[1])] = NodeAt(stop, step * spacing);
            }
        }

        return new SiteList(Places.Geographic(lat, lon), ids);
    }
}
