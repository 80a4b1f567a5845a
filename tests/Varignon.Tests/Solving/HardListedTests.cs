using Varignon.Algorithms;
using Varignon.Modeling;
using Varignon.Objectives;
using Varignon.Runtime;

namespace Varignon.Tests.Solving;

/// <summary>
/// Sites from a matrix with missing pairs, huge costs or a duality gap, and the recheck of branching.
/// </summary>
public class HardListedTests
{
    private const int Sites = 12;
    private const double Radius = 25;

    [Fact]
    public void The_median_is_proven_at_default_effort_and_the_recheck_reaches_the_bound() =>
        Seeded.Check(300, chance =>
        {
            SmallListed small = Draw(chance, isPriced: chance.Maybe());
            double optimum = small.Optimum();
            if (double.IsInfinity(optimum))
                return;

            AssertProven(Compiled.Model(small.Problem), Median.Objective, optimum);
        });

    [Fact]
    public void The_cover_is_proven_at_default_effort_and_the_recheck_reaches_the_bound() => Seeded.Check(300, chance =>
        {
            SmallListed small = Draw(chance, isPriced: false);

            AssertProven(CoverModel(small), new MaximalCovering(Radius), MostCovered(small));
        });

    [Fact]
    public void A_forged_branching_for_the_median_is_refuted_whatever_its_multipliers() => Seeded.Check(150, chance =>
        {
            SmallListed small = Draw(chance, isPriced: chance.Maybe());
            double optimum = small.Optimum();
            if (double.IsInfinity(optimum))
                return;

            LocationModel model = Compiled.Model(small.Problem);
            Certificate any = AnyMultipliers(ProofKind.Multipliers, small, chance);
            double forged = optimum * chance.OneOf(1.00001, 1.1, 1e6) + 1e-9;

            Oracle.Close(optimum, Math.Max(0, Recheck(model, Median.Objective, any, optimum)));
            Assert.Throws<FalseClaimException>(() => Recheck(model, Median.Objective, any, forged));
        });

    [Fact]
    public void A_forged_branching_for_the_cover_is_refuted_whatever_its_multipliers() => Seeded.Check(150, chance =>
        {
            SmallListed small = Draw(chance, isPriced: false);
            double optimum = MostCovered(small);
            LocationModel model = CoverModel(small);
            var cover = new MaximalCovering(Radius);
            Certificate any = AnyMultipliers(ProofKind.Covering, small, chance);
            double forged = optimum * chance.OneOf(0.99999, 0.9);

            Oracle.Close(optimum, Recheck(model, cover, any, optimum));
            Assert.Throws<FalseClaimException>(() => Recheck(model, cover, any, forged));
        });

    [Fact]
    public void A_recheck_that_is_stopped_gives_a_weaker_bound() => Seeded.Check(30, chance =>
        {
            SmallListed small = Draw(chance, isPriced: true);
            double optimum = small.Optimum();
            Certificate any = AnyMultipliers(ProofKind.Multipliers, small, chance);
            Certificate forged = any with { Branching = (2 * optimum, long.MaxValue) };
            SearchContext stopped = SearchContext.Serial.Within(0);

            double bound = BoundCheck.Recompute(Compiled.Model(small.Problem), Median.Objective, forged, 0, stopped);

            Oracle.AtMost(optimum, bound);
        });

    [Theory]
    [InlineData(double.PositiveInfinity)]
    [InlineData(1e9)]
    public void Weighted_set_covering_gets_the_bound_of_its_linear_relaxation(double far) => Seeded.Check(1, chance =>
        {
            // Every site costs at least the prices of its points, and some that cover each point once cost just that.
            const int Points = 400;
            const int SetSize = 8;
            double[] prices = chance.Reals(Points, 1, 10);
            int[][] partition = [.. Arrays.Range(Points).Chunk(SetSize)];
            int[] DrawSet() => [.. Chance.Many(SetSize, () => chance.Int(0, Points - 1)).Distinct()];
            int[][] sets = [.. Chance.Many(1500, DrawSet), .. partition];
            double Markup(int site) => site < sets.Length - partition.Length ? chance.Real(1, 2) : 1;
            double[] fixedCosts = [.. sets.Select((set, site) => Markup(site) * set.Sum(point => prices[point]))];
            double[] Row(int point) => Array.ConvertAll(sets, set => set.Contains(point) ? 0 : far);
            Problem problem = ProblemOf(Array.ConvertAll(Arrays.Range(Points), Row), weights: null, fixedCosts);

            Plan plan = Solver.Solve(problem);

            Oracle.Close(prices.Sum(), plan.Objective);
            Assert.Equal(PlanStatus.Optimal, plan.Status);
            Oracle.Verifies(plan);
        });

