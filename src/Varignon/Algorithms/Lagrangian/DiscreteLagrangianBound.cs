using Varignon.Algorithms.Discrete;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// The Lagrangian bound of a listed problem. Each round ascends on a working set of candidates, then scores all of
/// them, which gives a valid bound and the next working set. The temperature falls from round to round.
/// </summary>
internal sealed class DiscreteLagrangianBound
{
    private const int WorkingPerSite = 12;

    private readonly UncapacitatedModel _problem;
    private readonly bool _whole;
    private readonly double _siteCost;
    private readonly int _sites;
    private double[] _multipliers,
        _radii;
    private int[] _working;
    private Func<NearFinder>? _finders;

    /// <summary>Starts between each row's two nearest sites of a good plan.</summary>
    public DiscreteLagrangianBound(UncapacitatedModel problem, int[] plan, int[] working, SearchContext context)
    {
        (_problem, _working, _whole, _sites) = (problem, working, problem.IsIntegral, Math.Max(1, plan.Length));
        NearRows near = problem.Nearest(plan, 2, context);
        double travel = 0;
        for (int row = 0; row < problem.Rows; row++)
            travel += problem.CostAt(row, near.At(row, 0));
        _siteCost = Math.Max(travel + 0.2 * Sum.Of(Arrays.Pick(problem.FixedCosts, plan)), 1e-100) / _sites;
        _multipliers = DualAscent.Between(
            near,
            problem.CostAt,
            Arrays.Pick(problem.FixedCosts, plan),
            problem.Count is null,
            _siteCost
        );

        // Where nearly every point is a site, a site costs little but is still worth much, and the temperature must suit its worth.
        if (problem.Count is not null)
            _siteCost = Math.Max(_siteCost, (Sum.Of(_multipliers) - travel) / _sites);
        _radii = [.. _multipliers.Select((multiplier, row) => problem.RadiusFor(row, 1.3 * multiplier + 1e-300))];
    }

    /// <summary>The temperature reached, as a share of one site's cost.</summary>
    public double Temperature { get; private set; } = DualAscent.Hottest;

    /// <summary>No plan costs less. Rounded up if costs are whole numbers.</summary>
    public double Bound => RoundingAllowance.RoundedUp(Best?.Bound ?? double.NegativeInfinity, _whole);

    /// <summary>The best multipliers so far, quantised, with every candidate's score under them.</summary>
    public ScoredMultipliers? Best { get; private set; }

    /// <summary>The candidates that the relaxation opens at all, from which nearly optimal plans can be made.</summary>
    public int[] Core { get; private set; } = [];

    /// <summary>Rounds the relaxed solution to a plan on these links, which should hold the core.</summary>
    public int[] RoundFractional(SparseCostMatrix matrix, int steps, Rng rng, SearchContext context) =>
        DualAscent.RoundFractional(matrix, _multipliers, _siteCost, steps, rng, context);

    /// <summary>Cools to <paramref name="cold"/> in so many steps. <paramref name="mostPerRow"/> limits the radii, and with them the work.</summary>
    public void Round(double cold, int steps, int[] plan, double enough, int mostPerRow, SearchContext context)
    {
        _working = [.. _working.Union(plan).Order()];
        SparseCostMatrix matrix = _problem.ToMatrix(
            _working,
            _radii,
            6,
            Math.Min(mostPerRow, 64 + 8 * _working.Length / _sites),
            context
        );
        var ascent = new DualAscent(matrix, _multipliers, onceEach: true);
        ascent.Run(
            Math.Min(Temperature * 1.5, DualAscent.Hottest) * _siteCost,
            cold * _siteCost,
            steps,
            matrix.Columns == _problem.Candidates ? enough : double.PositiveInfinity,
            context
        );
        (Temperature, _multipliers) = (cold, ascent.Multipliers);
        for (int row = 0; row < _radii.Length; row++)
            _radii[row] = _problem.RadiusFor(
                row,
                (_multipliers[row] < matrix.Beyond[row] ? 1.15 : 1.5) * _multipliers[row] + 1e-300
            );

        double[] openness = ascent.FractionalOpen;
        Core = Arrays.Pick(_working, Arrays.Where(matrix.Columns, column => openness[column] > 0.01));
        if (context.Stopped && Best is not null)
            return;
        ScoredMultipliers priced = Price(
            [.. ascent.BestBound >= enough ? ascent.BestMultipliers : _multipliers],
            mostPerRow,
            context
        );
        if (Best is null || priced.Bound > Best.Bound)
            Best = priced;
        _working =
        [
            .. Arrays
                .Where(matrix.Columns, column => openness[column] > 1e-4)
                .Select(column => matrix.Candidate[column]),
            .. Promising(priced.Scores, ascent.Level - 15 * cold * _siteCost),
        ];
    }

