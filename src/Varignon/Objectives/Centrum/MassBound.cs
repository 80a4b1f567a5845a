using Varignon.Algorithms;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>The best lower bound on an ordered median that any masses have given so far.</summary>
internal sealed class MassBound(Centrum objective)
{
    private readonly BestBound _bound = new();

    public double? Value => _bound.Value;

    public Certificate? Certify() => _bound.Certify();

    /// <summary>No distance is negative, which proves a solution of 0.</summary>
    public void OfferZero() => _bound.Offer(0, new Certificate(ProofKind.Unavoidable));

    /// <summary>Solves the median problem under these masses, and keeps its bound if it has a better one.</summary>
    /// <exception cref="VarignonException">It has no solution, or none was found.</exception>
    public SolveResult Solve(LocationModel model, double[] masses, RunSettings settings, SearchContext context)
    {
        double[] stored = [.. masses];
        double scale = Certificate.Quantise(stored);
        SolveResult median = ModelSolver.Solve(
            objective.MedianUnder(model, stored),
            Median.Objective,
            settings,
            context
        );
        if (median is { Bound: { } bound, Certificate: { } inner })
            _bound.Offer(
                bound,
                Certificate.Of(ProofKind.Masses, stored, scale) with
                {
                    Inner = inner,
                    Branching = inner.Branching,
                }
            );
        return median;
    }
}
