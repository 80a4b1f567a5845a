using Varignon.Algorithms;
using Varignon.Compilation;
using Varignon.Objectives;
using Varignon.Runtime;
using static Varignon.FalseClaimException;

namespace Varignon.Verifying;

/// <summary>Rechecks a plan's bound, gap and status, and adds what it finds to a list.</summary>
internal sealed class ClaimedBoundCheck(
    CompiledProblem compiled,
    Claim claim,
    List<string> findings,
    SearchContext context
)
{
    /// <summary>How long the solver may take to reach a bound again that came from branching.</summary>
    private const int RerunSeconds = 30;

    /// <summary>How long a tree may take to be repeated. A forged one could have no end.</summary>
    private const int RecheckSeconds = 600;

    /// <summary>How far a saved gap may be from the one that objective and bound give.</summary>
    private const double GapTolerance = 1e-12;

    /// <summary>Returns null if all is confirmed, and otherwise a sentence on what could not be.</summary>
    /// <exception cref="FalseClaimException">One of them is false.</exception>
    public string? Run()
    {
        if (claim.Bound is not { } bound)
        {
            Unless(claim.Gap is null && !claim.IsOptimal, "The plan claims a gap or optimality, but has no bound.");
            findings.Add("The plan claims no bound.");
            return null;
        }

        CheckGap(bound);
        Certificate certificate = claim.Certificate
            ?? throw new FalseClaimException("The plan has a bound, but no certificate.");
        Unless(claim.Evaluated is null, "Sites that were only evaluated have no bound.");
        double proven = BoundCheck.Recompute(
            compiled.Model,
            compiled.Objective,
            certificate,
            bound,
            context.Within(RecheckSeconds)
        );
        Unless(
            !double.IsNaN(proven) && !Passes(proven, claim.Objective),
            "The certificate's numbers are out of range: they give a bound that passes the plan's own objective."
        );
        if (Passes(bound, proven))
            return CheckBranching(certificate, bound, proven);
        findings.Add($"Recomputed from the certificate, the bound {bound:G10} holds.");
        return null;
    }

    private void CheckGap(double bound)
    {
        Unless(!Passes(bound, claim.Objective), $"The bound {bound} passes the plan's own objective.");
        double gap = Tolerances.GapOf(claim.Objective, bound);
        Unless(
            Math.Abs(gap - claim.Gap ?? double.NaN) <= GapTolerance
                && (!claim.IsOptimal || gap <= Tolerances.OptimalGap),
            $"Objective and bound give a gap of {gap}, which is not what gap and status say."
        );
    }

    private string? CheckBranching(Certificate certificate, double bound, double proven)
    {
        if (certificate.Branching is not { Nodes: >= 0 } branching || Passes(bound, branching.Bound))
            throw new FalseClaimException($"The certificate proves {proven:G10}, not the bound {bound:G10}.");
        double percent = 100 * Tolerances.GapOf(claim.Objective, proven);
        findings.Add($"Recomputed from the certificate, a bound of {proven:G10} holds: a gap of {percent:G3}%.");

        string rest = $"The rest, up to {bound:G10}, came from branching on {branching.Nodes:N0} nodes.";
        if (!IsReachedAgain(bound))
        {
            return $"{rest} That could be neither confirmed nor refuted: the solver was run again for up to "
                + $"{RerunSeconds} s, and neither reached it nor found a better plan.";
        }

        findings.Add($"{rest} The solver itself, not the plain recheck, was run again and reached it.");
        return null;
    }

    /// <summary>Whether the solver proves the bound again. A solution that beats it shows it to be false.</summary>
    private bool IsReachedAgain(double bound)
    {
        var settings = new RunSettings(Seed: 1) { Gap = Tolerances.GapOf(claim.Objective, bound), GoesOn = true };
        SolveResult again = ModelSolver.Solve(
            compiled.Model,
            compiled.Objective,
            settings,
            context.Within(RerunSeconds)
        );
        double objective = again.Evaluation.Objective;
        Unless(
            !Passes(bound, objective),
            $"There is a plan with the objective {objective}, which beats the bound {bound}."
        );
        return again.Bound is { } reached
            && (!Passes(bound, reached) || Tolerances.GapOf(bound, reached) <= Tolerances.OptimalGap);
    }

    /// <summary>Whether a bound claims clearly more than another figure allows.</summary>
    private bool Passes(double bound, double other) =>
        (int)compiled.Objective.Sense * (bound - other)
        > Verifier.Tolerance * Math.Min(Math.Abs(bound), Math.Abs(other));
}
