using Varignon.Classic;
using Varignon.Evaluation;
using Varignon.Running;
using Varignon.Solving;
using Varignon.Verifying;

namespace Varignon;

/// <summary>Problem in, plan out.</summary>
public static class Solver
{
    /// <summary>Chooses sites. Cancelling does not throw: it returns the best plan so far.</summary>
    /// <exception cref="VarignonException">The request is invalid or impossible, or no plan was found.</exception>
    public static Plan Solve(Problem problem, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new SolveOptions();
        ProblemRules.Check(options);
        ArgumentNullException.ThrowIfNull(problem);
        Require.That(problem.Demand is not null, "A problem needs demand.");
        if (problem.Demand.Count > 10_000) Memory.Check(problem, options, Memory.Available);
        var clock = new Clock(problem.Demand.Count, options, cancellation);
        return Solve(problem, options, 1, clock.Effort, clock.IsOverdue);
    }

    /// <summary>The same within another solve's effort. An <paramref name="intensity"/> of 1 is the default work.</summary>
    internal static Plan Solve(Problem problem, SolveOptions options, double intensity, Effort effort, Func<bool>? isOverdue = null)
    {
        var instance = new Instance(problem);
        ProblemRules.CheckSolvable(problem);
        var campaigns = new Campaigns(instance, options, effort);

        // A published method's plan is returned as it is; the default method then runs only for the sake of the bound.
        MethodResult? published = Methods.Run(instance, campaigns, options, effort);
        Pricing? pricing = published is null ? null : Evaluator.Price(instance, published.Choice, effort);
        Campaign? campaign = published is not null && options.NoBound ? null : campaigns.Default();
        if (campaign is not null) new Scheduler(campaign, options, intensity, effort) { Reported = pricing?.Objective, GoesOn = (options.TimeLimit, options.Gap) != (null, null), IsOverdue = isOverdue }.Run();
        pricing ??= Evaluator.Price(instance, campaign!.Best(effort.Cancelled || !effort.HasDeadline ? effort : effort.Unstoppable().Within(0.3)), effort);

        double? bound = options.NoBound || campaign!.Bound is not { } proven ? null : Checked(problem, problem.Objective == Objective.Median ? Math.Max(proven, instance.UnavoidableCost) : proven, pricing);
        double? gap = bound is null ? null : Plan.GapOf(pricing.Objective, bound.Value);
        StopReason reason = gap <= Plan.OptimalGap ? StopReason.Optimal
            : gap <= options.Gap ? StopReason.Gap
            : effort.Cancelled ? StopReason.Cancelled
            : effort.Stopped ? StopReason.TimeLimit
            : StopReason.Finished;
        if (reason == StopReason.Cancelled) instance.Warnings.Add("The run was cut short; this is the best plan found so far.");
        if (reason == StopReason.Finished && options.Gap is not null) instance.Warnings.Add($"--gap {options.Gap} was not reached: neither plan nor bound was still improving.");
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

    /// <summary>Prices and checks given sites, beside the problem's existing ones. The plan has no bound.</summary>
    /// <exception cref="VarignonException">The request is invalid, or the sites cannot serve the demand.</exception>
    public static Plan Evaluate(Problem problem, SiteList sites) => Evaluate(problem, sites, "--sites");

    /// <summary>The same for sites that the user gave under this option.</summary>
    internal static Plan Evaluate(Problem problem, SiteList sites, string option)
    {
        ArgumentNullException.ThrowIfNull(sites);
        (Instance instance, Effort effort) = (new(problem, sites), Effort.Start(null));
        Choice choice = SiteTables.Given(instance, sites, option, effort);
        Require.That(choice.Open.Length > 0, $"{option} has no site; give at least one.");
        Require.That(
            problem.Count is null || problem.Count == choice.Open.Length,
            $"--count is {problem.Count}, but there are {choice.Open.Length} sites to evaluate; leave --count out.");
        try
        {
            return new Plan(problem, Evaluator.Price(instance, FixedSites.Assign(instance, choice, effort), effort), instance.Warnings) { Evaluated = sites };
        }
        catch (BrokenPlanException broken)
        {
            throw new ImpossibleException($"{broken.Message} Change the sites, or that option.");
        }
    }

    /// <summary>Rechecks a plan's cost and constraints, and recomputes its bound from its certificate with plain code apart from the search.</summary>
    public static Verification Verify(Plan plan)
    {
        ArgumentNullException.ThrowIfNull(plan);
        return Verifier.Check(plan.Problem, Claim.Of(plan));
    }

    /// <summary>A bound that passes a plan's own objective is false. Only the evaluator's last digits may differ.</summary>
    private static double Checked(Problem problem, double bound, Pricing pricing) =>
        problem.Sense * (bound - pricing.Objective) <= 0 ? bound
        : Plan.GapOf(bound, pricing.Objective) <= 1e-10 ? pricing.Objective
        : throw new InvalidOperationException($"The bound {bound} passes the plan's objective {pricing.Objective}");
}
