using Varignon.Evaluation;
using Varignon.Running;
using Varignon.Search.Anywhere;

namespace Varignon.Solving;

/// <summary>Picks the default method for a problem.</summary>
internal static class Campaigns
{
    /// <summary>One of <paramref name="listed"/> and <paramref name="anywhere"/> is null.</summary>
    public static Campaign For(Instance instance, ListedSetup? listed, AnywhereProblem? anywhere, SolveOptions options)
    {
        var rng = new Rng(options.Seed);
        return listed is null ? new AnywhereCampaign(anywhere!, options.Start, rng) : new ListedCampaign(listed, options.Start, rng);
    }
}
