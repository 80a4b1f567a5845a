using System.Text.Json;
using Varignon.Distances;
using Varignon.IO.Writing;
using Varignon.Reports;
using Varignon.Studies;

namespace Varignon.Web.Routes;

/// <summary>A plan's figures with one site moved.</summary>
/// <param name="Id">The moved site's id, which is that of its candidate if sites come from a list.</param>
/// <param name="Coordinates">Where it now stands.</param>
/// <param name="Objective">Null if it cannot be compared with the plan's.</param>
/// <param name="MeanDistance">The mean distance of all points.</param>
/// <param name="MaxDistance">The longest distance of a point with weight.</param>
/// <param name="IgnoresLimits">Whether the problem has load limits, which these figures ignore.</param>
internal sealed record MovedPlan(
    string Id,
    double[] Coordinates,
    double? Objective,
    double MeanDistance,
    double MaxDistance,
    bool IgnoresLimits
);

/// <summary>A site that is being dragged on the page.</summary>
/// <param name="Site">Its index among the plan's sites.</param>
/// <param name="Place">The coordinates that it has been dragged to.</param>
internal sealed record SiteMove(int Site, double[] Place)
{
    public static SiteMove Read(JsonElement body)
    {
        try
        {
            double[] place = [.. body.GetProperty("coordinates").EnumerateArray().Select(value => value.GetDouble())];
            return new SiteMove(body.GetProperty("site").GetInt32(), place);
        }
        catch (Exception failure) when (JsonFields.IsBadField(failure))
        {
            throw Refusal.BadRequest(
                """Send the site's index and its place, such as {"site": 0, "coordinates": [48.14, 11.58]}."""
            );
        }
    }

    /// <summary>
    /// Prices a plan with the site at its new place or, if sites come from a list, at the nearest free candidate. Each
    /// point goes to its nearest site and no limit is checked, which keeps it quick.
    /// </summary>
    public MovedPlan Price(Plan plan)
    {
        Problem problem = plan.Problem;
        Places places = MovablePlaces(plan);
        string[] ids = [.. plan.Sites.Select(site => site.Id)];
        double[][] rows = [.. Enumerable.Range(0, places.Count).Select(places.Row)];
        rows[Site] = Place;
        if (problem.Candidates is { Places: not null } candidates)
        {
            int nearest = NearestFreeCandidate(candidates.Places, places);
            ids[Site] = candidates.Ids[nearest];
            rows[Site] = candidates.Places.Row(nearest);
        }

        // The existing sites are among the rows already. A count of sites does not change, and has a goal to meet.
        bool countsSites = ObjectiveWords.CountsSites(problem.Objective);
        Problem relaxed = Loosened.WithoutLimits(Loosened.AnyPlace(problem)) with { Existing = null };
        if (countsSites)
            relaxed = Loosened.DistanceOnly(relaxed);
        Plan moved = Solver.Evaluate(relaxed, new SiteList(places.Like(rows), ids));

        // The rows do not carry the sites' own costs.
        bool lacksCosts = problem.Candidates?.Costs is not null || problem.Existing?.Costs is not null;
        double? objective = countsSites || lacksCosts ? null : moved.Objective;
        return new MovedPlan(
            ids[Site],
            rows[Site],
            objective,
            moved.MeanDistance,
            moved.LongestWithWeight,
            problem.HasLoadLimits
        );
    }

    /// <summary>The places of a plan's sites, if this move can be made on it.</summary>
    private Places MovablePlaces(Plan plan)
    {
        Places? places = plan.SitePlaces;
        Require.That(
            places is not null && plan.Problem is { Matrix: null, Network: null or { Roads: not null } },
            ErrorCode.ConflictingSettings,
            "This plan's distances do not come from coordinates, so its sites cannot be moved."
        );

        bool isNewSite = Site >= 0 && Site < places.Count && !plan.Sites[Site].Existing;
        if (!isNewSite || Place.Length != places.Dimensions)
            throw Refusal.BadRequest($"Give the index of a new site, below {places.Count}, and its {places.Kind}.");
        return places;
    }

    /// <summary>The row of the candidate nearest to the new place, of those where no other site stands.</summary>
    private int NearestFreeCandidate(Places candidates, Places sites)
    {
        // The page moves sites in two dimensions only, so two coordinates identify a place.
        static (double, double) KeyOf(Places places, int row) => (places.Columns[0][row], places.Columns[^1][row]);

        IEnumerable<int> otherSites = Enumerable.Range(0, sites.Count).Where(site => site != Site);
        HashSet<(double, double)> taken = [.. otherSites.Select(site => KeyOf(sites, site))];

        var geometry = Geometry.For(null, candidates);
        double[] embedded = geometry.Embed(candidates);
        double[] target = geometry.Embed(sites.Like([Place]));
        return Enumerable
            .Range(0, candidates.Count)
            .Where(row => !taken.Contains(KeyOf(candidates, row)))
            .MinBy(row => geometry.Key(target, embedded.AsSpan(row * geometry.Dims, geometry.Dims)));
    }
}
