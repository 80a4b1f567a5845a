using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Discrete;

/// <summary>
/// The primal heuristics of <see cref="UncapacitatedSearch"/>. Each builds a sparse cost matrix around a solution and
/// searches on it. The matrix only estimates the cost of distant service, so the caller must evaluate the result on
/// the model. Solutions are given and returned as candidates.
/// </summary>
/// <param name="model">What is solved.</param>
/// <param name="rng">The source of random numbers.</param>
internal sealed class SolutionImprover(UncapacitatedModel model, Rng rng)
{
    /// <summary>Widens a radius, so that rounding cannot leave out the site that defines it.</summary>
    private const double RadiusMargin = 1 + 1e-9;

    private static readonly SolutionImproverParameters Parameters = SolutionImproverParameters.Default;

    /// <summary>Swaps among the candidates beside a solution's sites until the sites hardly move any more.</summary>
    public int[] Refine(int[] solution, SearchContext context)
    {
        for (int round = 0; round < Parameters.MaxRefineRounds && !context.Stopped; round++)
        {
            int[] candidates = DiscreteStarts.Beside(model, solution, Parameters.RefineCandidatesPerSite, context);
            SparseCostMatrix matrix = MatrixAround(solution, candidates, Parameters.RefineSitesPerRow, context);
            int[] start = matrix.ColumnsOf(solution);
            int[] improved = InterchangeSearch.Descend(matrix, start, context);
            solution = Arrays.Pick(matrix.Candidate, improved);

            double before = matrix.Total(start);
            double saved = before - matrix.Total(improved);
            if (saved <= Parameters.MinRefineSaving * before)
                break;
        }

        return solution;
    }

    /// <summary>Descends from a solution among these candidates, and anneals unless the intensity is 0.</summary>
    public int[] SearchAmong(int[] solution, int[] candidates, double intensity, SearchContext context)
    {
        SparseCostMatrix matrix = MatrixAround(solution, candidates, Parameters.AnnealSitesPerRow, context);
        int[] start = matrix.ColumnsOf(solution);
        int[] best = BestOfRuns(matrix, start, runs: 1, Descend, rng, context);
        return Arrays.Pick(matrix.Candidate, AnnealByRegions(matrix, best, intensity, context));

        int[] Descend(Rng _) => InterchangeSearch.Descend(matrix, start, context);
    }

    /// <summary>
    /// Searches the core of a relaxation: rounds the relaxed solution, recombines the results with the given solution,
    /// and anneals.
    /// </summary>
    public int[] SearchCore(int[] solution, DiscreteLagrangianBound relaxation, double intensity, SearchContext context)
    {
        SparseCostMatrix matrix = MatrixAround(solution, relaxation.Core, Parameters.AnnealSitesPerRow, context);
        int steps = RoundingSteps(matrix, intensity);
        int[] best = BestOfRuns(matrix, matrix.ColumnsOf(solution), Parameters.Roundings, Round, rng, context);
        return Arrays.Pick(matrix.Candidate, AnnealByRegions(matrix, best, intensity, context));

        int[] Round(Rng runRng)
        {
            int[] rounded = relaxation.RoundFractional(matrix, steps, runRng, context);
            return InterchangeSearch.Descend(matrix, rounded, context);
        }
    }

    /// <summary>Makes independent runs at once, and recombines their results with a solution in turn.</summary>
    private static int[] BestOfRuns(
        SparseCostMatrix matrix,
        int[] solution,
        int runs,
        Func<Rng, int[]> run,
        Rng source,
        SearchContext context
    )
    {
        Rng[] rngs = source.Fork(runs);
        var results = new int[runs][];
        context.For(runs, k => results[k] = run(rngs[k]));
        foreach (int[] result in results)
            solution = Recombination.Best(matrix, solution, result, context);
        return solution;
    }

    private static int RoundingSteps(SparseCostMatrix matrix, double intensity)
    {
        double effort = Math.Max(1, Math.Pow(intensity, Parameters.RoundingStepsExponent));
        double boost = Math.Clamp(Parameters.RoundingReferenceEntries / matrix.Size, 1, Parameters.MaxRoundingBoost);
        return (int)Math.Min(Parameters.MaxRoundingSteps, Parameters.RoundingSteps * effort * boost);
    }

    private static int[] Anneal(SparseCostMatrix matrix, int[] start, double passes, Rng source, SearchContext context)
    {
        double workPerPass = matrix.Size + (double)FastInterchangeState.WorkPerAppraisal * matrix.Columns;
        double work = passes * workPerPass;
        var schedule = new AnnealingSchedule(work, Parameters.HotTemperature, Parameters.ColdTemperature);
        return BestOfRuns(matrix, start, Parameters.AnnealRuns, Run, source, context);

        int[] Run(Rng runRng) => InterchangeSearch.Anneal(matrix, start, schedule, runRng, context);
    }

    private int[] AnnealByRegions(SparseCostMatrix matrix, int[] open, double intensity, SearchContext context)
    {
        if (intensity <= 0)
            return open;

        int rounds = (int)Math.Ceiling(Parameters.AnnealRounds * Math.Sqrt(intensity));
        double sizeFactor = Math.Clamp(
            Parameters.AnnealReferenceEntries / matrix.Size,
            Parameters.MinPassFactor,
            Parameters.MaxPassFactor
        );
        double passes = Parameters.AnnealPasses * intensity / rounds * sizeFactor;
        for (int round = 0; round < rounds && !context.Stopped; round++)
            open = DiscreteDecomposition.Round(matrix, open, Parameters.SitesPerRegion, AnnealRegion, rng, context);
        return open;

        int[] AnnealRegion(SparseCostMatrix region, int[] start, Rng regionRng)
        {
            // Regions run at once already, so only an undivided matrix may use more than one thread.
            SearchContext regionContext = region == matrix ? context : context.WithThreads(1);
            return Anneal(region, start, passes, regionRng, regionContext);
        }
    }

    /// <summary>
    /// The matrix of a solution's sites and these candidates, in which each row reaches as far as a swap could matter:
    /// to the nearest <paramref name="sitesPerRow"/> open sites.
    /// </summary>
    private SparseCostMatrix MatrixAround(int[] solution, int[] candidates, int sitesPerRow, SearchContext context)
    {
        int[] columns = [.. candidates.Union(solution).Order()];
        NearRows near = model.Nearest(solution, sitesPerRow, context);
        var radii = new double[model.Rows];
        for (int row = 0; row < radii.Length; row++)
        {
            // For a row without weight, any positive cost gives an infinite radius.
            double cost = model.Weights[row] > 0 ? model.CostAt(row, near.At(row, sitesPerRow - 1)) : 1;
            radii[row] = model.RadiusFor(row, cost) * RadiusMargin;
        }

        int columnsPerSite = columns.Length / Math.Max(1, solution.Length) + 1;
        int minEntries = Math.Min(Parameters.MinRowEntries, Parameters.MinRowSites * columnsPerSite);
        double useful = Parameters.MaxRowExtraEntries + Parameters.MaxRowFactor * sitesPerRow * columnsPerSite;
        double affordable = Parameters.MinRowEntries + Parameters.MaxEntries / model.Rows;
        return model.ToMatrix(columns, radii, minEntries, (int)Math.Min(useful, affordable), context);
    }
}
