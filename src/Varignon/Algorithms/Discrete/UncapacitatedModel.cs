using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Discrete;

/// <summary>
/// Choose candidates so as to minimise their prices plus, for each row, the lesser of its cap and its weight times its
/// distance to the nearest one chosen. Existing sites and the penalty for being unreachable appear only as caps.
/// </summary>
/// <param name="Space">The distances.</param>
/// <param name="Points">Each row's point of the space, neighbours together.</param>
/// <param name="Weights">Each row's cost per unit of distance; 0 if it only has to reach a site.</param>
/// <param name="Caps">What each row pays at most. Finite.</param>
/// <param name="Sites">Each candidate's site of the space, neighbours together.</param>
/// <param name="FixedCosts">What each candidate costs to open.</param>
/// <param name="Count">How many to choose; null if their prices decide.</param>
internal sealed record UncapacitatedModel(
    Space Space,
    int[] Points,
    double[] Weights,
    double[] Caps,
    int[] Sites,
    double[] FixedCosts,
    int? Count
)
{
    public int Rows => Points.Length;

    public int Candidates => Sites.Length;

    /// <summary>Whether every plan's cost is a whole number, so that a bound may be rounded up.</summary>
    public bool IsIntegral =>
        Array.TrueForAll(FixedCosts, double.IsInteger)
        && Array.TrueForAll(Caps, double.IsInteger)
        && Array.TrueForAll(Weights, weight => weight == 0 || (Space.IsIntegral && double.IsInteger(weight)));

    /// <summary>What a row pays for a site at this distance.</summary>
    public double CostAt(int row, double distance) =>
        double.IsInfinity(distance) ? Caps[row] : double.MinNative(Caps[row], Weights[row] * distance);

    /// <summary>The distance within which a row pays less than this.</summary>
    public double RadiusFor(int row, double cost) => cost <= 0 ? 0 : double.MinNative(cost, Caps[row]) / Weights[row];

    /// <summary>What each row pays with these candidates open.</summary>
    public double[] RowCosts(int[] open, SearchContext context)
    {
        double[] distances = Space.Nearest(Arrays.Pick(Sites, open), context).Distances,
            costs = new double[Rows];
        for (int row = 0; row < Rows; row++)
            costs[row] = CostAt(row, distances[Points[row]]);
        return costs;
    }

    public double Total(int[] open, SearchContext context) =>
        Sum.Of(RowCosts(open, context)) + Sum.Of(Arrays.Pick(FixedCosts, open));

    /// <summary>Each row's so many nearest of these candidates.</summary>
    public NearRows Nearest(int[] candidates, int count, SearchContext context) =>
        Space.Near(Points, Arrays.Pick(Sites, candidates), null, count, count, context);

    /// <summary>Links each row to those of these candidates within its radius, but at least and at most so many.</summary>
    public SparseCostMatrix ToMatrix(int[] candidates, double[] radii, int least, int most, SearchContext context)
    {
        // A row without weight pays nothing at any site that it reaches, so none of those may be left out.
        if (Array.TrueForAll(Weights, weight => weight == 0))
            (radii, most) = (Arrays.Filled(Rows, double.PositiveInfinity), 16 + 100_000_000 / Math.Max(1, Rows));
        NearRows near = Space.Near(Points, Arrays.Pick(Sites, candidates), radii, least, most, context);
        (int[] start, int[] columns, double[] costs, double[] beyond) = near;
        var fallback = new double[Rows];
        for (int row = 0, from = 0, size = 0; row < Rows; row++)
        {
            // The arrays are rewritten in place, without the links that cost as much as the cap.
            int to = start[row + 1];
            for (int k = from; k < to && Weights[row] * costs[k] < Caps[row]; k++)
                (columns[size], costs[size++]) = (columns[k], Weights[row] * costs[k]);
            (from, start[row + 1], beyond[row]) = (to, size, CostAt(row, beyond[row]));
            fallback[row] =
                beyond[row] > 0 ? Math.Min(Caps[row], 1.5 * beyond[row])
                : Weights[row] > 0 ? CostAt(row, 1)
                : 0;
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
            Count = Count,
        };
    }
}
