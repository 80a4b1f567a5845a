using Varignon.Algorithms;
using Varignon.Algorithms.Covering;
using Varignon.Modeling;
using Varignon.Objectives;
using Varignon.Runtime;

namespace Varignon.Tests.Solving;

/// <summary>The searches and proofs of set covering, against enumeration.</summary>
public class CoveringProofTests
{
    private const int Rows = 14;

    [Fact]
    public void Branching_finds_a_cover_or_a_tree_that_holds() => Seeded.Check(300, chance =>
        {
            int[][] sets = DrawSets(chance);
            int fewest = Fewest(sets, Rows);
            for (int count = 0; count <= Math.Min(fewest, sets.Length); count++)
            {
                SetCoveringProof proof = Attempt(sets, count);
                Assert.True(proof.Needed <= fewest || fewest == int.MaxValue);
                if (count < fewest)
                    Assert.True(CoverTreeCheck.Holds(proof.Tree!, sets, sets, Rows, count));
                else
                    Assert.Equal((fewest, Rows), (proof.Cover!.Length, Covered(sets, proof.Cover)));
            }
        });

    [Fact]
    public void No_tree_holds_for_a_count_that_is_enough() => Seeded.Check(300, chance =>
        {
            int[][] sets = DrawSets(chance);
            int fewest = Fewest(sets, Rows);
            if (fewest == int.MaxValue)
                return;
            CoverTree tree = Attempt(sets, fewest - 1).Tree!;
            Assert.False(CoverTreeCheck.Holds(tree, sets, sets, Rows, fewest));

            // A site that the tree does not know of makes one fewer enough.
            int[][] more = [.. sets, Arrays.Range(Rows)];
            Assert.True(fewest == 1 || !CoverTreeCheck.Holds(tree, sets, more, Rows, fewest - 1));
        });

    [Fact]
    public void Row_weighting_finds_the_fewest_sets() => Seeded.Check(300, chance =>
        {
            int[][] sets = DrawSets(chance);
            int fewest = Fewest(sets, Rows);
            if (fewest is int.MaxValue or 1)
                return;
            int[] start = Arrays.Where(sets.Length, _ => chance.Maybe());
            var search = new RowWeightingSearch(CoverMatrix.Of(sets, Rows), start, fewest, weights: null, new Rng(1));
            Assert.True(search.Run(1e6, SearchContext.Serial));
            Assert.Equal((fewest, Rows), (search.Chosen.Length, Covered(sets, search.Chosen)));
        });

    [Fact]
    public void The_relaxation_never_passes_the_fewest_sites() => Seeded.Check(150, chance =>
        {
            DistanceKind kind = chance.Distance();
            var demand = new Demand(chance.AwkwardPlaces(9, kind, anywhereOnEarth: false));
            IReadOnlyList<double>[] points = Oracle.Rows(demand.Places);
            double[][] distances = [.. points.Select(a => points.Select(b => Oracle.Distance(kind, a, b)).ToArray())];
            double limit = distances[0].Max() * chance.Real(0.1, 0.7) + 1e-6;
            int[][] sets = [.. distances.Select(row => Arrays.Where(9, point => row[point] <= limit))];
            var problem = new Problem(demand)
            {
                Distance = kind,
                Count = 1,
                Candidates = chance.Maybe() ? SiteList.Of(demand) : null,
            };
            SiteDomain domain = Compiled.Model(problem).Sites;
            double[] factors = Arrays.Filled(9, 1.0);
            var coverage = Coverage.Of(domain, factors);
            Facility[] greedy = coverage.Extend([], int.MaxValue, limit, SearchContext.Serial);

            CoverRelaxation.Result result = new CoverRelaxation(coverage, new Rng(1)).Solve(
                limit,
                greedy,
                count: null,
                1e7,
                SearchContext.Serial
            );

            Assert.InRange(result.Bound, 0.99, Fewest(sets, 9));
            int refuted = (int)Math.Ceiling(result.Bound) - 1;
            Assert.True(
                CoveringBound.Refutes(domain, result.Multipliers, factors, limit, refuted, SearchContext.Serial)
            );
        });

