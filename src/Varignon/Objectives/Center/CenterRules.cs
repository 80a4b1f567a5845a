using Varignon.Algorithms.OrderedMedians;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <param name="weighted">Whether a point counts with its weight times its distance.</param>
/// <param name="blend">The share of the longest distance in a blend with the mean.</param>
internal sealed class CenterRules(bool weighted, double? blend) : IObjectiveRules
{
    public IReadOnlyList<ObjectiveSetting> Settings =>
        [new(Property.Weighted, weighted), new(Property.Blend, blend is not null)];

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
        Require.That(
            blend is null or (>= 0 and <= 1),
            ErrorCode.InvalidValue,
            $"{Property.Blend} is {blend}; give a number from 0 (the mean) to 1 (the longest distance)."
        );
        Require.That(
            blend is null || !rules.AllowsSplit,
            ErrorCode.ConflictingSettings,
            $"{Property.Split} does not go with {rules.Objective} and {Property.Blend}, where each point needs one "
                + $"distance."
        );
    }

    public IObjective Create(DemandData demand)
    {
        var ordered = OrderedMedian.Blend(demand.Weights, weighted, blend ?? 1);
        return blend is null or 1 ? new Center(ordered) : new Centrum(ordered);
    }
}
