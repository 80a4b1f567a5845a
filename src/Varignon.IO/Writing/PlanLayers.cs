using NetTopologySuite.Geometries;
using Varignon.IO.Geography;

namespace Varignon.IO.Writing;

internal enum ColumnKind
{
    Text,
    Real,
    Whole,
    Flag,
}

/// <summary>A column of an output. Its values are strings, finite doubles or booleans, by its kind, or null.</summary>
internal sealed record Column(string Name, ColumnKind Kind, Func<int, object?> Value);

/// <summary>A table of an output, whose rows may have a geometry of the GeoPackage type <paramref name="ShapeType"/>.</summary>
internal sealed record Layer(string Name, int Rows, Column[] Columns, string ShapeType, Func<int, Geometry?> Shape);

/// <summary>A plan as tables with geometry, in longitude and latitude if its places are on the Earth.</summary>
internal sealed class PlanLayers(Plan plan, Silhouette? silhouette)
{
    private readonly MapFrame _frame = Origin.FrameOf(plan.Problem);
    private readonly PlanShapes _shapes = new(plan);
    private readonly Demand _demand = plan.Problem.Demand;

    public bool IsOnEarth => _frame.Crs is not null;

    public Layer Sites =>
        new(
            "sites",
            plan.Sites.Count,
            Distinct([
                Text("id", s => plan.Sites[s].Id),
                .. Coordinates(plan.SitePlaces),
                .. SiteFigures(),
                .. Carried(plan.Problem.Candidates ?? plan.Evaluated, existing: false),
                .. Carried(plan.Problem.Existing, existing: true),
            ]),
            "POINT",
            s => _shapes.Site(s) is { } place ? new Point(place) : null
        );

    public Layer Assignments =>
        new(
            "assignments",
            plan.Assignments.Count,
            Distinct([.. Pairing(), .. Detours(), .. Repeated(OwnColumns.Of(Origin.Of(_demand)))]),
            "POINT",
            k => _shapes.Point(plan.Assignments[k].Point) is { } place ? new Point(place) : null
        );

    /// <summary>Every layer that has something to show on a map, from the bottom up.</summary>
    public IEnumerable<Layer> All()
    {
        if (plan.SitePlaces is not null && _demand.Places is not null)
        {
            yield return new(
                "service_areas",
                plan.Sites.Count,
                [Text("site", s => plan.Sites[s].Id), .. SiteFigures()],
                "MULTIPOLYGON",
                _shapes.ServiceArea
            );
            yield return new("lines", plan.Assignments.Count, Pairing(), "MULTILINESTRING", k =>
                _shapes.Line(plan.Assignments[k])
            );
        }

        yield return Assignments;
        yield return Sites;
    }

    private static Column Text(string name, Func<int, string?> value) => new(name, ColumnKind.Text, value);

    private static Column Real(string name, Func<int, double?> value) =>
        new(name, ColumnKind.Real, row => value(row) is { } number && double.IsFinite(number) ? number : null);

    /// <summary>A carried column whose name is taken, in any letter case, gets a number after it.</summary>
    private static Column[] Distinct(Column[] columns)
    {
        var taken = new HashSet<string>(["fid", "geom", "layer"], StringComparer.OrdinalIgnoreCase);
        return
        [
            .. columns.Select(column =>
                column with
                {
                    Name = Enumerable
                        .Range(1, columns.Length + 3)
                        .Select(copy => copy == 1 ? column.Name : $"{column.Name}_{copy}")
                        .First(taken.Add),
                }
            ),
        ];
    }

    private Column[] Pairing() =>
        [
            Text("demand", k => _demand.Ids[plan.Assignments[k].Point]),
            Text("site", k => plan.Assignments[k].Site is { } site ? plan.Sites[site].Id : null),
            Real("distance", k => plan.Assignments[k].Distance),
            Real("share", k => plan.Assignments[k].Share),
        ];

