using Varignon.Compilation;

namespace Varignon.Studies;

/// <summary>A problem less some of its terms, for pricing sites that were not chosen under them.</summary>
internal static class Loosened
{
    /// <summary>Any number of sites may stand in any place.</summary>
    public static Problem AnyPlace(Problem problem)
    {
        Problem loose = problem with
        {
            Count = null,
            Candidates = null,
            Forbidden = null,
            Separation = null,
            Within = Everywhere(problem),
        };
        return loose with { Split = problem.Split && loose.HasLoadLimits };
    }

    /// <summary>Each point goes to its nearest site, however full or far.</summary>
    public static Problem WithoutLimits(Problem problem) =>
        problem with
        {
            Capacity = null,
            MinLoad = 0,
            Split = false,
            MaxDistance = null,
            Existing = WithoutLimits(problem.Existing),
            Candidates = WithoutLimits(problem.Candidates),
        };

    public static SiteList? WithoutLimits(SiteList? sites) =>
        sites is { HasLoadLimits: true } ? new(sites.Places, sites.Ids, sites.Costs) : sites;

    /// <summary>Only the way that distance is measured is kept.</summary>
    public static Problem DistanceOnly(Problem problem) =>
        new(problem.Demand)
        {
            Distance = problem.Distance,
            Units = problem.Units,
            Circuity = problem.Circuity,
            Round = problem.Round,
            Matrix = problem.Matrix,
            Network = problem.Network,
            Direction = problem.Direction,
            Spacing = problem.Spacing,
            Existing = problem.Existing is { } existing ? new(existing.Places, existing.Ids) : null,
        };

    /// <summary>Without an area, unwanted sites would be held to the demand's hull.</summary>
    private static Area? Everywhere(Problem problem)
    {
        if (!(problem with { Candidates = null }).KeepsToHull)
            return null;
        double far = problem.Demand.Places!.IsGeographic ? 360 : Require.Largest;
        return new([
            [
                [(-far, -far), (far, -far), (far, far), (-far, far)],
            ],
        ]);
    }
}
