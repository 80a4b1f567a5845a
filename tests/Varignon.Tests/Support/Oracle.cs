using Varignon.Compilation;

namespace Varignon.Tests.Support;

/// <summary>Slow, obvious versions of what the solver does. Nothing here calls it.</summary>
internal static class Oracle
{
    public static double Distance(DistanceKind kind, IReadOnlyList<double> a, IReadOnlyList<double> b)
    {
        if (kind == DistanceKind.GreatCircle)
        {
            // Vincenty's form for the sphere, which is accurate at every distance.
            (double sinA, double cosA) = double.SinCosPi(a[0] / 180);
            (double sinB, double cosB) = double.SinCosPi(b[0] / 180);
            (double sin, double cos) = double.SinCosPi((b[1] - a[1]) / 180);
            return 6371.0088
                * Math.Atan2(
                    double.Hypot(cosB * sin, cosA * sinB - sinA * cosB * cos),
                    sinA * sinB + cosA * cosB * cos
                );
        }

        double sum = 0;
        for (int axis = 0; axis < a.Count; axis++)
            sum += kind == DistanceKind.Manhattan ? Math.Abs(a[axis] - b[axis]) : Math.Pow(a[axis] - b[axis], 2);
        return kind == DistanceKind.Euclidean ? Math.Sqrt(sum) : sum;
    }

    public static IReadOnlyList<double>[] Rows(Places? places) =>
        [.. Enumerable.Range(0, places?.Count ?? 0).Select(i => places![i])];

    /// <summary>
    /// The least cost of one site for these points, by shrinking grids around every point. Never below the optimum.
    /// </summary>
    public static double OneSite(DistanceKind kind, IReadOnlyList<double>[] points, double[] weights)
    {
        double Cost(double[] site)
        {
            double cost = 0;
            for (int i = 0; i < points.Length; i++)
                cost += weights[i] * Distance(kind, points[i], site);
            return cost;
        }

        double best = double.PositiveInfinity;
        bool sphere = kind == DistanceKind.GreatCircle;
        double extent = sphere ? 45 : points.Max(a => points.Max(b => Distance(DistanceKind.Manhattan, a, b)));
        foreach (IReadOnlyList<double> start in points.OrderBy(point => Cost([.. point])).Take(sphere ? 3 : 1))
        {
            double[] site = [.. start];
            double cost = Cost(site),
                turn = 0;
            for ((double step, int tries) = (extent, 0); step > 1e-10 * extent && tries < 400; tries++, turn += 0.37)
            {
                (double[] from, double before) = (site, cost);
                for (int k = 0; k < 8; k++)
                {
                    (double sin, double cos) = Math.SinCos(
                        k * Math.PI / 4 + (kind == DistanceKind.Manhattan ? 0 : turn)
                    );
                    double[] trial =
                    [
                        from[0] + step * cos,
                        from[1] + step * sin / (sphere ? Math.Max(0.01, Math.Abs(double.CosPi(from[0] / 180))) : 1),
                    ];
                    if (Cost(trial) is var trialCost && trialCost < cost)
                        (site, cost) = (trial, trialCost);
                }

                if (cost == before)
                    step *= 0.6;
            }

            best = Math.Min(best, cost);
        }

        return best;
    }