    [Fact]
    public void A_large_tree_is_alike_on_any_threads() => Seeded.Check(1, chance =>
        {
            const int Size = 60;
            double[][] costs = Chance.Many(Size, () =>
                Chance.Many(Size, () => chance.Maybe(0.15) ? chance.Real(0, 4) : 1e5)
            );
            Problem problem = ProblemOf(costs, weights: null, Arrays.Filled(Size, 3000.0));

            Plan one = Solver.Solve(problem, new() { Threads = 1 });
            Plan several = Solver.Solve(problem, new() { Threads = 3 });

            Assert.Equal(one.Sites.Select(site => site.Id), several.Sites.Select(site => site.Id));
            Assert.Equal(one.Bound, several.Bound);
            Assert.Equal(PlanStatus.Optimal, one.Status);
            Oracle.Verifies(one);
        });

    private static void AssertProven(LocationModel model, IObjective objective, double optimum)
    {
        SolveResult result = ModelSolver.Solve(model, objective, new RunSettings(Seed: 1), SearchContext.Serial);
        double bound = result.Bound!.Value;
        double rechecked = BoundCheck.Recompute(model, objective, result.Certificate!, bound, SearchContext.Serial);

        int sense = (int)objective.Sense;
        Oracle.Close(optimum, result.Evaluation.Objective, 1e-6);
        Oracle.Close(optimum, bound, 1e-6);
        Oracle.AtMost(sense * optimum, sense * bound, 1e-12);
        Oracle.AtMost(sense * optimum, sense * rechecked, 1e-12);
        Oracle.AtMost(sense * rechecked, sense * bound);
    }

    private static double Recheck(LocationModel model, IObjective objective, Certificate certificate, double claimed)
    {
        Certificate branched = certificate with { Branching = (claimed, Nodes: 1000) };
        return BoundCheck.Recompute(model, objective, branched, claimed, SearchContext.Serial);
    }

    private static Certificate AnyMultipliers(ProofKind kind, SmallListed small, Chance chance) =>
        Certificate.Of(kind, chance.Reals(small.Distances.Length, -10, chance.OneOf(0, 100, 1e9)), scale: 1);

    private static LocationModel CoverModel(SmallListed small) =>
        Compiled.Model(small.Problem with { Objective = Objective.Cover, Radius = Radius });

    private static double MostCovered(SmallListed small)
    {
        double Covered(int[] open) =>
            small
                .Distances.Select(
                    (row, point) => open.Any(site => row[site] <= Radius) ? small.Problem.Demand.Weights[point] : 0
                )
                .Sum();
        return small.Choices().Max(Covered);
    }

    /// <summary>
    /// Random costs, of which a share is missing or huge. Every point and every site has a small one.
    /// </summary>
    private static SmallListed Draw(Chance chance, bool isPriced)
    {
        int points = chance.Int(Sites, 60);
        double far = chance.OneOf(double.PositiveInfinity, 1e4, 1e12);
        double farShare = chance.OneOf(0, 0.3, 0.6);
        bool isWhole = chance.Maybe();
        double Small() => isWhole ? chance.Int(0, 100) : chance.Real(0, 100);
        double[][] costs = Chance.Many(points, () => Chance.Many(Sites, () => chance.Maybe(farShare) ? far : Small()));
        for (int point = 0; point < points; point++)
            costs[point][point % Sites] = Small();

        double[] prices = Chance.Many(Sites, () => isPriced ? 100 + 3 * Small() : 0);
        Problem problem = ProblemOf(costs, chance.Weights(points), isPriced ? prices : null);
        return new SmallListed(problem with { Count = isPriced ? null : chance.Int(2, 7) }, costs, prices, Existing: 0);
    }

    private static Problem ProblemOf(double[][] costs, double[]? weights, double[]? prices)
    {
        static IEnumerable<string> Ids(int count) => Enumerable.Range(0, count).Select(index => $"{index}");
        IEnumerable<(string, string, double Cost)> pairs = costs.SelectMany(
            (row, point) => row.Select((cost, site) => ($"{point}", $"{site}", cost))
        );
        return new Problem(new Demand(null, weights, Ids(costs.Length)))
        {
            Matrix = new CostMatrix(pairs.Where(pair => double.IsFinite(pair.Cost))),
            Candidates = new SiteList(null, Ids(costs[0].Length), prices),
        };
    }
}
