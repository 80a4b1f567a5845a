using System.Diagnostics.CodeAnalysis;
using Varignon.Compilation;

namespace Varignon.Studies;

/// <summary>A problem without some of its terms, for evaluating sites that were not chosen under them.</summary>
internal static class Loosened
{
    /// <summary>In degrees. No latitude or longitude of a place is larger.</summary>
    private const double FullCircle = 360;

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

        // Splitting is refused unless there is some limit on load, and the candidates' limits are gone.
        return loose with
        {
            Split = problem.Split && loose.HasLoadLimits,
        };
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

    /// <summary>The sites without their own capacities and minimum loads.</summary>
    [return: NotNullIfNotNull(nameof(sites))]
    public static SiteList? WithoutLimits(SiteList? sites) =>
        sites is { HasLoadLimits: true } ? new SiteList(sites.Places, sites.Ids, sites.Costs) : sites;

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
            Existing = WithoutTerms(problem.Existing),
        };

    private static SiteList? WithoutTerms(SiteList? sites) =>
        sites is null ? null : new SiteList(sites.Places, sites.Ids);

    /// <summary>
    /// An area that allows every place. Null does the same, except for unwanted sites, which without an area are held
    /// to the demand's hull.
    /// </summary>
    private static Area? Everywhere(Problem problem)
    {
        Problem withoutCandidates = problem with { Candidates = null };
        if (!withoutCandidates.KeepsToHull)
            return null;

        double far = problem.Demand.Places!.IsGeographic ? FullCircle : Require.Largest;
        (double X, double Y)[] outline = [(-far, -far), (far, -far), (far, far), (-far, far)];
        (double X, double Y)[][] square = [outline];
        return new Area([square]);
    }
}
