using NetTopologySuite.Geometries;
using Varignon.IO.Columns;
using Varignon.IO.Geography;

namespace Varignon.IO.Writing;

/// <summary>A plan as tables with geometry, in longitude and latitude if its places are on the Earth.</summary>
internal sealed class PlanLayers(Plan plan, Silhouette? silhouette)
{
    /// <summary>The names of the columns that the GeoPackage and GeoJSON writers add.</summary>
    private static readonly string[] ReservedNames = ["fid", "geom", "layer"];

    private readonly MapFrame _frame = Origin.FrameOf(plan.Problem);
    private readonly PlanShapes _shapes = new(plan);
    private readonly Demand _demand = plan.Problem.Demand;

    public bool IsOnEarth => _frame.Crs is not null;

    /// <summary>
    /// The most columns that a layer of a problem's plan may have. Which figures it has depends on the plan, so this
    /// may be a few too many.
    /// </summary>
    public static int MostColumnsFor(Problem problem)
    {
        const int FiguresOfAssignment = 9;
        const int FiguresOfSite = 9;
        static int Carried(Origin? origin) => origin?.Scan is null ? 0 : origin.Header.Length;

        int axes = (problem.Demand.Places?.Dimensions ?? 0) + Origin.FrameOf(problem).OtherAxes.Length;
        int ofAssignments = FiguresOfAssignment + Carried(Origin.Of(problem.Demand));
        int ofSites = FiguresOfSite + Carried(Origin.Of(problem.Candidates)) + Carried(Origin.Of(problem.Existing));
        return axes + Math.Max(ofAssignments, ofSites);
    }

    /// <summary>Every layer that has something to show on a map, from the bottom up.</summary>
    public IEnumerable<Layer> All()
    {
        if (plan.SitePlaces is not null && _demand.Places is not null)
        {
            yield return ServiceAreas();
            yield return AssignmentLines();
        }

        yield return Assignments();
        yield return Sites();
    }

    /// <summary>A row for each site, with the other columns of the table that it came from.</summary>
    public Layer Sites()
    {
        Column[] columns =
        [
            Column.Text("id", site => plan.Sites[site].Id),
            .. Coordinates(plan.SitePlaces),
            .. SiteFigures(),
            .. CarriedSiteColumns(plan.Problem.Candidates ?? plan.Evaluated, existing: false),
            .. CarriedSiteColumns(plan.Problem.Existing, existing: true),
        ];
        return new Layer("sites", plan.Sites.Count, WithDistinctNames(columns), ShapeType.Point, site =>
            PointAt(_shapes.Site(site))
        );
    }

    /// <summary>A row for each assignment, at its demand point and with that point's own columns.</summary>
    public Layer Assignments()
    {
        Column[] columns =
        [
            .. AssignmentFigures(),
            .. AssignmentSilhouettes(),
            .. Detours(),
            .. DemandColumns().Select(ByAssignment),
        ];
        columns = WithDistinctNames(columns);
        return new Layer(
            OwnAssignments.Part,
            plan.Assignments.Count,
            [.. columns, .. MissingAmounts(columns).Select(ByAssignment)],
            ShapeType.Point,
            row => PointAt(_shapes.Point(plan.Assignments[row].Point))
        );
    }

    private static Point? PointAt(Coordinate? place) => place is null ? null : new Point(place);

    /// <summary>A column whose name is taken, in any letter case, gets a number after it.</summary>
    private static Column[] WithDistinctNames(Column[] columns)
    {
        var taken = new HashSet<string>(ReservedNames, StringComparer.OrdinalIgnoreCase);
        var renamed = new List<Column>();
        foreach (Column column in columns)
        {
            string name = column.Name;
            for (int copy = 2; taken.Contains(name); copy++)
                name = $"{column.Name}_{copy}";
            taken.Add(name);
            renamed.Add(column with { Name = name });
        }

        return [.. renamed];
    }

    /// <summary>The row of a list that a site of the plan came from, or null.</summary>
    private static int? RowOf(PlanSite site, SiteList list, ILookup<string, int> rowsById)
    {
        // The plan tells repeated ids apart by a number, as in "Depot (2)". The place shows which row such a site is.
        int suffixStart = site.Id.LastIndexOf(" (", StringComparison.Ordinal);
        string stem = site.Id[..Math.Max(0, suffixStart)];
        foreach (int row in rowsById[site.Id].Concat(rowsById[stem]))
        {
            if (site.Coordinates is null || list.Places is null || list.Places[row].SequenceEqual(site.Coordinates))
                return row;
        }

        return null;
    }

    private Layer ServiceAreas()
    {
        Column[] columns = [Column.Text("site", site => plan.Sites[site].Id), .. SiteFigures()];
        return new Layer("service_areas", plan.Sites.Count, columns, ShapeType.MultiPolygon, _shapes.ServiceArea);
    }

    private Layer AssignmentLines() =>
        new("lines", plan.Assignments.Count, AssignmentFigures(), ShapeType.MultiLineString, row =>
            _shapes.Line(plan.Assignments[row])
        );

    private Column[] AssignmentFigures() =>
        [
            Column.Text("demand", row => _demand.Ids[plan.Assignments[row].Point]),
            Column.Text("site", row => plan.Assignments[row].Site is { } site ? plan.Sites[site].Id : null),
            Column.Real("distance", row => plan.Assignments[row].Distance),
            Column.Real("share", row => plan.Assignments[row].Share),
        ];

