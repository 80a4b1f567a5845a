using Varignon.Distances;
using Varignon.IO.Geography;

namespace Varignon.IO.Roads;

/// <summary>Makes a network of the ways in an OpenStreetMap extract that one way of travel may use.</summary>
internal sealed class OsmRoads(InputFile file, Travel travel) : IOsmVisitor
{
    private const double MinutesPerHour = 60;

    /// <summary>All nodes, as it is not known which are on roads until the ways have been read.</summary>
    private readonly List<(long Id, double Lat, double Lon)> _nodes = [];

    /// <summary>The ways that may be used. Each road is without nodes, which are numbered later.</summary>
    private readonly List<(long[] NodeIds, Road Road)> _ways = [];

    private string Means =>
        travel switch
        {
            Travel.Walk => "on foot",
            Travel.Bike => "by bicycle",
            _ => "by car",
        };

    public static Network Read(InputFile file, Travel travel, ReadContext context)
    {
        var roads = new OsmRoads(file, travel);
        OsmFile.Read(file, roads, context);
        RoadMap map = roads.ToMap(context);
        context.Note(
            $"{file.Name}: {map.Kilometres:N0} km of roads with {map.Junctions.Count:N0} junctions; "
                + $"{(map.IsTime ? "minutes" : "the shortest route")} {roads.Means}. Map data from OpenStreetMap."
        );
        return new Network(map);
    }

    public void Node(long id, double lat, double lon)
    {
        bool isPlace = Degrees.IsLatitude(lat) && Math.Abs(lon) <= Degrees.MaxLongitude;
        if (!isPlace)
        {
            throw file.Error(
                $"the node {id} is at {lat}, {lon}, which is no latitude and longitude. Get the file again."
            );
        }

        _nodes.Add((id, lat, lon));
    }

    public void Highway(long[] nodes, Dictionary<string, string> tags)
    {
        (double forward, double backward) = Profile.Speeds(tags, travel);
        if (forward == Profile.Closed && backward == Profile.Closed)
            return;
        var road = new Road(Nodes: [], CostPerKm(forward), CostPerKm(backward), Profile.AllowsStops(tags));
        _ways.Add((nodes, road));
    }

    /// <summary>
    /// The pieces of a way that have at least two nodes, as their numbers. A way that leaves the extract lacks its
    /// nodes out there, and is cut at each gap.
    /// </summary>
    private static IEnumerable<int[]> PiecesOf(long[] nodeIds, Dictionary<long, int> numberOfId)
    {
        var piece = new List<int>();
        foreach (long id in nodeIds)
        {
            bool isInExtract = numberOfId.TryGetValue(id, out int number);
            if (!isInExtract)
            {
                if (piece.Count > 1)
                    yield return [.. piece];
                piece.Clear();
            }
            else if (piece.Count == 0 || piece[^1] != number)
            {
                piece.Add(number);
            }
        }

        if (piece.Count > 1)
            yield return [.. piece];
    }

    /// <summary>In minutes or in kilometres, for a speed in km/h.</summary>
    private double CostPerKm(double speed)
    {
        if (speed == Profile.Closed)
            return double.PositiveInfinity;
        return travel == Travel.Distance ? 1 : MinutesPerHour / speed;
    }

    private RoadMap ToMap(ReadContext context)
    {
        // The nodes that are on roads are numbered in the file's order. Of a node that repeats, the first counts.
        HashSet<long> onRoads = [.. _ways.SelectMany(way => way.NodeIds)];
        var numberOfId = new Dictionary<long, int>();
        var kept = new List<(long Id, double Lat, double Lon)>();
        foreach ((long Id, double Lat, double Lon) node in _nodes)
        {
            context.ThrowIfCancelled();
            if (onRoads.Contains(node.Id) && numberOfId.TryAdd(node.Id, kept.Count))
                kept.Add(node);
        }

        var roads = new List<Road>();
        foreach ((long[] nodeIds, Road road) in _ways)
        {
            context.ThrowIfCancelled();
            roads.AddRange(PiecesOf(nodeIds, numberOfId).Select(piece => road with { Nodes = piece }));
        }

        Require.That(
            roads.Count > 0,
            ErrorCode.NotFound,
            $"{file.Name} has no road that can be used {Means}. Give another extract, or another {ReadProperty.Travel}."
        );
        long[] ids = [.. kept.Select(node => node.Id)];
        var places = Places.Geographic(kept.Select(node => node.Lat), kept.Select(node => node.Lon));
        return new RoadMap(ids, places, [.. roads], isTime: travel != Travel.Distance);
    }
}
