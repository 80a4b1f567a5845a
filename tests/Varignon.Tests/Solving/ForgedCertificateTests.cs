using Varignon.Compilation;
using Varignon.Objectives;
using Varignon.Runtime;

namespace Varignon.Tests.Solving;

/// <summary>
/// Whatever a certificate of any kind holds, its check refuses it or gives a bound that a real plan keeps.
/// </summary>
public class ForgedCertificateTests
{
    /// <summary>A check of a peak that is nearly true is stopped after this long, and then proves less.</summary>
    private const double SecondsPerCheck = 0.05;

    private static readonly Demand Towns = new(
        Places.Cartesian([0, 1, 2, 9, 10, 11, 4, 6, 15, 16, 3], [0, 3, 1, 6, 2, 5, 9, 12, 11, 8, 14]),
        [5, 1, 2, 7, 1, 3, 2, 4, 1, 6, 2]
    );

    private static readonly Dictionary<string, Problem> Problems = new()
    {
        ["one site"] = new(Towns) { Count = 1 },
        ["median"] = new(Towns) { Count = 3 },
        ["center"] = new(Towns) { Count = 3, Objective = Objective.Center },
        ["blend"] = new(Towns)
        {
            Count = 3,
            Objective = Objective.Center,
            Blend = 0.5,
        },
        ["centrum"] = new(Towns)
        {
            Count = 3,
            Objective = Objective.Centrum,
            K = 3,
        },
        ["cover"] = new(Towns)
        {
            Count = 3,
            Objective = Objective.Cover,
            Radius = 3,
        },
        ["fewest"] = new(Towns) { Objective = Objective.Fewest, Radius = 4 },
        ["fewest for a mean"] = new(Towns)
        {
            Objective = Objective.Fewest,
            MeanDistance = 6,
            MaxDistance = 6,
        },
        ["anti-centrum"] = new(Towns)
        {
            Count = 3,
            Objective = Objective.AntiCentrum,
            K = 5,
            Separation = 4,
        },
    };

    public static IEnumerable<object[]> Cases() =>
        from name in Problems.Keys
        from isListed in new[] { false, true }
        from hasCapacity in new[] { false, true }
        where !hasCapacity || name is not ("one site" or "anti-centrum")
        select new object[] { name, isListed, hasCapacity };

    [Theory]
    [MemberData(nameof(Cases))]
    public void No_forgery_of_any_kind_proves_more_than_a_plan_achieves(string name, bool isListed, bool hasCapacity)
    {
        Problem problem = Problems[name] with
        {
            Candidates = isListed ? SiteList.Of(Towns) : null,
            Capacity = hasCapacity ? 12 : null,
        };
        Plan plan = Solver.Solve(problem, new() { Threads = 1 });
        var compiled = new CompiledProblem(problem, given: null, SearchContext.Serial);
        double beyond = plan.Objective * (1 + 0.2 * problem.Sense);

        foreach (Certificate forged in Enum.GetValues<ProofKind>().SelectMany(kind => Forgeries(plan, kind, beyond)))
        {
            SearchContext context = SearchContext.Serial.Within(SecondsPerCheck);
            double? proven = null;
            Exception? refusal = Record.Exception(() =>
                proven = BoundCheck.Recompute(compiled.Model, compiled.Objective, forged, beyond, context)
            );

            Assert.True(refusal is null or FalseClaimException, $"{forged.Kind}: {refusal}");
            Assert.False(problem.Sense * (proven - plan.Objective) > 1e-9 * plan.Objective, $"{forged.Kind}: {proven}");
        }
    }

    /// <summary>The plan's own numbers under a kind, with each of their claims raised in turn.</summary>
    private static IEnumerable<Certificate> Forgeries(Plan plan, ProofKind kind, double beyond)
    {
        Certificate honest = plan.Certificate!;
        Func<Certificate, Certificate>[] changes =
        [
            each => each with { Scale = 1.5 * each.Scale },
            each => each with { Peak = 0.5 * each.Peak, Position = [.. each.Position.Select(x => x + 3)] },
            each => each with { Limit = 1.2 * each.Limit + 1, Branching = (beyond, 10) },
            each => each with { Limit = beyond, Branching = (beyond, 10) },
        ];
        float[] values = honest.Values.Length > 0 ? honest.Values : [.. Towns.Weights.Select(weight => (float)weight)];
        Certificate outer = honest with { Kind = kind, Values = values, Inner = honest.Inner ?? honest };
        return changes.SelectMany(change => new[] { change(outer), outer with { Inner = change(outer.Inner) } });
    }
}
