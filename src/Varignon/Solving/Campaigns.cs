using Varignon.Evaluation;
using Varignon.Running;
using Varignon.Search.Anywhere;
using Varignon.Search.Loaded;

namespace Varignon.Solving;

/// <summary>Picks the default method for a problem, and prepares the forms of it that methods need, each at most once.</summary>
internal sealed class Campaigns(Instance instance, SolveOptions options, Effort effort)
{
    private readonly Problem _problem = instance.Problem;

    public ListedSetup Listed => field ??= new(instance, effort);

    public AnywhereProblem Anywhere => field ??= new(instance, effort);

    private Ground Ground =>
        field ??= instance.IsListed ? ListedGround.Of(instance, Listed.Table) : AnywhereGround.Of(instance);

    /// <summary>The number of new sites.</summary>
    private int Count =>
        instance.IsListed ? Listed.Problem.Count!.Value
        : _problem.HasLoadLimits || _problem.Objective == Objective.AntiCentrum
            ? _problem.Count!.Value - instance.ExistingCount
        : Anywhere.Count!.Value;

    public Campaign Default()
    {
        var rng = new Rng(options.Seed);
        bool isOneSite =
            !instance.IsListed && _problem is { Count: 1, Existing: null, HasLoadLimits: false, MaxDistance: null };
        switch (_problem.Objective)
        {
            case Objective.Median:
                Campaign plain = instance.IsListed
                    ? new ListedCampaign(Listed, options.Start, rng)
                    : new AnywhereCampaign(Anywhere, options.Start, rng);
                bool isPlain =
                    !_problem.HasLoadLimits
                    && !instance.IsConcave
                    && (instance.IsListed || (instance.Region is null && !instance.Ruler.IsLimited));
                return isPlain ? plain : new LoadedCampaign(Ground, plain, options.Start, rng);
            case Objective.Center or Objective.Centrum when !IsCenter(_problem) || isOneSite:
                return new CentrumCampaign(Ground, options, rng);
            case Objective.Center or Objective.Centrum:
                var center = new CenterCampaign(Ground, Tail.Of(instance).Factors, Count, options.Start, rng);
                return _problem.HasLoadLimits || instance.Ruler.IsLimited
                    ? new LoadedCenterCampaign(instance, center, options)
                    : center;
            case Objective.AntiCentrum:
                return new AntiCentrumCampaign(Ground, Count, options.Start, rng);
            case Objective.Cover:
                var cover = new CoverCampaign(Ground, Count, options.Start, rng);
                return _problem.HasLoadLimits ? new LoadedCoverCampaign(Ground, cover, Count, options) : cover;
            default:
                return _problem is { Radius: not null, Share: null or 1, HasLoadLimits: false }
                    ? new FewestCampaign(Ground, options.Start, rng)
                    : new FewestByStepsCampaign(instance, options);
        }
    }

    /// <summary>Whether only the one largest value counts.</summary>
    public static bool IsCenter(Problem problem) =>
        problem is { Objective: Objective.Center, Blend: null or 1 } or { Objective: Objective.Centrum, K: 1 };
}
