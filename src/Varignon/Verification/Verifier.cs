using Varignon.Compilation;
using Varignon.Runtime;

namespace Varignon.Verifying;

/// <summary>Rechecks a plan against its problem: sites, assignments and figures, and last the bound.</summary>
internal static class Verifier
{
    /// <summary>Figures may differ by this share, as they can on another processor.</summary>
    public const double Tolerance = 1e-9;

    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Verification Check(
        Problem problem,
        Claim claim,
        Vocabulary vocabulary,
        CancellationToken cancellation
    )
    {
        problem = problem.WithTotalCount();
        return Cancellable.Run(
            context => Check(new CompiledProblem(problem, claim.Evaluated, context), claim, vocabulary, context),
            cancellation
        );
    }

    /// <summary>The plan that a claim describes, with every figure but the bound recomputed.</summary>
    /// <exception cref="FalseClaimException">A figure is not what it claims, or a constraint is broken.</exception>
    public static Plan Restore(Problem problem, Claim claim, StopReason reason, long? seed, Vocabulary vocabulary)
    {
        var context = SearchContext.Start(threads: null);
        var compiled = new CompiledProblem(problem, claim.Evaluated, context);
        return new Plan(problem, new FigureCheck(compiled, claim, context).Recompute(vocabulary), warnings: [])
        {
            Bound = claim.Bound,
            Certificate = claim.Certificate,
            Evaluated = claim.Evaluated,
            StopReason = reason,
            Seed = seed,
        };
    }

    private static Verification Check(
        CompiledProblem compiled,
        Claim claim,
        Vocabulary vocabulary,
        SearchContext context
    )
    {
        var findings = new List<string>();
        var wording = new Wording(compiled);
        try
        {
            PlanFigures figures = new FigureCheck(compiled, claim, context).Recompute(vocabulary);
            findings.Add(
                $"The {figures.Sites.Count:N0} sites and {figures.Assignments.Count:N0} assignments meet every "
                    + $"constraint."
            );
            findings.Add($"Priced afresh, the objective is {figures.Objective:G10}, as the plan says.");
            string? doubt = new ClaimedBoundCheck(compiled, claim, findings, context).Run();
            return new Verification(findings, doubt, isUndecided: doubt is not null);
        }
        catch (FalseClaimException fault)
        {
            return new Verification(findings, fault.Message);
        }
        catch (VarignonException refusal)
        {
            return new Verification(findings, wording.Named(refusal.Diagnostic.Text).In(vocabulary));
        }
    }
}
