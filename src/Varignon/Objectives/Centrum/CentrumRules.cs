using Varignon.Algorithms.OrderedMedians;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <param name="k">How many of the longest distances are summed.</param>
/// <param name="share">The worst-served share of the weight whose mean distance counts, in place of that.</param>
/// <param name="weighted">Whether a point counts with its weight times its distance.</param>
internal sealed class CentrumRules(int? k, double? share, bool weighted) : IObjectiveRules
{
    public IReadOnlyList<ObjectiveSetting> Settings =>
        [new(Property.K, k is not null), new(Property.Share, share is not null), new(Property.Weighted, weighted)];

    public ObjectiveTraits Traits =>
        new()
        {
            Sense = Sense.Minimise,
            UsesCosts = false,
            TakesLoadLimits = true,
            TakesReach = true,
            SitesAnywhere = ContinuousSupport.AnyDimensions,
        };

    public void Check(RulesInUse rules)
    {
        Require.AtLeastOne(k, Property.K);
        Require.Share(share, Property.Share);
        Require.Either(rules.Objective, (Property.K, k is not null), (Property.Share, share is not null));
        Require.That(
            !weighted || share is null,
            ErrorCode.ConflictingSettings,
            $"{Property.Share} already counts by weight; leave {Property.Weighted} out."
        );
        Require.That(
            !rules.AllowsSplit,
            ErrorCode.ConflictingSettings,
            $"{Property.Split} does not go with {rules.Objective}, where each point needs one distance."
        );
    }

    public IObjective Create(DemandData demand) =>
        k switch
        {
            null => new Centrum(OrderedMedian.WorstShare(demand.Weights, share!.Value)),
            1 => new Center(OrderedMedian.Ranked(demand.Weights, weighted, 1)),
            _ => new Centrum(OrderedMedian.Ranked(demand.Weights, weighted, k.Value)),
        };
}
