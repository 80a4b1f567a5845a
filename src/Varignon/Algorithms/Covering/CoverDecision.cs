using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Algorithms.Covering;

/// <summary>
/// Decides whether a given number of facilities can cover all points, by row generation. A solution for a subset of the
/// points is tried on all, and the worst served join the subset; if the subset cannot be covered, neither can all. The
/// subset carries over from one question to the next.
/// </summary>
internal sealed class CoverDecision(Coverage coverage, Rng rng)
{
    /// <summary>A limit at which every point counts as uncovered.</summary>
    private const double BelowAllValues = -1;

    private static readonly CoverDecisionParameters Parameters = CoverDecisionParameters.Default;

    /// <summary>The points that have to be covered.</summary>
    private readonly int[] _counted = Arrays.Where(coverage.Factors.Length, point => coverage.Factors[point] > 0);

    private readonly SortedSet<int> _subset = [];

    /// <summary>Is shown every solution that comes up, with its largest value.</summary>
    public Action<Facility[], double>? OnSolution { get; init; }

    /// <summary>Looks for a cover, or for a proof that there is none.</summary>
    /// <param name="limit">The largest value that counts as covered.</param>
    /// <param name="count">The number of new facilities.</param>
    /// <param name="blur">The share by which a continuous site's set may overreach at first.</param>
    /// <param name="solution">The facilities to start from.</param>
    /// <param name="work">The work to spend, in visits to a pair of a set and a point.</param>
    /// <param name="refute">Whether most of the work goes into the proof, and not into the search.</param>
    /// <param name="context">Stops the work early.</param>
    public Verdict Decide(
        double limit,
        int count,
        double blur,
        Facility[] solution,
        double work,
        bool refute,
        SearchContext context
    )
    {
        int stalls = 0;
        for (int round = 0; work > 0 && !context.Stopped && stalls < Parameters.MaxStalls; round++)
        {
            (int[] nearest, double[] values) = coverage.Values(solution, context);
            double worst = values.Max();
            OnSolution?.Invoke(solution, worst);
            if (worst <= limit && solution.Length <= count)
                return new Verdict(solution);

            // A solution that covers all with too many facilities still shows which points are hard to cover.
            bool hasGrown = GrowSubset(nearest, values, worst > limit ? limit : BelowAllValues);
            stalls = hasGrown ? 0 : stalls + 1;
            if (stalls > 1)
                blur /= Parameters.BlurDivisor;

            RestrictedModel model = Restrict(limit, blur, context);
            if (round == 0 && coverage.IsContinuous && model.Points.Length > Parameters.PruneSubsetAbove)
                _subset.IntersectWith(model.Rows);

            // A short search comes first, then a proof, and then a search with the rest of the work.
            RowWeightingSearch? search = BeginSearch(model, count, nearest, solution.Length);
            Facility[]? cover = Search(search, model, ShortSearchWork(model, work), context);
            if (cover is null && coverage.CanRefute && !context.Stopped)
            {
                double proofWork = refute ? work : work * Parameters.ProofShareWhenSearching;
                SetCoveringProof proof = AttemptProof(model, count, proofWork, context);
                cover = proof.Cover?.Select(set => model.AllSets[set].Facility).ToArray();
                if (cover is null && (refute || proof.Needed > count))
                    return VerdictOf(proof, model);
                work -= proof.Work;
            }

            if (!refute)
                cover ??= Search(search, model, work, context);
            if (cover is null)
                break;

            double buildingWork = Parameters.RoundWorkPerSize * model.Size;
            work -= (search?.Work ?? 0) + buildingWork + Parameters.RoundWorkPerPoint * values.Length;
            solution = coverage.Recentre(cover, model.Points, Parameters.SubsetPrecision, context);
            ReportRecentred(solution, context);
        }

        bool isCover = solution.Length <= count && WorstValue(solution, context) <= limit;
        return new Verdict(isCover ? solution : null);
    }

    /// <summary>Makes all points the subset, which saves rounds where the search can afford them all.</summary>
    public void TakeAll() => _subset.UnionWith(_counted);

    private static double ShortSearchWork(RestrictedModel model, double work)
    {
        double bySize = Parameters.ShortSearchWorkPerSize * model.Size + Parameters.ShortSearchBaseWork;
        return Math.Min(work * Parameters.ShortSearchShare, bySize);
    }

    private static Facility[]? Search(
        RowWeightingSearch? search,
        RestrictedModel model,
        double work,
        SearchContext context
    ) => search?.Run(work, context) == true ? Array.ConvertAll(search.Chosen, set => model.Sets[set].Facility) : null;

