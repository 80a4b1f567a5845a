using Varignon.Algorithms;
using Varignon.Algorithms.OrderedMedians;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// The search for an ordered median that keeps every limit. It solves the median problems of thresholds around the best
/// solution's. With sites anywhere those choose from a pool of places, and locating and allocating in turn follows.
/// </summary>
internal sealed class ThresholdSearch(LocationModel model, Centrum objective, KnownSolutions known, Rng rng)
{
    private static readonly CentrumParameters Parameters = CentrumParameters.Default;
    private static readonly OrderedMedianSearchParameters Moves = OrderedMedianSearchParameters.Default;

    private readonly OrderedMedian _ordered = objective.Ordered;
    private int _steps;

    public void Search(double intensity, SearchContext context)
    {
        Settle(known.Best!, Moves.RoughPrecision, context);
        double affordable = Parameters.StepsTimesPoints / model.Demand.Count;
        int steps = (int)(intensity * Math.Clamp(affordable, Parameters.Steps.Least, Parameters.Steps.Most));
        for (int step = 0; step < steps && known.Value > 0 && !context.Stopped; step++)
        {
            if (SolveAt(NextThreshold(), context) is { } found)
                Settle(found, Moves.RoughPrecision, context);
        }

        Settle(known.Best!, Moves.FinePrecision, context);
    }

    /// <summary>Tries sites that were found without the load limits.</summary>
    public void Try(Facility[] facilities, double threshold, SearchContext context)
    {
        Solution sites = model.Sites.ToSolution(facilities);
        if (ThresholdAllocation.At(model, _ordered, sites, threshold, context) is { } allocated)
            Settle(allocated, Moves.RoughPrecision, context);
    }

    /// <summary>
    /// Sends the points that do not count in the best solution to near sites, where that costs nothing.
    /// </summary>
    public void Shorten(SearchContext context)
    {
        MeasuredSolution best = known.Best!;
        if (ThresholdAllocation.At(model, _ordered, best.Solution, best.Threshold, context) is { } shorter)
            known.Prefer(shorter);
    }

    /// <summary>Null if the solution breaks a constraint.</summary>
    private MeasuredSolution? Measure(Solution solution, SearchContext context)
    {
        try
        {
            return MeasuredSolution.Of(_ordered, Evaluator.Evaluate(model, objective, solution, context).Service);
        }
        catch (ViolationException)
        {
            return null;
        }
    }

    /// <summary>Some shares of the best solution's threshold come first, and then any that could be better.</summary>
    private double NextThreshold() =>
        _steps++ < Moves.ThresholdShares.Count
            ? known.Best!.Threshold * Moves.ThresholdShares[_steps - 1]
            : rng.NextDouble()
                * Math.Min(known.Value / _ordered.Total, Moves.ThresholdShares.Max() * known.Best!.Threshold);

    private MeasuredSolution? SolveAt(double threshold, SearchContext context)
    {
        Facility[] best = model.Sites.NewFacilities(known.Best!.Solution);
        (LocationModel listed, Facility[]? start) = model.Sites.Match(
            _ => (model, (Facility[]?)best),
            continuous => OnPool(continuous, best)
        );
        var settings = new RunSettings(rng.Next(int.MaxValue))
        {
            NoBound = true,
            Start = start,
            Intensity = Parameters.SubproblemIntensity,
        };
        LocationModel median = ThresholdCost.ForSearch(_ordered, threshold).MedianOn(listed);
        SearchContext briefly = context.Within(Parameters.PlayTimeShare * context.SecondsLeft);
        SolveResult? result = ModelSolver.TrySolve(median, Median.Objective, settings, briefly);
        return result is null ? null : Measure(model.Sites.Adopt(result.Solution), context);
    }

    /// <summary>
    /// The model with a list of places: some points, and some places between two. Every other pool also has the best
    /// sites, which would otherwise win too often, as they alone have been settled.
    /// </summary>
    private (LocationModel Model, Facility[]? Start) OnPool(ContinuousDomain domain, Facility[] best)
    {
        int[] points = Arrays.Range(domain.Points);
        rng.Shuffle(points.AsSpan());
        int wanted = Parameters.PoolPlaces.Least + Parameters.PoolPlaces.PerSite * best.Length;
        bool hasBest = _steps % 2 == 1 || domain.Points > wanted;
        Facility[] pool =
        [
            .. hasBest ? best : [],
            .. points.Take(wanted).Select(domain.AtPoint),
            .. Enumerable.Range(0, Math.Min(wanted, domain.Points + best.Length)).Select(_ => Between(domain)),
        ];
        var listed = new DiscreteDomain(domain.ToSolution(pool).Table) { Reach = domain.Reach };
        Facility[]? start = hasBest ? Array.ConvertAll(listed.Table.Candidates()[..best.Length], listed.At) : null;
        return (model with { Sites = listed }, start);
    }

    private Facility Between(ContinuousDomain domain)
    {
        double[] first = domain.Coordinates!.PositionOf(rng.Next(domain.Points)).ToArray();
        double[] second = domain.Coordinates.PositionOf(rng.Next(domain.Points)).ToArray();
        double[] middle = [.. first.Zip(second, (one, other) => (one + other) / 2)];
        domain.Geometry.Project(middle);
        return domain.At(middle);
    }

    /// <summary>Offers a solution, and then locates and allocates in turn for as long as that gains.</summary>
    private void Settle(MeasuredSolution solution, double precision, SearchContext context)
    {
        known.Offer(solution);
        if (model.Sites is not ContinuousDomain domain)
            return;

        bool isLarge = domain.Points > Moves.FixedThresholdAbove;
        int rounds = isLarge ? Moves.LargeRounds : Moves.RoughRounds;
        for (int round = 0; round < rounds && solution.Value > 0 && !context.Stopped; round++)
        {
            int[] sites = new Service(model, solution.Solution, radius: null, context).Sites;
            var recentring = new AllocatedRecentring(
                domain,
                _ordered,
                solution,
                sites,
                isLarge ? Moves.RoughPrecision : precision
            );
            Facility[] moved = isLarge
                ? recentring.For(solution.Threshold * Parameters.LargeThresholdShare, context)
                : recentring.Best(context);

            Solution located = domain.ToSolution(moved) with { Allocation = solution.Solution.Allocation };
            if (Measure(located, context) is not { } next)
                return;
            known.Offer(next);
            if (
                model.HasLoadLimits
                && ThresholdAllocation.At(model, _ordered, located, next.Threshold, context) is { } allocated
                && allocated.Value < next.Value
            )
                next = allocated;

            known.Offer(next);
            bool keepsPoints = new Service(model, next.Solution, radius: null, context)
                .Sites.AsSpan()
                .SequenceEqual(sites);
            if (next.Value >= solution.Value * (1 - precision) || (keepsPoints && !isLarge))
                return;
            solution = next;
        }
    }
}
