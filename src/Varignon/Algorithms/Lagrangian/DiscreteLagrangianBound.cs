using Varignon.Algorithms.Discrete;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// The Lagrangian lower bound of the p-median and uncapacitated facility location problems, in the manner of column
/// generation. Each round ascends on a working set of candidates and then scores all candidates, which gives a valid
/// bound and the next working set. The temperature falls from round to round.
/// </summary>
internal sealed class DiscreteLagrangianBound
{
    /// <summary>Keeps the unit of temperature positive if a solution costs nothing.</summary>
    private const double MinSiteCost = 1e-100;

    /// <summary>Keeps a cost positive, so that a row without weight reaches every site.</summary>
    private const double TinyCost = 1e-300;

    /// <summary>Widens a radius, so that rounding cannot hide a candidate that gains from the row.</summary>
    private const double RadiusMargin = 1 + 1e-12;

    /// <summary>The share of its terms' magnitude that the bound gives away for rounding errors.</summary>
    private const double RoundingMargin = 1e-13;

    /// <summary>The parts in which rows are scored. It is fixed, so that sums do not depend on the threads.</summary>
    private const int ScoringChunks = 8;

    /// <summary>Scoring asks whether it is overdue once for this number of rows.</summary>
    private const int RowsPerOverdueTest = 32;

    private static readonly DiscreteLagrangianParameters Parameters = DiscreteLagrangianParameters.Default;

    private readonly UncapacitatedModel _model;
    private readonly bool _isIntegral;

    /// <summary>The number of sites of the first solution, but at least 1.</summary>
    private readonly int _sites;

    /// <summary>The unit of temperature.</summary>
    private readonly double _siteCost;

    /// <summary>How far each row reaches in the next round's matrix.</summary>
    private readonly double[] _radii;

    private double[] _multipliers;
    private int[] _workingSet;
    private Func<NearFinder>? _finders;

    /// <summary>Starts with multipliers between each row's two nearest sites of a good solution.</summary>
    public DiscreteLagrangianBound(UncapacitatedModel model, int[] solution, int[] workingSet, SearchContext context)
    {
        _model = model;
        _workingSet = workingSet;
        _isIntegral = model.IsIntegral;
        _sites = Math.Max(1, solution.Length);

        NearRows nearestTwo = model.Nearest(solution, count: 2, context);
        double serviceCost = 0;
        for (int row = 0; row < model.Rows; row++)
            serviceCost += model.CostAt(row, nearestTwo.At(row, 0));

        double[] fixedCosts = Arrays.Pick(model.FixedCosts, solution);
        bool countIsFree = model.Opening.AllowsMove(opened: 1, closed: 0);
        _siteCost = Math.Max(serviceCost + Parameters.FixedCostShare * Sum.Of(fixedCosts), MinSiteCost) / _sites;
        _multipliers = DualAscent.Between(nearestTwo, model.CostAt, fixedCosts, countIsFree, _siteCost);

        // Where nearly every point is a site, a site costs little but is still worth much, and the temperature must
        // suit its worth.
        if (!countIsFree)
            _siteCost = Math.Max(_siteCost, (Sum.Of(_multipliers) - serviceCost) / _sites);

        _radii = new double[model.Rows];
        for (int row = 0; row < model.Rows; row++)
            SetReach(row, Parameters.FirstReach);
    }

    /// <summary>The temperature reached, as a share of one site's cost.</summary>
    public double Temperature { get; private set; } = DualAscent.Hottest;

    /// <summary>No solution costs less. It is rounded up if costs are integers.</summary>
    public double Bound => RoundingAllowance.RoundedUp(Best?.Bound ?? double.NegativeInfinity, _isIntegral);

    /// <summary>The best multipliers so far, quantised, with every candidate's score under them.</summary>
    public ScoredMultipliers? Best { get; private set; }

    /// <summary>The candidates that the relaxation opens at all. Nearly optimal solutions are made of them.</summary>
    public int[] Core { get; private set; } = [];

    /// <summary>Rounds the relaxed solution to columns of a matrix, which should hold the core.</summary>
    public int[] RoundFractional(SparseCostMatrix matrix, int steps, Rng rng, SearchContext context) =>
        DualAscent.RoundFractional(matrix, _multipliers, _siteCost, steps, rng, context);

