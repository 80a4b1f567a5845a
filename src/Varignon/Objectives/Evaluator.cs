using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>A solution that meets every constraint, with its objective.</summary>
internal sealed record Evaluation(Service Service, double Objective)
{
    public Solution Solution => Service.Solution;
}

/// <summary>Measures and checks any solution from scratch. It shares no state with the search.</summary>
internal static class Evaluator
{
    /// <exception cref="ViolationException">The solution breaks a constraint.</exception>
    public static Evaluation Evaluate(
        LocationModel model,
        IObjective objective,
        Solution solution,
        SearchContext context
    )
    {
        if (solution.Allocation is { } allocation)
            Constraints.CheckShares(model, allocation, mayGoUnserved: objective.ServiceRadius is not null);
        var service = new Service(model, solution, objective.ServiceRadius, context);
        Constraints.CheckSites(model, service);
        return new Evaluation(service, objective.Value(model, service));
    }

    /// <summary>Null if the solution breaks a constraint.</summary>
    public static Evaluation? TryEvaluate(
        LocationModel model,
        IObjective objective,
        Solution solution,
        SearchContext context
    )
    {
        try
        {
            return Evaluate(model, objective, solution, context);
        }
        catch (ViolationException)
        {
            return null;
        }
    }
}
