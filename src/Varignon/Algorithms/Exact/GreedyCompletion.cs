using Varignon.Modeling;

namespace Varignon.Algorithms.Exact;

/// <summary>
/// Makes a single-source solution from a relaxed one, by keeping what is settled and placing the rest.
/// </summary>
internal sealed class GreedyCompletion(AssignmentProblem problem, Fixings fixings)
{
    private readonly int[] _heaviestFirst = [.. Arrays.Range(problem.Points).OrderBy(point => -problem.Loads[point])];
    private readonly int[] _arcOf = new int[problem.Points];
    private readonly double[] _loads = new double[problem.Sites.Length];
    private readonly bool[] _isOpen = new bool[problem.Sites.Length];

    /// <summary>
    /// A solution on the sites that the relaxation opened, if one is found that costs less than a limit.
    /// </summary>
    public (Solution Solution, double Cost)? Complete(NodeRelaxation relaxation, double below)
    {
        KeepChoices(relaxation);
        foreach (int point in _heaviestFirst)
        {
            if (_arcOf[point] < 0 && !MoveToCheapest(point) && !Eject(point))
                return null;
        }

        foreach (int point in _heaviestFirst)
            MoveToCheapest(point);

        int[] open = [.. relaxation.Opened.Order()];
        int[] sites = Arrays.Pick(problem.SiteOf, _arcOf);
        double[] loads = Array.ConvertAll(Arrays.Group(sites, _loads.Length), points =>
            Sum.Of(Arrays.Pick(problem.Loads, points))
        );
        if (open.Length == 1 || open.Any(site => problem.Sites[site].Excess(loads[site]) > 0))
            return null;
        double siteCosts = open.Sum(site => problem.Sites[site].FixedCost + problem.ConcaveCost(loads[site]));
        double cost = Sum.Of(Arrays.Pick(problem.Costs, _arcOf)) + siteCosts + problem.Constant;
        return cost < below ? (problem.ToSolution(open, Allocation.SingleSource(sites)), cost) : null;
    }

    /// <summary>A point that several sites chose goes to the cheapest.</summary>
    private void KeepChoices(NodeRelaxation relaxation)
    {
        fixings.TakenArc.CopyTo(_arcOf, 0);
        fixings.TakenLoads.CopyTo(_loads, 0);
        Array.Clear(_isOpen);
        foreach (int site in relaxation.Opened)
        {
            _isOpen[site] = true;
            foreach ((int arc, double share) in relaxation.ChoiceOf(site))
            {
                int present = _arcOf[problem.PointOf[arc]];
                if (share == 1 && (present < 0 || problem.Costs[arc] < problem.Costs[present]))
                    Take(arc);
            }
        }
    }

    private void Take(int arc)
    {
        int point = problem.PointOf[arc];
        if (_arcOf[point] >= 0)
            _loads[problem.SiteOf[_arcOf[point]]] -= problem.Loads[point];
        _arcOf[point] = arc;
        _loads[problem.SiteOf[arc]] += problem.Loads[point];
    }

    private bool HasRoom(int site, double load) =>
        _isOpen[site] && _loads[site] + load <= problem.Sites[site].Capacity * (1 + Tolerances.Load);

    private bool IsShort(int site, double lessLoad) =>
        _loads[site] - lessLoad < problem.Sites[site].MinLoad * (1 - Tolerances.Load);

    /// <summary>
    /// The point's best other arc with room: to a site that lacks load, or else the cheapest. -1 if none.
    /// </summary>
    private int BestOther(int point)
    {
        int best = -1;
        (bool, double) Rank(int arc) => (!IsShort(problem.SiteOf[arc], 0), problem.Costs[arc]);

        foreach (int arc in problem.ArcsOfPoint[point])
        {
            bool isOption = arc != _arcOf[point] && HasRoom(problem.SiteOf[arc], problem.Loads[point]);
            if (isOption && (best < 0 || Rank(arc).CompareTo(Rank(best)) < 0))
                best = arc;
        }

        return best;
    }

    /// <summary>Returns whether the point has a site afterwards.</summary>
    private bool MoveToCheapest(int point)
    {
        int present = _arcOf[point];
        if (present >= 0 && IsShort(problem.SiteOf[present], problem.Loads[point]))
            return true;
        int best = BestOther(point);
        if (
            best >= 0
            && (present < 0 || problem.Costs[best] < problem.Costs[present] || IsShort(problem.SiteOf[best], 0))
        )
            Take(best);
        return _arcOf[point] >= 0;
    }

    /// <summary>Makes room for a point by moving one other on, if that can be done.</summary>
    private bool Eject(int point)
    {
        foreach (
            int arc in problem
                .ArcsOfPoint[point]
                .Where(arc => _isOpen[problem.SiteOf[arc]])
                .OrderBy(arc => problem.Costs[arc])
        )
        {
            int site = problem.SiteOf[arc];
            foreach (int held in problem.ArcsOfSite[site])
            {
                int other = problem.PointOf[held];
                if (_arcOf[other] != held || !HasRoom(site, problem.Loads[point] - problem.Loads[other]))
                    continue;
                int away = BestOther(other);
                if (away < 0)
                    continue;
                Take(away);
                Take(arc);
                return true;
            }
        }

        return false;
    }
}