    [Theory]
    [InlineData(Objective.Center, true)]
    [InlineData(Objective.Center, false)]
    [InlineData(Objective.Fewest, true)]
    [InlineData(Objective.Fewest, false)]
    public void A_branching_is_confirmed_and_a_forged_one_is_not(Objective objective, bool listed)
    {
        // Two rings of five, in which a site covers two neighbours: five sites in halves, but six whole ones.
        static Places Rings(double turn) =>
            Places.Cartesian(
                Enumerable.Range(0, 10).Select(k => k / 5 * 100 + Math.Cos((k + turn) * Math.Tau / 5)),
                Enumerable.Range(0, 10).Select(k => Math.Sin((k + turn) * Math.Tau / 5))
            );
        var problem = new Problem(new Demand(Rings(0)))
        {
            Objective = objective,
            Candidates = listed ? new SiteList(Rings(0.5)) : null,
            Count = objective == Objective.Center ? 5 : null,
            Radius = objective == Objective.Center ? null : 0.7,
        };
        var compiled = new Compilation.CompiledProblem(problem, null, SearchContext.Serial);
        AnytimeSolver solver = compiled.Objective.CreateSolver(compiled.Model, new(1), SearchContext.Serial);
        new Scheduler(solver, new(1), SearchContext.Serial).Run();
        Certificate certificate = solver.Certify()!;
        double bound = solver.Bound!.Value;
        double Check(Certificate some) =>
            BoundCheck.Recompute(compiled.Model, compiled.Objective, some, bound + 1, SearchContext.Serial);

        Oracle.Close(solver.Objective, bound, 1e-6);
        Assert.Equal(bound, Check(certificate));
        Assert.True(Check(certificate with { Branching = null }) < bound);
        Certificate forged = certificate with
        {
            Branching = (bound + 1, 5),
            Inner = certificate.Inner! with { Limit = certificate.Inner.Limit + 1 },
        };
        Assert.True(Check(forged) <= bound);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Many_sites_come_near_their_bound_at_any_number_of_threads(bool listed) => Seeded.Check(1, chance =>
        {
            var demand = new Demand(chance.Uniform(400));
            var problem = new Problem(demand)
            {
                Objective = Objective.Fewest,
                Radius = 11,
                Candidates = listed ? SiteList.Of(demand) : null,
            };
            Plan plan = Solver.Solve(problem, new() { Threads = 1 });
            Oracle.AtMost(0.08, plan.Gap!.Value);
            Oracle.Verifies(plan);
            Assert.Equal(plan.MeanDistance, Solver.Solve(problem, new() { Threads = 2 }).MeanDistance);
        });

    private static int[][] DrawSets(Chance chance)
    {
        double density = chance.Real(0.15, 0.4);
        return Chance.Many(chance.Int(5, 22), () => Arrays.Where(Rows, _ => chance.Maybe(density)));
    }

    private static SetCoveringProof Attempt(int[][] sets, int count) =>
        CoverBranching.Attempt(sets, Rows, count, (1e9, long.MaxValue), SearchContext.Serial);

    private static int Covered(int[][] sets, int[] chosen) => chosen.SelectMany(set => sets[set]).Distinct().Count();

    /// <summary>
    /// By dynamic programming over the subsets of the rows; the largest integer if there is no cover.
    /// </summary>
    private static int Fewest(int[][] sets, int rows)
    {
        int[] masks = Array.ConvertAll(sets, set => set.Sum(row => 1 << row));
        int[] fewest = [0, .. Enumerable.Repeat(int.MaxValue, (1 << rows) - 1)];
        for (int covered = 0; covered < fewest.Length; covered++)
        {
            foreach (int mask in fewest[covered] == int.MaxValue ? [] : masks)
                fewest[covered | mask] = Math.Min(fewest[covered | mask], fewest[covered] + 1);
        }

        return fewest[^1];
    }
}