    private Column[] AssignmentSilhouettes() =>
        silhouette is null ? [] : [Column.Real("silhouette", row => silhouette.Points[plan.Assignments[row].Point])];

    /// <summary>If some points are not served by their nearest site: which site that is, and why.</summary>
    private Column[] Detours()
    {
        Dictionary<int, Detour> detours = plan.Detours.ToDictionary(detour => detour.Assignment);
        if (detours.Count == 0)
            return [];

        string? Nearest(int row) => detours.TryGetValue(row, out Detour detour) ? plan.Sites[detour.Nearest].Id : null;
        string? Reason(int row) => detours.TryGetValue(row, out Detour detour) ? PlanJson.Name(detour.Reason) : null;
        return [Column.Text("nearest", Nearest), Column.Text("reason", Reason)];
    }

    /// <summary>
    /// Columns with a row for each demand point: those of the demand's own table, and coordinates that it does not
    /// show. Without that table, the coordinates and the weight.
    /// </summary>
    private Column[] DemandColumns()
    {
        Origin? origin = Origin.Of(_demand);
        Column[] own = OwnColumns.Of(origin);
        if (origin is null || own.Length == 0)
            return [.. Coordinates(_demand.Places), Column.Real("weight", point => _demand.WeightArray[point])];

        bool HasUsualHeading(ColumnRole role) =>
            origin.HeadingOf(role) is { } heading
            && RoleHeadings.Find(origin.Header, role, ReadingRules.Current()) is [var only]
            && origin.Header[only] == heading;

        bool hasAxisColumns =
            (HasUsualHeading(ColumnRole.Lat) && HasUsualHeading(ColumnRole.Lon))
            || (HasUsualHeading(ColumnRole.X) && HasUsualHeading(ColumnRole.Y));
        if (hasAxisColumns && _frame.Second is null)
            return own;

        var ownNames = new HashSet<string>(own.Select(column => column.Name), StringComparer.OrdinalIgnoreCase);
        return [.. own, .. Coordinates(_demand.Places).Where(axis => !ownNames.Contains(axis.Name))];
    }

    /// <summary>
    /// The weights and the loads, unless these columns give them already when they are read back as demand.
    /// </summary>
    private IEnumerable<Column> MissingAmounts(Column[] columns)
    {
        int? readBack = OwnAssignments.WeightsIn(Array.ConvertAll(columns, column => column.Name));
        bool IsRight(int row) =>
            (readBack is null ? 1.0 : columns[readBack.Value].Value(row)) is double weight
            && weight == _demand.WeightArray[plan.Assignments[row].Point];

        if (!Enumerable.Range(0, plan.Assignments.Count).All(IsRight))
            yield return Column.Real(OwnAssignments.WeightColumn, point => _demand.WeightArray[point]);
        if (!_demand.LoadArray.SequenceEqual(_demand.WeightArray))
            yield return Column.Real(OwnAssignments.LoadColumn, point => _demand.LoadArray[point]);
    }

    /// <summary>Turns a column with a row for each demand point into one with a row for each assignment.</summary>
    private Column ByAssignment(Column byPoint) =>
        byPoint with
        {
            Value = row => byPoint.Value(plan.Assignments[row].Point),
        };

    /// <summary>The axes that the problem is solved in, and then the other pair if the input has its own.</summary>
    private Column[] Coordinates(Places? places)
    {
        if (places is null)
            return [];

        Column SolvedAxis(string name, int axis) => Column.Real(name, row => places.Columns[axis][row]);
        Column OtherAxis(string name, int axis) => Column.Real(name, row => _frame.Other(places.Row(row))[axis]);
        return [.. PlanJson.Axes(places).Select(SolvedAxis), .. _frame.OtherAxes.Select(OtherAxis)];
    }

    private IEnumerable<Column> SiteFigures()
    {
        IReadOnlyList<PlanSite> sites = plan.Sites;
        yield return Column.Real("load", s => sites[s].Load);
        yield return new Column("points", ColumnKind.Integer, s => (double)sites[s].Points);
        yield return new Column("existing", ColumnKind.Flag, s => sites[s].Existing);
        yield return Column.Real("mean_distance", s => sites[s].MeanDistance);
        yield return Column.Real("max_distance", s => sites[s].MaxDistance);
        yield return Column.Real("total_cost", s => sites[s].Cost);
        if (sites.Any(site => site.Capacity is not null))
            yield return Column.Real("utilisation", s => sites[s].Utilisation);
        if (silhouette is not null)
            yield return Column.Real("silhouette", s => silhouette.Sites[s]);
    }

    /// <summary>
    /// The other columns of the list that the new sites, or the existing ones, came from. They are empty for sites of
    /// the other kind.
    /// </summary>
    private IEnumerable<Column> CarriedSiteColumns(SiteList? list, bool existing)
    {
        if (list is null || Origin.Of(list) is not { Scan: not null } origin)
            return [];

        ILookup<string, int> rowsById = Enumerable.Range(0, list.Count).ToLookup(row => list.Ids[row]);
        int?[] rows = [.. plan.Sites.Select(site => site.Existing == existing ? RowOf(site, list, rowsById) : null)];

        // The layer has the id and the coordinates already.
        HashSet<string> shown =
        [
            .. origin.Used.Where(used => used.Role <= ColumnRole.Location).Select(used => origin.Header[used.Column]),
        ];

        Column BySite(Column byRow) => byRow with { Value = site => rows[site] is { } row ? byRow.Value(row) : null };
        return OwnColumns.Of(origin).Where(column => !shown.Contains(column.Name)).Select(BySite);
    }
}
