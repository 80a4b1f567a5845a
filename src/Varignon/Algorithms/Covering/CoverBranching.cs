using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// Branch and bound on whether a number of sets can cover all rows. Each node is reduced by dominance, bounded by its
/// <see cref="CoveringLp"/>, and rid of the sets that are worth too little to be in a cover. It draws no random
/// numbers, so the same problem always gives the same tree.
/// </summary>
internal sealed class CoverBranching
{
    private static readonly CoverBranchingParameters Parameters = CoverBranchingParameters.Default;

    private readonly Stack<Node> _pending = [];
    private readonly SearchContext _context;
    private readonly int _rows;
    private readonly int _sets;
    private double[]? _rootMultipliers;
    private int[]? _cover;
    private long _nodes;
    private double _work;

    private CoverBranching(int rows, int sets, SearchContext context)
    {
        _rows = rows;
        _sets = sets;
        _context = context;
    }

    /// <summary>Tries to prove that this many sets are too few. It gives up at either of two limits.</summary>
    /// <param name="members">For each set, its rows in ascending order.</param>
    /// <param name="rows">The number of rows.</param>
    /// <param name="count">The number of sets that may be chosen.</param>
    /// <param name="most">The work, in the units of <see cref="CoveringLp"/>, and the nodes below the root.</param>
    /// <param name="context">Stops the work early.</param>
    public static SetCoveringProof Attempt(
        int[][] members,
        int rows,
        int count,
        (double Work, long Nodes) most,
        SearchContext context
    )
    {
        var search = new CoverBranching(rows, members.Length, context);
        var tree = new CoverTree();
        var root = new Node(tree, SetSystem.Of(members, rows), count, [], new double[members.Length], new double[rows]);
        search.Expand(root);
        while (search._cover is null && search._work < most.Work && search._nodes < most.Nodes && !context.Stopped)
        {
            if (!search._pending.TryPop(out Node? node))
                break;
            search._nodes++;
            search.Expand(node);
        }

        double[] multipliers = search._rootMultipliers ?? new double[rows];
        if (search._cover is not null)
            return new SetCoveringProof(0, multipliers, search._cover, search._nodes, search._work);

        double peak = members.Select(set => set.Sum(row => multipliers[row])).DefaultIfEmpty().Max();
        double needed = multipliers.Sum() > 0 ? Math.Ceiling(multipliers.Sum() / peak * (1 - Parameters.Margin)) : 0;
        bool isComplete = search._pending.Count == 0;
        if (!isComplete || needed > count)
            return new SetCoveringProof(
                needed,
                multipliers,
                Cover: null,
                Nodes: 0,
                search._work,
                isComplete ? tree : null
            );
        return new SetCoveringProof(count + 1, multipliers, Cover: null, search._nodes + 1, search._work, tree);
    }

    /// <summary>The sum of this many of the largest worths.</summary>
    private static double Best(double[] ascending, int count)
    {
        double sum = 0;
        for (int k = Math.Max(0, ascending.Length - count); k < ascending.Length; k++)
            sum += ascending[k];
        return sum;
    }

    private static double[] Worths(SetSystem system, double[] multipliers)
    {
        var worths = new double[system.Sets.Length];
        for (int set = 0; set < worths.Length; set++)
        {
            foreach (int row in system.Members[set])
                worths[set] += multipliers[row];
        }

        return worths;
    }

    private static double[] Spread(int[] indices, double[] values, int length)
    {
        var spread = new double[length];
        for (int k = 0; k < indices.Length; k++)
            spread[indices[k]] = values[k];
        return spread;
    }

    /// <summary>
    /// The set to branch on: one that a row cannot do without, or else the one whose share and worth promise the
    /// largest change in both branches.
    /// </summary>
    private static int Pivot(SetSystem system, int[] kept, double[] shares, double[] multipliers)
    {
        int[][] setsOfRow = Dominance.Transpose(Arrays.Pick(system.Members, kept), system.Rows.Length);
        if (Array.Find(setsOfRow, sets => sets.Length == 1) is { } only)
            return kept[only[0]];

        double Scarcity(int set) =>
            system
                .Members[set]
                .Sum(row =>
                    (multipliers[row] + Parameters.BaseMultiplier)
                    / Math.Pow(setsOfRow[row].Length, Parameters.ScarcityPower)
                );
        return kept.MaxBy(set => (Math.Max(0, shares[set] * (1 - shares[set])) + Parameters.BaseShare) * Scarcity(set));
    }

