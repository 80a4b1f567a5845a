using System.Diagnostics;
using System.Runtime.CompilerServices;
using Varignon.Algorithms.Lagrangian;

namespace Varignon.Algorithms.Exact;

internal enum SiteStatus : byte
{
    Free,
    Open,
    Closed,
}

/// <summary>The decisions that hold at a node of the tree. They are taken back in reverse order.</summary>
internal sealed class Fixings
{
    private readonly AssignmentProblem _problem;
    private readonly bool[] _isExcluded;
    private readonly Stack<(Decision Decision, double LoadBefore)> _trail = [];

    public Fixings(AssignmentProblem problem)
    {
        _problem = problem;
        _isExcluded = new bool[problem.Arcs];
        Sites = Array.ConvertAll(Arrays.Range(problem.Sites.Length), site =>
            problem.IsAlwaysOpen(site) ? SiteStatus.Open : SiteStatus.Free
        );
        TakenArc = Arrays.Filled(problem.Points, -1);
        TakenLoads = new double[Sites.Length];
    }

    public SiteStatus[] Sites { get; }

    /// <summary>For each point, the arc that it must take, or -1.</summary>
    public int[] TakenArc { get; }

    /// <summary>For each site, the load of the points that must go there.</summary>
    public double[] TakenLoads { get; }

    /// <summary>The decisions on quotas, in the order in which they were taken.</summary>
    public List<Decision> Quotas { get; } = [];

    /// <summary>The number of decisions, to which <see cref="UndoTo"/> can return.</summary>
    public int Mark => _trail.Count;

    public int[] SitesThatAre(SiteStatus status) => Arrays.Where(Sites.Length, site => Sites[site] == status);

    /// <summary>Whether a point that is still undecided could take this arc.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsLive(int arc)
    {
        int point = _problem.PointOf[arc];
        int site = _problem.SiteOf[arc];
        if (_isExcluded[arc] || TakenArc[point] >= 0 || Sites[site] == SiteStatus.Closed)
            return false;
        double capacity = _problem.Sites[site].Capacity * (1 + RoundingAllowance.LoadLimit);
        return _problem.AllowsSplit || TakenLoads[site] + _problem.Loads[point] <= capacity;
    }

    public void Apply(Decision decision)
    {
        int index = decision.Index;
        bool isAboutArc = !decision.IsAboutSite && decision.Quota is null;
        _trail.Push((decision, isAboutArc ? TakenLoads[_problem.SiteOf[index]] : 0));
        if (decision.Quota is not null)
        {
            Quotas.Add(decision);
        }
        else if (decision.IsAboutSite)
        {
            Debug.Assert(Sites[index] == SiteStatus.Free, "A site was decided twice.");
            Sites[index] = decision.IsYes ? SiteStatus.Open : SiteStatus.Closed;
        }
        else if (decision.IsYes)
        {
            Debug.Assert(IsLive(index) && Sites[_problem.SiteOf[index]] == SiteStatus.Open, "An arc cannot be taken.");
            TakenArc[_problem.PointOf[index]] = index;
            TakenLoads[_problem.SiteOf[index]] += _problem.Loads[_problem.PointOf[index]];
        }
        else
        {
            Debug.Assert(!_isExcluded[index], "An arc was excluded twice.");
            _isExcluded[index] = true;
        }
    }

    public void UndoTo(int mark)
    {
        while (_trail.Count > mark)
        {
            (Decision decision, double loadBefore) = _trail.Pop();
            int index = decision.Index;
            if (decision.Quota is not null)
            {
                Quotas.RemoveAt(Quotas.Count - 1);
            }
            else if (decision.IsAboutSite)
            {
                Sites[index] = SiteStatus.Free;
            }
            else if (decision.IsYes)
            {
                TakenArc[_problem.PointOf[index]] = -1;
                TakenLoads[_problem.SiteOf[index]] = loadBefore;
            }
            else
            {
                _isExcluded[index] = false;
            }
        }
    }
}
