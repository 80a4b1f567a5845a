using Varignon.Algorithms.Exact;
using Varignon.Algorithms.Lagrangian;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// Rechecks a branch and bound under load limits. The search is run again, but only as a guide: this class keeps its
/// own account of the decisions, so that no solution escapes the tree, and recomputes the bound of every leaf.
/// </summary>
internal sealed class BranchingCheck : IBranchingProof
{
    /// <summary>On another processor the tree may differ a little, so it may have this many times the nodes.</summary>
    private const int NodeAllowance = 4;

    private const int SpareNodes = 1000;

    private readonly AssignmentProblem _problem;
    private readonly Stack<(Node Parent, Decision Decision)> _assumed = [];
    private Node _node;
    private double _leastLeafBound = double.PositiveInfinity;
    private bool _isComplete;

    public BranchingCheck(AssignmentProblem problem)
    {
        _problem = problem;
        bool?[] sites =
        [
            .. Arrays.Range(problem.Sites.Length).Select(site => problem.IsAlwaysOpen(site) ? true : (bool?)null),
        ];
        _node = new Node(sites, Arrays.Filled(problem.Points, -1), new bool[problem.Arcs], Quotas: []);
    }

    /// <summary>No solution costs less. Minus infinity until the tree is complete.</summary>
    public double Bound =>
        _isComplete ? RoundingAllowance.RoundedUp(_leastLeafBound, _problem.IsIntegral) : double.NegativeInfinity;

    /// <summary>
    /// The lower bound that is confirmed for a problem; minus infinity if the tree cannot be finished.
    /// </summary>
    public static double Confirm(
        AssignmentProblem problem,
        BranchingGoal goal,
        Certificate certificate,
        SearchContext context
    )
    {
        var check = new BranchingCheck(problem);
        double nodes = (double)NodeAllowance * (certificate.Branching?.Nodes ?? 0) + SpareNodes;
        new CapacitatedBranchAndBound(problem, goal, check, context) { MostNodes = nodes }.Run();
        return check.Bound;
    }

    public void Assume(Decision decision)
    {
        FalseClaimException.Unless(
            decision.IsAboutSite || decision.Quota is not null || !_problem.AllowsSplit,
            "A branch takes a split point to be whole."
        );
        _assumed.Push((_node, decision));
        _node = With(_node, decision);
    }

    public void Close(double[] multipliers)
    {
        Record(IsEmpty() ? double.PositiveInfinity : BoundWith(Scores(multipliers), multipliers, forcedOpen: -1));
        if (_assumed.TryPop(out (Node Parent, Decision Decision) last))
            _node = With(last.Parent, last.Decision.Opposite);
        else
            _isComplete = true;
    }

    /// <summary>
    /// Without a point, a site's other points are a choice that its knapsack could make, if it has its minimum load
    /// anyway. So with the point it scores at most its score plus that point's profit.
    /// </summary>
    public void Exclude(IReadOnlyList<int> arcs, double[] multipliers)
    {
        double[] scores = Scores(multipliers);
        bool[] excluded = [.. _node.Excluded];
        foreach (IGrouping<int, int> ofSite in arcs.GroupBy(arc => _problem.SiteOf[arc]))
        {
            int site = ofSite.Key;
            double ifOpen = BoundWith(scores, multipliers, forcedOpen: site);
            bool hasMinLoad = TakenLoad(site) >= _problem.Sites[site].MinLoad * (1 - Tolerances.Load);
            foreach (int arc in ofSite)
            {
                int point = _problem.PointOf[arc];
                double loss = _problem.Costs[arc] - multipliers[point];
                bool holds = hasMinLoad && !_problem.AllowsSplit && _node.Taken[point] < 0;
                Record(holds ? ifOpen + loss - RoundingAllowance.Distance * Math.Abs(loss) : ifOpen);
                excluded[arc] = true;
            }
        }

        _node = _node with { Excluded = excluded };
    }

    private void Record(double bound) =>
        _leastLeafBound = Math.Min(_leastLeafBound, double.IsNaN(bound) ? double.NegativeInfinity : bound);

    /// <summary>
    /// A decision that contradicts an earlier one replaces it, which can only add solutions to an empty node.
    /// </summary>
    private Node With(Node node, Decision decision)
    {
        static T[] Changed<T>(T[] values, int index, T value)
        {
            T[] copy = [.. values];
            copy[index] = value;
            return copy;
        }

        int index = decision.Index;
        if (decision.Quota is not null)
            return node with { Quotas = [.. node.Quotas, decision] };
        if (decision.IsAboutSite)
            return node with { IsOpen = Changed(node.IsOpen, index, decision.IsYes) };
        return decision.IsYes
            ? node with
            {
                Taken = Changed(node.Taken, _problem.PointOf[index], index),
            }
            : node with
            {
                Excluded = Changed(node.Excluded, index, true),
            };
    }

    private double TakenLoad(int site) =>
        _problem
            .ArcsOfSite[site]
            .Where(arc => _node.Taken[_problem.PointOf[arc]] == arc)
            .Sum(arc => _problem.Loads[_problem.PointOf[arc]]);

    private double Room(int site) =>
        _problem.Sites[site].Capacity * (1 + RoundingAllowance.LoadLimit / 2) - TakenLoad(site);

