using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <param name="aversion">How much more a long distance counts than a short one, per unit of distance.</param>
internal sealed class EquityRules(double? aversion) : IObjectiveRules
{
    private static readonly Property Aversion = Property.Named("Aversion");

    public IReadOnlyList<ObjectiveSetting> Settings => [new(Aversion, aversion is not null)];

    public ObjectiveTraits Traits =>
        new()
        {
            Sense = Sense.Minimise,
            UsesCosts = false,
            TakesLoadLimits = true,
            TakesReach = true,
            SitesAnywhere = ContinuousSupport.None,
        };

    public void Check(RulesInUse rules)
    {
        Require.Given(
            aversion is not null,
            Aversion,
            $"{rules.Objective} needs {Aversion}; 1 over the mean distance is a common choice."
        );
        Require.Positive(aversion.Value, Aversion);
    }

    public IObjective Create(DemandData demand) => new Equity(aversion!.Value);
}
