using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Continuous;

/// <summary>
/// The multi-source Weber problem: the median with sites anywhere, without load limits, reach or areas. The search
/// gives solutions, and the Lagrangian relaxation gives a lower bound and hints for the search.
/// </summary>
internal sealed class MultiSourceWeberSolver(WeberModel model, Facility[]? start, Rng rng) : AnytimeSolver
{
    /// <summary>
    /// In radians, just under 45 degrees: within a cap of this radius the cost of one site is convex.
    /// </summary>
    private const double ConvexCap = 0.78;

    /// <summary>In radians: no place on the sphere is farther than this.</summary>
    private const double BeyondAntipode = 3.2;

    /// <summary>
    /// No better single site is farther from the present one than twice the mean distance. This adds a margin.
    /// </summary>
    private const double BetterSiteReach = 2.1;

    /// <summary>The share of the gap of optimality within which the peak is found for a single site.</summary>
    private const double PeakPrecision = 0.5;

    /// <summary>
    /// A peak higher by this share of the gap of optimality shows a single site to be only a local optimum.
    /// </summary>
    private const double BetterPeak = 0.2;

    private static readonly WeberSolverParameters Parameters = WeberSolverParameters.Default;

    private readonly PointSet _points = model.Points;
    private readonly Incumbent<Placement> _incumbent = new();

    // It is raw, as the relaxation's bounds are.
    private readonly BestBound _bound = new();
    private ContinuousLagrangianBound? _relaxation;
    private int _stalls;

    public override double Objective => _incumbent.Value;

    public override double? Bound => _bound.Value is { } raw ? model.Bound(raw) : null;

    public override Facility[] Facilities =>
        [
            .. Sites
                .Chunk(_points.Dims)
                .Select(site => model.Domain.New(new Place(_points.Geometry.Unembed(site), site))),
        ];

    private double[] Sites => _incumbent.Best!.Sites;

    private double Travel => _incumbent.Best!.Travel;

    private int Count => Sites.Length / _points.Dims;

    private bool IsSingleSite => model.Count == 1 && model.ExistingCount == 0;

    /// <summary>What the raw bound is compared with.</summary>
    private double RawCost => Travel + Count * (model.FixedCost ?? 0);

    private MultiSourceWeberSearch Searcher => new(model.Coarsening, model.ExistingCount, model.FixedCost, rng);

    /// <summary>
    /// The solver of a discrete model's relaxation to sites anywhere, which is of use for its bound alone. It starts
    /// from a discrete solution. Null if the model has no such relaxation.
    /// </summary>
    public static MultiSourceWeberSolver? Relaxing(
        LocationModel discrete,
        Solution solution,
        Rng rng,
        SearchContext context
    )
    {
        if (
            discrete.Sites.ContinuousRelaxation() is not { } anywhere
            || !ContinuousLagrangianBound.Covers(anywhere.Geometry)
        )
            return null;
        var solver = new MultiSourceWeberSolver(new WeberModel(discrete, anywhere, context), start: null, rng);
        solver.Offer(anywhere.Geometry.Embed(solution.Table.Places!.Pick(solution.NewSites)), context);
        return solver;
    }

    public override void Search(double intensity, SearchContext context)
    {
        if (_incumbent.Best is null)
            Begin(context);
        if (IsSolved)
            return;

        double[]?[] known = [_incumbent.Best?.Sites, _relaxation?.Suggestion];
        double[][] hints = [.. known.OfType<double[]>().Where(hint => hint.Length > 0)];
        int count = model.Count
            ?? (hints.Length > 0 ? hints[0].Length / _points.Dims : Searcher.EstimateCount(_points.Count, context));
        Polish(Searcher.Run(count, hints, intensity, context), context);
    }

    public override bool Prove(double intensity, double enough, SearchContext context)
    {
        if (RawCost == 0)
            OfferBound(0, () => new Certificate(ProofKind.Unavoidable));
        else if (IsSingleSite && !_points.Geometry.IsSphere)
            ProveByConvexity();
        else if (!ContinuousLagrangianBound.Covers(_points.Geometry))
            return false;
        else if (model.Count == 0)
            OfferBound(RadiiBound.For(model, _points, _points.Caps!, double.PositiveInfinity, 0, context).Proof);
        else if (IsSingleSite)
            ProveSingleSiteOnSphere(context);
        else if (_relaxation is null)
            return AscendToThePoints(enough, context);
        else
            return AscendFurther(intensity, enough, context);
        return false;
    }

