using Varignon.Algorithms.OrderedMedians;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Solving;

/// <summary>The least longest distance under load limits: median plans within an ever shorter reach. The bound leaves the limits out.</summary>
internal sealed class CapacitatedCenterSolver(Instance instance, PCenterSolver relaxed, SolveOptions options)
    : AnytimeSolver
{
    private Plan? _best;
    private double _value = double.PositiveInfinity;
    private int _turns;

    public override double Objective => _value;

    public override double? Bound => relaxed.Bound;

    public override void Search(double intensity, SearchContext context)
    {
        Problem median = Subproblems.Median(instance, instance.Weights);
        var plain = new SolveOptions
        {
            NoBound = true,
            Seed = options.Seed + _turns++,
            Start = options.Start,
        };
        if (_best is null)
            Offer(Engine.Solve(median, plain, 0.3, context), context);
        relaxed.Search(0.3 * intensity, context.Within(0.2 * context.SecondsLeft));
        double low = Math.Min(relaxed.Objective, _value);
        for (
            int step = 0;
            step < (instance.Demand.Count > 2000 ? 5 : 12) && low < _value * (1 - 1e-7) && !context.Stopped;
            step++
        )
        {
            double reach = step == 0 ? low : (low + _value) / 2;
            if (
                Subproblems.TrySolve(
                    median with
                    {
                        MaxDistance = reach / OrderedMedian.Of(instance).Factors.Max(),
                    },
                    plain with
                    {
                        Start = Subproblems.NewSites(_best!),
                    },
                    0.1 * intensity,
                    context
                ) is
                { } plan
            )
                Offer(plan, context);
            if (_value > reach * (1 + 1e-9))
                low = reach;
        }
    }

    public override bool Prove(double intensity, double enough, SearchContext context) =>
        relaxed.Prove(intensity, enough, context);

    public override Solution Best(SearchContext context) => Subproblems.Back(instance, _best!, context);

    public override Certificate? Certify() => relaxed.Certify();

    private void Offer(Plan plan, SearchContext context)
    {
        if (
            Evaluator.Price(instance, Subproblems.Back(instance, plan, context), context).Objective is var value
            && value < _value
        )
            (_best, _value) = (plan, value);
    }
}
