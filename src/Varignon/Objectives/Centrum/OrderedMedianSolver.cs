using Varignon.Algorithms;
using Varignon.Algorithms.Covering;
using Varignon.Algorithms.OrderedMedians;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// An ordered median with several sites, by fictitious play. The masses are the mean of those of the worst served in
/// the solutions so far, and the median problem under them gives the next solution and a lower bound. A local search
/// on the objective itself then improves the best solutions.
/// </summary>
internal sealed class OrderedMedianSolver(LocationModel model, Centrum objective, RunSettings settings) : AnytimeSolver
{
    /// <summary>Keeps a quotient defined if all masses are 0, as in a blend that is all mean.</summary>
    private const double Tiny = 1e-300;

    private static readonly CentrumParameters Parameters = CentrumParameters.Default;

    private readonly OrderedMedian _ordered = objective.Ordered;
    private readonly Rng _rng = new(settings.Seed);
    private readonly Incumbent<Solution> _incumbent = new();
    private readonly MassBound _bound = new(objective);
    private double[] _masses = EvenMasses(objective.Ordered);
    private int _plays;

    public override double Objective => _incumbent.Value;

    public override double? Bound => _bound.Value;

    public override Facility[] Facilities => model.Sites.NewFacilities(_incumbent.Best!);

    private int Count => model.Opening.Count!.Value;

    private OrderedMedianSearch LocalSearch => field ??= new(model.Sites, _ordered, _rng);

    public override void Search(double intensity, SearchContext context)
    {
        double affordable = Parameters.PlaysTimesPoints / model.Demand.Count;
        int plays = (int)
            Math.Ceiling(intensity * Math.Clamp(affordable, Parameters.Plays.Least, Parameters.Plays.Most));
        double sideIntensity = Parameters.SideIntensity * intensity;
        for (int play = 0; play < plays && (_incumbent.Best is null || !context.Stopped); play++)
        {
            SearchContext turn = context.Within(Parameters.PlayTimeShare * context.SecondsLeft);
            Solution? answer = Play(noBound: true, Parameters.PlayIntensity, turn);
            bool isFirstOrLast = play == 0 || play == plays - 1;
            if (answer is not null && isFirstOrLast && !model.HasLoadLimits)
                Improve(answer, sideIntensity, context);
        }

        // The local search serves each point from its nearest site, which load limits do not allow.
        if (model.HasLoadLimits)
            return;
        bool isFirstTurn = _plays <= plays;
        if (isFirstTurn && settings.Start?.Length == Count)
            Improve(model.Sites.ToSolution(settings.AllowedStart(model.Sites)), Parameters.SideIntensity, context);
        if (isFirstTurn && model.Sites.Reach is null && !context.Stopped)
            Improve(RoughCenter(context), sideIntensity, context);
        Improve(_incumbent.Best!, intensity, context);
    }

    public override bool Prove(double intensity, double enough, SearchContext context)
    {
        if (Objective == 0)
            _bound.OfferZero();
        else
            Play(noBound: false, Math.Min(intensity, 1), context);
        return Bound is not null;
    }

    public override Solution Best(SearchContext context) => _incumbent.Best!;

    public override Certificate? Certify() => _bound.Certify();

    private static double[] EvenMasses(OrderedMedian ordered)
    {
        double all = Math.Max(Sum.Of(ordered.Masses), Tiny);
        return Array.ConvertAll(ordered.Masses, mass => mass * ordered.Total / all);
    }

    /// <summary>Solves the median problem of the present masses, and moves them towards its worst served.</summary>
    private Solution? Play(bool noBound, double intensity, SearchContext context)
    {
        var run = new RunSettings(settings.Seed + _plays) { NoBound = noBound, Intensity = intensity };
        SolveResult median;
        try
        {
            median = _bound.Solve(model, _masses, run, context);
        }
        catch (NoPlanFoundException) when (_incumbent.Best is not null)
        {
            return null;
        }

        Solution answer = model.Sites.Adopt(median.Solution);
        Offer(answer, context);
        var worst = new double[_ordered.Count];
        _ordered.Of(median.Evaluation.Service.Distances, worst);
        _plays++;
        double step = 1.0 / (_plays + 1);
        _masses = [.. _masses.Zip(worst, (mass, now) => mass + step * (now - mass))];
        return answer;
    }

    /// <summary>When few points count, the optimum is nearer to a center than to any median.</summary>
    private Solution RoughCenter(SearchContext context)
    {
        var center = new PCenterSolver(model, _ordered.Factors, start: [], _rng);
        center.Search(Parameters.CenterIntensity, context.Within(Parameters.CenterTimeShare * context.SecondsLeft));
        return center.Best(context.Within(0));
    }

    private void Improve(Solution start, double intensity, SearchContext context)
    {
        Facility[] improved = LocalSearch.Improve(model.Sites.NewFacilities(start), intensity, context);
        if (double.IsFinite(LocalSearch.Value(improved, context).Value))
            Offer(model.Sites.ToSolution(improved), context);
    }

    private void Offer(Solution solution, SearchContext context) =>
        _incumbent.Offer(solution, Evaluator.Evaluate(model, objective, solution, context).Objective);
}
