using Varignon.Algorithms.Covering;
using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>
/// Rechecks a proof by branching that some number of new sites cannot cover all points at a limit. The branching is run
/// again to get its tree, of which nothing is trusted: plain loops confirm every node. See docs/proofs.md.
/// </summary>
/// <param name="domain">Where sites may stand.</param>
/// <param name="factors">A point is covered if its factor times its distance is at most the limit.</param>
/// <param name="limit">The largest value that counts as covered.</param>
/// <param name="context">If it stops, the proof is not confirmed.</param>
internal sealed class CoverTreeCheck(SiteDomain domain, double[] factors, double limit, SearchContext context)
{
    /// <summary>The tree may be this many times as large as the certificate says, and then some nodes more.</summary>
    private const long NodeFactor = 10;
    private const long SpareNodes = 1000;

    /// <summary>The most work of the branching, some minutes' worth, so that a false claim cannot hang it.</summary>
    private const double MostWork = 2e11;

    /// <summary>A certificate that names no rows is tried on all points, if they are no more than this.</summary>
    private const int MostUnnamedRows = 1000;

    /// <summary>The share by which a set may overreach where sets come from halving boxes.</summary>
    private const double Blur = 1e-7;

    /// <summary>More than the relative error of a product.</summary>
    private const double LastDigits = 1e-14;

    /// <summary>Whether the certificate's branching is confirmed for this many new sites.</summary>
    public bool Refutes(Certificate certificate, int count)
    {
        var coverage = Coverage.Of(domain, factors);
        if (!coverage.CanRefute || count < 0 || !double.IsFinite(limit) || limit < 0)
            return false;
        if (Rows(certificate.Inner) is not { Length: > 0 } points)
            return false;

        int[][] sets = [.. coverage.Sets(points, limit, Blur, context).Select(set => set.Members)];
        long nodes = NodeFactor * Math.Clamp(certificate.Branching!.Value.Nodes, 0, int.MaxValue) + SpareNodes;
        SetCoveringProof proof = CoverBranching.Attempt(sets, points.Length, count, (MostWork, nodes), context);
        int[][] possible = domain is DiscreteDomain discrete ? SetsOfCandidates(discrete.Table, points) : sets;
        return proof.Tree is { } tree && Holds(tree, sets, possible, points.Length, count);
    }

    /// <summary>Whether a tree proves that this many of the possible sets cannot cover all rows.</summary>
    /// <param name="tree">Untrusted.</param>
    /// <param name="sets">The members of the sets that the tree names. Untrusted too.</param>
    /// <param name="possible">What each site can cover.</param>
    /// <param name="rows">The number of rows.</param>
    /// <param name="count">The number of sites.</param>
    public static bool Holds(CoverTree tree, int[][] sets, int[][] possible, int rows, int count)
    {
        Stack<(CoverTree Node, int[][] Available, HashSet<int> Uncovered, int Count)> pending = [];
        pending.Push((tree, possible, [.. Enumerable.Range(0, rows)], count));
        while (pending.TryPop(out var top))
        {
            (CoverTree node, int[][] available, HashSet<int> uncovered, int left) = top;
            HashSet<int> own = [.. node.Rows];
            bool isSound = own.Count == node.Rows.Length && own.IsSubsetOf(uncovered);
            if (!isSound || !Array.TrueForAll(node.Multipliers, multiplier => multiplier >= 0))
                return false;
            int[][] members = Array.ConvertAll(node.Sets, set => Array.FindAll(sets[set], own.Contains));
            if (!AllLieWithin(available, members, own))
                return false;

            Dictionary<int, double> multiplierOf = node.Rows.Zip(node.Multipliers).ToDictionary();
            double[] worths = Array.ConvertAll(members, set => set.Sum(row => multiplierOf[row]));
            double total = multiplierOf.Values.Sum() * (1 - 2 * RoundingAllowance.ForSum(rows + worths.Length));
            if (worths.OrderDescending().Take(left).Sum() < total)
                continue;
            if (left == 0 || node.Branch is not { } branch)
                return false;

            // A set is in no cover if even the worthiest others cannot make up the total with it.
            double others = worths.OrderDescending().Take(left - 1).Sum();
            int[] rest = Arrays.Where(worths.Length, k => !(worths[k] + others < total) && node.Sets[k] != branch.Set);
            pending.Push((branch.Without, Arrays.Pick(members, rest), own, left));
            pending.Push((branch.With, Arrays.Pick(members, rest), [.. own.Except(sets[branch.Set])], left - 1));
        }

        return true;
    }

    /// <summary>Whether, on these rows, each of some sets lies within one of the others.</summary>
    private static bool AllLieWithin(int[][] some, int[][] others, HashSet<int> rows)
    {
        ILookup<int, HashSet<int>> containing = others
            .Select(set => set.ToHashSet())
            .SelectMany(set => set.Select(row => (Row: row, Set: set)))
            .ToLookup(pair => pair.Row, pair => pair.Set);
        return some.Select(set => Array.FindAll(set, rows.Contains))
            .All(set => set.Length == 0 || containing[set[^1]].Any(other => Array.TrueForAll(set, other.Contains)));
    }

    /// <summary>
    /// The points that the certificate names, as far as they need a new site; null if it is of no use.
    /// </summary>
    private int[]? Rows(Certificate? inner)
    {
        if (inner is null ? factors.Length > MostUnnamedRows : inner.Values.Length != factors.Length)
            return null;
        double[] toExisting = domain.DistancesToExisting(context);
        return Arrays.Where(factors.Length, point =>
            (inner is null || inner.Values[point] > 0)
            && factors[point] > 0
            && factors[point] * toExisting[point] > limit
        );
    }

    /// <summary>For each candidate, the indices of those of the points that it covers.</summary>
    private int[][] SetsOfCandidates(FacilityTable table, int[] points)
    {
        int[] candidates = table.Candidates();
        List<int>[] members = Array.ConvertAll(candidates, _ => new List<int>());
        NearFinder finder = table.Unlimited.Finders(candidates)();
        var near = new NearList();
        for (int row = 0; row < points.Length; row++)
        {
            double factor = factors[points[row]];
            finder.Within(points[row], limit / factor * (1 + LastDigits), near);
            for (int k = 0; k < near.Count; k++)
            {
                if (factor * near.Distances[k] <= limit)
                    members[near.Sites[k]].Add(row);
            }
        }

        return Array.ConvertAll(members, set => set.ToArray());
    }
}
