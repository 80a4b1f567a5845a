using Varignon.Evaluation;
using Varignon.Location;
using Varignon.Running;
using Varignon.Search.Anywhere;
using Varignon.Spaces;

namespace Varignon.Solving;

/// <summary>The median problem with sites anywhere.</summary>
internal sealed class AnywhereCampaign(AnywhereProblem problem, SiteList? start, Rng rng) : Campaign
{
    private readonly PointSet _points = problem.Points;
    private double[]? _sites;

    public override void Search(double intensity, Effort effort)
    {
        if (_sites is null && Begin(effort)) return;
        var search = new AnywhereSearch(problem.Coarsening, problem.ExistingCount, problem.SitePrice, rng);
        double[][] hints = _sites is { Length: > 0 } ? [_sites] : [];
        int count = problem.Count ?? (hints.Length > 0 ? _sites!.Length / _points.Dims : search.GuessCount(_points.Count, effort));
        double[] found = search.Run(count, hints, intensity, effort);
        Polish(found, effort);
    }

    public override Choice Best(Effort effort) => problem.Choose(_sites!, effort);

    /// <summary>Takes the plans that need no search. True if one of them is the best.</summary>
    private bool Begin(Effort effort)
    {
        double[]? given = start is null ? null : problem.Start(start);
        if (problem.Count == 0 || problem.Count >= _points.Count || _points.Count == 0)
        {
            Offer(problem.OnPlaces(problem.Count ?? 0), effort);
            return IsSolved = true;
        }

        if (problem.Count == 1 && problem.ExistingCount == 0 && IsConvex())
        {
            Offer(OneSite.Solve(_points), effort);
            return IsSolved = true;
        }

        if (problem.Count is null && problem.ExistingCount > 0) Offer([], effort);
        if (given is { Length: > 0 })
            Offer(problem.Count is { } count ? Varignon.Search.Starts.FromCells(problem.Coarsening, given, count, problem.ExistingCount) : given, effort);
        return false;
    }

    /// <summary>On the sphere, cost is convex within a cap of 45 degrees, and the optimum lies in any such cap that holds the points.</summary>
    private bool IsConvex()
    {
        if (!_points.Geometry.IsSphere) return true;
        double[] centre = _points.Mean();
        _points.Geometry.Project(centre);
        double limit = _points.Geometry.KeyOf(0.78);
        return Enumerable.Range(0, _points.Count).All(i => _points.Geometry.Key(centre, _points[i]) < limit);
    }

    private void Polish(double[] found, Effort effort)
    {
        // The search has settled to single precision; the exact rounds matter only for the last digits.
        (double[] sites, double cost, _) = LocateAllocate.Run(_points, found, _points.Count < 20_000 ? 50 : 1, 1e-12, effort);
        Offer(sites, cost);
    }

    private void Offer(double[] sites, Effort effort) => Offer(sites, _points.Cost(sites, effort));

    private void Offer(double[] sites, double raw)
    {
        double objective = problem.Objective(raw, sites.Length / _points.Dims);
        if (objective < Objective) (_sites, Objective) = (sites, objective);
    }
}
