using Tags = System.Collections.Generic.Dictionary<string, string>;

namespace Varignon.IO.Roads;

/// <summary>
/// Who may use a way, in which direction and how fast, after the OpenStreetMap wiki's pages on access, oneway and
/// maxspeed. All speeds are in km/h.
/// </summary>
internal static class Profile
{
    /// <summary>The speed on a way that may not be used.</summary>
    public const double Closed = 0;

    private const double WalkingSpeed = 5;
    private const double StepsSpeed = WalkingSpeed / 2;
    private const double CyclingSpeed = 15;

    /// <summary>On ways that are unpaved, or are shared with people on foot.</summary>
    private const double SlowCyclingSpeed = 10;

    /// <summary>Of a car on a farm or forest track that is open to it.</summary>
    private const double TrackSpeed = 15;

    /// <summary>Traffic, bends and junctions keep a car below the limit.</summary>
    private const double ShareOfLimit = 0.8;

    /// <summary>The classes of road that are open to cars, with their speeds where no limit is mapped.</summary>
    private static readonly Dictionary<string, double> CarSpeeds = new()
    {
        ["motorway"] = 100,
        ["trunk"] = 80,
        ["primary"] = 60,
        ["secondary"] = 50,
        ["tertiary"] = 40,
        ["motorway_link"] = 50,
        ["trunk_link"] = 40,
        ["primary_link"] = 35,
        ["secondary_link"] = 30,
        ["tertiary_link"] = 25,
        ["unclassified"] = 30,
        ["residential"] = 25,
        ["road"] = 25,
        ["service"] = 15,
        ["living_street"] = 10,
    };

    /// <summary>The values of an access tag that let a traveller pass.</summary>
    private static readonly string[] Permissions =
    [
        "yes",
        "designated",
        "permissive",
        "destination",
        "delivery",
        "customers",
        "official",
        "discouraged",
    ];

    private static readonly string[] CyclewayKeys = ["cycleway", "cycleway:left", "cycleway:right"];

    /// <summary>The directions in which a way may be used. Forward is the order of its nodes.</summary>
    [Flags]
    private enum Directions
    {
        None = 0,
        Forward = 1,
        Backward = 2,
        Both = Forward | Backward,
    }

    /// <summary>The speeds along and against the order of a way's nodes.</summary>
    public static (double Forward, double Backward) Speeds(Tags tags, Travel travel)
    {
        double usual = UsualSpeed(tags, travel);
        Directions open = usual == Closed ? Directions.None : OpenDirections(tags, travel);

        double SpeedIn(Directions direction, string limitKey)
        {
            if (!open.HasFlag(direction))
                return Closed;
            return travel is Travel.Walk or Travel.Bike ? usual : UnderLimit(usual, tags, limitKey);
        }

        return (SpeedIn(Directions.Forward, "maxspeed:forward"), SpeedIn(Directions.Backward, "maxspeed:backward"));
    }

    /// <summary>Whether a trip can begin or end on a way.</summary>
    public static bool AllowsStops(Tags tags) => !IsMotorway(tags) && !tags.Has("tunnel", "yes");

    /// <summary>The speed for the way's class, before any limit.</summary>
    private static double UsualSpeed(Tags tags, Travel travel)
    {
        if (travel == Travel.Walk)
            return Walking(tags);

        // The way is the outline of a square, and no route for vehicles.
        if (tags.Has("area", "yes"))
            return Closed;
        return travel == Travel.Bike ? Cycling(tags) : Driving(tags);
    }

    private static double Driving(Tags tags)
    {
        if (Access(tags, "motorcar", "motor_vehicle", "vehicle", "access") == false)
            return Closed;
        if (tags["highway"] == "track")
            return Access(tags, "motorcar", "motor_vehicle") == true ? TrackSpeed : Closed;
        return CarSpeeds.GetValueOrDefault(tags["highway"], Closed);
    }

