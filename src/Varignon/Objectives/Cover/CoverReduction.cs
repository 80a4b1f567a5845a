using Varignon.Algorithms;
using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.Covering;
using Varignon.Algorithms.Discrete;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// Maximal covering under load limits as a median problem on the pairs within the radius. A point may also go unserved,
/// at a distance so far beyond that covering comes first and distance only breaks ties.
/// </summary>
internal sealed class CoverReduction
{
    /// <summary>
    /// Going unserved is about 2 to this power times the radius. A power of two keeps products exact.
    /// </summary>
    private const int UnservedExponent = 24;

    /// <summary>Stands in for a radius of 0.</summary>
    private const double SmallestRadius = 1e-20;

    /// <summary>Raises the total weight by more than its rounding error.</summary>
    private const double TotalMargin = 1 + 1e-14;

    private readonly LocationModel _covering;
    private readonly ReachModel _within;
    private readonly double _radius;
    private readonly double _unserved;

    /// <param name="model">Gives the demand and the number of new sites.</param>
    /// <param name="table">The sites to choose from.</param>
    /// <param name="radius">How far a site serves.</param>
    /// <param name="context">The threads.</param>
    public CoverReduction(LocationModel model, FacilityTable table, double radius, SearchContext context)
    {
        _covering = model;
        _radius = radius;
        _unserved = Math.ScaleB(1, Math.ILogB(Math.Max(radius, SmallestRadius)) + UnservedExponent);
        _within = ReachModel.Create(model, table, Arrays.Filled(model.Demand.Count, radius), _unserved, context)
            ?? throw new InvalidInputException(
                ErrorCode.TooLarge,
                $"With load limits, {Property.Radius} may take in at most {ReachModel.MostPairs:N0} pairs of a point "
                    + $"and a site; use fewer candidates, or a smaller radius."
            );
    }

    /// <summary>The median problem.</summary>
    public LocationModel Model => _within.Model;

    /// <exception cref="VarignonException">
    /// The sites cannot all have their minimum loads, or no way was found.
    /// </exception>
    public SolveResult Solve(RunSettings settings, SearchContext context) =>
        ModelSolver.Solve(Model, Median.Objective, settings, context);

    /// <summary>A solution of the median problem as a cover, on the table's sites.</summary>
    public Solution SolutionOf(SolveResult median) => _within.SolutionOf(median.Evaluation.Service);

    /// <summary>The same for a solution that has not been evaluated.</summary>
    public Solution SolutionOf(Solution median, SearchContext context) =>
        _within.SolutionOf(Evaluator.Evaluate(Model, Median.Objective, median, context).Service);

    /// <summary>A solver of the median problem, for a caller that gives it several turns.</summary>
    public AnytimeSolver CreateSolver(Rng rng, SearchContext context)
    {
        DiscreteDomain domain = _within.Domain;
        var level = DiscreteLevel.Of(Model, domain);
        var uncapacitated = new UncapacitatedSolver(new DiscreteSetup(Model, domain, context), start: null, rng);
        return new CapacitatedSolver(level, new DiscreteCapacitatedStarts(level, rng), uncapacitated, start: null, rng);
    }

    /// <summary>No solution covers more, if none of the median problem costs less than this.</summary>
    public double MostCovered(double leastCost)
    {
        double covered = Math.Max(0, _covering.Demand.TotalWeight * TotalMargin - leastCost / _unserved);
        return CoveringBound.Total(_covering, covered / (1 - _radius / _unserved), worths: 0);
    }
}
