using Varignon.Bounds;
using Varignon.Running;
using Varignon.Search;
using Varignon.Search.Listed;
using Varignon.Spaces;

namespace Varignon.Solving;

/// <summary>
/// The default method for a <see cref="ListedProblem"/>. Swaps give a first plan; the relaxation then gives a bound and
/// a small core of candidates, on which annealing and recombination find better plans; branching closes the gap.
/// </summary>
/// <param name="problem">What is solved.</param>
/// <param name="existing">The sites of the space behind the rows' caps; null if the caps are not just distances to sites.</param>
/// <param name="rng">The source of all chance.</param>
internal sealed class ListedSolver(ListedProblem problem, int[]? existing, Rng rng)
{
    /// <summary>At default effort, one scoring of all candidates may visit so many pairs.</summary>
    public const double AffordablePairs = 4e8;

    private ContinuousStart? _continuous;
    private ListedRelaxation? _relaxation;
    private double _branched = double.NegativeInfinity,
        _branchWidth = 2;
    private int _searches,
        _proofs;

    /// <summary>The best plan's candidates.</summary>
    public int[] Plan { get; private set; } = [];

    public double Cost { get; private set; } = double.PositiveInfinity;

    public double? Bound => _relaxation?.Best is null ? null : Math.Max(_relaxation.Bound, _branched);

    public ListedRelaxation.Priced? Multipliers => _relaxation?.Best;

    /// <summary>The nodes of the branching that gave <see cref="Bound"/>; null if the multipliers alone give it.</summary>
    public long? Nodes
    {
        get => _branched > _relaxation?.Bound ? field : null;
        private set;
    }

    /// <summary>About the work of scoring all candidates once.</summary>
    public double Pairs => 1.5 * problem.Space.PairCost * problem.Rows * problem.Candidates / Sites;

    private int Sites => Math.Max(1, Plan.Length + (existing?.Length ?? 0));

    private bool IsProven => Bound >= Cost * (1 - 0.9 * Varignon.Plan.OptimalGap);

    /// <summary>Makes a first plan that includes these candidates.</summary>
    public void Begin(int[] given, Effort effort) => Offer(ListedStarts.Grow(problem, given, rng, effort), effort);

    public void Search(double intensity, Effort effort)
    {
        if (problem.Rows == 0 || problem.Count == 0 || problem.Count == problem.Candidates)
            return;
        if (_searches++ == 0)
            _continuous = existing is null ? null : ContinuousStart.For(problem, Plan.Length, existing, rng, effort);
        if (_continuous is not null && (_searches == 1 || _searches % 2 == 0))
        {
            Refine(ListedStarts.Grow(problem, _continuous.Find(0.2 * intensity, effort), rng, effort), effort);
            if (_relaxation is null && problem.Rows > 8000)
                return;
        }
        else if (_searches == 1 || Pairs > AffordablePairs)
        {
            int[] spread = ListedStarts.Spread(problem, Plan, 8, rng, effort);
            Improve(spread, harden: false, Pairs > AffordablePairs ? intensity : 0, effort);
            if (Pairs > AffordablePairs)
                Refine(Plan, effort);
            if (Pairs > AffordablePairs)
                return;
        }

        while (!IsProven && !effort.Stopped && !(_relaxation?.Temperature < 1e-3))
            Relax(0.3, 10, intensity, 0, effort);
        if (_relaxation is not null && !IsProven)
            Improve(_relaxation.Core, harden: true, intensity, effort);

        // With few sites the relaxation blends plans that have no site in common, and rounding it picks poorly; a short branching does not.
        if (
            _searches == 1
            && intensity >= 1
            && Sites <= 30
            && Pairs < 2e5
            && _relaxation is not null
            && !IsProven
            && !effort.Stopped
        )
            Branch(1e8, Cost * (1 - 1e-4), effort);
    }

