using System.Text.Json;
using System.Text.Json.Nodes;
using Varignon.Distances;
using Varignon.IO;
using Varignon.IO.Formats;
using Varignon.IO.Requests;
using Varignon.IO.Tables;
using Varignon.Reports.Views;
using Varignon.Studies;

namespace Varignon.Web;

/// <summary>The page's quick answers, which need no job.</summary>
internal static class Sketches
{
    /// <summary>How an order's files are read, and their map. A refusal lists the demand's columns too, so that they can be chosen from.</summary>
    public static object Preview(Order order)
    {
        try
        {
            var loaded = new LoadedRequest(order.Request, order.Open);
            (Problem problem, Origin? origin) = (loaded.Problem, Origin.Of(loaded.Problem.Demand));
            return new
            {
                Columns = origin?.Header ?? [],
                Chosen = origin?.Choice.ToDictionary(choice => choice.Option, choice => choice.Column),
                Load = Sum.Of(problem.Demand.LoadArray),
                loaded.Notes,
                loaded.Warnings,
                Map = Extent.Fits(problem) ? new MapView(problem) : null,
            };
        }
        catch (InvalidInputException failure)
        {
            var refusal = Refusal.Of(failure, order.Request);
            refusal.More["columns"] = new JsonArray([.. Columns(order).Select(JsonNode (name) => name)]);
            throw refusal;
        }
    }

    /// <summary>
    /// A plan's figures with one site moved: to the place asked for, or to the nearest free candidate. Each point goes to its nearest
    /// site and no limit is checked, which keeps it quick.
    /// </summary>
    public static object Move(Plan plan, JsonElement body)
    {
        Problem problem = plan.Problem;
        if (plan.SitePlaces is not { } places || problem.Matrix is not null || problem.Network is { Roads: null })
            throw new InvalidInputException(
                "This plan's distances do not come from coordinates, so its sites cannot be moved."
            );
        (int site, double[] place) = Read(body);
        if ((uint)site >= places.Count || plan.Sites[site].Existing || place.Length != places.Dimensions)
            throw Refusal.Invalid($"Give the index of a new site, below {places.Count}, and its {places.Kind}.");
        string[] ids = [.. plan.Sites.Select(each => each.Id)];
        double[][] rows = [.. Enumerable.Range(0, places.Count).Select(places.Row)];
        if (problem.Candidates is { Places: { } listed } candidates)
        {
            var geometry = Geometry.For(null, listed);
            (double[] all, double[] aim) = (geometry.Embed(listed), geometry.Embed(places.Like([place])));
            HashSet<(double, double)> taken =
            [
                .. rows.Where((_, other) => other != site).Select(row => (row[0], row[^1])),
            ];
            int nearest = Enumerable
                .Range(0, listed.Count)
                .Where(k => !taken.Contains((listed.Columns[0][k], listed.Columns[^1][k])))
                .MinBy(k => geometry.Key(aim, all.AsSpan(k * geometry.Dims, geometry.Dims)));
            (place, ids[site]) = (listed.Row(nearest), candidates.Ids[nearest]);
        }

        rows[site] = place;
        Problem loose = Loosened.WithoutLimits(Loosened.AnyPlace(problem)) with { Existing = null };
        bool isShown =
            problem.Objective != Objective.Fewest
            && !(problem.Candidates?.Costs is not null || problem.Existing?.Costs is not null);
        Plan moved = Solver.Evaluate(
            problem.Objective == Objective.Fewest ? Loosened.DistanceOnly(loose) : loose,
            new SiteList(places.Like(rows), ids)
        );
        return new
        {
            Id = ids[site],
            Coordinates = place,
            Objective = isShown ? moved.Objective : (double?)null,
            moved.MeanDistance,
            moved.MaxDistance,
            IgnoresLimits = problem.HasLoadLimits,
        };
    }

    private static (int Site, double[] Place) Read(JsonElement body)
    {
        try
        {
            return (
                body.GetProperty("site").GetInt32(),
                [.. body.GetProperty("coordinates").EnumerateArray().Select(value => value.GetDouble())]
            );
        }
        catch (Exception failure) when (failure is KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw Refusal.Invalid(
                """Send the site's index and its place, such as {"site": 0, "coordinates": [48.14, 11.58]}."""
            );
        }
    }

    private static string[] Columns(Order order)
    {
        try
        {
            Request request = order.Request;
            var options = new ReadOptions { Encoding = request[Settings.Encoding] };
            return !request.Has(Settings.Demand)
                ? []
                : TableFormats
                    .Open(
                        order.Open(Settings.Demand, "").At(request[Settings.Sheet] ?? request[Settings.Layer]),
                        request[Settings.Format],
                        new(options),
                        new(row => CoordinateColumns.AreIn(row, options))
                    )
                    .Header;
        }
        catch (InvalidInputException)
        {
            return [];
        }
    }
}