    /// <summary>Runs one round of ascent and scoring.</summary>
    /// <param name="cold">The temperature to cool to, as a share of one site's cost.</param>
    /// <param name="steps">The steps of ascent.</param>
    /// <param name="solution">The best solution, whose candidates join the working set.</param>
    /// <param name="enough">A lower bound at which the ascent may stop.</param>
    /// <param name="maxPerRow">The candidates that a row may reach, which limits the multipliers and the work.</param>
    /// <param name="context">The threads and the stop rule. The first round scores even if it is stopped.</param>
    public void Round(double cold, int steps, int[] solution, double enough, int maxPerRow, SearchContext context)
    {
        _workingSet = [.. _workingSet.Union(solution).Order()];
        SparseCostMatrix matrix = WorkingMatrix(maxPerRow, context);
        DualAscent ascent = Ascend(matrix, cold, steps, enough, context);
        Core = CandidatesOpenAbove(Parameters.CoreOpenness, matrix, ascent);
        if (context.Stopped && Best is not null)
            return;

        double[] multipliers = ascent.BestBound >= enough ? ascent.BestMultipliers : _multipliers;
        ScoredMultipliers scored = Offer(multipliers, maxPerRow, context);

        int[] staying = CandidatesOpenAbove(Parameters.WorkingOpenness, matrix, ascent);
        double minScore = ascent.Level - Parameters.PromisingTemperatures * cold * _siteCost;
        _workingSet = [.. staying, .. PromisingCandidates(scored.Scores, minScore)];
    }

    /// <summary>
    /// Scores every candidate under a copy of these multipliers, and keeps them if they are the best.
    /// </summary>
    public ScoredMultipliers Offer(double[] multipliers, int maxPerRow, SearchContext context)
    {
        ScoredMultipliers scored = ScoreAllCandidates([.. multipliers], maxPerRow, context);
        if (Best is null || scored.Bound > Best.Bound)
            Best = scored;
        return scored;
    }

    private static int[] CandidatesOpenAbove(double threshold, SparseCostMatrix matrix, DualAscent ascent)
    {
        double[] openness = ascent.FractionalOpen;
        int[] columns = Arrays.Where(matrix.Columns, column => openness[column] > threshold);
        return Arrays.Pick(matrix.Candidate, columns);
    }

    private SparseCostMatrix WorkingMatrix(int maxPerRow, SearchContext context)
    {
        int useful = Parameters.MaxRowExtraEntries + Parameters.MaxRowSites * _workingSet.Length / _sites;
        return _model.ToMatrix(_workingSet, _radii, Parameters.MinRowEntries, Math.Min(maxPerRow, useful), context);
    }

    /// <summary>Ascends on the working set, and takes over the temperature and the multipliers reached.</summary>
    private DualAscent Ascend(SparseCostMatrix matrix, double cold, int steps, double enough, SearchContext context)
    {
        // The ascent's own bound holds for the model only if no candidate is left out.
        double stopAt = matrix.Columns == _model.Candidates ? enough : double.PositiveInfinity;
        double hot = Math.Min(Temperature * Parameters.Reheating, DualAscent.Hottest);
        var ascent = new DualAscent(matrix, _multipliers, onceEach: true);
        ascent.Run(hot * _siteCost, cold * _siteCost, steps, stopAt, context);

        Temperature = cold;
        _multipliers = ascent.Multipliers;
        for (int row = 0; row < _radii.Length; row++)
        {
            bool hadRoom = _multipliers[row] < matrix.Beyond[row];
            SetReach(row, hadRoom ? Parameters.Reach : Parameters.ExtendedReach);
        }

        return ascent;
    }

    private void SetReach(int row, double multiple) =>
        _radii[row] = _model.RadiusFor(row, multiple * _multipliers[row] + TinyCost);

    /// <summary>The best of each run of neighbouring candidates, so that no one peak fills the working set.</summary>
    private IEnumerable<int> PromisingCandidates(double[] scores, double minScore)
    {
        int[] good = Arrays.Where(scores.Length, candidate => scores[candidate] > minScore);
        int wanted = Parameters.JoiningPerSite * _sites + Parameters.ExtraJoining;
        int runLength = Math.Max(1, good.Length / wanted);
        return good.Chunk(runLength).Select(run => run.MaxBy(candidate => scores[candidate]));
    }

