using Varignon.Evaluation;
using Varignon.Running;

namespace Varignon.Solving;

/// <summary>The least longest distance under load limits: median plans within an ever shorter reach. The bound leaves the limits out.</summary>
internal sealed class LoadedCenterCampaign(Instance instance, CenterCampaign relaxed, SolveOptions options) : Campaign
{
    private Plan? _best;
    private double _value = double.PositiveInfinity;
    private int _turns;

    public override double Objective => _value;

    public override double? Bound => relaxed.Bound;

    public override void Search(double intensity, Effort effort)
    {
        Problem median = Subproblems.Median(instance, instance.Weights);
        var plain = new SolveOptions
        {
            NoBound = true,
            Seed = options.Seed + _turns++,
            Start = options.Start,
        };
        if (_best is null)
            Offer(Engine.Solve(median, plain, 0.3, effort), effort);
        relaxed.Search(0.3 * intensity, effort.Within(0.2 * effort.SecondsLeft));
        double low = Math.Min(relaxed.Objective, _value);
        for (
            int step = 0;
            step < (instance.Demand.Count > 2000 ? 5 : 12) && low < _value * (1 - 1e-7) && !effort.Stopped;
            step++
        )
        {
            double reach = step == 0 ? low : (low + _value) / 2;
            if (
                Subproblems.TrySolve(
                    median with
                    {
                        MaxDistance = reach / Tail.Of(instance).Factors.Max(),
                    },
                    plain with
                    {
                        Start = Subproblems.NewSites(_best!),
                    },
                    0.1 * intensity,
                    effort
                ) is
                { } plan
            )
                Offer(plan, effort);
            if (_value > reach * (1 + 1e-9))
                low = reach;
        }
    }

    public override bool Prove(double intensity, double enough, Effort effort) =>
        relaxed.Prove(intensity, enough, effort);

    public override Choice Best(Effort effort) => Subproblems.Back(instance, _best!, effort);

    public override Certificate? Certify() => relaxed.Certify();

    private void Offer(Plan plan, Effort effort)
    {
        if (
            Evaluator.Price(instance, Subproblems.Back(instance, plan, effort), effort).Objective is var value
            && value < _value
        )
            (_best, _value) = (plan, value);
    }
}
