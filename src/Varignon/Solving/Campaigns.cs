using Varignon.Algorithms.Capacitated;
using Varignon.Algorithms.Continuous;
using Varignon.Algorithms.OrderedMedians;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Solving;

/// <summary>Picks the default method for a problem, and prepares the forms of it that methods need, each at most once.</summary>
internal sealed class Campaigns(Instance instance, SolveOptions options, SearchContext context)
{
    private readonly Problem _problem = instance.Problem;

    public DiscreteSetup Listed => field ??= new(instance, context);

    public WeberModel Anywhere => field ??= new(instance, context);

    private DemandLevel Ground =>
        field ??= instance.IsListed ? DiscreteLevel.Of(instance, Listed.Table) : ContinuousLevel.Of(instance);

    /// <summary>The number of new sites.</summary>
    private int Count =>
        instance.IsListed ? Listed.Uncapacitated.Count!.Value
        : _problem.HasLoadLimits || _problem.Objective == Objective.AntiCentrum
            ? _problem.Count!.Value - instance.ExistingCount
        : Anywhere.Count!.Value;

    public AnytimeSolver Default()
    {
        var rng = new Rng(options.Seed);
        bool isOneSite =
            !instance.IsListed && _problem is { Count: 1, Existing: null, HasLoadLimits: false, MaxDistance: null };
        switch (_problem.Objective)
        {
            case Objective.Median:
                AnytimeSolver plain = instance.IsListed
                    ? new UncapacitatedSolver(Listed, options.Start, rng)
                    : new MultiSourceWeberSolver(Anywhere, options.Start, rng);
                bool isPlain =
                    !_problem.HasLoadLimits
                    && !instance.IsConcave
                    && (instance.IsListed || (instance.Region is null && !instance.Ruler.IsLimited));
                return isPlain ? plain : new CapacitatedSolver(Ground, plain, options.Start, rng);
            case Objective.Center or Objective.Centrum when !IsCenter(_problem) || isOneSite:
                return new OrderedMedianSolver(Ground, options, rng);
            case Objective.Center or Objective.Centrum:
                var center = new PCenterSolver(Ground, OrderedMedian.Of(instance).Factors, Count, options.Start, rng);
                return _problem.HasLoadLimits || instance.Ruler.IsLimited
                    ? new CapacitatedCenterSolver(instance, center, options)
                    : center;
            case Objective.AntiCentrum:
                return new AntiCentrumSolver(Ground, Count, options.Start, rng);
            case Objective.Cover:
                var cover = new MaximalCoveringSolver(Ground, Count, options.Start, rng);
                return _problem.HasLoadLimits ? new CapacitatedCoveringSolver(Ground, cover, Count, options) : cover;
            default:
                return _problem is { Radius: not null, Share: null or 1, HasLoadLimits: false }
                    ? new SetCoveringSolver(Ground, options.Start, rng)
                    : new CountBisectionSolver(instance, options);
        }
    }

    /// <summary>Whether only the one largest value counts.</summary>
    public static bool IsCenter(Problem problem) =>
        problem is { Objective: Objective.Center, Blend: null or 1 } or { Objective: Objective.Centrum, K: 1 };
}
