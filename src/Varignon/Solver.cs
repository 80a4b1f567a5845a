using Varignon.Modeling;
using Varignon.Published;
using Varignon.Runtime;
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
        if (problem.Demand.Count > 10_000)
            Memory.Check(problem, options, Memory.Available);
        var clock = new Clock(problem.Demand.Count, options, cancellation);
        return Engine.Solve(problem, options, 1, clock.Context, clock.IsOverdue, PublishedMethods.Run);
    }

    /// <summary>Prices and checks given sites, beside the problem's existing ones. The plan has no bound.</summary>
    /// <exception cref="VarignonException">The request is invalid, or the sites cannot serve the demand.</exception>
    public static Plan Evaluate(Problem problem, SiteList sites) => Evaluate(problem, sites, "--sites");

    /// <summary>The same for sites that the user gave under this option.</summary>
    internal static Plan Evaluate(Problem problem, SiteList sites, string option)
    {
        ArgumentNullException.ThrowIfNull(sites);
        (Instance instance, SearchContext context) = (new(problem, sites), SearchContext.Start(null));
        Solution choice = SiteTables.Given(instance, sites, option, context);
        Require.That(choice.Open.Length > 0, $"{option} has no site; give at least one.");
        Require.That(
            problem.Count is null || problem.Count == choice.Open.Length,
            $"--count is {problem.Count}, but there are {choice.Open.Length} sites to evaluate; leave --count out."
        );
        try
        {
            return new Plan(
                problem,
                Evaluator.Price(instance, FixedSites.Assign(instance, choice, context), context),
                instance.Warnings
            )
            {
                Evaluated = sites,
            };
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
}
