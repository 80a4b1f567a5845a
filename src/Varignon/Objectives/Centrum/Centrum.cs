using Varignon.Algorithms;
using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.OrderedMedians;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// The k-centrum problem and the cent-dian: ordered medians that look at the worst
/// served.
/// </summary>
internal sealed class Centrum(OrderedMedian ordered) : IObjective
{
    public OrderedMedian Ordered => ordered;

    public Sense Sense => Sense.Minimise;

    public double? ServiceRadius => null;

    public double Value(LocationModel model, Service service) => ordered.Of(service.LongestDistances()).Value;

    public Solution Allocate(LocationModel model, Solution sites, SearchContext context) =>
        ThresholdAllocation.Improve(model, ordered, FixedSiteAllocation.Allocate(model, sites, context), context);

    public AnytimeSolver CreateSolver(LocationModel model, RunSettings settings, SearchContext context) =>
        model.Sites is ContinuousDomain continuous && SingleFacilitySolver.Suits(model)
            ? new SingleFacilitySolver(model, continuous, this, settings.Seed)
            : new OrderedMedianSolver(model, this, settings);

    public double CheckBound(LocationModel model, Certificate certificate, double claimed, SearchContext context) =>
        certificate.Kind switch
        {
            ProofKind.Unavoidable => 0,
            ProofKind.Masses => BoundCheck.OfInner(
                MedianUnder(model, certificate.All()),
                Median.Objective,
                certificate,
                context
            ),
            ProofKind.Thresholds => ThresholdCheck.Bound(model, ordered, certificate, claimed, context),
            _ => throw BoundCheck.WrongKind(),
        };

    /// <summary>
    /// Under any masses that fit, the objective is at least a plain weighted sum of distances. A lower bound on that
    /// median problem is therefore one here.
    /// </summary>
    public LocationModel MedianUnder(LocationModel model, double[] masses) =>
        model with
        {
            Demand = model.Demand.WithWeights(ordered.WeightsBelow(masses)),
        };
}
