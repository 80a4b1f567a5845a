using Varignon.Classic;
using Varignon.Evaluation;
using Varignon.Running;
using Varignon.Search.Anywhere;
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
        var effort = Effort.Start(options.Threads, options.TimeLimit, cancellation);
        var instance = new Instance(problem);
        ProblemRules.CheckSolvable(problem);
        Require.That(!instance.IsConcave, "--unit-cost-exponent below 1 is not supported.");
        string[] chain = Methods.Parse(options.Method, instance.IsListed);

        // A published method's plan is returned as it is; the default method then runs only for the sake of the bound.
        ListedSetup? listed = instance.IsListed ? new(instance, effort) : null;
        AnywhereProblem? anywhere = instance.IsListed ? null : new(instance, effort);
        MethodResult? published = chain.Length == 0 ? null : listed is null ? AnywhereMethods.Run(anywhere!, chain, options, effort) : ListedMethods.Run(listed, chain, options, effort);
        Pricing? pricing = published is null ? null : Evaluator.Price(instance, published.Choice, effort);
        Campaign? campaign = published is not null && options.NoBound ? null : Campaigns.For(instance, listed, anywhere, options);
        if (campaign is not null) new Scheduler(campaign, options, effort) { Reported = pricing?.Objective }.Run();
        pricing ??= Evaluator.Price(instance, campaign!.Best(effort), effort);

        double? bound = options.NoBound || campaign!.Bound is not { } proven ? null : Checked(Math.Max(proven, instance.UnavoidableCost), pricing);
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
    public static Plan Evaluate(Problem problem, SiteList sites)
    {
        ArgumentNullException.ThrowIfNull(sites);
        (Instance instance, Effort effort) = (new(problem), Effort.Start(null));
        Choice choice = SiteTables.Given(instance, sites, "--sites", effort);
        Require.That(choice.Open.Length > 0, "--sites has no site; give at least one.");
        Require.That(
            problem.Count is null || problem.Count == choice.Open.Length,
            $"--count is {problem.Count}, but there are {choice.Open.Length} sites to evaluate; leave --count out.");
        return new Plan(problem, Evaluator.Price(instance, Allocation.Allocator.Complete(instance, choice, effort), effort), instance.Warnings) { Evaluated = sites };
    }

    /// <summary>Rechecks a plan's cost and constraints, and recomputes its bound from its certificate with plain code apart from the search.</summary>
    public static Verification Verify(Plan plan)
    {
        ArgumentNullException.ThrowIfNull(plan);
        return Verifier.Check(plan.Problem, Claim.Of(plan));
    }

    /// <summary>A bound above a plan's own cost is false. Only the evaluator's last digit may differ.</summary>
    private static double Checked(double bound, Pricing pricing) => bound <= pricing.Objective * (1 + 1e-11) + 1e-300
        ? Math.Min(bound, pricing.Objective)
        : throw new InvalidOperationException($"The bound {bound} passes the plan's objective {pricing.Objective}");
}
