using Varignon.Algorithms.OrderedMedians;
using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <param name="k">How many of the shortest distances are summed.</param>
/// <param name="weighted">Whether a point counts with its weight times its distance.</param>
/// <param name="separation">The least distance between a new site and any other.</param>
internal sealed class AntiCentrumRules(int? k, bool weighted, double? separation) : IObjectiveRules
{
    public IReadOnlyList<ObjectiveSetting> Settings =>
        [
            new(Property.K, k is not null),
            new(Property.Weighted, weighted),
            new(Property.Separation, separation is not null),
        ];

    public ObjectiveTraits Traits =>
        new()
        {
            Sense = Sense.Maximise,
            UsesCosts = false,
            TakesLoadLimits = false,
            TakesReach = false,
            SitesAnywhere = ContinuousSupport.TwoDimensions,
            SitesAreUnwanted = true,
        };

    public void Check(RulesInUse rules)
    {
        Require.AtLeastOne(k, Property.K);
        Require.NotNegative(separation ?? 0, Property.Separation);
        Require.Given(
            k is not null,
            Property.K,
            $"{rules.Objective} needs {Property.K}; {Property.K.SetTo(1)} keeps the nearest point as far as can be."
        );
        Require.That(
            separation is null || rules.HasCoordinates,
            ErrorCode.ConflictingSettings,
            $"{Property.Separation} needs distances between sites, so it cannot go with {Property.Matrix} or "
                + $"{Property.Network}."
        );
    }

    public IObjective Create(DemandData demand) =>
        new AntiCentrum(OrderedMedian.Ranked(demand.Weights, weighted, k!.Value), separation ?? 0);
}
