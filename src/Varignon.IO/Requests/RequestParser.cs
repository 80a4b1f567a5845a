using Varignon.Compilation;

namespace Varignon.IO.Requests;

/// <summary>Turns the text of a request into the library's types, for the settings that name no file.</summary>
internal static class RequestParser
{
    private static readonly (string, DistanceKind)[] Distances =
    [
        ("great-circle", DistanceKind.GreatCircle),
        ("euclidean", DistanceKind.Euclidean),
        ("squared", DistanceKind.Squared),
        ("manhattan", DistanceKind.Manhattan),
    ];

    private static readonly (string, LengthUnit)[] Units =
    [
        ("km", LengthUnit.Kilometres),
        ("mi", LengthUnit.Miles),
        ("m", LengthUnit.Metres),
    ];

    private static readonly (string, Rounding)[] Roundings = [("floor", Rounding.Floor), ("nearest", Rounding.Nearest)];

    private static readonly (string, Direction)[] Directions =
    [
        ("to-site", Direction.ToSite),
        ("from-site", Direction.FromSite),
    ];

    private static readonly (string, Objective)[] Objectives =
    [
        .. Enum.GetValues<Objective>().Select(objective => (OptionVocabulary.Instance.Value(objective), objective)),
    ];

    private static readonly (string, AxisOrder)[] AxisOrders =
    [
        ("lat-lon", AxisOrder.LatLon),
        ("lon-lat", AxisOrder.LonLat),
        ("x-y", AxisOrder.XY),
    ];

    private static readonly (string, PolygonPoint)[] PolygonPoints =
    [
        ("centroid", PolygonPoint.Centroid),
        ("box", PolygonPoint.Box),
        ("inside", PolygonPoint.Inside),
    ];

    private static readonly (string, bool IsComma)[] DecimalMarks = [("point", false), ("comma", true)];

    private static readonly (string, Travel)[] TravelModes =
    [
        ("drive", Travel.Drive),
        ("distance", Travel.Distance),
        ("bike", Travel.Bike),
        ("walk", Travel.Walk),
    ];

    /// <summary>
    /// Gives the problem that was read from files the settings of a request. A benchmark file may bring a count, a
    /// rounding and a capacity, which stay unless the request has its own.
    /// </summary>
    public static Problem Apply(Request request, Problem fromFiles) =>
        fromFiles with
        {
            Count = request.Whole(Settings.Count) ?? (request.Has(Settings.Add) ? null : fromFiles.Count),
            Add = request.Whole(Settings.Add),
            Weighting = request[Settings.Weighting] is { } weighting ? Weighting.Parse(weighting) : default,
            MinWeight = request.Number(Settings.MinWeight) ?? 0,
            Distance = request.Choice(Settings.Distance, Distances),
            Units = request.Choice(Settings.Units, Units),
            Circuity = request.Number(Settings.Circuity) ?? 1,
            Round = request.Choice(Settings.Round, Roundings) ?? fromFiles.Round,
            Direction = request.Choice(Settings.Direction, Directions),
            Spacing = request.Number(Settings.Spacing),
            SiteCost = request.Number(Settings.SiteCost) ?? 0,
            UnitCost = request.Number(Settings.UnitCost) ?? 0,
            UnitCostExponent = request.Number(Settings.UnitCostExponent) ?? 1,
            DistanceCost = request.Number(Settings.DistanceCost) ?? 1,
            Capacity = CapacityOf(request, fromFiles),
            MinLoad = request.Number(Settings.MinLoad) ?? 0,
            Objective = request.Choice(Settings.Objective, Objectives) ?? Objective.Median,
            K = request.Whole(Settings.K),
            Share = request.Number(Settings.Share),
            Radius = request.Number(Settings.Radius),
            MeanDistance = request.Number(Settings.MeanDistance),
            Weighted = request.Has(Settings.Weighted),
            Blend = request.Number(Settings.Blend),
            Separation = request.Number(Settings.Separation),
            Aversion = request.Number(Settings.Aversion),
            Split = request.Has(Settings.Split),
            MaxDistance = request.Number(Settings.MaxDistance),
        };

