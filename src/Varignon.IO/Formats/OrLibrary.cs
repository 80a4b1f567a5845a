using System.Globalization;

namespace Varignon.IO.Formats;

/// <summary>Beasley's OR-Library formats, each of which holds a whole problem.</summary>
internal static class OrLibrary
{
    public static readonly string[] Names = ["orlib-pmed", "orlib-pmedcap", "orlib-cap"];

    public static Problem Read(InputFile file, string format, ReadContext context)
    {
        ArraySegment<byte> text = file.Text(context);
        using var words = new Words(file, text);

        // No count can exceed the file's length, which keeps a damaged header from asking for gigabytes.
        Problem problem = format switch
        {
            "orlib-pmed" => ReadMedian(words, text.Count),
            "orlib-pmedcap" => ReadCapacitatedMedian(words, text.Count),
            _ => ReadWarehouses(words, text.Count),
        };
        words.ExpectEnd();
        context.Notes.Add($"{file.Name}: {problem.Demand.Count:N0} points, read as {format}.");
        return problem;
    }

    private static Problem ReadMedian(Words words, int most)
    {
        int nodes = words.Whole("the number of nodes", 1, most),
            edges = words.Whole("the number of edges", 0, most),
            count = words.Whole("the number of sites", 1, nodes);

        // Where an edge repeats, in either direction, the last length counts: the published optima depend on it.
        var lengths = new Dictionary<(int, int), double>();
        for (int edge = 0; edge < edges; edge++)
        {
            int from = words.Whole("a node", 1, nodes),
                to = words.Whole("a node", 1, nodes);
            lengths[(Math.Min(from, to), Math.Max(from, to))] = words.Number("a length");
        }

        string[] ids = Ids(nodes);
        var network = new Network(
            ids,
            lengths.Select(edge => (ids[edge.Key.Item1 - 1], ids[edge.Key.Item2 - 1], edge.Value, false))
        );
        return new Problem(new Demand(null, null, ids)) { Network = network, Count = count };
    }

    private static Problem ReadCapacitatedMedian(Words words, int most)
    {
        // The first line has the instance's number and its optimum, which the solver must not see.
        words.Number("the instance's number");
        words.Number("the instance's optimum");
        int points = words.Whole("the number of points", 1, most),
            count = words.Whole("the number of sites", 1, points);
        double capacity = words.Number("the capacity");
        (string[] ids, double[] x, double[] y, double[] loads) = (
            new string[points],
            new double[points],
            new double[points],
            new double[points]
        );
        for (int i = 0; i < points; i++)
            (ids[i], x[i], y[i], loads[i]) = (
                words.Take("an id"),
                words.Number("an x", -Require.Largest),
                words.Number("a y", -Require.Largest),
                words.Number("a load")
            );
        var demand = new Demand(Places.Cartesian(x, y), null, ids, loads);
        return new Problem(demand)
        {
            Count = count,
            Capacity = capacity,
            Candidates = SiteList.Of(demand),
            Round = Rounding.Floor,
        };
    }

    private static Problem ReadWarehouses(Words words, int most)
    {
        string[] sites = Ids(words.Whole("the number of sites", 1, most)),
            points = Ids(words.Whole("the number of customers", 1, most));
        double[] prices = new double[sites.Length],
            capacities = new double[sites.Length];
        for (int site = 0; site < sites.Length; site++)
        {
            string capacity = words.Take("a capacity");
            capacities[site] = capacity == "capacity" ? double.NaN : words.Number(capacity, "a capacity");
            prices[site] = words.Number("a site's cost");
        }

        // The file's costs cover a customer's whole load; ours are per unit of weight.
        double[] loads = new double[points.Length],
            weights = new double[points.Length];
        var entries = new List<(string, string, double)>();
        for (int point = 0; point < points.Length; point++)
        {
            loads[point] = words.Number("a customer's load");
            weights[point] = loads[point] > 0 ? loads[point] : 1;
            foreach (string site in sites)
                entries.Add((points[point], site, words.Number("a cost") / weights[point]));
        }

        return new Problem(new Demand(null, weights, points, loads))
        {
            Matrix = new CostMatrix(entries),
            Candidates = new SiteList(null, sites, prices, capacities),
        };
    }

    private static string[] Ids(int count) =>
        [.. Enumerable.Range(1, count).Select(number => number.ToString(CultureInfo.InvariantCulture))];
}
