using Varignon.Algorithms;
using Varignon.Algorithms.Exact;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// Wraps the default method of a small model, and closes by an exact method the gap that it leaves. It has the better
/// of both solutions and of both bounds.
/// </summary>
internal abstract class ExactSolver(LocationModel model, IObjective objective, AnytimeSolver heuristic) : AnytimeSolver
{
    protected static readonly ExactParameters Parameters = ExactParameters.Default;

    private readonly int _sense = (int)objective.Sense;
    private readonly Incumbent<Evaluation> _incumbent = new(objective.Sense);
    private readonly BestBound _bound = new(objective.Sense);
    private bool _hasSearched;
    private bool _heuristicIsSpent;
    private bool _isFinished;

    // What the heuristic threw when it found nothing. It is then of no further use.
    private NoPlanFoundException? _failure;

    public override double Objective => UsesOwnSolution || !HasHeuristic ? _incumbent.Value : heuristic.Objective;

    public override double? Bound => UsesOwnBound ? _bound.Value : HeuristicBound;

    public override Facility[] Facilities =>
        UsesOwnSolution ? model.Sites.NewFacilities(_incumbent.Best!.Solution) : heuristic.Facilities;

    public override bool HasSolution => _incumbent.Best is not null || (HasHeuristic && heuristic.HasSolution);

    protected LocationModel Model => model;

    protected IObjective ModelObjective => objective;

    /// <summary>Whether the exact method is tried briefly before the heuristic, which it then often saves.</summary>
    protected virtual bool ComesFirst => false;

    private bool HasHeuristic => _hasSearched && _failure is null;

    private double? HeuristicBound => HasHeuristic ? heuristic.Bound : null;

    private bool UsesOwnSolution =>
        _incumbent.Best is not null
        && !(
            HasHeuristic
            && _sense * (heuristic.Objective - _incumbent.Value) <= Tolerances.SameDistance * Math.Abs(_incumbent.Value)
        );

    private bool UsesOwnBound => _bound.Value is { } own && !(_sense * HeuristicBound > _sense * own);

    public override void Search(double intensity, SearchContext context)
    {
        if (ComesFirst && !_hasSearched && !HasSolution)
            _isFinished = CloseGap(Parameters.TinyWork, context);
        if (!(_isFinished && HasSolution) && _failure is null)
            SearchHeuristically(intensity, context);
        if (!HasSolution)
            FindFirst(intensity, context);
        IsSolved = _isFinished || (HasHeuristic && heuristic.IsSolved);
    }

    public override bool Prove(double intensity, double enough, SearchContext context)
    {
        bool IsCloseEnough() => HasSolution && Bound is { } bound && Tolerances.GapOf(Objective, bound) <= enough;

        if (HasHeuristic && !_heuristicIsSpent && !IsCloseEnough())
        {
            heuristic.Improved = Improved;
            _heuristicIsSpent = !heuristic.Prove(intensity, enough, context);
        }

        if (!_isFinished && !IsCloseEnough() && !context.Stopped)
            _isFinished = CloseGap(Parameters.Work * intensity, context);
        return !_isFinished || (HasHeuristic && !_heuristicIsSpent);
    }

    public override Solution Best(SearchContext context)
    {
        if (UsesOwnSolution)
            return Finished(_incumbent.Best!, context);
        return _failure is null ? heuristic.Best(context) : throw _failure;
    }

    public override Certificate? Certify() => UsesOwnBound ? _bound.Certify() : heuristic.Certify();

    /// <summary>
    /// Looks for a better solution and bound than <see cref="Objective"/> and <see cref="Bound"/>, of which the first
    /// may be infinite. Returns true if it has run to its end, so that there is no better solution.
    /// </summary>
    protected abstract bool CloseGap(double work, SearchContext context);

    /// <summary>
    /// Why there is no solution, once that is proven and the heuristic has given no reason of its own.
    /// </summary>
    protected abstract ImpossibleException Impossible();

    /// <summary>The last touches to a solution of the exact method.</summary>
    protected virtual Solution Finished(Evaluation best, SearchContext context) => best.Solution;

    /// <summary>
    /// Returns false if the solution breaks a constraint, which one from the edge of a tolerance may.
    /// </summary>
    protected bool Offer(Solution solution, SearchContext context)
    {
        if (Evaluator.TryEvaluate(model, objective, solution, context) is not { } evaluation)
            return false;
        _incumbent.Offer(evaluation, evaluation.Objective);
        return true;
    }

    protected void OfferBound(double bound, Certificate certificate) => _bound.Offer(bound, certificate);

    private void SearchHeuristically(double intensity, SearchContext context)
    {
        _hasSearched = true;
        heuristic.Improved = Improved;
        try
        {
            heuristic.Search(intensity, context);
        }
        catch (NoPlanFoundException failure)
        {
            _failure = failure;
        }
    }

    private void FindFirst(double intensity, SearchContext context)
    {
        _isFinished =
            _isFinished || CloseGap(Parameters.Work * Math.Max(Parameters.QuestionShare.Later, intensity), context);
        if (_isFinished && !HasSolution)
            throw Impossible();
    }
}
