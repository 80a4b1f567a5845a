using Varignon.Classic;
using Varignon.Evaluation;
using Varignon.Running;
using Varignon.Search.Anywhere;
using Varignon.Solving;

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
        Require.That(problem.Count is not null || problem.SiteCost > 0, "Say how many sites to open with -p, or give --site-cost and let the costs decide.");
        string[] methods = Methods.Parse(options.Method);
        var anywhere = new AnywhereProblem(instance, effort);
        Choice choice;
        int[] iterations = [];
        if (methods.Length > 0)
        {
            (choice, iterations) = AnywhereMethods.Run(anywhere, methods, options, effort);
        }
        else
        {
            var campaign = new AnywhereCampaign(anywhere, options.Start, new Rng(options.Seed));
            new Scheduler(campaign, options, effort).Run();
            choice = campaign.Best(effort);
        }

        StopReason reason = effort.Cancelled ? StopReason.Cancelled : effort.Stopped ? StopReason.TimeLimit : StopReason.Finished;
        if (effort.Cancelled) instance.Warnings.Add("The run was cut short; this is the best plan found so far.");
        return new Plan(problem, Evaluator.Price(instance, choice, effort), instance.Warnings) { StopReason = reason, Seed = options.Seed, Iterations = iterations };
    }

    /// <summary>Prices and checks given sites, beside the problem's existing ones. The plan has no bound.</summary>
    /// <exception cref="VarignonException">The request is invalid, or the sites cannot serve the demand.</exception>
    public static Plan Evaluate(Problem problem, SiteList sites)
    {
        ArgumentNullException.ThrowIfNull(sites);
        var instance = new Instance(problem);
        Choice choice = SiteTables.AllOf(instance, sites, "--sites");
        Require.That(choice.Open.Length > 0, "--sites has no site; give at least one.");
        Require.That(
            problem.Count is null || problem.Count == choice.Open.Length,
            $"--count is {problem.Count}, but there are {choice.Open.Length} sites to evaluate; leave --count out.");
        return new Plan(problem, Evaluator.Price(instance, choice, Effort.Start(null)), instance.Warnings);
    }
}
