using Varignon.Algorithms.Discrete;
using Varignon.Algorithms.Lagrangian;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// Confirms a lower bound that came from branching on the columns of a cost matrix, by building a tree of its own. The
/// solver's <see cref="BranchingNode"/> is only a guide, which suggests multipliers and columns to branch on. Every
/// bound and every fixing is computed here, and both branches are always taken, so bad advice can only weaken the
/// result.
/// </summary>
internal sealed class ListedTreeCheck
{
    /// <summary>The nodes allowed for each that the certificate names, since the trees need not be alike.</summary>
    private const double NodesPerClaimedNode = 8;

    /// <summary>The nodes allowed on top of those, since small trees differ most.</summary>
    private const double ExtraNodes = 5000;

    private readonly SparseCostMatrix _costs;
    private readonly List<(int Row, double Cost)>[] _entriesByColumn;
    private readonly bool _whole;
    private readonly double _goal;

    /// <summary>Prepares a check.</summary>
    /// <param name="costs">The problem. A row pays its cheapest open entry, or its Beyond if that is less.</param>
    /// <param name="whole">Whether every solution's cost is an integer.</param>
    /// <param name="goal">The lower bound to confirm.</param>
    public ListedTreeCheck(SparseCostMatrix costs, bool whole, double goal)
    {
        _costs = costs;
        _whole = whole;
        _goal = goal;
        _entriesByColumn = Array.ConvertAll(costs.FixedCost, _ => new List<(int, double)>());
        for (int row = 0; row < costs.Rows; row++)
        {
            for (int k = costs.Start[row]; k < costs.Start[row + 1]; k++)
                _entriesByColumn[costs.Column[k]].Add((row, costs.Cost[k]));
        }
    }

    /// <summary>The columns of a solution that costs less than the goal, if the check has met one.</summary>
    public int[]? Counterexample { get; private set; }

    /// <summary>
    /// A lower bound on every solution. It is below the goal if there is a counterexample, or if the nodes or the time
    /// have run out.
    /// </summary>
    /// <param name="multipliers">One for each row, for the guide to start from.</param>
    /// <param name="known">A lower bound that has been confirmed already.</param>
    /// <param name="claimedNodes">The nodes that the solver took, to which the work is in proportion.</param>
    /// <param name="context">The threads and the stop rule.</param>
    public double Confirm(double[] multipliers, double known, long claimedNodes, SearchContext context)
    {
        var guide = BranchingNode.Root(_costs, multipliers, opened: [], paid: 0, known);
        List<Node> waiting = [new Node(Open: [], Free: Arrays.Range(_costs.Columns), _costs.Beyond, known, guide)];
        double least = double.PositiveInfinity;
        double nodesLeft = NodesPerClaimedNode * claimedNodes + ExtraNodes;
        while (waiting.Count > 0 && nodesLeft > 0 && Counterexample is null && !context.Stopped)
        {
            int size = Math.Min(guide.MaxBatch, waiting.Count);
            int first = waiting.Count - size;
            var outcomes = new Outcome[size];
            context.For(size, k => outcomes[k] = Expand(waiting[first + k], context));
            waiting.RemoveRange(first, size);
            nodesLeft -= size;
            foreach (Outcome outcome in outcomes)
            {
                waiting.AddRange(outcome.Children);
                least = Math.Min(least, outcome.LeafBound);
                Counterexample ??= outcome.Counterexample;
            }
        }

        return Rounded(waiting.Select(node => node.Bound).Append(least).Min());
    }

    private double Rounded(double bound) => RoundingAllowance.RoundedUp(bound, _whole);

    private bool IsEnough(double bound) => Rounded(bound) >= _goal;

    private Outcome Expand(Node node, SearchContext context)
    {
        int? toOpen = _costs.Count - node.Open.Length;
        if (toOpen < 0 || toOpen > node.Free.Length)
            return new Outcome(double.PositiveInfinity, []);
        if (toOpen == 0 || node.Free.Length == 0)
            return Evaluate(node.Open, node.Caps);
        if (toOpen == node.Free.Length)
            return Evaluate([.. node.Open, .. node.Free], CapsWith(node.Caps, node.Free));
        if (IsEnough(node.Bound) || node.Guide.IsTooDeep)
            return new Outcome(node.Bound, []);

        DualAscent advice = node.Guide.Ascend(BranchingNode.CutoffFor(_goal, _whole), context);
        PlainRelaxation relaxation = Relax(node, advice.BestMultipliers, toOpen);
        return IsEnough(relaxation.Bound) ? new Outcome(relaxation.Bound, []) : Divide(node, relaxation, advice);
    }