    /// <summary>As <see cref="Campaign.Prove"/>, but up to a bound of <paramref name="enough"/>(cost).</summary>
    public bool Prove(double intensity, Func<double, double> enough, Effort effort)
    {
        bool Done() => Bound >= enough(Cost) || (effort.Stopped && Bound is not null);
        double size = problem.Rows * 30.0 + Pairs / 10,
            coldest = _proofs++ == 0
                ? Pairs > AffordablePairs
                    ? 2e-3
                    : size > 3e6
                        ? 4e-4
                        : 1e-4
                : Math.Max(1e-6, _relaxation!.Temperature / 2);
        do
        {
            Relax(
                _relaxation?.Temperature < coldest * 1.01 ? 1 : 0.4,
                (int)Math.Min(2000, (_proofs == 1 ? 15 : 30) * Math.Max(1, intensity)),
                intensity,
                enough(Cost),
                effort
            );
        } while (!Done() && _relaxation!.Temperature > coldest * 1.01);

        if (!Done())
            Improve(_relaxation!.Core, harden: true, Math.Min(intensity, 1), effort);
        if (!Done())
            Branch(_proofs == 1 ? 1e8 : 1e9 * intensity, enough(Cost), effort);
        return !IsProven;
    }

    /// <summary>Keeps a plan if it is the best so far, and returns the best cost.</summary>
    public double Offer(int[] plan, Effort effort)
    {
        int[] sorted = [.. plan.Order()];
        if (problem.Total(sorted, effort) is var cost && cost < Cost)
            (Plan, Cost) = (sorted, cost);
        return Cost;
    }

    private void Relax(double cooling, int steps, double intensity, double enough, Effort effort)
    {
        _relaxation ??= new ListedRelaxation(
            problem,
            Plan,
            ListedStarts.Spread(problem, Plan, 16, rng, effort),
            effort
        );

        // Where scoring is too dear, each row may see only its nearest candidates: a weaker bound, but a valid one.
        double affordable = 10 * AffordablePairs * Math.Max(1, intensity);
        int mostPerRow =
            Pairs > affordable
                ? (int)Math.Clamp(affordable / 100 / problem.Space.PairCost / problem.Rows, 2, 2e7 / problem.Rows + 2)
                : int.MaxValue;
        _relaxation.Round(
            _relaxation.Temperature * cooling,
            steps,
            Plan,
            enough > 0 ? enough : Cost * (1 - 1e-7),
            mostPerRow,
            effort
        );
    }

    /// <summary>Links the rows to these candidates and the plan's own, as far as a swap in that plan could matter.</summary>
    private Links Link(int[] candidates, int[] plan, int rank, Effort effort)
    {
        int[] columns = [.. candidates.Union(plan).Order()];
        NearRows near = problem.Nearest(plan, rank, effort);
        var radii = new double[problem.Rows];
        for (int row = 0; row < radii.Length; row++)
            radii[row] =
                problem.RadiusFor(row, problem.Weights[row] > 0 ? problem.CostAt(row, near.At(row, rank - 1)) : 1)
                * (1 + 1e-9);
        int perSite = columns.Length / Math.Max(1, plan.Length) + 1;
        return problem.Link(
            columns,
            radii,
            Math.Min(16, 4 * perSite),
            (int)Math.Min(64 + 4.0 * rank * perSite, 16 + 4e7 / problem.Rows),
            effort
        );
    }

    /// <summary>Swaps among the candidates beside a plan's sites until they stay.</summary>
    private void Refine(int[] plan, Effort effort)
    {
        for (int round = 0; round < 12 && !effort.Stopped; round++)
        {
            Links links = Link(ListedStarts.Beside(problem, plan, 7, effort), plan, 2, effort);
            (int[] start, int[] better) = (
                links.ColumnsOf(plan),
                SwapSearch.Descend(links, links.ColumnsOf(plan), effort)
            );
            double before = links.Total(start),
                saved = before - links.Total(better);
            plan = Arrays.Pick(links.Candidate, better);
            if (saved <= 2e-5 * before)
                break;
        }

        Offer(plan, effort);
    }