    public override Solution Best(SearchContext context) => model.ToSolution(Sites, context);

    public override Certificate? Certify() => _bound.Certify();

    /// <summary>Takes the solutions that need no search, and notes if one of them is optimal.</summary>
    private void Begin(SearchContext context)
    {
        if (model.Count == 0 || model.Count >= _points.Count || _points.Count == 0)
        {
            Offer(model.OnPlaces(model.Count ?? 0), context);
            IsSolved = true;
            return;
        }

        if (IsSingleSite && IsConvex())
        {
            Offer(WeberPoint.Solve(_points), context);
            IsSolved = true;
            return;
        }

        if (model.Count is null && model.ExistingCount > 0)
            Offer([], context);
        double[] given = start is null ? [] : model.PositionsOf(start);
        if (given.Length == 0)
            return;
        if (model.Count is { } count)
            given = ContinuousStarts.FromCells(model.Coarsening, given, count, model.ExistingCount);
        Offer(given, context);
    }

    /// <summary>
    /// On the sphere, the optimum lies in any cap that holds the points and in which the cost is convex.
    /// </summary>
    private bool IsConvex()
    {
        Geometry geometry = _points.Geometry;
        if (!geometry.IsSphere)
            return true;
        double[] centre = _points.Mean();
        geometry.Project(centre);
        double limit = geometry.KeyOf(ConvexCap);
        return Enumerable.Range(0, _points.Count).All(i => geometry.Key(centre, _points[i]) < limit);
    }

    private void ProveByConvexity()
    {
        double[] site = Sites;
        OfferBound(ConvexityBound.Bound(_points, site), () => new Certificate(ProofKind.Convexity) { Position = site });
    }

    /// <summary>With radii that reach wherever a better site could be, the peak search is a branch and bound.</summary>
    private void ProveSingleSiteOnSphere(SearchContext context)
    {
        double before = Travel;
        double[] lengths = new KdTree(_points.Geometry, Sites).Assign(_points.Positions, context).Lengths;
        double spread = BetterSiteReach * before / Sum.Of(_points.Weights);
        double[] radii = Array.ConvertAll(lengths, length => Math.Min(length + spread, BeyondAntipode));
        Certificate.Quantise(radii);
        double ownGain = radii.Select((radius, i) => _points.Weights[i] * (radius - lengths[i])).Sum();
        double tolerance = PeakPrecision * Tolerances.OptimalGap * before;
        (RadiiBound proof, Peaks peaks) = RadiiBound.For(model, _points, radii, ownGain, tolerance, context);
        OfferBound(proof);
        if (peaks.Gains.Length == 0 || peaks.Gains.Max() < ownGain + BetterPeak * Tolerances.OptimalGap * before)
            return;

        int highest = Array.IndexOf(peaks.Gains, peaks.Gains.Max());
        Polish(PointSet.Gather(peaks.Places, _points.Dims, [highest]), context);
        if (Travel < before && !context.Stopped)
            ProveSingleSiteOnSphere(context);
    }

    /// <summary>The first turn of the bound: from a coarse level through finer ones to the points themselves.</summary>
    private bool AscendToThePoints(double enough, SearchContext context)
    {
        SearchContext early = context.Within(Parameters.FirstAscentShare * context.SecondsLeft);
        bool GoesOn() => !early.Stopped && !IsDone(enough, context);
        ContinuousLagrangianBound relaxation = new(model, Sites, Travel, context);
        _relaxation = relaxation;

        CoolingRounds coarse = Parameters.Coarse;
        for (int round = 1; round <= coarse.Rounds && GoesOn(); round++)
            Round(coarse.Cooling, coarse.Steps, suggest: round == coarse.Rounds, early, context);
        TrySuggestion(early);

        CoolingRounds refined = Parameters.Refined;
        while (!relaxation.IsOnPoints)
        {
            relaxation.Refine(Sites, toPoints: early.Stopped, context);
            int rounds = relaxation.IsOnPoints ? refined.Rounds - 1 : refined.Rounds;
            for (int round = 0; round < rounds && GoesOn(); round++)
                Round(refined.Cooling, refined.Steps, suggest: false, early, context);
        }

        CoolingRounds levelling = Parameters.Levelling;
        int affordable = Math.Min(levelling.Rounds, Parameters.LevellingPoints / _points.Count);
        for (int round = 0; round < affordable && IsHeldDownByPeaks(relaxation) && GoesOn(); round++)
            Round(levelling.Cooling, levelling.Steps, suggest: false, early, context);

        if (_bound.Value is null)
            Round(cooling: 1, steps: 1, suggest: false, early, context);
        return true;
    }

