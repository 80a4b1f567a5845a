using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Modeling;

/// <summary>
/// Where new sites may stand, which sites exist already, and how far they are from the points. A domain is either
/// discrete or continuous. Immutable, and safe to use from several threads.
/// </summary>
internal abstract class SiteDomain
{
    /// <summary>No point is served from farther; null without a limit.</summary>
    public double? Reach { get; init; }

    /// <summary>The area that new sites must stand in; null if there is none.</summary>
    public Region? Region { get; init; }

    /// <summary>Null if distances come from a matrix or a network.</summary>
    public DemandCoordinates? Coordinates { get; init; }

    /// <summary>How raw lengths become distances. Its limit is the reach.</summary>
    public abstract Ruler Ruler { get; }

    public abstract int Points { get; }

    public abstract Facility[] Existing { get; }

    public int ExistingCount => Existing.Length;

    /// <summary>Whether any site has a capacity or a minimum load.</summary>
    public abstract bool HasLoadLimits { get; }

    /// <summary>Whether every point reaches every site.</summary>
    public abstract bool IsComplete { get; }

    /// <summary>Whether every distance is a whole number.</summary>
    public abstract bool IsIntegral { get; }

    /// <summary>What every new site costs to open; null if they differ.</summary>
    public abstract double? UniformFixedCost { get; }

    /// <summary>The limit of a ruler for a reach.</summary>
    public static double LimitOf(double? reach) => reach * (1 + Tolerances.Reach) ?? double.PositiveInfinity;

    /// <summary>Picks what suits the kind of domain. Both must be given, so that neither is forgotten.</summary>
    public abstract T Match<T>(Func<DiscreteDomain, T> discrete, Func<ContinuousDomain, T> continuous);

    /// <summary>The number of new sites that can open, if this many are wanted.</summary>
    public abstract int Available(int wanted);

    /// <summary>A number of open sites, existing ones included, beyond which more cannot help.</summary>
    public abstract int MostUseful(double totalLoad);

    /// <summary>
    /// The data of the existing sites, and then of all new ones that a solution of this size can pick from.
    /// </summary>
    public abstract FacilityData[] DataOfSites(int totalCount);

    /// <summary>The distances to these facilities, and their indices in that space.</summary>
    public abstract (Space Space, int[] Sites) SpaceTo(Facility[] facilities);

    /// <summary>Each point's distance to its nearest existing site, however far that is.</summary>
    public abstract double[] DistancesToExisting(SearchContext context);

    /// <summary>The solution with the existing sites and these new ones.</summary>
    public abstract Solution ToSolution(IEnumerable<Facility> added);

    /// <summary>The new sites of a solution in this domain, or in one that was derived from it.</summary>
    public abstract Facility[] NewFacilities(Solution solution);

    /// <summary>The facility itself if it stands at an allowed place, or else one at the nearest.</summary>
    public abstract Facility Allowed(Facility facility);

    /// <summary>Adds sites at unused places until there are this many new ones.</summary>
    public abstract Facility[] FilledUp(Facility[] added, int count);

    /// <summary>
    /// The same sites without load limits and reach, and if they may stand anywhere and are wanted, without areas. Null
    /// if there are none of these.
    /// </summary>
    public abstract SiteDomain? WithoutLimits();

    /// <summary>The same sites under another limit on distance.</summary>
    public abstract SiteDomain WithReach(double reach);

    /// <summary>
    /// A continuous domain that holds every solution of this one, so that its lower bounds hold here. Null without
    /// coordinates, or if the new sites' costs differ. A discrete domain's load limits are left out.
    /// </summary>
    public abstract ContinuousDomain? ContinuousRelaxation();

    /// <summary>A solution of a subproblem, with this domain's distances.</summary>
    public Solution Adopt(Solution solution) =>
        ToSolution(NewFacilities(solution)) with
        {
            Allocation = solution.Allocation,
        };
}
