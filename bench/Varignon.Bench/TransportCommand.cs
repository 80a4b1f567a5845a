using System.CommandLine;
using System.Diagnostics;
using Google.OrTools.Graph;
using Varignon.Algorithms.Capacitated;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Bench;

/// <summary>
/// Times the assignment under load limits beside OR-Tools' minimum-cost flow, on one thread each. After each step the
/// sites move to the centroids of their points. Positions are flat arrays of x and y.
/// </summary>
internal static class TransportCommand
{
    private const int Points = 20_000;
    private const int Sites = 100;
    private const int MinLoad = 180;
    private const int Capacity = 220;
    private const int Steps = 8;

    /// <summary>OR-Tools takes whole costs, so lengths in the unit square are multiplied by this and rounded.</summary>
    private const double CostScale = 1e9;

    /// <summary>The share by which the two costs may differ, which allows for that rounding.</summary>
    private const double Tolerance = 1e-8;

    public static Command Create()
    {
        var command = new Command(
            "transport",
            "Time the assignment under load limits beside OR-Tools' minimum-cost flow"
        );
        command.SetAction(_ => Compare());
        return command;
    }

    private static int Compare()
    {
        var rng = new Rng(1);
        double[] points = [.. Enumerable.Range(0, 2 * Points).Select(_ => rng.NextDouble())];

        // The first run is not counted, as it includes the JIT compiler's time.
        SolveSteps(points);
        List<Step> ours = SolveSteps(points);
        List<Step> theirs = ours.ConvertAll(step => SolveWithOrTools(points, step.Sites));

        Console.WriteLine("| Step | Cost | OR-Tools' cost | Seconds | OR-Tools' seconds |\n|--:|--:|--:|--:|--:|");
        bool costsAgree = true;
        for (int k = 0; k < Steps; k++)
        {
            Step own = ours[k];
            Step other = theirs[k];
            Console.WriteLine($"| {k + 1} | {own.Cost:F7} | {other.Cost:F7} | {own.Seconds:F3} | {other.Seconds:F3} |");
            costsAgree &= Math.Abs(own.Cost - other.Cost) < Tolerance * own.Cost;
        }

        double coldSpeedup = theirs[0].Seconds / ours[0].Seconds;
        double speedup = theirs.Sum(step => step.Seconds) / ours.Sum(step => step.Seconds);
        Console.WriteLine($"Cold: {coldSpeedup:F1} times as fast. Over the run: {speedup:F1} times.");
        return costsAgree ? 0 : 1;
    }

    /// <summary>The sites begin on the first points. Each step starts from the duals of the one before.</summary>
    private static List<Step> SolveSteps(double[] points)
    {
        var geometry = new Geometry(DistanceKind.Euclidean, 2);
        double[] ones = Arrays.Filled(Points, 1.0);
        double[] sites = points[..(2 * Sites)];
        double[]? duals = null;
        List<Step> steps = [];
        for (int step = 0; step < Steps; step++)
        {
            long started = Stopwatch.GetTimestamp();
            var space = new CoordinateSpace(geometry, points, sites, new Ruler(1, null, double.PositiveInfinity));
            var solution = TransportationSolution.Solve(
                space,
                Arrays.Range(Sites),
                Arrays.Filled(Sites, new FacilityData(0, MinLoad, Capacity)),
                ones,
                ones,
                duals,
                null,
                SearchContext.Serial
            );
            steps.Add(new Step(sites, solution.Distances.Sum(), Stopwatch.GetElapsedTime(started).TotalSeconds));

            duals = solution.Duals;
            int[][] clusters = Arrays.Group(solution.Allocation.Sites, Sites);
            sites = [.. clusters.SelectMany(members => Centroid(points, members))];
        }

        return steps;
    }

    private static double[] Centroid(double[] points, int[] members) =>
        [members.Average(point => points[2 * point]), members.Average(point => points[2 * point + 1])];

    /// <summary>
    /// The graph has an arc from every point to every site, as Hargam and de Fréminville have it. Building it is not
    /// timed.
    /// </summary>
    private static Step SolveWithOrTools(double[] points, double[] sites)
    {
        // The nodes are the points, then the sites, then one sink.
        const int FirstSite = Points;
        const int Sink = Points + Sites;

        double Length(int point, int site) =>
            double.Hypot(points[2 * point] - sites[2 * site], points[2 * point + 1] - sites[2 * site + 1]);

        using var flow = new MinCostFlow();
        for (int point = 0; point < Points; point++)
        {
            for (int site = 0; site < Sites; site++)
            {
                long unitCost = (long)Math.Round(CostScale * Length(point, site));
                flow.AddArcWithCapacityAndUnitCost(point, FirstSite + site, 1, unitCost);
            }

            flow.SetNodeSupply(point, 1);
        }

        // Each site keeps its minimum load, and passes the rest on to the sink.
        for (int site = 0; site < Sites; site++)
        {
            flow.AddArcWithCapacityAndUnitCost(FirstSite + site, Sink, Capacity - MinLoad, 0);
            flow.SetNodeSupply(FirstSite + site, -MinLoad);
        }

        flow.SetNodeSupply(Sink, Sites * MinLoad - Points);

        long started = Stopwatch.GetTimestamp();
        if (flow.Solve() != MinCostFlowBase.Status.OPTIMAL)
            throw new InvalidOperationException("OR-Tools found no flow.");
        double seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;

        // Arcs are numbered in the order in which they were added.
        double cost = Enumerable.Range(0, Points * Sites).Sum(arc => flow.Flow(arc) * Length(arc / Sites, arc % Sites));
        return new Step(sites, cost, seconds);
    }

    private sealed record Step(double[] Sites, double Cost, double Seconds);
}