    private IEnumerable<Column> Detours()
    {
        var detours = plan.Detours.ToDictionary(detour => detour.Assignment);
        if (silhouette is not null)
            yield return Real("silhouette", k => silhouette.Points[plan.Assignments[k].Point]);
        if (detours.Count == 0)
            yield break;
        yield return Text("nearest", k =>
            detours.TryGetValue(k, out Detour detour) ? plan.Sites[detour.Nearest].Id : null
        );
        yield return Text("reason", k =>
            detours.TryGetValue(k, out Detour detour) ? PlanJson.Name(detour.Reason) : null
        );
    }

    /// <summary>A row for each assignment of the demand's own columns; or, if it has none with coordinates, those too.</summary>
    private IEnumerable<Column> Repeated(Column[] own)
    {
        bool hasAxes =
            own.Length > 0
            && _frame.Second is null
            && Origin.Of(_demand)!.Choice.Any(choice => choice.Option is "lat" or "x");
        Column[] weights = own.Length > 0 ? [] : [Real("weight", point => _demand.WeightArray[point])];
        Column[] axes =
        [
            .. hasAxes
                ? []
                : Coordinates(_demand.Places)
                    .Where(axis =>
                        !own.Any(column => column.Name.Equals(axis.Name, StringComparison.OrdinalIgnoreCase))
                    ),
        ];
        return own.Concat(axes)
            .Concat(weights)
            .Select(column => column with { Value = k => column.Value(plan.Assignments[k].Point) });
    }

    private IEnumerable<Column> Coordinates(Places? places) =>
        places is null
            ? []
            :
            [
                .. PlanJson.Axes(places).Select((name, axis) => Real(name, k => places.Columns[axis][k])),
                .. _frame.OtherAxes.Select((name, axis) => Real(name, k => _frame.Other(places.Row(k))[axis])),
            ];

    private IEnumerable<Column> SiteFigures()
    {
        IReadOnlyList<PlanSite> sites = plan.Sites;
        yield return Real("load", s => sites[s].Load);
        yield return new("points", ColumnKind.Whole, s => (double)sites[s].Points);
        yield return new("existing", ColumnKind.Flag, s => sites[s].Existing);
        yield return Real("mean_distance", s => sites[s].MeanDistance);
        yield return Real("max_distance", s => sites[s].MaxDistance);
        yield return Real("total_cost", s => sites[s].Cost);
        if (sites.Any(site => site.Capacity is not null))
            yield return Real("utilisation", s => sites[s].Utilisation);
        if (silhouette is not null)
            yield return Real("silhouette", s => silhouette.Sites[s]);
    }

    /// <summary>The other columns of the list that the new or the existing sites came from.</summary>
    private IEnumerable<Column> Carried(SiteList? list, bool existing)
    {
        if (Origin.Of(list) is not { Scan: not null } origin)
            return [];
        ILookup<string, int> byId = Enumerable.Range(0, list!.Count).ToLookup(row => list.Ids[row]);

        // A repeated id gets a number in the plan, so its row is told by its place.
        int RowOf(PlanSite site) =>
            site.Existing != existing
                ? -1
                : byId[site.Id]
                    .Concat(byId[site.Id[..Math.Max(0, site.Id.LastIndexOf(" (", StringComparison.Ordinal))]])
                    .FirstOrDefault(
                        row => site.Coordinates is null || list.Places?[row].SequenceEqual(site.Coordinates) != false,
                        -1
                    );
        int[] rows = [.. plan.Sites.Select(RowOf)];
        string[] shown =
        [
            .. origin.Choice.Where(choice => choice.Option != "weight").Select(choice => origin.Header[choice.Column]),
        ];
        return OwnColumns
            .Of(origin)
            .Where(column => !shown.Contains(column.Name))
            .Select(column => column with { Value = s => rows[s] < 0 ? null : column.Value(rows[s]) });
    }
}