    /// <summary>Limits and quantises the multipliers in place, and computes the bound that they give.</summary>
    private ScoredMultipliers ScoreAllCandidates(double[] multipliers, int maxPerRow, SearchContext context)
    {
        if (maxPerRow < _model.Candidates)
        {
            NearRows near = _model.Nearest(Arrays.Range(_model.Candidates), maxPerRow, context);
            for (int row = 0; row < multipliers.Length; row++)
                multipliers[row] = Math.Min(multipliers[row], _model.CostAt(row, near.Beyond[row]));
        }

        for (int row = 0; row < multipliers.Length; row++)
            multipliers[row] = Math.Min(multipliers[row], _model.Caps[row]);

        double scale = Certificate.Quantise(multipliers);
        double[] scores = Scores(multipliers, context);
        return new ScoredMultipliers(multipliers, scale, scores, LowerBound(multipliers, scores));
    }

    /// <summary>Each candidate's gain less its fixed cost, raised by more than any rounding error.</summary>
    private double[] Scores(double[] multipliers, SearchContext context)
    {
        _finders ??= _model.Space.Finders(_model.Sites);
        var gainsByChunk = new double[ScoringChunks][];
        context.For(ScoringChunks, chunk =>
        {
            int from = (int)((long)_model.Rows * chunk / ScoringChunks);
            int to = (int)((long)_model.Rows * (chunk + 1) / ScoringChunks);
            gainsByChunk[chunk] = Gains(_finders(), multipliers, from, to, context);
        });

        double allowance = 1 + RoundingAllowance.ForSum(_model.Space.Points);
        var scores = new double[_model.Candidates];
        for (int candidate = 0; candidate < scores.Length; candidate++)
        {
            double gain = 0;
            foreach (double[] gains in gainsByChunk)
                gain += gains[candidate];
            scores[candidate] = gain * allowance - _model.FixedCosts[candidate];
        }

        return scores;
    }

    /// <summary>For each candidate, the sum over a range of rows of their multipliers above their costs.</summary>
    private double[] Gains(NearFinder finder, double[] multipliers, int from, int to, SearchContext context)
    {
        var gains = new double[_model.Candidates];
        var list = new NearList();
        for (int row = from; row < to; row++)
        {
            if (row % RowsPerOverdueTest == 0)
                context.ThrowIfOverdue();

            double multiplier = Math.Min(multipliers[row], _model.Caps[row]);
            if (multiplier <= 0)
                continue;

            finder.Within(_model.Points[row], _model.RadiusFor(row, multiplier) * RadiusMargin, list);
            double weight = _model.Weights[row];
            Span<int> candidates = list.Sites;
            Span<double> distances = list.Distances;
            for (int k = 0; k < candidates.Length; k++)
            {
                bool isReachable = distances[k] <= double.MaxValue;
                gains[candidates[k]] += isReachable ? double.MaxNative(0, multiplier - weight * distances[k]) : 0;
            }
        }

        return gains;
    }

    /// <summary>The sum of the multipliers less the best selection's scores and a margin for rounding.</summary>
    private double LowerBound(double[] multipliers, double[] scores)
    {
        var total = default(Sum);
        for (int row = 0; row < multipliers.Length; row++)
            total.Add(Math.Min(multipliers[row], _model.Caps[row]));
        double bestScores = _model.Opening.BestSum([.. scores], new int[scores.Length]);

        // The scores of sites that must open may hide fixed costs much larger than themselves.
        double forcedFixedCosts = _model.Opening.MinSites * _model.FixedCosts.DefaultIfEmpty(0).Max();
        double magnitude = total.Value + Math.Abs(bestScores) + forcedFixedCosts;
        return total.Value - bestScores - RoundingMargin * magnitude;
    }

    /// <summary>Multipliers with what they prove.</summary>
    /// <param name="Multipliers">One for each row.</param>
    /// <param name="Scale">The scale at which a certificate stores them.</param>
    /// <param name="Scores">Each candidate's score under them.</param>
    /// <param name="Bound">The lower bound that follows.</param>
    public sealed record ScoredMultipliers(double[] Multipliers, double Scale, double[] Scores, double Bound);
}
