using Varignon.Evaluation;
using Varignon.Running;
using Varignon.Search.Listed;
using Varignon.Search.Loaded;
using Varignon.Spaces;

namespace Varignon.Solving;

/// <summary>The median problem with sites from a list, a matrix or a network.</summary>
internal sealed class ListedCampaign(ListedSetup setup, SiteList? start, Rng rng) : Campaign
{
    private readonly ListedProblem _problem = setup.Problem;
    private readonly ListedSolver _solver = new(setup.Problem, setup.Existing, rng);
    private readonly double _unavoidable = setup.Instance.UnavoidableCost;

    // For candidates too many to score, the bound for sites anywhere, which is then nearly as tight.
    private AnywhereCampaign? _anywhere;
    private bool _hasBegun;

    public override double Objective => _solver.Cost + _unavoidable;

    public override double? Bound => _anywhere is null ? _solver.Bound + _unavoidable : _anywhere.Bound;

    public override bool HasPlan => _hasBegun;

    public override void Search(double intensity, Effort effort)
    {
        if (!_hasBegun)
            Begin(effort);
        _solver.Search(intensity, effort);
    }

    public override bool Prove(double intensity, double enough, Effort effort)
    {
        if (_solver.Multipliers is null && _solver.Pairs > ListedSolver.AffordablePairs)
            _anywhere ??= AnywhereCampaign.Beneath(setup, Arrays.Pick(_problem.Sites, _solver.Plan), rng, effort);
        return _anywhere?.Prove(intensity, enough, effort)
            ?? _solver.Prove(intensity, cost => (cost + _unavoidable) * (1 - 0.999 * enough) - _unavoidable, effort);
    }

    public override Choice Best(Effort effort)
    {
        // With a free count and the effort cut short, a point may still lack a site.
        int[] sites = Arrays.Pick(_problem.Sites, _solver.Plan);
        if (_problem.Count is not null || (_problem.Space.IsComplete && sites.Length > 0))
            return setup.Choose(sites);
        int[] served = _problem.Space.Nearest(sites, effort).Nearest,
            nearest = _problem.Space.Nearest(_problem.Sites, effort).Nearest;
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

    private void Begin(Effort effort)
    {
        Reachability.CheckEachPoint(setup.Instance, setup.Table, Arrays.Range(setup.Table.Count), effort);
        _solver.Begin(setup.CandidatesOf(setup.Start(start, effort)), effort);
        if (_solver.Cost >= setup.Penalty && _problem.Count is { } count)
            _solver.Begin(
                setup.CandidatesOf([
                    .. Reachability
                        .Cover(ListedGround.Of(setup.Instance, setup.Table), count, effort)
                        .Select(spot => spot.Site),
                ]),
                effort
            );
        _hasBegun = true;
        IsSolved = _problem.Count == 0 || _problem.Count == _problem.Candidates || _problem.Candidates == 0;
    }
}
