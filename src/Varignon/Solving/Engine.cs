using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Solving;

/// <summary>A published method's plan, the iterations of each link of its chain, and the mergers of a bi-partial link.</summary>
internal sealed record MethodResult(Solution Choice, int[] Iterations, Merger[] Mergers);

/// <summary>One solve from its problem to its checked plan: the caller's, or one that a campaign needs on the way.</summary>
internal static class Engine
{
    /// <summary>An <paramref name="intensity"/> of 1 is the default work. <paramref name="method"/> runs a published method if the options name one.</summary>
    public static Plan Solve(
        Problem problem,
        SolveOptions options,
        double intensity,
        SearchContext context,
        Func<bool>? isOverdue = null,
        Func<Instance, Campaigns, SolveOptions, SearchContext, MethodResult?>? method = null
    )
    {
        var instance = new Instance(problem);
        ProblemRules.CheckSolvable(problem);
        var campaigns = new Campaigns(instance, options, context);

        // A published method's plan is returned as it is; the default method then runs only for the sake of the bound.
        MethodResult? published = method?.Invoke(instance, campaigns, options, context);
        Evaluation? pricing = published is null ? null : Evaluator.Price(instance, published.Choice, context);
        AnytimeSolver? campaign = published is not null && options.NoBound ? null : campaigns.Default();
        if (campaign is not null)
            new Scheduler(campaign, options, intensity, context)
            {
                Reported = pricing?.Objective,
                GoesOn = (options.TimeLimit, options.Gap) != (null, null),
                IsOverdue = isOverdue,
            }.Run();
        pricing ??= Evaluator.Price(
            instance,
            campaign!.Best(context.Cancelled || !context.HasDeadline ? context : context.Unstoppable().Within(0.3)),
            context
        );

        double? bound =
            options.NoBound || campaign!.Bound is not { } proven
                ? null
                : Checked(
                    problem,
                    problem.Objective == Objective.Median ? Math.Max(proven, instance.UnavoidableCost) : proven,
                    pricing
                );
        double? gap = bound is null ? null : Tolerances.GapOf(pricing.Objective, bound.Value);
        StopReason reason =
            gap <= Tolerances.OptimalGap ? StopReason.Optimal
            : gap <= options.Gap ? StopReason.Gap
            : context.Cancelled ? StopReason.Cancelled
            : context.Stopped ? StopReason.TimeLimit
            : StopReason.Finished;
        if (reason == StopReason.Cancelled)
            instance.Warnings.Add("The run was cut short; this is the best plan found so far.");
        if (reason == StopReason.Finished && options.Gap is not null)
            instance.Warnings.Add($"--gap {options.Gap} was not reached: neither plan nor bound was still improving.");
        return new Plan(problem, pricing, instance.Warnings)
        {
            Bound = bound,
            Certificate = bound is null ? null : campaign!.Certify(),
            StopReason = reason,
            Seed = options.Seed,
            Iterations = published?.Iterations ?? [],
            Mergers = published?.Mergers ?? [],
        };
    }

    /// <summary>A bound that passes a plan's own objective is false. Only the evaluator's last digits may differ.</summary>
    private static double Checked(Problem problem, double bound, Evaluation pricing) =>
        problem.Sense * (bound - pricing.Objective) <= 0 ? bound
        : Tolerances.GapOf(bound, pricing.Objective) <= 1e-10 ? pricing.Objective
        : throw new InvalidOperationException($"The bound {bound} passes the plan's objective {pricing.Objective}");
}
