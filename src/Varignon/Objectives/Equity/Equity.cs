using Varignon.Algorithms;
using Varignon.Algorithms.Capacitated;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// The Kolm-Pollak equally distributed equivalent: ln(sum of w exp(K d) / W) / K. It is the mean distance for a small
/// aversion K, and approaches the longest for a large one. As it grows with the sum, it is least where a median problem
/// on an <see cref="ExponentialCost"/> is.
/// </summary>
internal sealed class Equity(double aversion) : IObjective
{
    public double Aversion => aversion;

    public Sense Sense => Sense.Minimise;

    public double? ServiceRadius => null;

    /// <summary>Distances are taken from the longest that counts, so that no power overflows.</summary>
    public double Value(LocationModel model, Service service)
    {
        double WeightOf(int entry) => service.ShareOf(entry) * model.Demand.Weights[service.PointOf(entry)];

        int[] counted = Arrays.Where(service.Count, entry => WeightOf(entry) > 0);
        double longest = counted.Max(entry => service.Distances[entry]);
        double MeanOf(Func<double, double> function) =>
            Sum.Of(
                Array.ConvertAll(counted, entry =>
                    WeightOf(entry) * function(aversion * (service.Distances[entry] - longest))
                )
            ) / model.Demand.TotalWeight;

        // Near 1 the mean of the powers has lost its digits, and near 0 its difference from 1 has.
        double meanLessOne = MeanOf(Exponentials.ExpMinusOne);
        double logarithm = meanLessOne > -0.5 ? Exponentials.LogOfOnePlus(meanLessOne) : Math.Log(MeanOf(Math.Exp));
        return Math.Max(0, longest + logarithm / aversion);
    }

    /// <summary>
    /// The allocation with the least total distance gives the scale for one with the least objective.
    /// </summary>
    public Solution Allocate(LocationModel model, Solution sites, SearchContext context)
    {
        Solution shortest = FixedSiteAllocation.Allocate(model, sites, context);
        if (shortest.Allocation is null)
            return shortest;
        double ValueOf(Solution solution) => Value(model, new Service(model, solution, radius: null, context));

        Solution best = shortest;
        ExponentialCost cost;
        do
        {
            cost = new ExponentialCost(model.Demand, aversion, reference: ValueOf(best));
            Solution curved = FixedSiteAllocation.Allocate(
                model,
                sites with
                {
                    Table = sites.Table.Through(cost),
                },
                context
            );
            best = new[] { best, sites with { Allocation = curved.Allocation } }.MinBy(ValueOf)!;
        } while (!cost.IsScaledFor(ValueOf(best)));

        return best;
    }

    public AnytimeSolver CreateSolver(LocationModel model, RunSettings settings, SearchContext context) =>
        new EquitySolver(model, this, settings);

    public double CheckBound(LocationModel model, Certificate certificate, double claimed, SearchContext context)
    {
        if (certificate.Kind == ProofKind.Unavoidable)
            return 0;
        if (certificate.Kind != ProofKind.Reduced)
            throw BoundCheck.WrongKind();
        var cost = new ExponentialCost(model.Demand, aversion, reference: certificate.Limit);
        return cost.LeastValue(BoundCheck.OfInner(cost.MedianOn(model), Median.Objective, certificate, context));
    }
}
