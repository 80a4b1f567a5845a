using Varignon.Compilation;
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
        ArgumentNullException.ThrowIfNull(problem);
        options ??= new SolveOptions();
        ProblemRules.Check(options);
        ProblemRules.CheckHasDemand(problem);
        problem = problem.WithTotalCount();
        MemoryEstimate.Check(problem, options);
        return new SolveRun(problem, options, cancellation).Run();
    }

    /// <summary>Measures and checks given sites, beside the problem's existing ones. The plan has no bound.</summary>
    /// <exception cref="VarignonException">The request is invalid, or the sites cannot serve the demand.</exception>
    public static Plan Evaluate(Problem problem, SiteList sites) => Evaluate(problem, sites, CancellationToken.None);

    /// <inheritdoc cref="Evaluate(Problem, SiteList)"/>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Plan Evaluate(Problem problem, SiteList sites, CancellationToken cancellation) =>
        Evaluate(problem, sites, Property.Sites, Vocabulary.CSharp, cancellation);

    /// <summary>
    /// Rechecks a plan: its constraints, its figures, and the bound that its certificate proves. The check shares the
    /// distances, the evaluator and some sums with the solver, and repeats a branching as a guide to what to check.
    /// A bound that only solving again can confirm is said to be so in the findings.
    /// </summary>
    public static Verification Verify(Plan plan) => Verify(plan, CancellationToken.None);

    /// <inheritdoc cref="Verify(Plan)"/>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Verification Verify(Plan plan, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(plan);
        return Verifier.Check(plan.Problem, Claim.Of(plan), Vocabulary.CSharp, cancellation);
    }

    /// <summary>
    /// Evaluates sites that have another role for the caller, or for a front end with words of its own.
    /// </summary>
    internal static Plan Evaluate(
        Problem problem,
        SiteList sites,
        Property role,
        Vocabulary? vocabulary = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(sites);
        problem = problem.WithTotalCount();
        return Cancellable.Run(
            context => EvaluateRun.Run(problem, sites, role, vocabulary ?? Vocabulary.CSharp, context),
            cancellation
        );
    }
}
