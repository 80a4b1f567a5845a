using Varignon.Compilation;
using Varignon.Modeling;
using Varignon.Objectives;
using Varignon.Runtime;

namespace Varignon.Tests;

/// <summary>Centrum and blends: the search and the bound by thresholds.</summary>
public class ThresholdTests
{
    private static readonly SolveOptions OneThread = new() { Threads = 1 };

    [Fact]
    public void A_small_list_is_proven_optimal() => Seeded.Check(300, chance =>
        {
            SmallListed small = SmallListed.Draw(chance, 14, 9);
            Problem problem = Ask(chance, small.Problem with { Count = small.Problem.Count ?? 2 });

            IsProven(problem, Optimum(small with { Problem = problem }));
        });

    [Fact]
    public void So_is_one_under_load_limits() => Seeded.Check(150, chance =>
        {
            SmallListed small = SmallListed.Draw(chance, 6, 4);
            (Problem limited, FacilityData[] limits) = small.WithLimits(chance);
            Problem problem = Ask(chance, limited with { Count = limited.Count ?? 2 });

            double optimum = (small with { Problem = problem })
                .Assignments(problem, limits)
                .Select(way => Value(problem, [.. way.Sites.Select((site, point) => small.Distances[point][site])]))
                .DefaultIfEmpty(double.PositiveInfinity)
                .Min();

            IsProven(problem, optimum);
        });

    [Fact]
    public void With_sites_anywhere_no_pair_of_places_beats_the_plan_or_its_bound() => Seeded.Check(60, chance =>
        {
            (Problem problem, double best) = DrawAnywhere(chance);

            Plan plan = Solver.Solve(problem, OneThread);

            Oracle.AtMost(best, plan.Bound!.Value);
            Oracle.AtMost(best, plan.Objective, 1e-6, 1e-9);
            Oracle.Verifies(plan);
        });

    [Theory]
    [InlineData(null, 0.2)]
    [InlineData(0.4, null)]
    public void With_sites_anywhere_the_bound_is_tight(double? blend, double? share)
    {
        Places grid = Places.Cartesian(
            Enumerable.Range(0, 300).Select(k => k % 20 + Math.Sin(k) / 2),
            Enumerable.Range(0, 300).Select(k => k / 20 + Math.Cos(3 * k) / 2)
        );
        var problem = new Problem(new Demand(grid))
        {
            Count = 4,
            Objective = blend is null ? Objective.Centrum : Objective.Center,
            Blend = blend,
            Share = share,
        };

        Plan plan = Solver.Solve(problem, OneThread);

        Assert.InRange(plan.Gap!.Value, 0, 0.02);
        Assert.Equal(plan.Bound, Solver.Solve(problem, new() { Threads = 3 }).Bound);
        Oracle.Verifies(plan);
    }

    [Fact]
    public void A_forged_certificate_of_a_list_proves_nothing_false() => Seeded.Check(100, chance =>
        {
            SmallListed small = SmallListed.Draw(chance, 10, 7);
            Problem problem = Ask(chance, small.Problem with { Count = small.Problem.Count ?? 2 });
            double optimum = Optimum(small with { Problem = problem });

            if (double.IsFinite(optimum))
                ResistsForgery(chance, problem, optimum);
        });

    [Fact]
    public void Nor_does_one_for_sites_anywhere() => Seeded.Check(30, chance =>
        {
            (Problem problem, double best) = DrawAnywhere(chance);

            ResistsForgery(chance, problem, best);
        });

    [Fact]
    public void Given_sites_are_allocated_for_the_worst_served_and_not_for_total_distance()
    {
        // Crossing over is 1 + 9 in all and straight is 6 + 6, which is longer but better for the worst served.
        var problem = new Problem(new Demand(null, ids: ["a", "b"]))
        {
            Matrix = new CostMatrix([("a", "A", 6), ("b", "B", 6), ("a", "B", 1), ("b", "A", 9)]),
            Capacity = 1,
            Objective = Objective.Centrum,
            Share = 0.5,
        };

        Oracle.Close(6, Solver.Evaluate(problem, new SiteList(null, ["A", "B"])).Objective);
    }

    private static void IsProven(Problem problem, double optimum)
    {
        Oracle.Solves(problem, optimum);
        if (double.IsFinite(optimum))
            Assert.Equal(PlanStatus.Optimal, Solver.Solve(problem, OneThread).Status);
    }

    private static void ResistsForgery(Chance chance, Problem problem, double best)
    {
        if (Solver.Solve(problem, OneThread).Certificate is not { Kind: ProofKind.Thresholds } honest)
            return;

        var compiled = new CompiledProblem(problem, null, SearchContext.Serial);
        for (int attempt = 0; attempt < 20; attempt++)
        {
            Certificate forged = honest with { Intervals = Forged(chance, honest.Intervals) };
            double proven = 0;
            Exception? refusal = Record.Exception(() =>
                proven = BoundCheck.Recompute(compiled.Model, compiled.Objective, forged, best, SearchContext.Serial)
            );

            Assert.True(refusal is null or FalseClaimException, refusal?.ToString());
            Oracle.AtMost(best, proven);
        }
    }

