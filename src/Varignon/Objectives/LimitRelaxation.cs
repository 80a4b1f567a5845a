using Varignon.Algorithms;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// A limit that does not bind must not change the result. So a model is first solved without its load limits, reach and
/// areas. If that solution meets them it is the answer, and in any case its bound holds.
/// </summary>
internal static class LimitRelaxation
{
    /// <summary>
    /// With more points than this, a rough solve first tells whether the limits bind, which they usually do.
    /// </summary>
    private const int ProbedAbove = 200;

    /// <summary>The intensity of that solve. 1 is a default solve.</summary>
    private const double ProbeIntensity = 0.02;

    /// <summary>The share of the time left for it.</summary>
    private const double ProbeTimeShare = 0.1;

    /// <summary>The share of the time left for the full solve, which may yet turn out to break a limit.</summary>
    private const double FullTimeShare = 0.5;

    public static SolveResult Solve(
        LocationModel model,
        IObjective objective,
        RunSettings settings,
        SearchContext context
    )
    {
        if (WithoutLimits(model) is not { } relaxed)
            return ModelSolver.Solve(model, objective, settings, context);

        // Progress is not reported, as these solutions may break the limits.
        RunSettings once = settings with { GoesOn = false, Progress = null };
        SolveResult? Try(RunSettings run, double timeShare) =>
            ModelSolver.TrySolve(relaxed, objective, run, context.Within(timeShare * context.SecondsLeft));

        bool binds =
            model.Demand.Count > ProbedAbove
            && Within(
                model,
                objective,
                Try(once with { NoBound = true, Intensity = ProbeIntensity, Restarts = null }, ProbeTimeShare),
                context
            )
                is null;
        SolveResult? free = binds ? null : Try(once, FullTimeShare);
        if (Within(model, objective, free, context) is not { } answer)
            return WithBoundOf(ModelSolver.Solve(model, objective, settings, context), free, objective.Sense);
        if (!settings.GoesOn || context.Stopped || GapOf(answer) <= Math.Max(settings.Gap ?? 0, Tolerances.OptimalGap))
            return answer;

        RunSettings further = settings with { Start = relaxed.Sites.NewFacilities(free!.Solution) };
        SolveResult? later = ModelSolver.TrySolve(relaxed, objective, further, context);
        int sense = (int)objective.Sense;
        SolveResult best =
            Within(model, objective, later, context) is { } next
            && sense * next.Evaluation.Objective <= sense * answer.Evaluation.Objective
                ? next
                : answer;
        return WithBoundOf(WithBoundOf(best, free, objective.Sense), later, objective.Sense);
    }

    /// <summary>The bound of the model without its limits, from a certificate that holds one for that.</summary>
    public static double CheckBound(
        LocationModel model,
        IObjective objective,
        Certificate certificate,
        double claimed,
        SearchContext context
    ) =>
        BoundCheck.Recompute(
            WithoutLimits(model) ?? throw BoundCheck.WrongKind(),
            objective,
            certificate.Inner ?? throw BoundCheck.WrongKind(),
            claimed,
            context
        );

    /// <summary>
    /// Null if there are no limits, or if the count depends on them: sites anywhere need load limits to be more than
    /// the places of demand.
    /// </summary>
    private static LocationModel? WithoutLimits(LocationModel model)
    {
        if (model.Sites.WithoutLimits() is not { } domain)
            return null;
        bool keepsCount = model.Opening.Count is not { } count || domain.Available(count) == count;
        return keepsCount ? model with { Sites = domain, AllowsSplit = false } : null;
    }

    private static double? GapOf(SolveResult result) =>
        result.Bound is { } bound ? Tolerances.GapOf(result.Evaluation.Objective, bound) : null;

    /// <summary>
    /// A relaxed result as one of the model itself; null unless it meets the limits at the same objective.
    /// </summary>
    private static SolveResult? Within(
        LocationModel model,
        IObjective objective,
        SolveResult? relaxed,
        SearchContext context
    )
    {
        if (relaxed is null)
            return null;
        Evaluation? evaluation = Evaluator.TryEvaluate(model, objective, model.Sites.Adopt(relaxed.Solution), context);
        if (
            evaluation is null
            || Tolerances.GapOf(evaluation.Objective, relaxed.Evaluation.Objective) > Tolerances.SameDistance
        )
            return null;
        return WithBoundOf(new SolveResult(evaluation, Bound: null, Certificate: null), relaxed, objective.Sense);
    }

    private static SolveResult WithBoundOf(SolveResult result, SolveResult? relaxed, Sense sense)
    {
        if (
            relaxed is not { Bound: { } bound, Certificate: { } inner }
            || (int)sense * result.Bound >= (int)sense * bound
        )
            return result;
        return result with
        {
            Bound = ModelSolver.Checked(bound, result.Evaluation, sense),
            Certificate = new Certificate(ProofKind.Relaxed) { Inner = inner, Branching = inner.Branching },
        };
    }
}
