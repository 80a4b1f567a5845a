using Varignon.Algorithms;
using Varignon.Compilation;
using Varignon.Modeling;
using Varignon.Objectives;
using Varignon.Published;
using Varignon.Runtime;

namespace Varignon.Solving;

/// <summary>One solve, from a problem to its checked plan.</summary>
internal sealed class SolveRun(Problem problem, SolveOptions options, CancellationToken cancellation)
{
    private readonly Clock _clock = new(problem.Demand.Count, options.TimeLimit, options.Threads, cancellation);

    /// <summary>Multiplies the default effort.</summary>
    public double Intensity { get; init; } = 1;

    /// <summary>If set, stands in for the clock's rule on when a turn is dropped.</summary>
    public Func<bool>? IsOverdue { get; init; }

    private SearchContext Context => _clock.Context;

    public Plan Run()
    {
        var compiled = new CompiledProblem(problem, given: null, Context);
        return new Wording(compiled).Naming(() => Run(compiled));
    }

    private Plan Run(CompiledProblem compiled)
    {
        LocationModel model = compiled.Model;
        IObjective objective = compiled.Objective;
        var chain = MethodChain.Parse(options.Method, isDiscrete: model.Sites is DiscreteDomain);
        RunSettings settings = Settings(compiled);
        if (chain is null)
            return ToPlan(compiled, LimitRelaxation.Solve(model, objective, settings, Context), method: null);

        // A published method's solution is returned as it is. The default method runs only for the sake of the bound.
        MethodResult method = chain.Run(model, objective, settings, Context);
        compiled.Warnings.AddRange(method.Warnings);
        Evaluation evaluation = Evaluator.Evaluate(model, objective, method.Solution, Context);
        return ToPlan(compiled, ModelSolver.Bound(model, objective, evaluation, settings, Context), method);
    }

    private RunSettings Settings(CompiledProblem compiled) =>
        new(options.Seed)
        {
            Start = options.Start is { } start ? compiled.Start(start) : null,
            Intensity = Intensity,
            NoBound = options.NoBound,
            Gap = options.Gap,
            Restarts = options.Restarts,
            GoesOn = options.TimeLimit is not null || options.Gap is not null,
            IsOverdue = IsOverdue ?? _clock.IsOverdue,
            Progress = options.Progress is { } listener ? state => listener.Report(ToProgress(compiled, state)) : null,
        };

    private static SolveProgress ToProgress(CompiledProblem compiled, RunProgress state) =>
        new(state.Stage, state.Objective, state.Bound, () =>
            state.Facilities is { } added ? PlanBuilder.SiteList(compiled, added) : null
        );

    private Plan ToPlan(CompiledProblem compiled, SolveResult result, MethodResult? method)
    {
        StopReason reason = StopReasonOf(result);
        if (reason == StopReason.Cancelled)
            compiled.Warnings.Add("The run was cut short; this is the best plan found so far.");
        if (reason == StopReason.Finished && options.Gap is { } gap)
            compiled.Warnings.Add(
                $"{Property.Gap.SetTo(gap)} was not reached: neither plan nor bound was still improving."
            );

        PlanFigures figures = PlanBuilder.Figures(
            compiled,
            compiled.RosterOf(result.Solution),
            result.Evaluation,
            Context
        );
        return new Plan(problem, figures, compiled.Warnings.Select(warning => warning.In(options.Vocabulary)))
        {
            Bound = result.Bound,
            Certificate = result.Certificate,
            StopReason = reason,
            Seed = options.Seed,
            Iterations = method?.Iterations ?? [],
            Mergers = method?.Mergers ?? [],
        };
    }

    private StopReason StopReasonOf(SolveResult result)
    {
        double? gap = result.Bound is { } bound ? Tolerances.GapOf(result.Evaluation.Objective, bound) : null;
        if (gap <= Tolerances.OptimalGap)
            return StopReason.Optimal;
        if (gap <= options.Gap)
            return StopReason.Gap;
        if (Context.Cancelled)
            return StopReason.Cancelled;
        return Context.Stopped ? StopReason.TimeLimit : StopReason.Finished;
    }
}
