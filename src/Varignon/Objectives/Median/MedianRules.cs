using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <summary>The median has no settings of its own, and goes with every rule.</summary>
internal sealed class MedianRules : IObjectiveRules
{
    public IReadOnlyList<ObjectiveSetting> Settings => [];

    public ObjectiveTraits Traits =>
        new()
        {
            Sense = Sense.Minimise,
            UsesCosts = true,
            TakesLoadLimits = true,
            TakesReach = true,
            SitesAnywhere = ContinuousSupport.AnyDimensions,
        };

    public void Check(RulesInUse rules) { }

    public IObjective Create(DemandData demand) => Median.Objective;
}