    private void Expand(Node node)
    {
        _work += Parameters.WorkPerPair * node.System.Pairs + Parameters.WorkPerNode + _rows + _sets;
        SetSystem system = Dominance.Reduce(node.System);
        if (system.Rows.Length == 0)
        {
            _cover = node.Chosen;
            return;
        }

        (CoveringLp lp, double[] multipliers) = Relax(system, node);
        _rootMultipliers ??= Spread(system.Rows, multipliers, _rows);
        node.Tree.Rows = system.Rows;
        node.Tree.Sets = system.Sets;
        node.Tree.Multipliers = multipliers;

        double total = multipliers.Sum() * (1 - Parameters.Margin);
        double[] worths = Worths(system, multipliers);
        double[] ascending = [.. worths];
        Array.Sort(ascending);
        if (Best(ascending, node.Count) < total)
            return;

        double others = Best(ascending, node.Count - 1);
        int[] kept = Arrays.Where(worths.Length, set => worths[set] + others >= total);
        Branch(node, system, kept, lp);
    }

    /// <summary>Runs the linear program until it refutes the node, or clearly will not.</summary>
    private (CoveringLp Lp, double[] Multipliers) Relax(SetSystem system, Node node)
    {
        var matrix = CoverMatrix.Of(system.Members, system.Rows.Length);
        double[] shares = Arrays.Pick(node.Shares, system.Sets);
        var lp = new CoveringLp(matrix, shares, Arrays.Pick(node.Multipliers, system.Rows), balance: null);

        // A row in no set is a proof by itself, and so is any row once no set may be chosen.
        int hopeless =
            node.Count == 0 ? 0 : Array.FindIndex(Arrays.Range(matrix.Rows), row => matrix.SetCount(row) == 0);
        if (hopeless >= 0)
            return (lp, Spread([hopeless], [1], matrix.Rows));

        double[] multipliers = [];
        int runs = _nodes == 0 ? Parameters.Runs.Root : Parameters.Runs.Node;
        for (int run = 0; run < runs; run++)
        {
            lp.Run(Parameters.StepsPerRun, _context);
            multipliers = lp.Feasible();
            double bound = multipliers.Sum();
            double fractional = Math.Max(lp.Shares.Sum(), lp.Multipliers.Sum());
            bool isFarOff = _nodes > 0 && fractional + (fractional - bound) * Parameters.Doubt < node.Count;
            if (bound * (1 - Parameters.LpMargin) > node.Count || isFarOff || fractional - bound < Parameters.Converged)
                break;
        }

        _work += lp.Work;
        return (lp, multipliers);
    }

    private void Branch(Node node, SetSystem system, int[] kept, CoveringLp lp)
    {
        double[] shares = lp.Shares;
        double[] multipliers = lp.Multipliers;
        int pivot = Pivot(system, kept, shares, multipliers);
        SetSystem rest = system.WithSets(Array.FindAll(kept, set => set != pivot));
        Node without = node with
        {
            Tree = new CoverTree(),
            System = rest,
            Shares = Spread(system.Sets, shares, _sets),
            Multipliers = Spread(system.Rows, multipliers, _rows),
        };
        int[] uncovered = Arrays.Where(system.Rows.Length, row => Array.BinarySearch(system.Members[pivot], row) < 0);
        Node with = without with
        {
            Tree = new CoverTree(),
            System = rest.WithRows(uncovered),
            Count = node.Count - 1,
            Chosen = [.. node.Chosen, system.Sets[pivot]],
        };
        node.Tree.Branch = (system.Sets[pivot], with.Tree, without.Tree);
        _pending.Push(without);
        _pending.Push(with);
    }

    /// <summary>A subproblem that is still open.</summary>
    /// <param name="Tree">Receives its proof.</param>
    /// <param name="System">The rows to cover, and the sets that are available.</param>
    /// <param name="Count">The number of sets that may still be chosen.</param>
    /// <param name="Chosen">The sets that have been.</param>
    /// <param name="Shares">The parent's fractional solution, for all sets.</param>
    /// <param name="Multipliers">The parent's multipliers, for all rows.</param>
    private sealed record Node(
        CoverTree Tree,
        SetSystem System,
        int Count,
        int[] Chosen,
        double[] Shares,
        double[] Multipliers
    );
}
