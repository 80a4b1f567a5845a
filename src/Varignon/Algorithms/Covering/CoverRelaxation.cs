using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// The linear relaxation of covering all points, by row and column generation. A <see cref="CoveringLp"/> holds some
/// points and some places. After each round the points that its fractional solution covers least join it, and so do
/// the places that are worth most under its multipliers. Both carry over from one limit to the next.
/// </summary>
internal sealed class CoverRelaxation(Coverage coverage, Rng rng)
{
    private static readonly CoverRelaxationParameters Parameters = CoverRelaxationParameters.Default;

    /// <summary>The points in a random order, of which each round examines the next stretch.</summary>
    private readonly int[] _shuffled = Shuffled(coverage.Factors, rng);
    private int _examined;

    // Each with the rounds for which it has been far from mattering.
    private List<(int Point, double Multiplier, int Idle)> _rows = [];
    private List<(Facility Place, double Share, int Idle)> _columns = [];
    private double? _balance;

    /// <summary>The work so far, in the units of <see cref="CoveringLp"/>.</summary>
    public double Work { get; private set; }

    /// <summary>Raises a lower bound on the new facilities that cover all points at a limit.</summary>
    /// <param name="limit">The largest value that counts as covered.</param>
    /// <param name="solution">Facilities that cover all points, or nearly so.</param>
    /// <param name="count">If given, only whether this many are too few matters.</param>
    /// <param name="work">The work to spend.</param>
    /// <param name="context">Stops the work early.</param>
    public Result Solve(double limit, Facility[] solution, int? count, double work, SearchContext context)
    {
        double firstWork = Work;
        _rows.RemoveAll(row => coverage.Served[row.Point] <= limit);
        if (_rows.Count == 0)
            Begin(limit, solution, context);

        var best = new Result(0, 0, new double[coverage.Factors.Length]);
        for (int round = 0; round < Parameters.MostRounds && !context.Stopped; round++)
        {
            (CoveringLp lp, SitePool pool) = Build(limit);
            for (int run = 0; run < Parameters.RunsPerRound; run++)
                lp.Run(Parameters.StepsPerRun, context);
            double[] feasible = lp.Feasible();
            double estimate = feasible.Sum();
            double fractional = lp.Shares.Sum();
            int[] points = [.. _rows.Select(row => row.Point)];
            Keep(lp, pool, feasible);

            Pricing pricing = Price(points, feasible, limit, context);
            best = Better(best, points, feasible, pricing) with { Estimate = estimate };
            double target = count ?? Math.Floor(estimate);
            bool isLast = Work - firstWork > work || round == Parameters.MostRounds - 1;
            bool isNearTarget = estimate > target && estimate / pricing.Peak > target * Parameters.RepairFrom;
            if (best.Bound <= target && (isLast || isNearTarget))
                best = Repair(best, points, feasible, limit, context);
            if (isLast || best.Bound > count)
                break;

            // The fractional solution, made feasible, tells how far the bound could still rise.
            double ceiling = fractional * (1 + AddRows(limit));
            if (round >= Parameters.LeastRounds && ceiling < (count ?? Math.Floor(best.Bound) + 1))
                break;
        }

        return best;
    }

    private static int[] Shuffled(double[] factors, Rng rng)
    {
        int[] points = Arrays.Where(factors.Length, point => factors[point] > 0);
        rng.Shuffle<int>(points);
        return points;
    }

    /// <summary>The first rows are the worst served points of each facility, and its place the first column.</summary>
    private void Begin(double limit, Facility[] solution, SearchContext context)
    {
        (int[] nearest, double[] values) = coverage.Values(solution, context);
        IEnumerable<int> rim = _shuffled
            .Where(point => coverage.Served[point] > limit)
            .GroupBy(point => nearest[point])
            .SelectMany(cluster => cluster.OrderByDescending(point => values[point]).Take(Parameters.FirstRowsPerSite));
        _rows = [.. rim.Select(point => (point, 0.0, 0))];
        _columns = [.. solution.Select(facility => (facility, 1.0, 0))];
        if (coverage.IsContinuous || _shuffled.Length > Parameters.AllRowsPerSite * solution.Length)
            return;
        _rows = [.. _shuffled.Where(point => coverage.Served[point] > limit).Order().Select(point => (point, 0.0, 0))];
        (SitePool pool, bool isWhole) = coverage.PoolAround(solution, subset: [], limit, rng);
        if (isWhole)
            _columns.AddRange(Enumerable.Range(0, pool.Count).Select(set => (pool.FacilityOf(set), 0.0, 0)));
    }

    private (CoveringLp Lp, SitePool Pool) Build(double limit)
    {
        SitePool pool = coverage.PoolOf([.. _columns.Select(column => column.Place)]);
        CoverMatrix matrix = pool.Matrix(_rows.Select(row => row.Point), limit);
        var shares = new double[pool.Count];
        for (int k = 0; k < _columns.Count; k++)
            shares[pool.SetOf(_columns[k].Place, k)] += _columns[k].Share;

        // A row in no set needs a multiplier at which any place that covers it is priced in.
        double MultiplierOf(int row) => matrix.EntriesOf(row).Length > 0 ? _rows[row].Multiplier : Parameters.LoneRow;
        double[] multipliers = [.. Enumerable.Range(0, matrix.Rows).Select(MultiplierOf)];
        Work += Parameters.WorkPerPair * pool.Pairs + Parameters.WorkPerPlace * pool.Count;
        return (new CoveringLp(matrix, shares, multipliers, _balance), pool);
    }

