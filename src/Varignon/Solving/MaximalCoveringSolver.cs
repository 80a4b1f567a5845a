using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.Covering;
using Varignon.Algorithms.Discrete;
using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Solving;

/// <summary>The most weight within the radius, without load limits. From a list it is a listed problem in which a point costs its weight unless a site is within reach.</summary>
internal sealed class MaximalCoveringSolver : AnytimeSolver
{
    private readonly DemandLevel _ground;
    private readonly Coverage _coverage;
    private readonly SiteList? _start;
    private readonly int _count;
    private readonly int[] _rows;
    private readonly double _radius,
        _total;
    private readonly UncapacitatedModel? _listed;
    private readonly UncapacitatedSearch? _solver;
    private readonly ContinuousMaximalCovering? _anywhere;
    private Facility[]? _plan;
    private bool _hasSearched;
    private double _covered = double.NegativeInfinity;
    private (double Bound, Certificate Certificate)? _proof;

    public MaximalCoveringSolver(DemandLevel ground, int count, SiteList? start, Rng rng)
    {
        (_ground, _count, _start, _radius, _total) = (
            ground,
            count,
            start,
            ground.Instance.CoverRadius!.Value,
            Sum.Of(ground.Instance.Weights)
        );
        _coverage = Coverage.Of(ground, Array.ConvertAll(ground.Instance.Weights, weight => weight > 0 ? 1.0 : 0));
        _rows = Arrays.Where(ground.Points, point => _coverage.Served[point] > _radius);
        if (_rows.Length == 0 || count == 0)
            return;
        if (ground is not DiscreteLevel listed)
        {
            _anywhere = new ContinuousMaximalCovering((ContinuousLevel)ground, _rows, count, rng);
            return;
        }

        Space space = listed.Table.SpaceUnder(ground.Instance.Ruler with { Limit = _radius });
        int[] points = space.OrderPoints(_rows),
            sites = space.OrderSites(Arrays.Range(listed.Table.Count)[listed.Table.Existing..]);
        _listed = new UncapacitatedModel(
            space,
            points,
            new double[points.Length],
            Arrays.Pick(ground.Instance.Weights, points),
            sites,
            new double[sites.Length],
            count
        );
        _solver = new UncapacitatedSearch(_listed, null, rng);
    }

    public override double Objective => _covered;

    public override double? Bound => _proof?.Bound;

    /// <summary>What it holds before then is only the start, which may be empty.</summary>
    public override bool HasPlan => _hasSearched;

    public Facility[] Sites => _plan!;

    public override void Search(double intensity, SearchContext context)
    {
        if (_plan is null)
        {
            Facility[] given = Subproblems.Start(_ground, _start, _count, context);
            _solver?.Begin(
                Arrays.Pick(
                    MatrixSpace.PlacesOf(_listed!.Sites, _listed.Space.Sites),
                    [.. given.Select(facility => facility.Site)]
                ),
                context
            );
            Offer(given, context);
            _hasSearched = _solver is not null;
        }

        _solver?.Search(intensity, context);
        Offer(_anywhere?.Search(_plan!, intensity, context) ?? FromSolver(), context);
        _hasSearched = true;
        if (_anywhere is not null && _covered < _total && _rows.Length < 300)
            Offer(ByEnumeration(context), context);
    }

    public override bool Prove(double intensity, double enough, SearchContext context)
    {
        Take(_total, new Certificate(ProofKind.Unavoidable));
        if (_count == 0)
            Take(
                _covered,
                Certificate.Of(
                    ProofKind.Covering,
                    [.. _ground.Instance.Weights.Select(weight => 2 * weight)],
                    1,
                    Arrays.Range(_ground.Points)
                )
            );
        if (_covered >= _proof!.Value.Bound)
            return false;
        double before = _proof.Value.Bound;
        if (_anywhere?.Prove(context) is var (bound, certificate))
            Take(bound, certificate);
        if (_solver is null)
            return before - _proof.Value.Bound > 0.005 * (before - _covered);

        bool canImprove = _solver.Prove(intensity, lost => _total - (_total - lost) / (1 - 0.999 * enough), context);
        Offer(FromSolver(), context);
        DiscreteLagrangianBound.ScoredMultipliers root = _solver.Multipliers!;
        Certificate multipliers = Certificate.Of(
            ProofKind.Covering,
            root.Multipliers,
            root.Scale,
            MatrixSpace.PlacesOf(_listed!.Points, _ground.Points)
        );
        Take(CoveringBound.MostCovered(_ground.Instance, multipliers.All(), 0, _count, context), multipliers);
        double branched = Math.Max(_covered, (_total - _solver.Bound!.Value) * (_listed.IsIntegral ? 1 : 1 + 1e-12));
        if (_solver.Nodes is { } nodes)
            Take(branched, multipliers with { Branching = (branched, nodes) });
        return canImprove;
    }

    public override Solution Best(SearchContext context)
    {
        // A turn that was dropped may have left a better plan with the solver.
        if (_solver is not null)
            Offer(FromSolver(), context);
        return DistanceTieBreaker.Spend(_coverage, _plan!, _count, _radius, context);
    }

    public override Certificate? Certify() => _proof?.Certificate;

    private Facility[] FromSolver() =>
        _solver is null
            ? []
            : Array.ConvertAll(_solver.Open, candidate => ((DiscreteLevel)_ground).At(_listed!.Sites[candidate]));

    /// <summary>With few points, every set that one site can cover is known, even those that only one place covers.</summary>
    private Facility[] ByEnumeration(SearchContext context)
    {
        List<CoverSet> sets = _coverage.AllowedSets(_rows, _radius, 1e-4, context);
        if (sets.Count == 0)
            return [];
        SparseCostMatrix matrix = SparseCostMatrix.OfSets(
            [.. sets.Select(set => set.Members)],
            Arrays.Pick(_ground.Instance.Weights, _rows),
            0,
            Math.Min(_count, sets.Count)
        );
        int[] best = InterchangeSearch.Descend(matrix, [], context);
        double Better(int[] plan) => matrix.Total(best = matrix.Total(plan) < matrix.Total(best) ? plan : best);
        new BranchAndBound(false, matrix.Total(best), matrix.Total(best), Better, 1e8, context).Explore(
            matrix,
            new double[matrix.Rows],
            [],
            0,
            0
        );
        return Array.ConvertAll(best, set =>
            _coverage.Recentre([sets[set].Facility], Arrays.Pick(_rows, sets[set].Members), 1e-13, context)[0]
        );
    }

    private void Offer(Facility[] plan, SearchContext context)
    {
        double[] values = _coverage.Values(plan, context).Values;
        double covered = Sum.Of([.. _ground.Instance.Weights.Select((weight, i) => values[i] <= _radius ? weight : 0)]);
        if (covered > _covered)
            (_plan, _covered) = (plan, covered);
    }

    private void Take(double bound, Certificate certificate)
    {
        if (!(_proof?.Bound <= bound))
            _proof = (bound, certificate);
    }
}
