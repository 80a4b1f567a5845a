using Varignon.Algorithms.Lagrangian;
using Varignon.Distances;
using Varignon.Runtime;
using Varignon.Solving;

namespace Varignon.Algorithms.Discrete;

/// <summary>
/// The default method for a <see cref="UncapacitatedModel"/>. Swaps give a first plan; the relaxation then gives a bound and
/// a small core of candidates, on which annealing and recombination find better plans; branching closes the gap.
/// </summary>
/// <param name="problem">What is solved.</param>
/// <param name="existing">The sites of the space behind the rows' caps; null if the caps are not just distances to sites.</param>
/// <param name="rng">The source of all chance.</param>
internal sealed class UncapacitatedSearch(UncapacitatedModel problem, int[]? existing, Rng rng)
{
    /// <summary>At default effort, one scoring of all candidates may visit so many pairs.</summary>
    public const double AffordablePairs = 4e8;

    private ContinuousStart? _continuous;
    private DiscreteLagrangianBound? _relaxation;
    private double _branched = double.NegativeInfinity,
        _branchWidth = 2;
    private int _searches,
        _proofs;

    /// <summary>The best plan's candidates.</summary>
    public int[] Open { get; private set; } = [];

    public double Cost { get; private set; } = double.PositiveInfinity;

    public double? Bound => _relaxation?.Best is null ? null : Math.Max(_relaxation.Bound, _branched);

    public DiscreteLagrangianBound.ScoredMultipliers? Multipliers => _relaxation?.Best;

    /// <summary>The nodes of the branching that gave <see cref="Bound"/>; null if the multipliers alone give it.</summary>
    public long? Nodes
    {
        get => _branched > _relaxation?.Bound ? field : null;
        private set;
    }

    /// <summary>About the work of scoring all candidates once.</summary>
    public double Pairs => 1.5 * problem.Space.PairCost * problem.Rows * problem.Candidates / Sites;

    private int Sites => Math.Max(1, Open.Length + (existing?.Length ?? 0));

    private bool IsProven => Bound >= Cost * (1 - Tolerances.TargetGap);

    /// <summary>Makes a first plan that includes these candidates.</summary>
    public void Begin(int[] given, SearchContext context) =>
        Offer(DiscreteStarts.Grow(problem, given, rng, context), context);

    public void Search(double intensity, SearchContext context)
    {
        if (problem.Rows == 0 || problem.Count == 0 || problem.Count == problem.Candidates)
            return;
        if (_searches++ == 0)
            _continuous = existing is null ? null : ContinuousStart.For(problem, Open.Length, existing, rng, context);
        if (_continuous is not null && (_searches == 1 || _searches % 2 == 0))
        {
            Refine(DiscreteStarts.Grow(problem, _continuous.Find(0.2 * intensity, context), rng, context), context);
            if (_relaxation is null && problem.Rows > 8000)
                return;
        }
        else if (_searches == 1 || Pairs > AffordablePairs)
        {
            int[] spread = DiscreteStarts.Spread(problem, Open, 8, rng, context);
            Improve(spread, harden: false, Pairs > AffordablePairs ? intensity : 0, context);
            if (Pairs > AffordablePairs)
                Refine(Open, context);
            if (Pairs > AffordablePairs)
                return;
        }

        while (!IsProven && !context.Stopped && !(_relaxation?.Temperature < 1e-3))
            Relax(0.3, 10, intensity, 0, context);
        if (_relaxation is not null && !IsProven)
            Improve(_relaxation.Core, harden: true, intensity, context);

        // With few sites the relaxation blends plans that have no site in common, and rounding it picks poorly; a short branching does not.
        if (
            _searches == 1
            && intensity >= 1
            && Sites <= 30
            && Pairs < 2e5
            && _relaxation is not null
            && !IsProven
            && !context.Stopped
        )
            Branch(1e8, Cost * (1 - 1e-4), context);
    }