    /// <summary>The best of each run of neighbouring candidates, so that no one peak fills the working set.</summary>
    private IEnumerable<int> Promising(double[] scores, double least)
    {
        int[] good = Arrays.Where(scores.Length, candidate => scores[candidate] > least);
        return good.Chunk(Math.Max(1, good.Length / (WorkingPerSite * _sites + 100)))
            .Select(run => run.MaxBy(candidate => scores[candidate]));
    }

    private ScoredMultipliers Price(double[] multipliers, int mostPerRow, SearchContext context)
    {
        const int Chunks = 8;
        if (mostPerRow < _problem.Candidates)
        {
            NearRows near = _problem.Nearest(Arrays.Range(_problem.Candidates), mostPerRow, context);
            for (int row = 0; row < multipliers.Length; row++)
                multipliers[row] = Math.Min(multipliers[row], _problem.CostAt(row, near.Beyond[row]));
        }

        double scale = Certificate.Quantise(multipliers);
        Func<NearFinder> finders = _finders ??= _problem.Space.Finders(_problem.Sites);
        var gains = new double[Chunks][];
        context.For(Chunks, chunk =>
            gains[chunk] = Gains(
                finders(),
                multipliers,
                (int)((long)_problem.Rows * chunk / Chunks),
                (int)((long)_problem.Rows * (chunk + 1) / Chunks),
                context
            )
        );
        var scores = new double[_problem.Candidates];
        for (int candidate = 0; candidate < scores.Length; candidate++)
        {
            double gain = 0;
            foreach (double[] part in gains)
                gain += part[candidate];
            scores[candidate] =
                gain * (1 + RoundingAllowance.ForSum(_problem.Space.Points)) - _problem.FixedCosts[candidate];
        }

        var total = default(Sum);
        for (int row = 0; row < multipliers.Length; row++)
            total.Add(Math.Min(multipliers[row], _problem.Caps[row]));
        double best = DualAscent.BestSum([.. scores], new int[scores.Length], _problem.Count);
        return new ScoredMultipliers(
            multipliers,
            scale,
            scores,
            total.Value
                - best
                - 1e-13
                    * (
                        total.Value
                        + Math.Abs(best)
                        + (_problem.Count ?? 0) * _problem.FixedCosts.DefaultIfEmpty(0).Max()
                    )
        );
    }

    private double[] Gains(NearFinder finder, double[] multipliers, int from, int to, SearchContext context)
    {
        var gains = new double[_problem.Candidates];
        var list = new NearList();
        for (int row = from; row < to; row++)
        {
            (double multiplier, double weight) = (
                Math.Min(multipliers[row], _problem.Caps[row]),
                _problem.Weights[row]
            );
            if (row % 32 == 0)
                context.ThrowIfOverdue();
            if (multiplier <= 0)
                continue;
            finder.Within(_problem.Points[row], _problem.RadiusFor(row, multiplier) * (1 + 1e-12), list);
            Span<int> sites = list.Sites;
            Span<double> distances = list.Distances;
            for (int k = 0; k < sites.Length; k++)
                gains[sites[k]] +=
                    distances[k] <= double.MaxValue ? double.MaxNative(0, multiplier - weight * distances[k]) : 0;
        }

        return gains;
    }

    /// <summary>Multipliers, their scale in a certificate, the scores that they give and the bound that follows.</summary>
    public sealed record ScoredMultipliers(double[] Multipliers, double Scale, double[] Scores, double Bound);
}
