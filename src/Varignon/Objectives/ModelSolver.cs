using Varignon.Algorithms;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>A solution that the evaluator has passed, and the bound on all solutions if one was found.</summary>
internal sealed record SolveResult(Evaluation Evaluation, double? Bound, Certificate? Certificate)
{
    public Solution Solution => Evaluation.Solution;
}

/// <summary>
/// Solves one model under one objective: the caller's, or a subproblem of another objective's solver.
/// </summary>
internal static class ModelSolver
{
    /// <summary>The finishing touches may take this long after a time limit.</summary>
    private const double FinishingSeconds = 0.3;

    /// <summary>
    /// The relative difference that summing in another order can make between a bound and an objective.
    /// </summary>
    private const double SummingError = 1e-10;

    /// <exception cref="VarignonException">The model has no solution, or none was found.</exception>
    public static SolveResult Solve(
        LocationModel model,
        IObjective objective,
        RunSettings settings,
        SearchContext context
    )
    {
        AnytimeSolver solver = CreateSolver(model, objective, settings, context);
        new Scheduler(solver, settings, context).Run();
        bool mayOverrun = context.HasDeadline && !context.Cancelled;
        Solution best = solver.Best(mayOverrun ? context.Unstoppable().Within(FinishingSeconds) : context);
        return WithBound(Evaluator.Evaluate(model, objective, best, context), objective, solver, settings);
    }

    /// <summary>Null if the model has no solution, or none is found.</summary>
    public static SolveResult? TrySolve(
        LocationModel model,
        IObjective objective,
        RunSettings settings,
        SearchContext context
    )
    {
        try
        {
            return Solve(model, objective, settings, context);
        }
        catch (VarignonException failure) when (failure is ImpossibleException or NoPlanFoundException)
        {
            return null;
        }
    }

    /// <summary>
    /// Keeps a solution from elsewhere as it is, and runs the default method for the sake of its bound.
    /// </summary>
    public static SolveResult Bound(
        LocationModel model,
        IObjective objective,
        Evaluation given,
        RunSettings settings,
        SearchContext context
    )
    {
        if (settings.NoBound)
            return new SolveResult(given, Bound: null, Certificate: null);
        AnytimeSolver solver = CreateSolver(model, objective, settings, context);
        new Scheduler(solver, settings, context) { Reported = given.Objective }.Run();
        return WithBound(given, objective, solver, settings);
    }

    /// <summary>A bound that passes a solution's own objective is false, and is never returned.</summary>
    public static double Checked(double bound, Evaluation best, Sense sense)
    {
        bool passes = (int)sense * (bound - best.Objective) > 0;
        if (double.IsNaN(bound) || (passes && Tolerances.GapOf(bound, best.Objective) > SummingError))
            throw new InvalidOperationException($"The bound {bound} passes the objective {best.Objective}");
        return passes ? best.Objective : bound;
    }

    private static AnytimeSolver CreateSolver(
        LocationModel model,
        IObjective objective,
        RunSettings settings,
        SearchContext context
    )
    {
        AnytimeSolver solver = objective.CreateSolver(model, settings, context);
        return EnumeratingSolver.Suits(model) ? new EnumeratingSolver(model, objective, solver) : solver;
    }

    private static SolveResult WithBound(
        Evaluation best,
        IObjective objective,
        AnytimeSolver solver,
        RunSettings settings
    ) =>
        settings.NoBound || solver.Bound is not { } bound
            ? new SolveResult(best, Bound: null, Certificate: null)
            : new SolveResult(best, Checked(bound, best, objective.Sense), solver.Certify());
}
