using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.Discrete;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Solving;

/// <summary>The median problem with sites from a list, a matrix or a network.</summary>
internal sealed class UncapacitatedSolver(DiscreteSetup setup, SiteList? start, Rng rng) : AnytimeSolver
{
    private readonly UncapacitatedModel _problem = setup.Uncapacitated;
    private readonly UncapacitatedSearch _solver = new(setup.Uncapacitated, setup.Existing, rng);
    private readonly double _unavoidable = setup.Instance.UnavoidableCost;

    // For candidates too many to score, the bound for sites anywhere, which is then nearly as tight.
    private MultiSourceWeberSolver? _anywhere;
    private bool _hasBegun;

    public override double Objective => _solver.Cost + _unavoidable;

    public override double? Bound => _anywhere is null ? _solver.Bound + _unavoidable : _anywhere.Bound;

    public override bool HasPlan => _hasBegun;

    public override void Search(double intensity, SearchContext context)
    {
        if (!_hasBegun)
            Begin(context);
        _solver.Search(intensity, context);
    }

    public override bool Prove(double intensity, double enough, SearchContext context)
    {
        if (_solver.Multipliers is null && _solver.Pairs > UncapacitatedSearch.AffordablePairs)
            _anywhere ??= MultiSourceWeberSolver.Beneath(
                setup,
                Arrays.Pick(_problem.Sites, _solver.Open),
                rng,
                context
            );
        return _anywhere?.Prove(intensity, enough, context)
            ?? _solver.Prove(intensity, cost => (cost + _unavoidable) * (1 - 0.999 * enough) - _unavoidable, context);
    }

    public override Solution Best(SearchContext context)
    {
        // With a free count and the effort cut short, a point may still lack a site.
        int[] sites = Arrays.Pick(_problem.Sites, _solver.Open);
        if (_problem.Count is not null || (_problem.Space.IsComplete && sites.Length > 0))
            return setup.Choose(sites);
        int[] served = _problem.Space.Nearest(sites, context).Nearest,
            nearest = _problem.Space.Nearest(_problem.Sites, context).Nearest;
        return setup.Choose(
            sites.Union(
                setup.Unserved.Where(point => served[point] < 0).Select(point => _problem.Sites[nearest[point]])
            )
        );
    }

    public override Certificate? Certify() =>
        _anywhere is not null ? _anywhere.Certify()
        : _solver.Multipliers is not { } best ? null
        : Certificate.Of(
            ProofKind.Multipliers,
            best.Multipliers,
            best.Scale,
            MatrixSpace.PlacesOf(_problem.Points, _problem.Space.Points)
        ) with
        {
            Branching = _solver.Nodes is { } nodes ? (Bound!.Value, nodes) : null,
        };

    private void Begin(SearchContext context)
    {
        Reachability.CheckEachPoint(setup.Instance, setup.Table, Arrays.Range(setup.Table.Count), context);
        _solver.Begin(setup.CandidatesOf(setup.Start(start, context)), context);
        if (_solver.Cost >= setup.Penalty && _problem.Count is { } count)
            _solver.Begin(
                setup.CandidatesOf([
                    .. Reachability
                        .Cover(DiscreteLevel.Of(setup.Instance, setup.Table), count, context)
                        .Select(facility => facility.Site),
                ]),
                context
            );
        _hasBegun = true;
        IsSolved = _problem.Count == 0 || _problem.Count == _problem.Candidates || _problem.Candidates == 0;
    }
}
