using Varignon.Modeling;
using Varignon.Runtime;

namespace Varignon.Objectives;

/// <param name="radius">How far a site serves.</param>
/// <param name="share">The share of the weight that must be within the radius; all if null.</param>
/// <param name="meanDistance">The mean distance to reach, in place of both.</param>
internal sealed class FewestRules(double? radius, double? share, double? meanDistance) : IObjectiveRules
{
    public IReadOnlyList<ObjectiveSetting> Settings =>
        [
            new(Property.Radius, radius is not null),
            new(Property.Share, share is not null),
            new(Property.MeanDistance, meanDistance is not null),
        ];

    public ObjectiveTraits Traits =>
        new()
        {
            Sense = Sense.Minimise,
            UsesCosts = false,
            TakesLoadLimits = true,
            TakesReach = meanDistance is not null,
            SitesAnywhere = meanDistance is null ? ContinuousSupport.TwoDimensions : ContinuousSupport.AnyDimensions,
            FindsCount = true,
        };

    public void Check(RulesInUse rules)
    {
        Require.Share(share, Property.Share);
        Require.NotNegative(radius ?? 0, Property.Radius);
        Require.NotNegative(meanDistance ?? 0, Property.MeanDistance);
        Require.Either(
            rules.Objective,
            (Property.Radius, radius is not null),
            (Property.MeanDistance, meanDistance is not null)
        );
        Require.That(
            meanDistance is null || share is null,
            ErrorCode.ConflictingSettings,
            $"{Property.Share} goes with {Property.Radius}, not with {Property.MeanDistance}."
        );
        Require.That(
            !rules.HasMinLoads,
            ErrorCode.ConflictingSettings,
            $"A minimum load ({Property.MinLoad}) does not go with {rules.Objective}, as one more site could then make "
                + $"things worse; use {Property.SiteCost} with {Property.MaxDistance}."
        );
        Require.That(
            meanDistance is null || !rules.IsReweighted,
            ErrorCode.ConflictingSettings,
            $"{Property.MeanDistance} counts by the weights as read, so it cannot go with {Property.Weighting} or "
                + $"{Property.MinWeight}."
        );
    }

    public IObjective Create(DemandData demand) =>
        new FewestSites(
            meanDistance is { } mean
                ? new MeanDistanceGoal(mean)
                : new CoverageGoal(SiteDomain.LimitOf(radius), share ?? 1)
        );
}
