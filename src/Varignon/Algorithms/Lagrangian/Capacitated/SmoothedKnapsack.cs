using System.Runtime.CompilerServices;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// A place with the points that it may take, under a smoothed form of its knapsack: a point is taken in part while its
/// profit, after the price on load, is within its <em>blur</em> of zero. The score is then differentiable in the multipliers.
/// </summary>
internal sealed class SmoothedKnapsack(
    double[] position,
    FacilityData terms,
    bool isFixed,
    int[] points,
    double[] costs,
    double[] loads,
    double[] blurs
)
{
    private readonly double[] _profits = new double[points.Length],
        _sharpness = Array.ConvertAll(blurs, blur => 0.5 / blur);
    private readonly double _least = Math.Min(terms.MinLoad, 0.999 * loads.Sum());
    private double _price;

    public double[] Position => position;

    public bool IsFixed => isFixed;

    public int[] Points => points;

    /// <summary>How much of each point the last solve took.</summary>
    public double[] Taken { get; } = new double[points.Length];

    /// <summary>Its gain less its cost, at the last solve.</summary>
    public double Score { get; private set; }

    /// <summary>Finds the price at which the load taken is within the limits, by Newton steps from the last one, kept inside a bracket.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(double[] multipliers)
    {
        (double[] profits, double[] taken, double[] sharpness) = (_profits, Taken, _sharpness);
        for (int k = 0; k < profits.Length; k++)
            profits[k] = multipliers[points[k]] - costs[k];
        (double low, double high) = (double.NegativeInfinity, double.PositiveInfinity);
        for (int attempt = 0; attempt < 60; attempt++)
        {
            (double price, double load, double slope, double gain, double nearest) = (_price, 0, 0, 0, 0);
            for (int k = 0; k < profits.Length; k++)
            {
                double profit = profits[k] - price * loads[k],
                    share = taken[k] = double.MinNative(1, double.MaxNative(0, 0.5 + profit * sharpness[k]));
                (load, gain) = (load + share * loads[k], gain + share * (profit + (1 - share) * blurs[k]));
                (slope, nearest) = (
                    slope + 6 * share * (1 - share) * loads[k] * loads[k] * sharpness[k],
                    nearest + blurs[k]
                );
            }

            double wanted =
                price > 0 ? terms.Capacity
                : price < 0 ? _least
                : Math.Clamp(load, _least, terms.Capacity);
            Score = gain + (price == 0 ? 0 : price * wanted) - terms.FixedCost;
            if (Math.Abs(load - wanted) <= 1e-4 * wanted)
                return;
            (low, high) = load > wanted ? (price, high) : (low, price);

            // No step goes farther than a stride that doubles, or across 0, where the limit that counts changes.
            double stride = nearest / (load + wanted) * (1 << Math.Min(attempt, 30)),
                next = price + Math.Clamp((load - wanted) / (slope + 1e-300), -stride, stride);
            if (next * price < 0)
                next = 0;
            _price = next > low && next < high ? next : (low + high) / 2;
            if (!double.IsFinite(_price))
                _price = price;
        }
    }
}
