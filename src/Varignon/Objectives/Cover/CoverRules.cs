using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <param name="radius">How far a site serves.</param>
internal sealed class CoverRules(double? radius) : IObjectiveRules
{
    public IReadOnlyList<ObjectiveSetting> Settings => [new(Property.Radius, radius is not null)];

    public ObjectiveTraits Traits =>
        new()
        {
            Sense = Sense.Maximise,
            UsesCosts = false,
            TakesLoadLimits = true,
            TakesReach = false,
            SitesAnywhere = ContinuousSupport.TwoDimensions,
        };

    public void Check(RulesInUse rules)
    {
        Require.Given(radius is not null, Property.Radius, $"{rules.Objective} needs {Property.Radius}.");
        Require.NotNegative(radius.Value, Property.Radius);
    }

    public IObjective Create(DemandData demand) => new MaximalCovering(SiteDomain.LimitOf(radius));
}
