using Varignon.Distances;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Discrete;

/// <summary>
/// The p-median and uncapacitated facility location problems. Candidates are chosen so as to minimise their fixed
/// costs plus, for each row, the lesser of its cap and its weight times its distance to the nearest one chosen.
/// Existing sites and the penalty for being unreachable appear only as caps.
/// </summary>
/// <param name="Space">The distances.</param>
/// <param name="Points">Each row's point of the space, ordered so that neighbours are together.</param>
/// <param name="Weights">Each row's cost per unit of distance; 0 if it only has to reach a site.</param>
/// <param name="Caps">What each row pays at most. Finite.</param>
/// <param name="Sites">Each candidate's site of the space, ordered so that neighbours are together.</param>
/// <param name="FixedCosts">What each candidate costs to open.</param>
/// <param name="Opening">Which sets of candidates may open.</param>
internal sealed record UncapacitatedModel(
    Space Space,
    int[] Points,
    double[] Weights,
    double[] Caps,
    int[] Sites,
    double[] FixedCosts,
    OpeningRule Opening
)
{
    /// <summary>The entries that the matrix of a covering problem may have, which limits its memory.</summary>
    private const int MaxCoveringEntries = 100_000_000;

    /// <summary>The entries that a row of a covering problem may have beyond its share of that limit.</summary>
    private const int ExtraCoveringEntriesPerRow = 16;

    /// <summary>
    /// A row with no open column is assumed to pay this multiple of the least that it could pay, since the nearest
    /// open site is usually further away than the first one that the matrix leaves out.
    /// </summary>
    private const double FallbackFactor = 1.5;

    /// <summary>The number of candidates to choose, if <see cref="Opening"/> fixes it.</summary>
    public int? Count => Opening.Count;

    public int Rows => Points.Length;

    public int Candidates => Sites.Length;

    /// <summary>Whether every solution's cost is an integer, so that a lower bound may be rounded up.</summary>
    public bool IsIntegral =>
        !HadFractionalCaps
        && Array.TrueForAll(FixedCosts, double.IsInteger)
        && Array.TrueForAll(Caps, double.IsInteger)
        && Array.TrueForAll(Weights, HasIntegralCosts);

    /// <summary>A bound is for the caps as they were given, however they have been lowered since.</summary>
    private bool HadFractionalCaps { get; init; }

    /// <summary>A copy whose caps may be lowered in place.</summary>
    public UncapacitatedModel WithOwnCaps() =>
        this with
        {
            Caps = [.. Caps],
            HadFractionalCaps = HadFractionalCaps || !Array.TrueForAll(Caps, double.IsInteger),
        };

    /// <summary>What a row pays for a site at this distance.</summary>
    public double CostAt(int row, double distance) =>
        double.IsInfinity(distance) ? Caps[row] : double.MinNative(Caps[row], Weights[row] * distance);

    /// <summary>The distance within which a row pays less than this cost.</summary>
    public double RadiusFor(int row, double cost) => cost <= 0 ? 0 : double.MinNative(cost, Caps[row]) / Weights[row];

    /// <summary>What each row pays with these candidates open.</summary>
    public double[] RowCosts(int[] open, SearchContext context)
    {
        double[] distances = Space.Nearest(Arrays.Pick(Sites, open), context).Distances;
        var costs = new double[Rows];
        for (int row = 0; row < Rows; row++)
            costs[row] = CostAt(row, distances[Points[row]]);
        return costs;
    }

    /// <summary>What these candidates cost to open.</summary>
    public double FixedCostOf(int[] candidates) => Sum.Of(Arrays.Pick(FixedCosts, candidates));

    /// <summary>The exact cost of a solution.</summary>
    public double Total(int[] open, SearchContext context) => Sum.Of(RowCosts(open, context)) + FixedCostOf(open);

    /// <summary>For each row, the <paramref name="count"/> nearest of these candidates.</summary>
    public NearRows Nearest(int[] candidates, int count, SearchContext context) =>
        Space.Near(Points, Arrays.Pick(Sites, candidates), radii: null, count, count, context);

    /// <summary>The sparse cost matrix in which each row has the candidates within its radius.</summary>
    /// <param name="candidates">The candidates that become the columns, in this order.</param>
    /// <param name="radii">Each row's radius.</param>
    /// <param name="least">A row with fewer candidates within its radius is filled up with the next nearest.</param>
    /// <param name="most">A row with more keeps only the nearest.</param>
    /// <param name="context">The threads.</param>
    public SparseCostMatrix ToMatrix(int[] candidates, double[] radii, int least, int most, SearchContext context)
    {
        // A row without weight pays nothing at any site that it reaches, so none of those may be left out.
        bool isCovering = Array.TrueForAll(Weights, weight => weight == 0);
        if (isCovering)
        {
            radii = Arrays.Filled(Rows, double.PositiveInfinity);
            most = ExtraCoveringEntriesPerRow + MaxCoveringEntries / Math.Max(1, Rows);
        }

        NearRows near = Space.Near(Points, Arrays.Pick(Sites, candidates), radii, least, most, context);
        (int[] start, int[] columns, double[] costs, double[] beyond) = near;
        ConvertDistancesToCosts(start, columns, costs);

        var fallback = new double[Rows];
        for (int row = 0; row < Rows; row++)
        {
            beyond[row] = CostAt(row, beyond[row]);
            fallback[row] = FallbackOf(row, beyond[row]);
        }

        return new SparseCostMatrix
        {
            Start = start,
            Column = columns,
            Cost = costs,
            Beyond = beyond,
            Fallback = fallback,
            FixedCost = Arrays.Pick(FixedCosts, candidates),
            Candidate = candidates,
            Opening = Opening,
        };
    }

    private bool HasIntegralCosts(double weight) => weight == 0 || (Space.IsIntegral && double.IsInteger(weight));

    /// <summary>Weights the distances in place, and drops the entries that cost as much as their row's cap.</summary>
    private void ConvertDistancesToCosts(int[] start, int[] columns, double[] values)
    {
        int from = 0;
        int size = 0;
        for (int row = 0; row < Rows; row++)
        {
            int to = start[row + 1];
            for (int k = from; k < to && Weights[row] * values[k] < Caps[row]; k++)
            {
                columns[size] = columns[k];
                values[size] = Weights[row] * values[k];
                size++;
            }

            start[row + 1] = size;
            from = to;
        }
    }

    private double FallbackOf(int row, double beyond)
    {
        if (beyond > 0)
            return Math.Min(Caps[row], FallbackFactor * beyond);

        // A site at no distance was left out. A row with weight must still prefer being served to being unserved.
        return Weights[row] > 0 ? CostAt(row, distance: 1) : 0;
    }
}