    /// <summary>The cost of the one solution that a node has left.</summary>
    private Outcome Evaluate(int[] open, double[] rowCosts)
    {
        double cost = (Sum.Of(rowCosts) + FixedCostOf(open)) * (1 - PlainRelaxation.SumError);
        return new Outcome(cost, []) { Counterexample = IsEnough(cost) ? null : open };
    }

    private PlainRelaxation Relax(Node node, double[] advised, int? toOpen)
    {
        var multipliers = new double[node.Caps.Length];
        for (int row = 0; row < multipliers.Length; row++)
            multipliers[row] = advised[row] > 0 ? Math.Min(advised[row], node.Caps[row]) : 0;

        var gains = new double[node.Free.Length];
        for (int k = 0; k < gains.Length; k++)
        {
            foreach ((int row, double cost) in _entriesByColumn[node.Free[k]])
                gains[k] += double.MaxNative(0, multipliers[row] - cost);
        }

        double[] fixedCosts = Arrays.Pick(_costs.FixedCost, node.Free);
        return new PlainRelaxation(multipliers, gains, fixedCosts, toOpen, FixedCostOf(node.Open));
    }

    /// <summary>Fixes the columns that only one way can beat the goal, and then opens and closes one more.</summary>
    private Outcome Divide(Node node, PlainRelaxation relaxation, DualAscent advice)
    {
        var open = new List<int>();
        var free = new List<int>();
        double ruledOut = double.PositiveInfinity;
        for (int k = 0; k < node.Free.Length; k++)
        {
            if (IsEnough(relaxation.IfOpen(k)))
            {
                ruledOut = Math.Min(ruledOut, relaxation.IfOpen(k));
            }
            else if (IsEnough(relaxation.IfClosed(k)))
            {
                ruledOut = Math.Min(ruledOut, relaxation.IfClosed(k));
                open.Add(k);
            }
            else
            {
                free.Add(k);
            }
        }

        double bound = Math.Max(node.Bound, relaxation.Bound);
        Node Child(int[] opening)
        {
            int[] columns = Arrays.Pick(node.Free, opening);
            int[] staying = [.. free];
            BranchingNode guide = node.Guide.Child(opening, staying, advice, bound);
            double[] caps = CapsWith(node.Caps, columns);
            return new Node([.. node.Open, .. columns], Arrays.Pick(node.Free, staying), caps, bound, guide);
        }

        if (node.Guide.BranchingColumn(advice, [.. free]) is { } branch && free.Remove(branch))
            return new Outcome(ruledOut, [Child([.. open]), Child([.. open, branch])]);
        return new Outcome(ruledOut, [Child([.. open])]);
    }

    /// <summary>No row pays more than at a column that is open.</summary>
    private double[] CapsWith(double[] caps, int[] opened)
    {
        double[] lowered = [.. caps];
        foreach (int column in opened)
        {
            foreach ((int row, double cost) in _entriesByColumn[column])
                lowered[row] = Math.Min(lowered[row], cost);
        }

        return lowered;
    }

    private double FixedCostOf(int[] columns) => Sum.Of(Arrays.Pick(_costs.FixedCost, columns));

    /// <summary>The solutions that have all of some columns, any of some others, and none of the rest.</summary>
    /// <param name="Open">The columns that are open.</param>
    /// <param name="Free">Those that may be, in the order of the guide's columns.</param>
    /// <param name="Caps">What each row pays if none of the free columns opens.</param>
    /// <param name="Bound">A lower bound that has been confirmed.</param>
    /// <param name="Guide">The solver's view of the same solutions.</param>
    private sealed record Node(int[] Open, int[] Free, double[] Caps, double Bound, BranchingNode Guide);

    /// <summary>A node's children, and a lower bound on its solutions that are in none of them.</summary>
    private sealed record Outcome(double LeafBound, Node[] Children)
    {
        public int[]? Counterexample { get; init; }
    }
}