    /// <summary>
    /// The optimum with sites anywhere, over every partition of a few points in two dimensions. Never below the true
    /// one.
    /// </summary>
    public static double Anywhere(Problem problem)
    {
        DistanceKind kind = problem.Distance!.Value;
        IReadOnlyList<double>[] points = Rows(problem.Demand.Places),
            existing = Rows(problem.Existing?.Places);
        int all = (1 << points.Length) - 1;
        int[] Members(int set) => [.. Enumerable.Range(0, points.Length).Where(i => (set >> i & 1) == 1)];
        bool Fits(int[] members) =>
            members.Sum(i => problem.Demand.Loads[i]) is var load
            && load >= problem.MinLoad
            && !(load > problem.Capacity);
        double[] one =
        [
            .. Enumerable
                .Range(0, all + 1)
                .Select(Members)
                .Select(m =>
                    !Fits(m) ? double.PositiveInfinity
                    : m.Length == 0 ? 0
                    : OneSite(kind, [.. m.Select(i => points[i])], [.. m.Select(i => problem.Demand.Weights[i])])
                ),
        ];

        // least[set]: the cost of serving a set with the existing sites and so many new ones.
        double[] least =
        [
            .. Enumerable
                .Range(0, all + 1)
                .Select(set =>
                    Members(set)
                        .Sum(i =>
                            existing.Length == 0
                                ? double.PositiveInfinity
                                : problem.Demand.Weights[i] * existing.Min(site => Distance(kind, points[i], site))
                        )
                ),
        ];
        double best = double.PositiveInfinity;
        for (int count = existing.Length; count <= (problem.Count ?? existing.Length + points.Length); count++)
        {
            if (problem.Count is null || count == problem.Count)
                best = Math.Min(best, least[all] + count * problem.SiteCost);
            for (int set = all; set >= 0; set--)
            {
                least[set] += one[0];
                for (int part = set; part > 0; part = (part - 1) & set)
                    least[set] = Math.Min(least[set], one[part] + least[set ^ part]);
            }
        }

        return best;
    }

    /// <summary>Floyd and Warshall's table of all shortest paths.</summary>
    public static double[,] ShortestPaths(int nodes, IEnumerable<Edge> edges)
    {
        var paths = new double[nodes, nodes];
        for (int k = 0; k < nodes * nodes; k++)
            paths[k / nodes, k % nodes] = k / nodes == k % nodes ? 0 : double.PositiveInfinity;
        foreach (Edge edge in edges)
        {
            paths[edge.From, edge.To] = Math.Min(paths[edge.From, edge.To], edge.Length);
            if (!edge.OneWay)
                paths[edge.To, edge.From] = Math.Min(paths[edge.To, edge.From], edge.Length);
        }

        for (int via = 0; via < nodes; via++)
        {
            for (int k = 0; k < nodes * nodes; k++)
                paths[k / nodes, k % nodes] = Math.Min(
                    paths[k / nodes, k % nodes],
                    paths[k / nodes, via] + paths[via, k % nodes]
                );
        }

        return paths;
    }

    /// <summary>
    /// The default solve finds this optimum, with a bound that does not pass it and a plan that verifies; or, if it is
    /// infinite, proves that there is no plan.
    /// </summary>
    public static Plan? Solves(Problem problem, double optimum, double relative = 1e-6)
    {
        if (double.IsInfinity(optimum))
        {
            Assert.Throws<ImpossibleException>(() => Solver.Solve(problem, new() { Threads = 1 }));
            return null;
        }

        Plan plan = Solver.Solve(problem, new() { Threads = 1 });
        AtMost(problem.Sense * optimum, problem.Sense * plan.Bound!.Value, 1e-11);
        Close(optimum, plan.Objective, relative, 1e-7);
        Verifies(plan);
        return plan;
    }

    /// <summary>The same, and the plan is proven optimal.</summary>
    public static void Proves(Problem problem, double optimum)
    {
        if (Solves(problem, optimum) is { } plan)
            Assert.True(plan.Status == PlanStatus.Optimal, $"The bound is {plan.Bound} for {plan.Objective}.");
    }

    public static void Verifies(Plan plan) => Assert.Null(Solver.Verify(plan).Fault);

    public static void Close(double expected, double actual, double relative = 1e-9, double absolute = 1e-12) =>
        Assert.True(
            Math.Abs(expected - actual) <= relative * Math.Abs(expected) + absolute,
            $"Expected {expected}, got {actual}."
        );

    public static void AtMost(double limit, double actual, double relative = 1e-9, double absolute = 1e-12) =>
        Assert.True(actual <= limit + relative * Math.Abs(limit) + absolute, $"{actual} is above {limit}.");
}
