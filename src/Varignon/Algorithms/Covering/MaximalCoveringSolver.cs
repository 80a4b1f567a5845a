using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// The maximal covering location problem without load limits (Church and ReVelle): the most weight within the radius.
/// </summary>
internal abstract class MaximalCoveringSolver : AnytimeSolver
{
    private readonly Facility[] _start;
    private readonly Incumbent<Facility[]> _incumbent = new(Sense.Maximise);
    private readonly BestBound _bound = new(Sense.Maximise);
    private bool _hasBegun;

    protected MaximalCoveringSolver(LocationModel model, double radius, Facility[] start)
    {
        Model = model;
        Radius = radius;
        _start = start;
        Coverage = Coverage.Of(model.Sites, model.Demand.Indicators());
        Uncovered = Arrays.Where(model.Demand.Count, point => Coverage.Served[point] > radius);
    }

    public override double Objective => _incumbent.Value;

    public override double? Bound => _bound.Value;

    public override Facility[] Facilities => _incumbent.Best!;

    /// <summary>What it holds before then is only the start, which may be empty.</summary>
    public override bool HasSolution => _hasBegun;

    protected LocationModel Model { get; }

    protected double Radius { get; }

    protected Coverage Coverage { get; }

    /// <summary>The points with weight that no existing site covers.</summary>
    protected int[] Uncovered { get; }

    protected int Count => Model.Opening.Count!.Value;

    /// <summary>Whether there are both points to cover and sites to cover them with.</summary>
    private bool HasChoice => Uncovered.Length > 0 && Count > 0;

    /// <summary>The solver for the model's domain. The start must stand at allowed places.</summary>
    public static MaximalCoveringSolver For(LocationModel model, double radius, Facility[] start, Rng rng) =>
        model.Sites.Match<MaximalCoveringSolver>(
            discrete => new DiscreteMaximalCoveringSolver(model, discrete, radius, start, rng),
            continuous => new ContinuousMaximalCoveringSolver(model, continuous, radius, start, rng)
        );

    public override void Search(double intensity, SearchContext context)
    {
        if (_incumbent.Best is null)
            Offer(_start, context);
        if (HasChoice)
            SearchCovers(intensity, context);
        MarkBegun();
    }

    public override bool Prove(double intensity, double enough, SearchContext context)
    {
        OfferBound(Model.Demand.TotalWeight, new Certificate(ProofKind.Unavoidable));
        if (Count == 0)
            OfferBoundOfExisting();

        return HasChoice && Objective < Bound && ImproveBound(intensity, enough, context);
    }

    public override Solution Best(SearchContext context)
    {
        if (HasChoice)
            CollectPending(context);
        return DistanceTieBreaker.Shorten(Model, Coverage, Facilities, Radius, mustServeAll: false, context);
    }

    public override Certificate? Certify() => _bound.Certify();

    protected abstract void SearchCovers(double intensity, SearchContext context);

    /// <summary>Returns false if more calls would gain nothing.</summary>
    protected abstract bool ImproveBound(double intensity, double enough, SearchContext context);

    /// <summary>Offers any better solution that an abandoned turn has left with the search.</summary>
    protected abstract void CollectPending(SearchContext context);

    /// <summary>From here on there is a solution worth giving, so a turn may be abandoned.</summary>
    protected void MarkBegun() => _hasBegun = true;

    protected void Offer(Facility[] facilities, SearchContext context)
    {
        double[] distances = Coverage.Values(facilities, context).Values;
        IEnumerable<double> covered = Model.Demand.Weights.Select(
            (weight, point) => distances[point] <= Radius ? weight : 0
        );
        _incumbent.Offer(facilities, Sum.Of([.. covered]));
    }

    /// <summary>
    /// The bound if new sites can cover nothing more. With multipliers above the weights, and no new site to collect
    /// them, only what is covered is left.
    /// </summary>
    protected void OfferBoundOfExisting()
    {
        double[] multipliers = Array.ConvertAll(Model.Demand.Weights, weight => 2 * weight);
        OfferBound(Objective, Certificate.Of(ProofKind.Covering, multipliers, scale: 1));
    }

    protected void OfferBound(double bound, Certificate certificate) => _bound.Offer(bound, certificate);
}
