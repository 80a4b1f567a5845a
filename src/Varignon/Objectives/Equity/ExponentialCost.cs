using Varignon.Distances;
using Varignon.Modeling;

namespace Varignon.Objectives;

/// <summary>
/// The cost (exp(K d) - 1) / (K exp(K r)) of a distance d, for an aversion K. The reference r scales it, so that
/// solutions whose objective is near r have costs of an ordinary size. It is cut off where one point alone would cost
/// more than such a solution, which can only lower a bound.
/// </summary>
internal sealed class ExponentialCost : IDistanceCurve
{
    /// <summary>
    /// The exponent is cut off here at the latest, so that cheap pairs keep some digits beside dear ones.
    /// </summary>
    private const double LargestExponent = 30;

    /// <summary>Once a solution costs e to the minus this of the scale, the scale is set again.</summary>
    private const double StaleExponent = 2;

    /// <summary>More than the relative error of a cost, whose exponent may be some hundreds.</summary>
    private const double CostError = 1e-12;

    /// <summary>Widens an inverse by more than its rounding error.</summary>
    private const double InverseMargin = 1 + 1e-9;

    private readonly double _aversion;
    private readonly double _totalWeight;
    private readonly double _cutOff;

    public ExponentialCost(DemandData demand, double aversion, double reference)
    {
        _aversion = aversion;
        _totalWeight = demand.TotalWeight;
        Reference = reference;
        double lightest = demand.Weights.Where(weight => weight > 0).Min();
        _cutOff = reference + Math.Min(LargestExponent, Math.Log(_totalWeight / lightest) + 1) / aversion;
    }

    public double Reference { get; }

    public double At(double distance)
    {
        double counted = Math.Min(distance, _cutOff);
        return Math.Exp(_aversion * (counted - Reference))
            * -Exponentials.ExpMinusOne(-_aversion * counted)
            / _aversion;
    }

    public double Inverse(double value) =>
        value * InverseMargin >= At(_cutOff) ? double.MaxValue : DistanceOf(value * InverseMargin) * InverseMargin;

    /// <summary>
    /// The median problem whose objective is the weighted sum of these costs. The model must be discrete.
    /// </summary>
    public LocationModel MedianOn(LocationModel model) =>
        model with
        {
            Sites = ((DiscreteDomain)model.Sites).Through(this),
        };

    /// <summary>The lower bound on the objective that follows from one on that median problem.</summary>
    public double LeastValue(double leastCost) =>
        DistanceOf(Math.Max(0, leastCost) / _totalWeight * (1 - CostError)) * (1 - CostError);

    public bool IsScaledFor(double objective) => _aversion * (Reference - objective) <= StaleExponent;

    /// <summary>
    /// The distance with this cost, were it not cut off: ln(1 + exp(x)) / K, for x = ln(K cost) + K r.
    /// </summary>
    private double DistanceOf(double cost)
    {
        double exponent = Math.Log(_aversion * cost) + _aversion * Reference;
        double remainder = Exponentials.LogOfOnePlus(Math.Exp(-Math.Abs(exponent)));
        return (Math.Max(0, exponent) + remainder) / _aversion;
    }
}
