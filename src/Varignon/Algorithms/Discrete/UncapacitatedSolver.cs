using Varignon.Algorithms.Continuous;
using Varignon.Algorithms.Covering;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Discrete;

/// <summary>
/// The p-median problem and the uncapacitated facility location problem: the median with sites from a list, a matrix or
/// a network, without load limits.
/// </summary>
internal sealed class UncapacitatedSolver(DiscreteSetup setup, Facility[]? start, Rng rng) : AnytimeSolver
{
    /// <summary>
    /// The bound aims at this share of the gap asked for, so that rounding cannot leave it just short.
    /// </summary>
    public const double GapMargin = 0.999;

    private readonly UncapacitatedModel _model = setup.Uncapacitated;
    private readonly UncapacitatedSearch _search = new(setup.Uncapacitated, setup.Existing, rng);
    private readonly double _unavoidable = setup.Model.UnavoidableCost;

    // For candidates too many to score, the bound for sites anywhere, which is then nearly as tight.
    private MultiSourceWeberSolver? _continuous;
    private bool _hasBegun;

    public override double Objective => _search.Cost + _unavoidable;

    public override double? Bound
    {
        get
        {
            if (_continuous is not null)
                return _continuous.Bound;
            return _search.Bound is { } bound ? Math.Max(0, bound) + _unavoidable : null;
        }
    }

    public override Facility[] Facilities => Array.ConvertAll(OpenSites, setup.Domain.At);

    public override bool HasSolution => _hasBegun;

    private int[] OpenSites => Arrays.Pick(_model.Sites, _search.Open);

    public override void Search(double intensity, SearchContext context)
    {
        if (!_hasBegun)
            Begin(context);
        _search.Search(intensity, context);
    }

    public override bool Prove(double intensity, double enough, SearchContext context)
    {
        if (_search.Multipliers is null && _search.Pairs > UncapacitatedSearch.AffordablePairs)
            _continuous ??= MultiSourceWeberSolver.Relaxing(
                setup.Model,
                new Solution(setup.Table, [.. setup.Existing, .. OpenSites]),
                rng,
                context
            );
        if (_continuous is not null)
            return _continuous.Prove(intensity, enough, context);

        double BoundWanted(double cost) => (cost + _unavoidable) * (1 - GapMargin * enough) - _unavoidable;
        return _search.Prove(intensity, BoundWanted, context);
    }

    public override Solution Best(SearchContext context)
    {
        int[] sites = OpenSites;
        Space space = _model.Space;
        if (_model.Opening.Count is not null || (space.IsComplete && sites.Length > 0))
            return setup.Domain.ToSolution(sites);

        // With a free count and the effort cut short, a point may still lack a site.
        int[] served = space.Nearest(sites, context).Nearest;
        int[] nearest = space.Nearest(_model.Sites, context).Nearest;
        IEnumerable<int> stranded = setup.Unserved.Where(point => served[point] < 0);
        return setup.Domain.ToSolution(sites.Union(stranded.Select(point => _model.Sites[nearest[point]])));
    }

    public override Certificate? Certify()
    {
        if (_continuous is not null)
            return _continuous.Certify();
        if (_search.Multipliers is not { } best)
            return null;
        int[] rowOfPoint = Arrays.IndexOfEach(_model.Points, _model.Space.Points);
        return Certificate.Of(ProofKind.Multipliers, best.Multipliers, best.Scale, rowOfPoint) with
        {
            Branching = _search.Nodes is { } nodes ? (Bound!.Value, nodes) : null,
        };
    }

    private void Begin(SearchContext context)
    {
        Reachability.CheckEachPoint(setup.Table, Arrays.Range(setup.Table.Count), context);
        _search.Begin(setup.CandidatesOf(start ?? []), context);
        int? count = _model.Opening.Count;
        if (_search.Cost >= setup.BigM && count is not null)
            _search.Begin(setup.CandidatesOf(Reachability.Cover(setup.Model, context)), context);
        _hasBegun = true;
        IsSolved = count == 0 || count == _model.Candidates || _model.Candidates == 0;
    }
}
