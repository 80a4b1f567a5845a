using System.Runtime.CompilerServices;
using Varignon.Modeling;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// A place with the points that it may take, under a smoothed form of its knapsack. A point is taken in part while its
/// profit, after the dual on load, is within its <em>blur</em> of zero. The score is then differentiable in the
/// multipliers. It guides the ascent, and is never part of a bound.
/// </summary>
internal sealed class SmoothedKnapsack
{
    /// <summary>The most duals tried in one solve. It ends the search when no dual meets the limits.</summary>
    private const int MaximumTrials = 60;

    /// <summary>The share by which the load may miss its limit, which is close enough for a gradient.</summary>
    private const double LoadTolerance = 1e-4;

    /// <summary>A minimum load is cut to this share of the load on offer, so that a finite dual meets it.</summary>
    private const double AttainableShare = 0.999;

    /// <summary>The stride doubles at most this often, which is as far as a shift of an int goes.</summary>
    private const int MaximumDoublings = 30;

    /// <summary>Guards Newton's step against division by zero when no point is taken in part.</summary>
    private const double SmallestSlope = 1e-300;

    private readonly double[] _costs;
    private readonly double[] _loads;
    private readonly double[] _blurs;
    private readonly double[] _profits;

    /// <summary>How fast each point's share rises with its profit, within its blur.</summary>
    private readonly double[] _sharpness;

    private readonly double _totalBlur;
    private readonly double _fixedCost;
    private readonly double _minLoad;
    private readonly double _capacity;

    /// <summary>The dual on load. Each solve starts from that of the last.</summary>
    private double _dual;

    /// <summary>Takes a site's fixed cost and limits, and a cost, a load and a blur for each of its points.</summary>
    public SmoothedKnapsack(FacilityData site, int[] points, double[] costs, double[] loads, double[] blurs)
    {
        Points = points;
        Shares = new double[points.Length];
        _costs = costs;
        _loads = loads;
        _blurs = blurs;
        _profits = new double[points.Length];
        _sharpness = Array.ConvertAll(blurs, blur => 0.5 / blur);
        _totalBlur = blurs.Sum();
        _fixedCost = site.FixedCost;
        _minLoad = Math.Min(site.MinLoad, AttainableShare * loads.Sum());
        _capacity = site.Capacity;
    }

    /// <summary>The points that the place may take.</summary>
    public int[] Points { get; }

    /// <summary>How much of each of those points the last solve took.</summary>
    public double[] Shares { get; }

    /// <summary>The gain less the fixed cost, at the last solve.</summary>
    public double Score { get; private set; }

    /// <summary>Finds the dual at which the load is within the limits, by Newton steps kept inside a bracket.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(double[] multipliers)
    {
        double[] profits = _profits;
        for (int k = 0; k < profits.Length; k++)
            profits[k] = multipliers[Points[k]] - _costs[k];

        double low = double.NegativeInfinity;
        double high = double.PositiveInfinity;
        for (int trial = 0; trial < MaximumTrials; trial++)
        {
            double dual = _dual;
            Choice choice = Choose(dual);
            double wanted = WantedLoad(dual, choice.Load);
            double limitValue = dual == 0 ? 0 : dual * wanted;
            Score = choice.Gain + limitValue - _fixedCost;
            if (Math.Abs(choice.Load - wanted) <= LoadTolerance * wanted)
                return;

            if (choice.Load > wanted)
                low = dual;
            else
                high = dual;

            double next = NewtonStep(dual, choice, wanted, trial);
            bool isInBracket = next > low && next < high;
            if (!isInBracket)
                next = (low + high) / 2;
            if (double.IsFinite(next))
                _dual = next;
        }
    }

    /// <summary>Sets the shares that are best at a dual.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Choice Choose(double dual)
    {
        double[] profits = _profits;
        double[] shares = Shares;
        double[] sharpness = _sharpness;
        double[] loads = _loads;
        double[] blurs = _blurs;
        double load = 0;
        double gain = 0;
        double slope = 0;
        for (int k = 0; k < profits.Length; k++)
        {
            double profit = profits[k] - dual * loads[k];
            double share = double.MinNative(1, double.MaxNative(0, 0.5 + profit * sharpness[k]));
            shares[k] = share;
            load += share * loads[k];
            gain += share * (profit + (1 - share) * blurs[k]);

            // The true slope jumps at the ends of the blur. The factor 6 s (1 - s) has the same mean, and does not.
            slope += 6 * share * (1 - share) * loads[k] * loads[k] * sharpness[k];
        }

        return new Choice(load, gain, slope);
    }

    /// <summary>
    /// A positive dual belongs to the capacity, a negative one to the minimum load, and 0 to any load.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double WantedLoad(double dual, double load) =>
        dual switch
        {
            > 0 => _capacity,
            < 0 => _minLoad,
            _ => Math.Clamp(load, _minLoad, _capacity),
        };

    /// <summary>
    /// The next dual. No step goes farther than a stride that doubles with each trial, or across 0, where the limit
    /// that counts changes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double NewtonStep(double dual, Choice choice, double wanted, int trial)
    {
        int growth = 1 << Math.Min(trial, MaximumDoublings);
        double stride = _totalBlur / (choice.Load + wanted) * growth;
        double step = (choice.Load - wanted) / (choice.Slope + SmallestSlope);
        double next = dual + Math.Clamp(step, -stride, stride);
        return next * dual < 0 ? 0 : next;
    }

    /// <summary>The totals of the shares at one dual.</summary>
    /// <param name="Load">The load taken.</param>
    /// <param name="Gain">The smoothed profit after paying the dual.</param>
    /// <param name="Slope">About how fast the load falls as the dual rises.</param>
    private readonly record struct Choice(double Load, double Gain, double Slope);
}