    /// <summary>As <see cref="AnytimeSolver.Prove"/>, but up to a bound of <paramref name="enough"/>(cost).</summary>
    public bool Prove(double intensity, Func<double, double> enough, SearchContext context)
    {
        bool Done() => Bound >= enough(Cost) || (context.Stopped && Bound is not null);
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
                context
            );
        } while (!Done() && _relaxation!.Temperature > coldest * 1.01);

        if (!Done())
            Improve(_relaxation!.Core, harden: true, Math.Min(intensity, 1), context);
        if (!Done())
            Branch(_proofs == 1 ? 1e8 : 1e9 * intensity, enough(Cost), context);
        return !IsProven;
    }

    /// <summary>Keeps a plan if it is the best so far, and returns the best cost.</summary>
    public double Offer(int[] plan, SearchContext context)
    {
        int[] sorted = [.. plan.Order()];
        if (problem.Total(sorted, context) is var cost && cost < Cost)
            (Open, Cost) = (sorted, cost);
        return Cost;
    }

    private void Relax(double cooling, int steps, double intensity, double enough, SearchContext context)
    {
        _relaxation ??= new DiscreteLagrangianBound(
            problem,
            Open,
            DiscreteStarts.Spread(problem, Open, 16, rng, context),
            context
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
            Open,
            enough > 0 ? enough : Cost * (1 - 1e-7),
            mostPerRow,
            context
        );
    }

    /// <summary>Links the rows to these candidates and the plan's own, as far as a swap in that plan could matter.</summary>
    private SparseCostMatrix Link(int[] candidates, int[] plan, int rank, SearchContext context)
    {
        int[] columns = [.. candidates.Union(plan).Order()];
        NearRows near = problem.Nearest(plan, rank, context);
        var radii = new double[problem.Rows];
        for (int row = 0; row < radii.Length; row++)
            radii[row] =
                problem.RadiusFor(row, problem.Weights[row] > 0 ? problem.CostAt(row, near.At(row, rank - 1)) : 1)
                * (1 + 1e-9);
        int perSite = columns.Length / Math.Max(1, plan.Length) + 1;
        return problem.ToMatrix(
            columns,
            radii,
            Math.Min(16, 4 * perSite),
            (int)Math.Min(64 + 4.0 * rank * perSite, 16 + 4e7 / problem.Rows),
            context
        );
    }

    /// <summary>Swaps among the candidates beside a plan's sites until they stay.</summary>
    private void Refine(int[] plan, SearchContext context)
    {
        for (int round = 0; round < 12 && !context.Stopped; round++)
        {
            SparseCostMatrix matrix = Link(DiscreteStarts.Beside(problem, plan, 7, context), plan, 2, context);
            (int[] start, int[] better) = (
                matrix.ColumnsOf(plan),
                InterchangeSearch.Descend(matrix, matrix.ColumnsOf(plan), context)
            );
            double before = matrix.Total(start),
                saved = before - matrix.Total(better);
            plan = Arrays.Pick(matrix.Candidate, better);
            if (saved <= 2e-5 * before)
                break;
        }

        Offer(plan, context);
    }

    /// <summary>Anneals on these candidates from the best plan and from a hint, recombines, and then goes region by region.</summary>
    private void Improve(int[] candidates, bool harden, double intensity, SearchContext context)
    {
        if (context.Stopped)
            return;
        SparseCostMatrix matrix = Link(candidates, Open, 3, context);
        int[] best = matrix.ColumnsOf(Open);
        var plans = new int[harden ? 2 : 1][];
        Rng[] rngs = rng.Fork(plans.Length);
        context.For(plans.Length, k =>
            plans[k] = InterchangeSearch.Descend(
                matrix,
                harden
                    ? _relaxation!.RoundFractional(
                        matrix,
                        (int)
                            Math.Min(
                                3000,
                                30 * Math.Max(1, Math.Pow(intensity, 0.7)) * Math.Clamp(1e5 / matrix.Size, 1, 2)
                            ),
                        rngs[k],
                        context
                    )
                    : best,
                context
            )
        );
        best = plans.Aggregate(best, (a, b) => Recombination.Best(matrix, a, b, context));
        for (
            int round = 0, rounds = intensity > 0 ? (int)Math.Ceiling(2 * Math.Sqrt(intensity)) : 0;
            round < rounds && !context.Stopped;
            round++
        )
        {
            double passes = 10 * intensity / rounds * Math.Clamp(4e5 / matrix.Size, 0.2, 10);
            best = DiscreteDecomposition.Round(
                matrix,
                best,
                100,
                (part, plan, source) =>
                    Anneal(part, plan, passes, source, part == matrix ? context : context.WithThreads(1)),
                rng,
                context
            );
        }

        Offer(Arrays.Pick(matrix.Candidate, best), context);
    }

    private static int[] Anneal(SparseCostMatrix matrix, int[] plan, double passes, Rng source, SearchContext context)
    {
        var plans = new int[2][];
        Rng[] rngs = source.Fork(plans.Length);
        var schedule = new AnnealingSchedule(passes * (matrix.Size + 10.0 * matrix.Columns), 0.06, 0.002);
        context.For(plans.Length, k => plans[k] = InterchangeSearch.Anneal(matrix, plan, schedule, rngs[k], context));
        return plans.Aggregate(plan, (a, b) => Recombination.Best(matrix, a, b, context));
    }

    private void Branch(double work, double enough, SearchContext context)
    {
        DiscreteLagrangianBound.ScoredMultipliers root = _relaxation!.Best!;
        var tree = new BranchAndBound(problem.IsIntegral, Cost, enough, plan => Offer(plan, context), work, context);
        (int[] open, int[] free) = tree.Fix(root.Scores, problem.Count, root.Bound);
        int[] columns = [.. open.Concat(free).Order()];
        if (problem.Rows * (20 + 1.5 * columns.Length / Sites) > Math.Min(work / 600, 2e7))
            return;

        double[] radii =
        [
            .. root.Multipliers.Select((multiplier, row) => problem.RadiusFor(row, _branchWidth * multiplier)),
        ];
        SparseCostMatrix matrix = problem.ToMatrix(
            columns,
            radii,
            (int)Math.Min(8 * _branchWidth, columns.Length),
            columns.Length,
            context
        );
        tree.Explore(
            matrix.Part(null, matrix.ColumnsOf(free), problem.Count - open.Length, matrix.ColumnsOf(open)),
            root.Multipliers,
            open,
            Sum.Of(Arrays.Pick(problem.FixedCosts, open)),
            root.Bound
        );

        // A tree that ends short of its goal met rows that were linked too narrowly.
        if (!tree.WasCutShort && tree.Bound < Math.Min(enough, Cost * (1 - Tolerances.TargetGap)))
            _branchWidth *= 4;
        if (tree.Bound > _branched)
            (_branched, Nodes) = (tree.Bound, tree.Nodes);
    }
}
