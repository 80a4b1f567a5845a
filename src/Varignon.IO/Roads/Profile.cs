using System.Globalization;
using Tags = System.Collections.Generic.Dictionary<string, string>;

namespace Varignon.IO.Roads;

/// <summary>Who may use a way, in which direction and how fast, after the OpenStreetMap wiki's pages on access, oneway and maxspeed.</summary>
internal static class Profile
{
    private const double WalkingSpeed = 5,
        CyclingSpeed = 15,
        RoughCyclingSpeed = 10;

    /// <summary>Traffic, bends and junctions keep a car below the limit.</summary>
    private const double ShareOfLimit = 0.8;

    /// <summary>km/h of a car on a way without a speed limit.</summary>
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

    /// <summary>km/h along and against the way's nodes; 0 where it is closed.</summary>
    public static (double Forward, double Backward) Speeds(Tags tags, Travel travel)
    {
        double speed =
            tags.GetValueOrDefault("area") == "yes" && travel != Travel.Walk
                ? 0
                : travel switch
                {
                    Travel.Walk => Walking(tags),
                    Travel.Bike => Cycling(tags),
                    _ => Driving(tags),
                };
        if (speed == 0 || OneWay(tags, travel) is not { } way)
            return (0, 0);
        double Towards(string side) =>
            travel is Travel.Walk or Travel.Bike ? speed
            : Limit(tags.GetValueOrDefault("maxspeed:" + side) ?? tags.GetValueOrDefault("maxspeed")) is not { } limit
                ? speed
            : tags["highway"] is "service" or "track" or "living_street" ? Math.Min(speed, ShareOfLimit * limit)
            : ShareOfLimit * limit;
        return (way < 0 ? 0 : Towards("forward"), way > 0 ? 0 : Towards("backward"));
    }

    /// <summary>Whether a trip can begin or end on it.</summary>
    public static bool AllowsStops(Tags tags) =>
        tags["highway"] is not ("motorway" or "motorway_link") && tags.GetValueOrDefault("tunnel") != "yes";

    private static double Driving(Tags tags)
    {
        if (Access(tags, "motorcar", "motor_vehicle", "vehicle", "access") == false)
            return 0;
        return CarSpeeds.TryGetValue(tags["highway"], out double speed) ? speed
            : tags["highway"] == "track" && Access(tags, "motorcar", "motor_vehicle") == true ? 15
            : 0;
    }

    private static double Cycling(Tags tags)
    {
        bool? own = Access(tags, "bicycle");
        if (tags.GetValueOrDefault("bicycle") == "dismount")
            return WalkingSpeed;
        if ((own ?? Access(tags, "vehicle", "access")) == false)
            return 0;
        return tags["highway"] switch
        {
            _ when IsForMotors(tags) => own == true ? CyclingSpeed : 0,
            "track" or "path" => tags.GetValueOrDefault("bicycle") == "designated" ? CyclingSpeed : RoughCyclingSpeed,
            "footway" or "pedestrian" or "bridleway" => own == true ? RoughCyclingSpeed : 0,
            var kind => kind == "cycleway" || CarSpeeds.ContainsKey(kind) ? CyclingSpeed : 0,
        };
    }

    private static double Walking(Tags tags)
    {
        bool? own = Access(tags, "foot");
        if ((own ?? Access(tags, "access")) == false)
            return 0;
        return tags["highway"] switch
        {
            var kind when IsForMotors(tags) || kind is "cycleway" or "bridleway" => own == true ? WalkingSpeed : 0,
            "steps" => WalkingSpeed / 2,
            var kind => kind is "footway" or "pedestrian" or "path" or "track" or "corridor" or "platform"
            || CarSpeeds.ContainsKey(kind)
                ? WalkingSpeed
                : 0,
        };
    }

    private static bool IsForMotors(Tags tags) =>
        tags["highway"] is "motorway" or "motorway_link" || tags.GetValueOrDefault("motorroad") == "yes";

    /// <summary>What the most specific of these keys says; null if none is there. Of values joined by semicolons, one that permits is enough.</summary>
    private static bool? Access(Tags tags, params string[] keys) =>
        keys.Select(key => tags.GetValueOrDefault(key))
            .FirstOrDefault(value => value is not (null or "unknown"))
            ?.Split(';', StringSplitOptions.TrimEntries)
            .Any(value =>
                value
                    is "yes"
                        or "designated"
                        or "permissive"
                        or "destination"
                        or "delivery"
                        or "customers"
                        or "official"
                        or "discouraged"
            );

    /// <summary>1 along the nodes only, -1 against them only, 0 both ways; null if it changes with the hour.</summary>
    private static int? OneWay(Tags tags, Travel travel)
    {
        string? general = tags.GetValueOrDefault("oneway")
            ?? (
                tags["highway"] == "motorway" || tags.GetValueOrDefault("junction") is "roundabout" or "circular"
                    ? "yes"
                    : null
            );
        bool hasContraflow = ((string[])["cycleway", "cycleway:left", "cycleway:right"]).Any(key =>
            tags.GetValueOrDefault(key)?.StartsWith("opposite", StringComparison.Ordinal) == true
        );
        string? value = travel switch
        {
            Travel.Walk => tags.GetValueOrDefault("oneway:foot"),
            Travel.Bike => tags.GetValueOrDefault("oneway:bicycle") ?? (hasContraflow ? "no" : general),
            _ => tags.GetValueOrDefault("oneway:motorcar") ?? tags.GetValueOrDefault("oneway:motor_vehicle") ?? general,
        };
        return value switch
        {
            "yes" or "true" or "1" => 1,
            "-1" or "reverse" => -1,
            "reversible" => null,
            _ => 0,
        };
    }

    /// <summary>km/h; null if the text gives none.</summary>
    private static double? Limit(string? text)
    {
        text = text?.Split(';')[0].Trim();
        if (string.IsNullOrEmpty(text))
            return null;
        int digits = text.TakeWhile(c => c == '.' || char.IsAsciiDigit(c)).Count();
        if (double.TryParse(text.AsSpan(0, digits), CultureInfo.InvariantCulture, out double number))
            return number is < 1 or > 300
                ? null
                : number
                    * (
                        text.EndsWith("mph", StringComparison.Ordinal) ? 1.609344
                        : text.EndsWith("knots", StringComparison.Ordinal) ? 1.852
                        : 1
                    );
        return text[(text.IndexOf(':') + 1)..] switch
        {
            "none" => 140,
            "walk" or "living_street" => 7,
            "urban" => 50,
            "zone30" or "zone:30" => 30,
            _ => null,
        };
    }
}
