using Varignon.Algorithms;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// What makes one solution of a model better than another. Each objective has a folder of its own, with this, its
/// <see cref="IObjectiveRules"/>, and whatever solvers and checks only it needs.
/// </summary>
internal interface IObjective
{
    Sense Sense { get; }

    /// <summary>If points may go unserved, how far a site serves. Null if every point must be served.</summary>
    double? ServiceRadius { get; }

    /// <summary>The objective of a solution that has been measured.</summary>
    /// <exception cref="ViolationException">
    /// The solution breaks a constraint that comes with this objective.
    /// </exception>
    double Value(LocationModel model, Service service);

    /// <summary>Decides who goes where, for sites that are given.</summary>
    /// <exception cref="VarignonException">The sites cannot serve the demand, or no way was found.</exception>
    Solution Allocate(LocationModel model, Solution sites, SearchContext context);

    /// <summary>The default method for this model.</summary>
    AnytimeSolver CreateSolver(LocationModel model, RunSettings settings, SearchContext context);

    /// <summary>
    /// The bound that a certificate proves without branching, by the arguments of docs/proofs.md. The check may stop
    /// once it has reached the bound that is <paramref name="claimed"/>.
    /// </summary>
    /// <exception cref="FalseClaimException">The certificate does not apply to this model, or is false.</exception>
    double CheckBound(LocationModel model, Certificate certificate, double claimed, SearchContext context);
}
