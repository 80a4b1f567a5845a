using Varignon.Algorithms.Continuous;
using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Solving;

/// <summary>The median problem with sites anywhere.</summary>
internal sealed class MultiSourceWeberSolver(WeberModel problem, SiteList? start, Rng rng) : AnytimeSolver
{
    private readonly PointSet _points = problem.Points;
    private double[]? _sites;
    private double _travel = double.PositiveInfinity;
    private ContinuousLagrangianBound? _relaxation;
    private (double Raw, Func<Certificate> Certify)? _proof;
    private int _stalls;

    public override double Objective => _sites is null ? double.PositiveInfinity : problem.Objective(_travel, Count);

    public override double? Bound => _proof is { } proof ? problem.Bound(proof.Raw) : null;

    private int Count => _sites!.Length / _points.Dims;

    /// <summary>What the raw bound is compared with.</summary>
    private double RawCost => _travel + Count * (problem.FixedCost ?? 0);

    private MultiSourceWeberSearch Searcher => new(problem.Coarsening, problem.ExistingCount, problem.FixedCost, rng);

    /// <summary>The campaign for a listed problem's relaxation to sites anywhere, starting from its plan; null if it has none.</summary>
    public static MultiSourceWeberSolver? Beneath(DiscreteSetup setup, int[] sites, Rng rng, SearchContext context)
    {
        if (
            setup.Table.Space is not CoordinateSpace space
            || !ContinuousLagrangianBound.Covers(space.Geometry)
            || setup.Instance.Problem.Candidates!.Costs is not null
        )
            return null;
        var campaign = new MultiSourceWeberSolver(
            new WeberModel(setup.Instance, context, setup.Uncapacitated.Count),
            null,
            rng
        );
        campaign.Offer(PointSet.Gather(space.SitePositions, space.Geometry.Dims, sites), context);
        return campaign;
    }

    public override void Search(double intensity, SearchContext context)
    {
        if (IsSolved || (_sites is null && Begin(context)))
            return;
        double[][] hints =
        [
            .. new[] { _sites, _relaxation?.Suggestion }.OfType<double[]>().Where(hint => hint.Length > 0),
        ];
        Polish(
            Searcher.Run(
                problem.Count
                    ?? (
                        hints.Length > 0 ? hints[0].Length / _points.Dims : Searcher.GuessCount(_points.Count, context)
                    ),
                hints,
                intensity,
                context
            ),
            context
        );
    }

    public override bool Prove(double intensity, double enough, SearchContext context)
    {
        bool isOneSite = problem.Count == 1 && problem.ExistingCount == 0;
        if (RawCost == 0)
            Take(0, () => new Certificate(ProofKind.Unavoidable));
        else if (isOneSite && !_points.Geometry.IsSphere)
            ProveByConvexity();
        else if (!ContinuousLagrangianBound.Covers(_points.Geometry))
            return false;
        else if (problem.Count == 0)
            Take(RadiiBound.For(problem, _points, _points.Caps!, double.PositiveInfinity, 0, context).Proof);
        else if (isOneSite)
            ProveOnSphere(context);
        else
            return Ascend(intensity, enough, context);
        return false;
    }

    public override Solution Best(SearchContext context) => problem.Choose(_sites!, context);

    public override Certificate? Certify() => _proof?.Certify();

    /// <summary>Takes the plans that need no search. True if one of them is the best.</summary>
    private bool Begin(SearchContext context)
    {
        double[]? given = start is null ? null : problem.Start(start);
        if (problem.Count == 0 || problem.Count >= _points.Count || _points.Count == 0)
        {
            Offer(problem.OnPlaces(problem.Count ?? 0), context);
            return IsSolved = true;
        }

        if (problem.Count == 1 && problem.ExistingCount == 0 && IsConvex())
        {
            Offer(WeberPoint.Solve(_points), context);
            return IsSolved = true;
        }

        if (problem.Count is null && problem.ExistingCount > 0)
            Offer([], context);
        if (given is { Length: > 0 })
            Offer(
                problem.Count is { } count
                    ? ContinuousStarts.FromCells(problem.Coarsening, given, count, problem.ExistingCount)
                    : given,
                context
            );
        return false;
    }

    /// <summary>On the sphere, cost is convex within a cap of 45 degrees, and the optimum lies in any such cap that holds the points.</summary>
    private bool IsConvex()
    {
        if (!_points.Geometry.IsSphere)
            return true;
        double[] centre = _points.Mean();
        _points.Geometry.Project(centre);
        double limit = _points.Geometry.KeyOf(0.78);
        return Enumerable.Range(0, _points.Count).All(i => _points.Geometry.Key(centre, _points[i]) < limit);
    }

    private void ProveByConvexity()
    {
        double[] site = _sites!;
        Take(ConvexityBound.Bound(_points, site), () => new Certificate(ProofKind.Convexity) { Position = site });
    }

