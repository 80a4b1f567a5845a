using Varignon.Algorithms.Discrete;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// Depth-first branching on columns, with the Lagrangian bound and fixing by reduced cost at every node. Whatever is cut
/// off or left unexplored leaves its bound in <see cref="Bound"/>, so that is valid however the run ends.
/// </summary>
/// <param name="whole">Whether every plan's cost is a whole number.</param>
/// <param name="upper">The cost of the best plan known.</param>
/// <param name="target">A bound that is good enough, if below <paramref name="upper"/>.</param>
/// <param name="offer">Is shown the candidates of a plan that seems better, and returns the best cost known after it.</param>
/// <param name="mostWork">Stops the run, in the units of <see cref="DualAscent.Work"/>.</param>
/// <param name="context">Stops it too.</param>
internal sealed class BranchAndBound(
    bool whole,
    double upper,
    double target,
    Func<int[], double> offer,
    double mostWork,
    SearchContext context
)
{
    /// <summary>Every node on the way down keeps its own links; this is how many they may have together.</summary>
    private const long MostLinksHeld = 15_000_000;

    private double _upper = upper,
        _least = double.PositiveInfinity;

    /// <summary>No plan among those explored costs less.</summary>
    public double Bound => Math.Min(_least, _upper);

    public long Nodes { get; private set; }

    public long Work { get; private set; }

    public bool WasCutShort { get; private set; }

    /// <summary>A bound from which on a node cannot hold what is looked for.</summary>
    private double Cutoff =>
        whole
            ? Math.Min(Math.Ceiling(target), _upper) - 1 + 1e-7 * Math.Max(1, 1e-5 * _upper)
            : Math.Min(target, _upper * (1 - 0.3 * Tolerances.OptimalGap));

    /// <summary>
    /// Splits the columns by what forcing each against the relaxation would add to its bound: those that must then be
    /// open, and those still free. The others must be closed.
    /// </summary>
    public (int[] Open, int[] Free) Fix(double[] scores, int? count, double bound)
    {
        double[] sorted = [.. scores];
        Array.Sort(sorted);
        double lastIn =
            count is null ? 0
            : count > 0 ? sorted[^count.Value]
            : double.PositiveInfinity;
        double firstOut =
            count is null ? 0
            : count < scores.Length ? sorted[^(count.Value + 1)]
            : double.NegativeInfinity;
        (List<int> open, List<int> free) = ([], []);
        for (int column = 0; column < scores.Length; column++)
        {
            double ifClosed = bound + Math.Max(0, scores[column] - firstOut),
                ifOpen = bound + Math.Max(0, lastIn - scores[column]);
            if (scores[column] > firstOut && CutsOff(ifClosed))
                open.Add(column);
            else if (!(scores[column] < lastIn && CutsOff(ifOpen)))
                free.Add(column);
        }

        return ([.. open], [.. free]);
    }

    /// <summary>Explores every plan on these links that also has the <paramref name="opened"/> candidates, which cost <paramref name="paid"/>.</summary>
    public void Explore(
        SparseCostMatrix matrix,
        double[] multipliers,
        int[] opened,
        double paid,
        double inherited,
        long held = 0
    )
    {
        if (matrix.Count > matrix.Columns || matrix.Count < 0 || CutsOff(inherited))
            return;
        if (matrix.Count == 0 || matrix.Count == matrix.Columns || matrix.Columns == 0)
        {
            int[] only = matrix.Count == 0 ? [] : Arrays.Range(matrix.Columns);
            Try(matrix, only, opened, paid);
            Record(
                Safe(
                    paid + Sum.Of(matrix.Part(null, [], 0, only).Beyond) + Sum.Of(Arrays.Pick(matrix.FixedCost, only)),
                    0
                )
            );
            return;
        }

        if (WasCutShort |= Work > mostWork || held > MostLinksHeld || context.Stopped)
        {
            Record(inherited);
            return;
        }

        Nodes++;
        var ascent = new DualAscent(matrix, multipliers, onceEach: true);
        double shortfall = Math.Max(Cutoff - inherited, 1e-9 * _upper) / Math.Sqrt(matrix.Count ?? 10);
        ascent.Run(0.5 * shortfall, 0.05 * shortfall, 15, Cutoff - paid + 1e-9 * _upper, context);
        Work += ascent.Work + 2000;
        double own = Safe(paid + ascent.BestBound, Sum.Of(ascent.BestMultipliers)),
            bound = Math.Max(inherited, own);
        if (CutsOff(bound))
            return;

        int[] mostOpen = ascent.MostOpen();
        Try(matrix, Nodes % 16 == 1 ? InterchangeSearch.Descend(matrix, mostOpen, context) : mostOpen, opened, paid);
        if (CutsOff(bound))
            return;

        (int[] open, int[] free) = Fix(ascent.BestScores, matrix.Count, own);
        void Descend(int[] nowOpen, int[] nowFree) =>
            Explore(
                matrix.Part(null, nowFree, matrix.Count - nowOpen.Length, nowOpen),
                ascent.Multipliers,
                [.. opened, .. Arrays.Pick(matrix.Candidate, nowOpen)],
                paid + Sum.Of(Arrays.Pick(matrix.FixedCost, nowOpen)),
                bound,
                held + matrix.Size + 4L * matrix.Rows + 20_000
            );
        if (free.Length == 0 || free.Length < 0.7 * matrix.Columns)
        {
            Descend(open, free);
            return;
        }

        int branch = free.MinBy(column => Math.Abs(ascent.FractionalOpen[column] - 0.6));
        int[] rest = [.. free.Where(column => column != branch)];
        Descend([.. open, branch], rest);
        if (WasCutShort)
            Record(bound);
        else
            Descend(open, rest);
    }

    private static double Safe(double bound, double magnitude) => bound - 1e-11 * (Math.Abs(bound) + magnitude);

    private void Try(SparseCostMatrix matrix, int[] columns, int[] opened, double paid)
    {
        if (paid + matrix.Total(columns) < _upper * (1 - 1e-12))
            _upper = offer([.. opened, .. Arrays.Pick(matrix.Candidate, columns)]);
    }

    private bool CutsOff(double bound)
    {
        if (bound >= Cutoff)
            Record(bound);
        return bound >= Cutoff;
    }

    private void Record(double bound) => _least = Math.Min(_least, RoundingAllowance.RoundedUp(bound, whole));
}