    /// <summary>Whether the peaks cost the bound more than the gap that the working set alone would leave.</summary>
    private bool IsHeldDownByPeaks(ContinuousLagrangianBound relaxation)
    {
        double workingGap = RawCost - relaxation.WorkingBound;
        return relaxation.WorkingBound - _bound.Value > Math.Max(Parameters.NegligiblePeaks * RawCost, workingGap);
    }

    /// <summary>A later turn of the bound. Cooling pays only once the peaks add little to the gap.</summary>
    private bool AscendFurther(double intensity, double enough, SearchContext context)
    {
        ContinuousLagrangianBound relaxation = _relaxation!;
        double before = _bound.Value ?? 0;
        for (int round = 0; round < Math.Ceiling(intensity) && !IsDone(enough, context); round++)
        {
            double lostToPeaks = relaxation.WorkingBound - relaxation.LevelBound;
            bool isLevel = lostToPeaks < Parameters.LevelPeaks * relaxation.Temperature * RawCost;
            double cooling = isLevel ? Parameters.LaterCooling : Parameters.Levelling.Cooling;
            int steps = relaxation.IsLarge ? Parameters.LaterSteps.Large : Parameters.LaterSteps.Small;
            Round(cooling, steps, suggest: round == 0 && !relaxation.IsLarge, context, context);
        }

        TrySuggestion(context);
        bool hasGained = _bound.Value - before > Parameters.LeastProgress * (RawCost - before);
        _stalls = hasGained || relaxation.Temperature > Parameters.StallTemperature ? 0 : _stalls + 1;
        return _stalls < Parameters.MostStalls;
    }

    private bool IsDone(double enough, SearchContext context) => context.Stopped || Bound >= Objective * (1 - enough);

    /// <summary>
    /// The peak search on the points themselves, which alone gives a bound, may use all the time there is.
    /// </summary>
    private void Round(double cooling, int steps, bool suggest, SearchContext ascent, SearchContext whole)
    {
        ContinuousLagrangianBound relaxation = _relaxation!;
        double cold = Math.Max(Parameters.Coldest, relaxation.Temperature * cooling);
        SearchContext peaks = relaxation.IsOnPoints ? whole : ascent;
        relaxation.Round(cold, steps, cold / 2, Sites, suggest ? rng : null, ascent, peaks);
        if (relaxation.Best is { } best)
            OfferBound(best);
    }

    private void TrySuggestion(SearchContext context)
    {
        double[] suggestion = _relaxation!.Suggestion;
        if (suggestion.Length == 0 || context.Stopped)
            return;
        double cells = Parameters.SuggestionCells.PerSite * Count + Parameters.SuggestionCells.Extra;
        Polish(Searcher.Settle(suggestion, cells, context), context);
    }

    private void Polish(double[] found, SearchContext context)
    {
        int rounds = _points.Count < Parameters.LargestPolished || model.Count == 1 ? Parameters.PolishRounds : 1;
        (double[] sites, double travel, _) = LocateAllocate.Run(
            _points,
            found,
            rounds,
            Parameters.PolishTolerance,
            context
        );
        Offer(sites, travel);
    }

    private void Offer(double[] sites, SearchContext context) => Offer(sites, _points.Cost(sites, context));

    private void Offer(double[] sites, double travel) =>
        _incumbent.Offer(new Placement(sites, travel), model.Objective(travel, sites.Length / _points.Dims));

    private void OfferBound(RadiiBound proof) =>
        OfferBound(proof.Bound, () =>
            Certificate.Of(ProofKind.Radii, proof.Radii, proof.Scale, model.PointOfEachRow) with
            {
                Peak = proof.Peak,
            }
        );

    private void OfferBound(double raw, Func<Certificate> certify)
    {
        if (_bound.Offer(raw, certify))
            Improved?.Invoke();
    }

    /// <summary>The new sites' positions, and their raw cost of transport.</summary>
    private sealed record Placement(double[] Sites, double Travel);
}