    /// <summary>With radii that reach wherever a better site could be, the peak search is a branch and bound for the one site.</summary>
    private void ProveOnSphere(SearchContext context)
    {
        double[] lengths = new KdTree(_points.Geometry, _sites!).Assign(_points.Positions, context).Lengths;
        double spread = 2.1 * _travel / Sum.Of(_points.Weights);
        double[] radii = Array.ConvertAll(lengths, length => Math.Min(length + spread, 3.2));
        Certificate.Quantise(radii);
        double floor = radii.Select((radius, i) => _points.Weights[i] * (radius - lengths[i])).Sum();
        (RadiiBound proof, Peaks peaks) = RadiiBound.For(
            problem,
            _points,
            radii,
            floor,
            0.5 * Tolerances.OptimalGap * _travel,
            context
        );
        Take(proof);
        if (peaks.Gains.Length == 0 || peaks.Gains.Max() < floor + 0.2 * Tolerances.OptimalGap * _travel)
            return;

        // The plan was only a local optimum.
        double before = _travel;
        Polish(PointSet.Gather(peaks.Places, 3, [Array.IndexOf(peaks.Gains, peaks.Gains.Max())]), context);
        if (_travel < before && !context.Stopped)
            ProveOnSphere(context);
    }

    private bool Ascend(double intensity, double enough, SearchContext context)
    {
        // Whatever the time, some is kept for one peak search on the points themselves.
        SearchContext early = _proof is null ? context.Within(0.5 * context.SecondsLeft) : context;
        bool Done() => context.Stopped || Bound >= Objective * (1 - enough);
        void Round(double cooling, int steps, bool suggest)
        {
            double cold = Math.Max(1e-7, _relaxation!.Temperature * cooling);
            _relaxation.Round(
                cold,
                steps,
                0.5 * cold,
                _sites!,
                suggest ? rng : null,
                early,
                _relaxation.IsOnPoints ? context : early
            );
            if (_relaxation.Best is { } best)
                Take(best);
        }

        double before = _proof?.Raw ?? 0;
        if (_relaxation is null)
        {
            _relaxation = new ContinuousLagrangianBound(problem, _sites!, _travel, context);
            for (int round = 1; round <= 10 && !early.Stopped && !Done(); round++)
                Round(0.63, 20, suggest: round == 10);
            TrySuggestion(early);
            while (!_relaxation.IsOnPoints)
            {
                _relaxation.Refine(_sites!, toPoints: early.Stopped, context);
                for (int round = 0; round < (_relaxation.IsOnPoints ? 2 : 3) && !early.Stopped && !Done(); round++)
                    Round(0.85, 10, suggest: false);
            }

            // A single high peak can hold the bound down; each further round levels the ones just found.
            bool IsHeldDown() =>
                _relaxation.WorkingBound - _proof?.Raw > Math.Max(1e-3 * RawCost, RawCost - _relaxation.WorkingBound);
            for (
                int round = 0;
                round < Math.Min(4, 1_000_000 / _points.Count) && IsHeldDown() && !early.Stopped && !Done();
                round++
            )
                Round(0.95, 10, suggest: false);
            if (_proof is null)
                Round(1, 1, suggest: false);
            return true;
        }

        // Cooling pays once the peaks add little to the gap that the working set leaves.
        for (int round = 0; round < Math.Ceiling(intensity) && !Done(); round++)
        {
            bool isSmooth = _relaxation.WorkingBound - _relaxation.LevelBound < 1.5 * _relaxation.Temperature * RawCost;
            Round(isSmooth ? 0.6 : 0.95, _relaxation.IsLarge ? 15 : 50, suggest: round == 0 && !_relaxation.IsLarge);
        }

        TrySuggestion(context);
        _stalls = _proof?.Raw - before > 0.002 * (RawCost - before) || _relaxation.Temperature > 1e-6 ? 0 : _stalls + 1;
        return _stalls < 2;
    }

    private void TrySuggestion(SearchContext context)
    {
        if (_relaxation!.Suggestion.Length > 0 && !context.Stopped)
            Polish(Searcher.Settle(_relaxation.Suggestion, 4.0 * Count + 100, context), context);
    }

    private void Take(RadiiBound proof) =>
        Take(proof.Bound, () =>
            Certificate.Of(ProofKind.Radii, proof.Radii, proof.Scale, problem.PointOfEachRow) with
            {
                Peak = proof.Peak,
            }
        );

    private void Take(double raw, Func<Certificate> certify)
    {
        if (_proof?.Raw >= raw)
            return;
        _proof = (raw, certify);
        Improved?.Invoke();
    }

    private void Polish(double[] found, SearchContext context)
    {
        // The search has settled to single precision; the exact rounds matter only for the last digits.
        (double[] sites, double cost, _) = LocateAllocate.Run(
            _points,
            found,
            _points.Count < 20_000 || problem.Count == 1 ? 50 : 1,
            1e-12,
            context
        );
        Offer(sites, cost);
    }

    private void Offer(double[] sites, SearchContext context) => Offer(sites, _points.Cost(sites, context));

    private void Offer(double[] sites, double travel)
    {
        if (problem.Objective(travel, sites.Length / _points.Dims) < Objective)
            (_sites, _travel) = (sites, travel);
    }
}