    /// <summary>Anneals on these candidates from the best plan and from a hint, recombines, and then goes region by region.</summary>
    private void Improve(int[] candidates, bool harden, double intensity, Effort effort)
    {
        if (effort.Stopped)
            return;
        Links links = Link(candidates, Plan, 3, effort);
        int[] best = links.ColumnsOf(Plan);
        var plans = new int[harden ? 2 : 1][];
        Rng[] rngs = rng.Fork(plans.Length);
        effort.For(plans.Length, k =>
            plans[k] = SwapSearch.Descend(
                links,
                harden
                    ? _relaxation!.Harden(
                        links,
                        (int)
                            Math.Min(
                                3000,
                                30 * Math.Max(1, Math.Pow(intensity, 0.7)) * Math.Clamp(1e5 / links.Size, 1, 2)
                            ),
                        rngs[k],
                        effort
                    )
                    : best,
                effort
            )
        );
        best = plans.Aggregate(best, (a, b) => Recombination.Best(links, a, b, effort));
        for (
            int round = 0, rounds = intensity > 0 ? (int)Math.Ceiling(2 * Math.Sqrt(intensity)) : 0;
            round < rounds && !effort.Stopped;
            round++
        )
        {
            double passes = 10 * intensity / rounds * Math.Clamp(4e5 / links.Size, 0.2, 10);
            best = ListedRegions.Round(
                links,
                best,
                100,
                (part, plan, source) =>
                    Anneal(part, plan, passes, source, part == links ? effort : effort.WithThreads(1)),
                rng,
                effort
            );
        }

        Offer(Arrays.Pick(links.Candidate, best), effort);
    }

    private static int[] Anneal(Links links, int[] plan, double passes, Rng source, Effort effort)
    {
        var plans = new int[2][];
        Rng[] rngs = source.Fork(plans.Length);
        var schedule = new Schedule(passes * (links.Size + 10.0 * links.Columns), 0.06, 0.002);
        effort.For(plans.Length, k => plans[k] = SwapSearch.Anneal(links, plan, schedule, rngs[k], effort));
        return plans.Aggregate(plan, (a, b) => Recombination.Best(links, a, b, effort));
    }

    private void Branch(double work, double enough, Effort effort)
    {
        ListedRelaxation.Priced root = _relaxation!.Best!;
        var tree = new BranchAndBound(problem.IsWhole, Cost, enough, plan => Offer(plan, effort), work, effort);
        (int[] open, int[] free) = tree.Fix(root.Scores, problem.Count, root.Bound);
        int[] columns = [.. open.Concat(free).Order()];
        if (problem.Rows * (20 + 1.5 * columns.Length / Sites) > Math.Min(work / 600, 2e7))
            return;

        double[] radii =
        [
            .. root.Multipliers.Select((multiplier, row) => problem.RadiusFor(row, _branchWidth * multiplier)),
        ];
        Links links = problem.Link(
            columns,
            radii,
            (int)Math.Min(8 * _branchWidth, columns.Length),
            columns.Length,
            effort
        );
        tree.Explore(
            links.Part(null, links.ColumnsOf(free), problem.Count - open.Length, links.ColumnsOf(open)),
            root.Multipliers,
            open,
            Sum.Of(Arrays.Pick(problem.Prices, open)),
            root.Bound
        );

        // A tree that ends short of its goal met rows that were linked too narrowly.
        if (!tree.WasCutShort && tree.Bound < Math.Min(enough, Cost * (1 - 0.9 * Varignon.Plan.OptimalGap)))
            _branchWidth *= 4;
        if (tree.Bound > _branched)
            (_branched, Nodes) = (tree.Bound, tree.Nodes);
    }
}
