using Varignon.Algorithms.Discrete;
using Varignon.Algorithms.Lagrangian;
using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// The outcome of trying to prove that a given number of sets cannot cover all rows: by a Lagrangian lower bound and,
/// if that is not enough, by branch and bound.
/// </summary>
/// <param name="Needed">A lower bound on the number of sets; infinite if a row is in none, and 0 with a cover.</param>
/// <param name="Multipliers">The Lagrangian multipliers, one per row.</param>
/// <param name="Cover">The sets of a cover that branching found instead; null if it found none.</param>
/// <param name="Nodes">The nodes of branch and bound.</param>
/// <param name="Work">The work that was spent.</param>
internal sealed record SetCoveringProof(
    double Needed,
    double[] Multipliers,
    int[]? Cover = null,
    long Nodes = 0,
    long Work = 0
)
{
    /// <summary>Set covering is posed as uncapacitated facility location, in which a set has this fixed cost.</summary>
    private const double SetCost = 1;

    /// <summary>A row that is left out costs more than a set, so that no optimum leaves one out.</summary>
    private const double UncoveredPenalty = 2;

    /// <summary>Is taken off a bound before it is rounded up, so that rounding error cannot add a set.</summary>
    private const double RoundingMargin = 1e-6;

    private static readonly CoverDecisionParameters Parameters = CoverDecisionParameters.Default;

    public static SetCoveringProof Attempt(List<CoverSet> sets, int rows, int count, double work, SearchContext context)
    {
        int[][] members = [.. sets.Select(set => set.Members)];
        int? freeCount = null;
        var matrix = SparseCostMatrix.OfSets(members, Arrays.Filled(rows, UncoveredPenalty), SetCost, freeCount);
        for (int row = 0; row < rows; row++)
        {
            if (matrix.Start[row] == matrix.Start[row + 1])
                return OfUncoverableRow(row, rows);
        }

        DualAscent ascent = Ascend(matrix, work, context);
        double[] multipliers = [.. ascent.BestMultipliers];
        double rootBound = ascent.BestBound - RoundingMargin;
        if (rootBound > count)
            return new SetCoveringProof(Math.Ceiling(rootBound), multipliers, Work: ascent.Work);

        // Branching looks for anything below one set too many. After a cover, a best cost of 0 cuts off all the rest.
        int[]? cover = null;
        int tooMany = count + 1;
        double Offer(int[] chosen)
        {
            bool coversAll = !matrix.Assign(chosen).Columns.Contains(-1);
            if (coversAll && chosen.Length <= count)
                cover = chosen;
            return cover is null ? tooMany : 0;
        }

        const bool CostsAreIntegers = true;
        var tree = new BranchAndBound(CostsAreIntegers, tooMany, tooMany, Offer, work, context);
        tree.Explore(matrix, ascent.Multipliers, [], 0, rootBound);
        double needed = cover is null ? Math.Max(Math.Ceiling(rootBound), tree.Bound) : 0;
        return new SetCoveringProof(needed, multipliers, cover, tree.Nodes, ascent.Work + tree.Work);
    }

    /// <summary>A row that no set contains is a proof by itself.</summary>
    private static SetCoveringProof OfUncoverableRow(int row, int rows)
    {
        var multipliers = new double[rows];
        multipliers[row] = 1;
        return new SetCoveringProof(double.PositiveInfinity, multipliers);
    }

    private static DualAscent Ascend(SparseCostMatrix matrix, double work, SearchContext context)
    {
        double affordableSteps = work / Parameters.WorkPerAscentPair / (matrix.Size + 1);
        int steps = (int)Math.Clamp(affordableSteps, Parameters.MinAscentSteps, Parameters.MaxAscentSteps);
        var ascent = new DualAscent(matrix, new double[matrix.Rows], onceEach: false);
        ascent.Run(Parameters.HotTemperature, Parameters.ColdTemperature, steps, double.PositiveInfinity, context);
        return ascent;
    }
}