    /// <summary>Every interval is changed alike, as the bound is the least of theirs.</summary>
    private static CertifiedInterval[] Forged(Chance chance, CertifiedInterval[] honest)
    {
        double factor = chance.Real(1.05, 2);
        CertifiedInterval[] Each(Func<CertifiedInterval, CertifiedInterval> change) => [.. honest.Select(change)];
        CertifiedInterval[] EachInner(Func<Certificate, Certificate> change) =>
            Each(each => each with { Inner = each.Inner is null ? null : change(each.Inner) });
        CertifiedInterval[] forged = chance.Int(0, 7) switch
        {
            0 => honest[^1..],
            1 => [.. honest.Reverse()],
            2 => Each(each => each with { Base = each.Base * factor }),
            3 => Each(each => each with { End = each.End * factor }),
            4 => Each(each => each with { Limit = each.Limit / factor }),
            5 => EachInner(inner => inner with { Scale = inner.Scale * factor }),
            6 => EachInner(inner => inner with { Peak = inner.Peak / factor }),
            _ => EachInner(inner => inner with { Values = inner.Values[..(inner.Values.Length / 2)] }),
        };
        return [.. forged, new CertifiedInterval(1e100, forged[^1].End, 1e100, Inner: null)];
    }

    /// <summary>Two new sites anywhere, and the best objective with them on points or halfway between two.</summary>
    private static (Problem Problem, double Best) DrawAnywhere(Chance chance)
    {
        DistanceKind kind = chance.Distance();
        int existing = chance.Maybe(0.3) ? 1 : 0;
        int count = chance.Int(4, 10);
        Places all = chance.AwkwardPlaces(count + existing, kind, anywhereOnEarth: kind != DistanceKind.GreatCircle);
        Places points = all.Pick(Arrays.Range(count));
        var plain = new Problem(new Demand(points, chance.Weights(count)))
        {
            Distance = kind,
            Count = 2 + existing,
            Existing = existing == 0 ? null : new SiteList(all.Pick([count])),
        };
        Problem problem = Ask(chance, plain);

        IReadOnlyList<double>[] rows = Oracle.Rows(points);
        double[] DistancesTo(IReadOnlyList<double> site) => [.. rows.Select(row => Oracle.Distance(kind, row, site))];
        double[] caps = existing == 0 ? Arrays.Filled(count, double.PositiveInfinity) : DistancesTo(all[count]);
        double[][] columns =
        [
            .. from first in rows
            from second in rows
            select DistancesTo([(first[0] + second[0]) / 2, (first[1] + second[1]) / 2]).Zip(caps, Math.Min).ToArray(),
        ];
        return (problem, columns.Min(first => columns.Min(second => Value(problem, [.. first.Zip(second, Math.Min)]))));
    }

    private static Problem Ask(Chance chance, Problem problem)
    {
        int counted = problem.Demand.Weights.Count(weight => weight > 0);
        bool weighted = chance.Maybe(0.3);
        return chance.Int(counted > 1 ? 0 : 1, 2) switch
        {
            0 => problem with { Objective = Objective.Centrum, K = chance.Int(2, counted), Weighted = weighted },
            1 => problem with { Objective = Objective.Centrum, Share = chance.Real(0.02, 1) },
            _ => problem with { Objective = Objective.Center, Blend = chance.Real(0, 1), Weighted = weighted },
        };
    }

    private static double Optimum(SmallListed small) =>
        small
            .Choices()
            .Min(open => Value(small.Problem, [.. small.Distances.Select(row => open.Min(site => row[site]))]));

    /// <summary>The objective as the interface words it; infinite if a point reaches no site.</summary>
    private static double Value(Problem problem, double[] distances)
    {
        if (distances.Any(double.IsInfinity))
            return double.PositiveInfinity;

        (double Weight, double Distance)[] points = [.. problem.Demand.Weights.Zip(distances).Where(p => p.First > 0)];
        double[] values = [.. points.Select(p => (problem.Weighted ? p.Weight : 1) * p.Distance).OrderDescending()];
        double totalWeight = points.Sum(point => point.Weight);
        if (problem.K is { } k)
            return values[..k].Sum();
        if (problem.Blend is { } blend)
            return blend * values[0] + (1 - blend) * points.Sum(point => point.Weight * point.Distance) / totalWeight;

        double tail = problem.Share!.Value * totalWeight;
        double left = tail;
        double sum = 0;
        foreach ((double weight, double distance) in points.OrderByDescending(point => point.Distance))
        {
            sum += Math.Clamp(left, 0, weight) * distance;
            left -= weight;
        }

        return sum / tail;
    }
}
