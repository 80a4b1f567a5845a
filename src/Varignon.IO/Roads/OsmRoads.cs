using Varignon.Distances;

namespace Varignon.IO.Roads;

/// <summary>Makes a network of the ways in an OpenStreetMap extract that one way of travel may use.</summary>
internal static class OsmRoads
{
    public static Network Read(InputFile file, Travel travel, ReadContext context)
    {
        (List<long> allIds, List<(double Lat, double Lon)> allPlaces) = ([], []);
        List<(long[] Nodes, Road Road)> ways = [];
        double Pace(double speed) =>
            speed == 0 ? double.PositiveInfinity
            : travel == Travel.Distance ? 1
            : 60 / speed;
        OsmFile.Read(
            file,
            (id, lat, lon) =>
            {
                if (!(Math.Abs(lat) <= 90 && Math.Abs(lon) <= 180))
                    throw file.Error(
                        $"the node {id} is at {lat}, {lon}, which is no latitude and longitude. Get the file again."
                    );
                allIds.Add(id);
                allPlaces.Add((lat, lon));
            },
            (nodes, tags) =>
            {
                if (Profile.Speeds(tags, travel) is not (0, 0) and var (forward, backward))
                    ways.Add((nodes, new Road([], Pace(forward), Pace(backward), Profile.AllowsStops(tags))));
            }
        );

        HashSet<long> used = [.. ways.SelectMany(way => way.Nodes)];
        Dictionary<long, int> numbers = [];
        int[] rows = Arrays.Where(allIds.Count, row =>
            used.Contains(allIds[row]) && numbers.TryAdd(allIds[row], numbers.Count)
        );
        Road[] roads =
        [
            .. ways.SelectMany(way => Runs(way.Nodes, numbers).Select(run => way.Road with { Nodes = run })),
        ];
        string by = travel switch
        {
            Travel.Walk => "on foot",
            Travel.Bike => "by bicycle",
            _ => "by car",
        };
        Require.That(
            roads.Length > 0,
            $"{file.Name} has no road that can be used {by}. Give another extract, or another --travel."
        );

        var map = new RoadMap(
            [.. rows.Select(row => allIds[row])],
            Places.Geographic(rows.Select(row => allPlaces[row].Lat), rows.Select(row => allPlaces[row].Lon)),
            roads,
            isTime: travel != Travel.Distance
        );
        context.Notes.Add(
            $"{file.Name}: {map.Kilometres:N0} km of roads with {map.Junctions.Count:N0} junctions; {(map.IsTime ? "minutes" : "the shortest route")} {by}. Map data from OpenStreetMap."
        );
        return new Network(map);
    }

    /// <summary>A way that leaves the extract lacks nodes there, and falls into pieces.</summary>
    private static IEnumerable<int[]> Runs(long[] nodes, Dictionary<long, int> numbers)
    {
        var run = new List<int>();
        for (int k = 0; k <= nodes.Length; k++)
        {
            if (k < nodes.Length && numbers.TryGetValue(nodes[k], out int number))
            {
                if (run.Count == 0 || run[^1] != number)
                    run.Add(number);
                continue;
            }

            if (run.Count > 1)
                yield return [.. run];
            run.Clear();
        }
    }
}
