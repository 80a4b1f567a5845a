using System.Globalization;

namespace Varignon.IO.Formats;

/// <summary>Beasley's OR-Library formats, each of which holds a whole problem.</summary>
internal static class OrLibrary
{
    public static readonly string[] Names = [PMedian, CapacitatedPMedian, Warehouses];

    private const string PMedian = "orlib-pmed";
    private const string CapacitatedPMedian = "orlib-pmedcap";
    private const string Warehouses = "orlib-cap";

    /// <summary>The word that capa, capb and capc have in place of each capacity, which the user is to give.</summary>
    private const string OpenCapacity = "capacity";

    public static Problem Read(InputFile file, string format, ReadContext context)
    {
        file.RequireContent();
        ArraySegment<byte> text = file.Text(context);
        using var words = new WordReader(file, text, context);

        // No count can exceed the file's length, which keeps a damaged header from asking for gigabytes.
        int largestCount = text.Count;
        Problem problem = format switch
        {
            PMedian => ReadPMedian(words, largestCount),
            CapacitatedPMedian => ReadCapacitatedPMedian(words, largestCount),
            _ => ReadWarehouses(words, largestCount),
        };
        words.ExpectEnd();
        context.Note($"{file.Name}: {problem.Demand.Count:N0} points, read as {format}.");
        return problem;
    }

    /// <summary>The numbers of nodes, edges and sites, and then each edge as two nodes and a length.</summary>
    private static Problem ReadPMedian(WordReader words, int largestCount)
    {
        int nodeCount = words.TakeWhole("the number of nodes", least: 1, largestCount);
        int edgeCount = words.TakeWhole("the number of edges", least: 0, largestCount);
        int siteCount = words.TakeWhole("the number of sites", least: 1, nodeCount);

        // Where an edge repeats, in either direction, the last length counts: the published optima depend on it.
        var lengths = new Dictionary<(int Lower, int Higher), double>();
        for (int edge = 0; edge < edgeCount; edge++)
        {
            int from = words.TakeWhole("a node", least: 1, nodeCount) - 1;
            int to = words.TakeWhole("a node", least: 1, nodeCount) - 1;
            lengths[(Math.Min(from, to), Math.Max(from, to))] = words.TakeAmount("a length");
        }

        string[] ids = NumbersFromOne(nodeCount);
        var edges = lengths.Select(edge => (ids[edge.Key.Lower], ids[edge.Key.Higher], edge.Value, OneWay: false));
        var demand = new Demand(places: null, weights: null, ids);
        return new Problem(demand) { Network = new Network(ids, edges), Count = siteCount };
    }

    /// <summary>
    /// The instance's number and optimum; the numbers of points and sites; the capacity; and then each point as an id,
    /// x, y and a load. The published optima are for distances that are rounded down.
    /// </summary>
    private static Problem ReadCapacitatedPMedian(WordReader words, int largestCount)
    {
        // These two are dropped: the solver must not see the optimum.
        words.TakeAmount("the instance's number");
        words.TakeAmount("the instance's optimum");

        int pointCount = words.TakeWhole("the number of points", least: 1, largestCount);
        int siteCount = words.TakeWhole("the number of sites", least: 1, pointCount);
        double capacity = words.TakeAmount("the capacity");
        var ids = new string[pointCount];
        var x = new double[pointCount];
        var y = new double[pointCount];
        var loads = new double[pointCount];
        for (int point = 0; point < pointCount; point++)
        {
            ids[point] = words.Take("an id");
            x[point] = words.TakeCoordinate("an x");
            y[point] = words.TakeCoordinate("a y");
            loads[point] = words.TakeAmount("a load");
        }

        var demand = new Demand(Places.Cartesian(x, y), weights: null, ids, loads);
        return new Problem(demand)
        {
            Count = siteCount,
            Capacity = capacity,
            Candidates = SiteList.Of(demand),
            Round = Rounding.Floor,
        };
    }

    /// <summary>
    /// The numbers of sites and customers; each site as a capacity and a fixed cost; and then each customer as a load
    /// and a cost for each site.
    /// </summary>
    private static Problem ReadWarehouses(WordReader words, int largestCount)
    {
        string[] sites = NumbersFromOne(words.TakeWhole("the number of sites", least: 1, largestCount));
        string[] points = NumbersFromOne(words.TakeWhole("the number of customers", least: 1, largestCount));
        var capacities = new double[sites.Length];
        var fixedCosts = new double[sites.Length];
        for (int site = 0; site < sites.Length; site++)
        {
            string capacity = words.Take("a capacity");
            capacities[site] = capacity == OpenCapacity ? double.NaN : words.AmountIn(capacity, "a capacity");
            fixedCosts[site] = words.TakeAmount("a site's cost");
        }

        // The file's costs cover a customer's whole load, and those of a matrix are per unit of weight.
        var loads = new double[points.Length];
        var weights = new double[points.Length];
        var entries = new List<(string Point, string Site, double Cost)>();
        for (int point = 0; point < points.Length; point++)
        {
            loads[point] = words.TakeAmount("a customer's load");
            weights[point] = loads[point] > 0 ? loads[point] : 1;
            foreach (string site in sites)
                entries.Add((points[point], site, words.TakeAmount("a cost") / weights[point]));
        }

        return new Problem(new Demand(places: null, weights, points, loads))
        {
            Matrix = new CostMatrix(entries),
            Candidates = new SiteList(places: null, sites, fixedCosts, capacities),
        };
    }

    private static string[] NumbersFromOne(int count) =>
        [.. Enumerable.Range(1, count).Select(number => number.ToString(CultureInfo.InvariantCulture))];
}
