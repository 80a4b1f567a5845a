using Varignon.Algorithms.Lagrangian;
using Varignon.Runtime;

namespace Varignon.Algorithms.Discrete;

/// <summary>
/// Long annealing for a model whose relaxation leaves a wide gap. It works on the candidates of low reduced cost, and
/// takes its temperature from the gap: the reduced costs of an optimal solution add up to no more than that.
/// </summary>
internal static class CoreAnnealing
{
    private static readonly CoreAnnealingParameters Parameters = CoreAnnealingParameters.Default;

    /// <summary>A solution that may be better than the given one, as candidates. The caller evaluates it.</summary>
    /// <param name="relaxation">A relaxation that has been run.</param>
    /// <param name="solution">The best solution.</param>
    /// <param name="cost">Its cost.</param>
    /// <param name="intensity">Multiplies the work; 1 is the default effort.</param>
    /// <param name="breadth">Multiplies the size of the core, and the first temperature of every other run.</param>
    /// <param name="rng">The source of random numbers.</param>
    /// <param name="context">The threads and the stop rule.</param>
    public static int[] Search(
        ThoroughAscent relaxation,
        int[] solution,
        double cost,
        double intensity,
        int breadth,
        Rng rng,
        SearchContext context
    )
    {
        int sites = Math.Max(1, solution.Length);
        double gapPerSite = (cost - Math.Max(0, relaxation.Bound)) / sites;
        if (gapPerSite <= 0)
            return solution;

        SparseCostMatrix whole = relaxation.Matrix;
        int[] core = [.. Core(relaxation.ReducedCosts, sites, gapPerSite, breadth).Union(solution).Order()];
        SparseCostMatrix wide = whole.Part(rows: null, core, whole.Opening).WithoutDominatedEntries();
        SparseCostMatrix matrix = Narrowed(wide, relaxation.Openness);
        RowPenalties.Start penalties = FirstPenalties(matrix, relaxation, sites);

        double workPerPass = matrix.Size + (double)FastInterchangeState.WorkPerAppraisal * matrix.Columns;
        double work =
            intensity * Math.Min(Parameters.RunWork, Parameters.MaxPassesPerColumn * core.Length * workPerPass);
        AnnealingSchedule ScheduleOf(int run)
        {
            double hot = Parameters.HotTemperature * (run % 2 == 0 ? 1 : breadth);
            return new AnnealingSchedule(work, hot * gapPerSite, Parameters.ColdTemperature * gapPerSite);
        }

        int[] start = matrix.ColumnsOf(solution);
        Rng[] rngs = rng.Fork(Parameters.Runs);
        var results = new int[rngs.Length][];
        context.For(rngs.Length, run =>
        {
            int[] annealed = InterchangeSearch.AnnealWithPenalties(
                matrix,
                start,
                penalties,
                ScheduleOf(run),
                rngs[run],
                context
            );
            results[run] = InterchangeSearch.Descend(wide, annealed, context);
        });

        int[] best = results.Aggregate(start, (kept, found) => Recombination.Best(wide, kept, found, context));
        return InterchangeSearch.Descend(whole, Arrays.Pick(wide.Candidate, best), context);
    }

    private static IEnumerable<int> Core(double[] reducedCosts, int sites, double gapPerSite, int breadth)
    {
        double limit = Parameters.MaxReducedCost * gapPerSite;
        return Arrays
            .Where(reducedCosts.Length, candidate => reducedCosts[candidate] <= limit)
            .OrderBy(candidate => reducedCosts[candidate])
            .Take(breadth * (Parameters.CandidatesPerSite * sites + Parameters.ExtraCandidates));
    }

    /// <summary>Ends each row once the relaxation has opened so much of it that some column is surely open.</summary>
    private static SparseCostMatrix Narrowed(SparseCostMatrix matrix, double[] openness) =>
        matrix.Shortened(row =>
        {
            double seen = 0;
            for (int k = matrix.Start[row]; k < matrix.Start[row + 1]; k++)
            {
                seen += openness[matrix.Candidate[matrix.Column[k]]];
                if (seen >= Parameters.OpennessPerRow)
                    return matrix.Cost[k];
            }

            return double.PositiveInfinity;
        });

    /// <summary>
    /// A row must be served if leaving it out costs much more than a site is worth. It starts at its multiplier.
    /// </summary>
    private static RowPenalties.Start FirstPenalties(SparseCostMatrix matrix, ThoroughAscent relaxation, int sites)
    {
        double[] multipliers = relaxation.BestMultipliers;
        var scored = new DualAscent(matrix, multipliers, onceEach: true);
        double totalWorth = 0;
        for (int column = 0; column < matrix.Columns; column++)
        {
            double gain = scored.Scores[column] + matrix.FixedCost[column];
            totalWorth += relaxation.Openness[matrix.Candidate[column]] * gain;
        }

        double jump = Parameters.ForbiddingWorths * totalWorth / sites;
        bool IsForbidding(int row) =>
            matrix.Start[row + 1] > matrix.Start[row]
            && matrix.Fallback[row] > matrix.Cost[matrix.Start[row + 1] - 1] + jump;
        return new RowPenalties.Start(Arrays.Where(matrix.Rows, IsForbidding), multipliers, totalWorth / matrix.Rows);
    }
}