    /// <summary>The options for reading, but for those that <see cref="InputOptions"/> sorts by input.</summary>
    public static ReadOptions ReadOptionsOf(Request request)
    {
        Require.That(
            request.Has(Settings.X) == request.Has(Settings.Y),
            ErrorCode.MissingSetting,
            $"{Settings.X} and {Settings.Y} go together; give both."
        );
        Require.That(
            !request.Has(Settings.X) || !request.Has(Settings.Coordinates),
            ErrorCode.ConflictingSettings,
            $"Give either {Settings.X} and {Settings.Y}, or {Settings.Coordinates}, not both."
        );
        Require.That(
            !request.Has(Settings.Sheet) || !request.Has(Settings.Layer),
            ErrorCode.ConflictingSettings,
            $"Give either {Settings.Sheet} or {Settings.Layer}, not both."
        );
        return new ReadOptions
        {
            Vocabulary = OptionVocabulary.Instance,
            Layer = request[Settings.Sheet] ?? request[Settings.Layer],
            Location = request[Settings.Location],
            AxisOrder = request.Choice(Settings.AxisOrder, AxisOrders),
            Radians = request.Has(Settings.Radians),
            PolygonPoint = request.Choice(Settings.PolygonPoint, PolygonPoints),
            Planar = AsksForPlanarDistance(request),
            Format = request[Settings.Format],
            Coordinates = CoordinateColumnsOf(request),
            Lat = request[Settings.Lat],
            Lon = request[Settings.Lon],
            Id = request[Settings.Id],
            Weight = request[Settings.Weight],
            Load = request[Settings.Load],
            DecimalComma = request.Choice(Settings.Decimal, DecimalMarks),
            Encoding = request[Settings.Encoding],
            SkipInvalid = request.Has(Settings.SkipInvalid),
            Country = request[Settings.Country],
            Spread = request.Number(Settings.Spread),
            KilometresPerUnit = request.Has(Settings.Spread)
                ? 1 / DistanceSource.UnitOf(request.Choice(Settings.Units, Units)).PerKilometre
                : 1,
            MatrixRows = request.Has(Settings.MatrixRows)
                ? request.Choice(Settings.MatrixRows, Named<MatrixRows>())
                : null,
            MatrixIds = request.Has(Settings.MatrixIds) ? request.Choice(Settings.MatrixIds, Named<MatrixIds>()) : null,
        };
    }

    /// <summary>The table to join, with its keys; null if there is none.</summary>
    /// <param name="request">The request.</param>
    /// <param name="idColumn">The column that was given as the joined table's ids, if any.</param>
    public static TableJoin? JoinOf(Request request, string? idColumn)
    {
        string[] keys = request[Settings.JoinOn]?.Split('=', count: 2, StringSplitOptions.TrimEntries) ?? [];
        if (request[Settings.Join] is not { } path)
        {
            Require.That(keys.Length == 0, ErrorCode.MissingSetting, $"{Settings.JoinOn} needs a {Settings.Join}.");
            return null;
        }

        Require.That(
            keys.Length < 2 || idColumn is null || idColumn == keys[1],
            ErrorCode.ConflictingSettings,
            $"{Settings.JoinOn} and {Settings.Column} name two columns of keys for the joined table; give one."
        );
        return new TableJoin(path) { On = keys.FirstOrDefault(), Column = keys.ElementAtOrDefault(1) ?? idColumn };
    }

    public static Travel? TravelOf(Request request) => request.Choice(Settings.Travel, TravelModes);

    /// <summary>Each member of an enumeration, under its name on the command line.</summary>
    private static (string, T)[] Named<T>()
        where T : struct, Enum =>
        Array.ConvertAll(Enum.GetValues<T>(), member => (OptionVocabulary.Instance.Value(member), member));

    private static double? CapacityOf(Request request, Problem fromFiles)
    {
        if (request.IsNone(Settings.Capacity))
            return null;

        return request.Number(Settings.Capacity) ?? fromFiles.Capacity;
    }

    /// <summary>Any distance but the great circle is measured in a projected system's own x and y.</summary>
    private static bool AsksForPlanarDistance(Request request) =>
        request[Settings.Distance]?.ToLowerInvariant() is not (null or "great-circle");

    private static string[]? CoordinateColumnsOf(Request request) =>
        request.Has(Settings.X) ? [request[Settings.X]!, request[Settings.Y]!] : request.List(Settings.Coordinates);
}
