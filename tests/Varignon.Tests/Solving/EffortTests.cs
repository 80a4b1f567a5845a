using Varignon.Compilation;
using Varignon.Distances;
using Varignon.Runtime;
using Varignon.Solving;

namespace Varignon.Tests.Solving;

/// <summary>What happens when time or memory is short.</summary>
public class EffortTests
{
    [Fact]
    public void Work_that_is_dropped_at_any_moment_leaves_a_true_plan_and_bound()
    {
        int dropped = 0;
        Seeded.Check(260, chance =>
        {
            var demand = new Demand(chance.Uniform(chance.Int(12, 40)), null);
            var problem = new Problem(demand)
            {
                Count = 3,
                Candidates = chance.Maybe() ? SiteList.Of(demand) : null,
                Capacity = chance.Maybe(0.3) ? demand.Count / 3 + 2 : null,
            };
            problem = chance.OneOf(
                problem,
                problem with
                {
                    MaxDistance = 75,
                },
                problem with
                {
                    Count = null,
                    SiteCost = 80,
                },
                problem with
                {
                    Objective = Objective.Center,
                },
                problem with
                {
                    Objective = Objective.Centrum,
                    K = 4,
                },
                problem with
                {
                    Objective = Objective.AntiCentrum,
                    K = 2,
                    Capacity = null,
                },
                problem with
                {
                    Objective = Objective.Cover,
                    Radius = 25,
                },
                problem with
                {
                    Objective = Objective.Fewest,
                    Count = null,
                    Radius = 30,
                    Share = chance.OneOf(1, 0.8),
                }
            );
            int left = (int)Math.Pow(10, chance.Real(0, 3.5));

            Plan plan = new SolveRun(problem, new() { Threads = 1 }, CancellationToken.None)
            {
                Intensity = 0.3,
                IsOverdue = () => --left < 0,
            }.Run();

            Assert.Null(Solver.Verify(plan).Fault);
            dropped += left < 0 ? 1 : 0;
        });
        Assert.True(dropped > 100);
    }

    [Fact]
    public void What_cannot_fit_is_refused_with_what_would()
    {
        var problem = new Problem(new Demand(Places.Cartesian(new double[100_000], new double[100_000])))
        {
            Count = 10,
        };

        Assert.Contains(
            "fewer points",
            Assert.Throws<InvalidInputException>(() => MemoryEstimate.Check(problem, new(), 10_000_000)).Message
        );
        Assert.Contains(
            "SolveOptions.NoBound = true, which needs 0.02 GB",
            Assert.Throws<InvalidInputException>(() => MemoryEstimate.Check(problem, new(), 30_000_000)).Message
        );
        MemoryEstimate.Check(problem, new() { NoBound = true }, 30_000_000);
    }

    [Fact]
    public void Rows_are_packed_whole_when_their_sample_misleads()
    {
        static int Length(int row) => row > 20_000 && row % 47 == 1 ? 200 : row % 3;
        NearRows near = NearRows.Build(60_000, SearchContext.Start(2), () => (row, list) =>
            {
                for (list.Count = 0; list.Count < Length(row); )
                    list.Add(row, list.Count);
                return row;
            });

        Assert.Equal(Enumerable.Range(0, 60_000).SelectMany(row => Enumerable.Repeat(row, Length(row))), near.AllSites);
    }

    [Fact]
    public void A_shared_loop_runs_each_task_once_and_passes_a_failure_on()
    {
        (SearchContext effort, int[] runs) = (SearchContext.Start(4), new int[2500]);

        effort.For(50, outer => effort.For(50, inner => Interlocked.Increment(ref runs[50 * outer + inner])));

        Assert.All(runs, count => Assert.Equal(1, count));
        Assert.Throws<FormatException>(() => effort.For(50, task => _ = task == 30 ? throw new FormatException() : 0));
    }

    [Fact]
    public void The_order_of_many_rows_changes_neither_the_proof_nor_the_threads_plan() => Seeded.Check(1, chance =>
        {
            var problem = new Problem(
                new Demand(chance.Uniform(21_000), chance.Weights(21_000).Select(weight => weight + 1))
            )
            {
                Count = 3,
            };

            Plan plan = Solver.Solve(problem);

            Assert.Null(Solver.Verify(plan).Fault);
            Assert.Equal(plan.Bound, Solver.Solve(problem, new() { Threads = 1 }).Bound);
        });
}
