using System.CommandLine;
using System.Diagnostics;
using Google.OrTools.Graph;
using Varignon.Algorithms.Capacitated;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Bench;

/// <summary>The assignment under load limits beside OR-Tools' minimum-cost flow, on one thread each, while the sites move to their points' centres.</summary>
internal static class TransportCommand
{
    private const int Points = 20_000,
        Sites = 100,
        Least = 180,
        Most = 220,
        Steps = 8;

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

        // The first run is for the compiler.
        Run(points);
        List<(double[] Sites, double Cost, double Seconds)> ours = Run(points);
        List<(double Cost, double Seconds)> theirs = ours.ConvertAll(step => ByOrTools(points, step.Sites));
        Console.WriteLine("| Step | Cost | OR-Tools' cost | Seconds | OR-Tools' seconds |\n|--:|--:|--:|--:|--:|");
        for (int k = 0; k < Steps; k++)
            Console.WriteLine(
                $"| {k + 1} | {ours[k].Cost:F7} | {theirs[k].Cost:F7} | {ours[k].Seconds:F3} | {theirs[k].Seconds:F3} |"
            );
        Console.WriteLine(
            $"Cold: {theirs[0].Seconds / ours[0].Seconds:F1} times as fast. Over the run: {theirs.Sum(step => step.Seconds) / ours.Sum(step => step.Seconds):F1} times."
        );
        return ours.Zip(theirs).All(pair => Math.Abs(pair.First.Cost - pair.Second.Cost) < 1e-8 * pair.First.Cost)
            ? 0
            : 1;
    }

    private static List<(double[] Sites, double Cost, double Seconds)> Run(double[] points)
    {
        Geometry geometry = new Instance(new Problem(new Demand(Places.Cartesian([0], [0])))).Geometry;
        (double[] sites, double[] ones, double[]? prices) = (points[..(2 * Sites)], Arrays.Filled(Points, 1.0), null);
        List<(double[], double, double)> steps = [];
        for (int step = 0; step < Steps; step++)
        {
            long started = Stopwatch.GetTimestamp();
            var space = new CoordinateSpace(geometry, points, sites, new Ruler(1, null, double.PositiveInfinity));
            var shipment = TransportationSolution.Solve(
                space,
                Arrays.Range(Sites),
                Arrays.Filled(Sites, new FacilityData(0, Least, Most)),
                ones,
                ones,
                prices,
                null,
                SearchContext.Serial
            );
            steps.Add((sites, shipment.Distances.Sum(), Stopwatch.GetElapsedTime(started).TotalSeconds));
            prices = shipment.Duals;
            sites =
            [
                .. Arrays
                    .Group(shipment.Allocation.Sites, Sites)
                    .SelectMany(members =>
                        Enumerable.Range(0, 2).Select(axis => members.Average(i => points[2 * i + axis]))
                    ),
            ];
        }

        return steps;
    }

    /// <summary>On all pairs, as Hargam and de Fréminville have it. Building the graph is not timed.</summary>
    private static (double Cost, double Seconds) ByOrTools(double[] points, double[] sites)
    {
        double Length(int arc) =>
            double.Hypot(
                points[arc / Sites * 2] - sites[arc % Sites * 2],
                points[arc / Sites * 2 + 1] - sites[arc % Sites * 2 + 1]
            );
        using var flow = new MinCostFlow();
        for (int arc = 0; arc < Points * Sites; arc++)
            flow.AddArcWithCapacityAndUnitCost(
                arc / Sites,
                Points + arc % Sites,
                1,
                (long)Math.Round(1e9 * Length(arc))
            );

        // Each site keeps its least load, and passes the rest on to one sink.
        for (int site = 0; site < Sites; site++)
            flow.AddArcWithCapacityAndUnitCost(Points + site, Points + Sites, Most - Least, 0);
        for (int node = 0; node <= Points + Sites; node++)
            flow.SetNodeSupply(
                node,
                node < Points ? 1
                    : node < Points + Sites ? -Least
                    : Sites * Least - Points
            );
        long started = Stopwatch.GetTimestamp();
        if (flow.Solve() != MinCostFlowBase.Status.OPTIMAL)
            throw new InvalidOperationException("OR-Tools found no flow.");
        double seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        return (Enumerable.Range(0, Points * Sites).Sum(arc => flow.Flow(arc) * Length(arc)), seconds);
    }
}
