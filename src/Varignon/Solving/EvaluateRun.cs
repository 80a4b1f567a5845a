using Varignon.Compilation;
using Varignon.Modeling;
using Varignon.Objectives;
using Varignon.Runtime;

namespace Varignon.Solving;

/// <summary>The plan of sites that are given.</summary>
internal static class EvaluateRun
{
    /// <param name="problem">What the sites are to serve.</param>
    /// <param name="sites">They open beside the problem's existing sites.</param>
    /// <param name="role">What they are to the caller, for messages.</param>
    /// <param name="vocabulary">How warnings name settings.</param>
    /// <param name="context">The threads.</param>
    public static Plan Run(Problem problem, SiteList sites, Property role, Vocabulary vocabulary, SearchContext context)
    {
        var compiled = new CompiledProblem(problem, sites, context);
        FixedSites given = compiled.Given(sites, $"{role}");
        int count = given.Solution.Open.Length;
        Require.That(count > 0, ErrorCode.InvalidValue, $"{role} has no site; give at least one.");
        Require.That(
            problem.Count is null || problem.Count == count,
            ErrorCode.ConflictingSettings,
            $"{Property.Count} is {problem.Count}, but there are {count} sites to evaluate; leave {Property.Count} out."
        );

        Evaluation evaluation = new Wording(compiled, given).Naming(() => Evaluate(given, compiled.Objective, context));
        PlanFigures figures = PlanBuilder.Figures(compiled, given.Roster, evaluation, context);
        return new Plan(problem, figures, compiled.Warnings.Select(warning => warning.In(vocabulary)))
        {
            Evaluated = sites,
        };
    }

    private static Evaluation Evaluate(FixedSites given, IObjective objective, SearchContext context)
    {
        try
        {
            Solution allocated = objective.Allocate(given.Model, given.Solution, context);
            return Evaluator.Evaluate(given.Model, objective, allocated, context);
        }
        catch (ViolationException violation)
        {
            Diagnostic broken = violation.Diagnostic;
            throw new ImpossibleException(broken with { Text = $"{broken.Text} Change the sites, or that option." });
        }
    }
}