    private static double Cycling(Tags tags)
    {
        if (tags.Has("bicycle", "dismount"))
            return WalkingSpeed;
        if (Access(tags, "bicycle", "vehicle", "access") == false)
            return Closed;

        bool isExpresslyAllowed = Access(tags, "bicycle") == true;
        if (IsForMotorVehicles(tags))
            return isExpresslyAllowed ? CyclingSpeed : Closed;
        return tags["highway"] switch
        {
            "cycleway" => CyclingSpeed,
            "track" or "path" => tags.Has("bicycle", "designated") ? CyclingSpeed : SlowCyclingSpeed,
            "footway" or "pedestrian" or "bridleway" => isExpresslyAllowed ? SlowCyclingSpeed : Closed,
            _ => IsRoad(tags) ? CyclingSpeed : Closed,
        };
    }

    private static double Walking(Tags tags)
    {
        if (Access(tags, "foot", "access") == false)
            return Closed;
        if (IsForMotorVehicles(tags) || tags["highway"] is "cycleway" or "bridleway")
            return Access(tags, "foot") == true ? WalkingSpeed : Closed;
        return tags["highway"] switch
        {
            "steps" => StepsSpeed,
            "footway" or "pedestrian" or "path" or "track" or "corridor" or "platform" => WalkingSpeed,
            _ => IsRoad(tags) ? WalkingSpeed : Closed,
        };
    }

    /// <summary>A car's speed under the limit for one direction, or else under that for the whole way.</summary>
    private static double UnderLimit(double usual, Tags tags, string limitKey)
    {
        double? limit = SpeedLimit.Parse(tags.FirstOf(limitKey, "maxspeed"));
        if (limit is null)
            return usual;

        // On these classes the way itself holds a car back, however high the limit is.
        bool isSlowClass = tags["highway"] is "service" or "track" or "living_street";
        double speed = ShareOfLimit * limit.Value;
        return isSlowClass ? Math.Min(usual, speed) : speed;
    }

    /// <summary>
    /// Whether the first of these keys that says anything lets the traveller pass; null if none does. The most specific
    /// key comes first. Of values that semicolons separate, one that permits is enough.
    /// </summary>
    private static bool? Access(Tags tags, params ReadOnlySpan<string> keys)
    {
        foreach (string key in keys)
        {
            string? value = tags.GetValueOrDefault(key);
            if (value is not (null or "unknown"))
                return value.Split(';', StringSplitOptions.TrimEntries).Any(Permissions.Contains);
        }

        return null;
    }

    private static Directions OpenDirections(Tags tags, Travel travel)
    {
        string? oneWay = travel switch
        {
            Travel.Walk => tags.FirstOf("oneway:foot"),
            Travel.Bike => tags.FirstOf("oneway:bicycle") ?? (HasContraflowLane(tags) ? "no" : GeneralOneWay(tags)),
            _ => tags.FirstOf("oneway:motorcar", "oneway:motor_vehicle") ?? GeneralOneWay(tags),
        };
        return oneWay switch
        {
            "yes" or "true" or "1" => Directions.Forward,
            "-1" or "reverse" => Directions.Backward,

            // Its direction changes with the hour, so no trip can count on it.
            "reversible" => Directions.None,
            _ => Directions.Both,
        };
    }

    /// <summary>The value of the tag oneway, which motorways and roundabouts imply.</summary>
    private static string? GeneralOneWay(Tags tags)
    {
        bool isImplied = tags["highway"] == "motorway" || tags.FirstOf("junction") is "roundabout" or "circular";
        return tags.FirstOf("oneway") ?? (isImplied ? "yes" : null);
    }

    private static bool HasContraflowLane(Tags tags) =>
        CyclewayKeys.Any(key => tags.GetValueOrDefault(key, "").StartsWith("opposite", StringComparison.Ordinal));

    private static bool IsRoad(Tags tags) => CarSpeeds.ContainsKey(tags["highway"]);

    private static bool IsMotorway(Tags tags) => tags["highway"] is "motorway" or "motorway_link";

    private static bool IsForMotorVehicles(Tags tags) => IsMotorway(tags) || tags.Has("motorroad", "yes");

    private static bool Has(this Tags tags, string key, string value) => tags.GetValueOrDefault(key) == value;

    /// <summary>The value of the first of these keys that is there; null if none is.</summary>
    private static string? FirstOf(this Tags tags, params ReadOnlySpan<string> keys)
    {
        foreach (string key in keys)
        {
            string? value = tags.GetValueOrDefault(key);
            if (value is not null)
                return value;
        }

        return null;
    }
}
