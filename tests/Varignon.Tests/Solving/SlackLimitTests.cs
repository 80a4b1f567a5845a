namespace Varignon.Tests.Solving;

public class SlackLimitTests
{
    [Fact]
    public void A_limit_that_does_not_bind_changes_neither_sites_nor_bound() => Seeded.Check(40, chance =>
        {
            int points = chance.OneOf(12, 12, 12, 300);
            var demand = new Demand(chance.Uniform(points), chance.WholeNumbers(points, 1, 9));
            var free = new Problem(demand)
            {
                Count = chance.Int(1, 4),
                Candidates = chance.Maybe() ? SiteList.Of(demand) : null,
            };
            free = chance.OneOf(
                free,
                free with
                {
                    Objective = Objective.Center,
                    Weighted = chance.Maybe(),
                },
                free with
                {
                    Objective = Objective.Cover,
                    Radius = 25,
                },
                points > 12 ? free : free with { Objective = Objective.Centrum, K = 3 }
            );
            Plan plain = Solver.Solve(free);

            // A rough solve decides whether a large problem's limits are tried, so they must not be too close.
            double margin = points > 12 ? 2 : 1;
            bool limitsReach = free.Radius is null && chance.Maybe();
            Problem limited = limitsReach
                ? free with
                {
                    MaxDistance = margin * plain.MaxDistance,
                }
                : free with
                {
                    Capacity = margin * plain.Sites.Max(site => site.Load),
                };
            Plan plan = Solver.Solve(limited);

            Assert.Equal(plain.Sites.Select(site => site.Coordinates), plan.Sites.Select(site => site.Coordinates));
            Oracle.Close(plain.Objective, plan.Objective);
            Oracle.Close(plain.Bound!.Value, plan.Bound!.Value);
            Oracle.Verifies(plan);
        });
}