    private bool IsUsable(int arc, double room)
    {
        int point = _problem.PointOf[arc];
        bool fits = _problem.AllowsSplit || _problem.Loads[point] <= room;
        return fits && _node.Taken[point] < 0 && !_node.Excluded[arc] && _node.IsOpen[_problem.SiteOf[arc]] != false;
    }

    /// <summary>Whether the count cannot be met, or some point has nowhere to go.</summary>
    private bool IsEmpty()
    {
        if (
            _node.IsOpen.Count(isOpen => isOpen == true) > _problem.Count
            || _node.IsOpen.Count(isOpen => isOpen != false) < _problem.Count
        )
            return true;
        double[] rooms = Array.ConvertAll(Arrays.Range(_problem.Sites.Length), Room);
        bool CanBeServed(int point) =>
            _node.Taken[point] >= 0
            || _problem.ArcsOfPoint[point].Any(arc => IsUsable(arc, rooms[_problem.SiteOf[arc]]));
        return !Arrays.Range(_problem.Points).All(CanBeServed);
    }

    /// <summary>
    /// A quota's multiplier is a charge on its sites if at most so many open, and a reward if at least so many do.
    /// </summary>
    private IEnumerable<(int[] Sites, double Reward, int Count)> Rewards(double[] multipliers) =>
        _node.Quotas.Zip(multipliers.Skip(_problem.Points), (decision, multiplier) =>
            decision.IsYes
                ? (decision.Quota!.Sites, -Math.Max(0, multiplier), decision.Quota.Most)
                : (decision.Quota!.Sites, Math.Max(0, multiplier), decision.Quota.Most + 1)
        );

    /// <summary>The most that each site can gain on the undecided points, less all its own costs.</summary>
    private double[] Scores(double[] multipliers)
    {
        double Score(FacilityData data, int site)
        {
            if (_node.IsOpen[site] == false)
                return double.NegativeInfinity;
            double taken = TakenLoad(site);
            double room = Room(site);
            IEnumerable<KnapsackCheck.Item> items = _problem
                .ArcsOfSite[site]
                .Where(arc => IsUsable(arc, room))
                .Select(arc => new KnapsackCheck.Item(
                    multipliers[_problem.PointOf[arc]] - _problem.Costs[arc],
                    _problem.Loads[_problem.PointOf[arc]]
                ));
            var knapsack = new KnapsackCheck(items, data.MinLoad * (1 - RoundingAllowance.LoadLimit / 2) - taken, room);
            double gain = _problem.Model.Cost.IsConcave
                ? knapsack.SplitGain(load => _problem.ConcaveCost(taken + load))
                : knapsack.Gain(
                    _problem.KnapsackSteps,
                    _problem.KnapsackSteps > 0 ? ExactParameters.Default.KnapsackStates : 0
                );
            return gain
                - data.FixedCost
                + Rewards(multipliers).Where(each => each.Sites.Contains(site)).Sum(each => each.Reward);
        }

        return [.. _problem.Sites.Select(Score)];
    }

    /// <summary>
    /// The Lagrangian bound of the node's solutions, or of those among them in which one more site is open.
    /// </summary>
    private double BoundWith(double[] scores, double[] multipliers, int forcedOpen)
    {
        bool IsOpen(int site) => site == forcedOpen || _node.IsOpen[site] == true;

        int[] open = Arrays.Where(scores.Length, IsOpen);
        IEnumerable<int> free = Arrays
            .Where(scores.Length, site => !IsOpen(site) && _node.IsOpen[site] is null)
            .OrderBy(site => -scores[site]);
        bool Opens(int site, int rank) =>
            open.Length + rank < _problem.Fewest || (_problem.Count is null && scores[site] > 0);
        int[] opened = [.. open, .. free.TakeWhile(Opens)];
        bool hasCount = opened.Length >= _problem.Fewest && !(opened.Length > _problem.Count);
        if (!hasCount || opened.Any(site => double.IsNegativeInfinity(scores[site])))
            return double.PositiveInfinity;

        double[] paid = [.. _node.Taken.Select((arc, point) => arc >= 0 ? _problem.Costs[arc] : multipliers[point])];
        double[] ofQuotas = [.. Rewards(multipliers).Select(each => each.Reward * each.Count)];
        double undecided = paid.Where((_, point) => _node.Taken[point] < 0).Concat(ofQuotas).Sum(Math.Abs);
        double siteMagnitude = opened.Sum(site =>
            undecided + Math.Abs(scores[site]) + 2 * _problem.Sites[site].FixedCost
        );
        double magnitude = paid.Sum(Math.Abs) + siteMagnitude + _problem.Constant;
        double bound = Sum.Of(paid) + Sum.Of(ofQuotas) - Sum.Of(Arrays.Pick(scores, opened)) + _problem.Constant;
        return bound - RoundingAllowance.ForSum(paid.Length) / 2 * magnitude;
    }

    /// <summary>The decisions that hold at a node. Its arrays are never changed.</summary>
    /// <param name="IsOpen">For each site; null while it is undecided.</param>
    /// <param name="Taken">For each point, the arc that it takes, or -1.</param>
    /// <param name="Excluded">For each arc.</param>
    /// <param name="Quotas">The decisions on quotas.</param>
    private sealed record Node(bool?[] IsOpen, int[] Taken, bool[] Excluded, Decision[] Quotas);
}