    /// <summary>
    /// A search whose first sets resemble a solution: for each of its facilities, the set that contains most of the
    /// rows that are nearest to it. Null if some row is in no set.
    /// </summary>
    private RowWeightingSearch? BeginSearch(RestrictedModel model, int count, int[] nearest, int facilities)
    {
        int[][] members = [.. model.Sets.Select(set => set.Members)];
        int[][] setsOfRow = Dominance.Transpose(members, model.Rows.Length);
        if (Array.Exists(setsOfRow, sets => sets.Length == 0))
            return null;

        IEnumerable<int> start = Arrays
            .Group(Arrays.Pick(nearest, model.Rows), facilities)
            .Where(cluster => cluster.Length > 0)
            .Select(cluster => cluster.SelectMany(row => setsOfRow[row]).CountBy(set => set))
            .Select(shared => shared.MaxBy(rows => rows.Value).Key);
        var matrix = CoverMatrix.Of(members, model.Rows.Length);
        return new RowWeightingSearch(matrix, [.. start.Distinct()], count, weights: null, rng);
    }

    /// <summary>Adds to the subset each facility's worst new point beyond the limit. False if there is none.</summary>
    private bool GrowSubset(int[] nearest, double[] values, double limit)
    {
        int[] uncovered = Arrays.Where(values.Length, point => values[point] > limit && coverage.Factors[point] > 0);
        int[] newcomers = Array.FindAll(uncovered, point => !_subset.Contains(point));
        foreach (IGrouping<int, int> cluster in newcomers.GroupBy(point => nearest[point]))
        {
            _subset.Add(cluster.MaxBy(point => values[point]));
            if (cluster.Count() > Parameters.SecondPointAbove)
                _subset.Add(RandomPoorlyServed(cluster, values));
        }

        return newcomers.Length > 0;
    }

    /// <summary>The worst of a random sample of a cluster, by noisy values. The first point is always in it.</summary>
    private int RandomPoorlyServed(IEnumerable<int> cluster, double[] values)
    {
        double noise = Parameters.SecondPointNoise;
        IEnumerable<int> sample = cluster.Where(_ => rng.Next(Parameters.SecondPointOdds) == 0);
        return sample.Append(cluster.First()).MaxBy(point => values[point] * (1 - noise + noise * rng.NextDouble()));
    }

    private RestrictedModel Restrict(double limit, double blur, SearchContext context)
    {
        int[] points = [.. _subset.Where(point => coverage.Served[point] > limit)];
        List<CoverSet> all = coverage.AllowedSets(points, limit, blur, context);
        (int[] rows, List<CoverSet> sets) = Dominance.Reduce(points, all);
        return new RestrictedModel(limit, blur, points, all, rows, sets);
    }

    /// <summary>
    /// Tries to prove that the model has no cover. It starts from the points and all their sets, as a recheck will. A
    /// cover in the result is made of those sets.
    /// </summary>
    private SetCoveringProof AttemptProof(RestrictedModel model, int count, double work, SearchContext context)
    {
        // Only the relaxed sets are complete. A cover among them may stand in forbidden areas, and is of no use.
        bool isRelaxed = coverage.SetsAreRelaxed;
        List<CoverSet> sets = isRelaxed ? coverage.Sets(model.Points, model.Limit, model.Blur, context) : model.AllSets;
        int[][] members = [.. sets.Select(set => set.Members)];
        SetCoveringProof proof = CoverBranching.Attempt(
            members,
            model.Points.Length,
            count,
            (work, long.MaxValue),
            context
        );
        return isRelaxed ? proof with { Cover = null } : proof;
    }

    private Verdict VerdictOf(SetCoveringProof proof, RestrictedModel model)
    {
        var multipliers = new double[coverage.Factors.Length];
        for (int row = 0; row < model.Points.Length; row++)
            multipliers[model.Points[row]] = proof.Multipliers[row];
        return new Verdict(Cover: null, proof.Needed, multipliers, proof.Nodes, model.Points);
    }

    /// <summary>Where that is cheap, also reports the solution as it is when recentred on all points.</summary>
    private void ReportRecentred(Facility[] solution, SearchContext context)
    {
        if (OnSolution is null || !coverage.IsContinuous || coverage.Factors.Length >= Parameters.RecentreOnAllBelow)
            return;

        Facility[] recentred = coverage.Recentre(solution, _counted, Parameters.AllPointsPrecision, context);
        OnSolution(recentred, WorstValue(recentred, context));
    }

    private double WorstValue(Facility[] solution, SearchContext context) =>
        coverage.Values(solution, context).Values.Max();

    /// <summary>The set covering problem of one round.</summary>
    /// <param name="Limit">The largest value that counts as covered.</param>
    /// <param name="Blur">The share by which the sets may overreach.</param>
    /// <param name="Points">The points of the subset that no existing facility covers.</param>
    /// <param name="AllSets">The sets of allowed facilities, whose members are indices into those points.</param>
    /// <param name="Rows">The points that are left when dominated ones are dropped.</param>
    /// <param name="Sets">The sets that are left then, whose members are indices into the rows.</param>
    private sealed record RestrictedModel(
        double Limit,
        double Blur,
        int[] Points,
        List<CoverSet> AllSets,
        int[] Rows,
        List<CoverSet> Sets
    )
    {
        public double Size { get; } = Sets.Sum(set => set.Members.Length + Parameters.SizePerSet);
    }
}