    /// <summary>Takes over the solution, without the rows and columns that have long been far from mattering.</summary>
    private void Keep(CoveringLp lp, SitePool pool, double[] feasible)
    {
        double[] shares = lp.Shares;
        double[] worths = lp.Worths(feasible);
        double[] multipliers = lp.Multipliers;
        var idle = new int[pool.Count];
        for (int k = 0; k < _columns.Count; k++)
            idle[pool.SetOf(_columns[k].Place, k)] = _columns[k].Idle;
        for (int set = 0; set < idle.Length; set++)
            idle[set] = shares[set] > 0 || worths[set] > Parameters.KeptWorth ? 0 : idle[set] + 1;
        int[] sets = Arrays.Where(idle.Length, set => idle[set] <= Parameters.IdleRounds);
        _columns = [.. sets.Select(set => (pool.FacilityOf(set), shares[set], idle[set]))];
        for (int row = 0; row < _rows.Count; row++)
        {
            bool matters = multipliers[row] > 0 || lp.CoverOf(row) < Parameters.KeptCover;
            _rows[row] = (_rows[row].Point, multipliers[row], matters ? 0 : _rows[row].Idle + 1);
        }

        _rows.RemoveAll(row => row.Idle > Parameters.IdleRounds);
        _balance = lp.Balance;
        Work += lp.Work;
    }

    private Pricing Price(int[] points, double[] multipliers, double limit, SearchContext context)
    {
        int[] positive = Arrays.Where(points.Length, row => multipliers[row] > 0);
        Pricing pricing = coverage.Price(
            Arrays.Pick(points, positive),
            Arrays.Pick(multipliers, positive),
            limit,
            context
        );
        _columns.AddRange(pricing.Places.Select(place => (place, 0.0, 0)));
        Work += Parameters.WorkPerPair * pricing.Pairs;
        return pricing;
    }

    /// <summary>Scales the multipliers down around the places that were priced in, for a lower peak.</summary>
    private Result Repair(Result best, int[] points, double[] multipliers, double limit, SearchContext context)
    {
        for (int pass = 0; pass < Parameters.RepairPasses && !context.Stopped; pass++)
        {
            SitePool pool = coverage.PoolOf([.. _columns.Select(column => column.Place)]);
            var lp = new CoveringLp(pool.Matrix(points, limit), shares: [], multipliers, _balance);
            multipliers = lp.Feasible();
            Work += lp.Work + Parameters.WorkPerPair * pool.Pairs + Parameters.WorkPerPlace * pool.Count;
            Pricing pricing = Price(points, multipliers, limit, context);
            best = Better(best, points, multipliers, pricing);
            if (pricing.Places.Length == 0)
                break;
        }

        return best;
    }

    private Result Better(Result best, int[] points, double[] multipliers, Pricing pricing)
    {
        double bound = multipliers.Sum() / Math.Max(pricing.Peak, 1) * (1 - Parameters.Margin);
        if (bound <= best.Bound)
            return best;
        var ofPoints = new double[coverage.Factors.Length];
        for (int row = 0; row < points.Length; row++)
            ofPoints[points[row]] = multipliers[row];
        return best with { Bound = bound, Multipliers = ofPoints };
    }

    /// <summary>
    /// Adds, around each place with a share, the point that is covered least. Returns the mean over those places of
    /// what that point lacks.
    /// </summary>
    private double AddRows(double limit)
    {
        List<(Facility Place, double Share, int Idle)> chosen = _columns.FindAll(column => column.Share > 0);
        SitePool pool = coverage.PoolOf([.. chosen.Select(column => column.Place)]);
        var shares = new double[pool.Count];
        for (int k = 0; k < chosen.Count; k++)
            shares[pool.SetOf(chosen[k].Place, k)] += chosen[k].Share;

        // The last entry is for the points that reach no place.
        var worst = new (int Point, double Lack)[pool.Count + 1];
        HashSet<int> present = [.. _rows.Select(row => row.Point)];
        for (int k = 0; k < Math.Min(_shuffled.Length, Parameters.ExaminedPerRound); k++)
        {
            _examined = (_examined + 1) % _shuffled.Length;
            int point = _shuffled[_examined];
            if (coverage.Served[point] <= limit || present.Contains(point))
                continue;
            double lack = 1;
            Span<int> sets = pool.Covering(point, limit);
            foreach (int set in sets)
                lack -= shares[set];
            if (lack < Parameters.LeastLack)
                continue;
            int nearest = pool.Nearest(point);
            ref (int Point, double Lack) rival = ref worst[nearest < 0 ? pool.Count : nearest];
            if (lack > rival.Lack)
                rival = (point, lack);
        }

        _rows.AddRange(worst.Where(each => each.Lack > 0).Select(each => (each.Point, 0.0, 0)));
        Work += Parameters.WorkPerPair * pool.Pairs;
        return worst.Average(each => each.Lack);
    }

    /// <summary>What is known of the relaxation at one limit.</summary>
    /// <param name="Bound">The sum of the multipliers over the worth of the worthiest place.</param>
    /// <param name="Estimate">The value of the last restricted problem, which is near that of the whole.</param>
    /// <param name="Multipliers">The multipliers of the bound, one per point.</param>
    internal sealed record Result(double Bound, double Estimate, double[] Multipliers);
}
