namespace Varignon.Geocoding;

/// <summary>A town or the area of a postcode, as one point.</summary>
/// <param name="Name">The town's name, or that of the postcode's town.</param>
/// <param name="Lat">Its latitude; its y in a user's gazetteer of plain coordinates.</param>
/// <param name="Lon">Its longitude, or its x.</param>
internal sealed record Locality(string Name, double Lat, double Lon)
{
    private const double KilometresPerDegree = 111.2;

    /// <summary>The code of its country; null if a user's gazetteer does not say.</summary>
    public string? Country { get; init; }

    /// <summary>GeoNames' code of its region, if that is known.</summary>
    public string? Region { get; init; }

    /// <summary>GeoNames' code of its county, if that is known.</summary>
    public string? County { get; init; }

    /// <summary>Its postcode, if it is the area of one.</summary>
    public string? Postcode { get; init; }

    /// <summary>What a user's gazetteer calls its region.</summary>
    public string[] RegionNames { get; init; } = [];

    /// <summary>Its names in other languages and other times.</summary>
    public string[] OtherNames { get; init; } = [];

    /// <summary>It is 0 if it is not known.</summary>
    public double Population { get; init; }

    /// <summary>The first of some places, moved to their mean.</summary>
    /// <param name="places">Places that lie within half the Earth of the first.</param>
    /// <param name="weightOf">How much each counts.</param>
    public static Locality CentreOf(IReadOnlyList<Locality> places, Func<Locality, double> weightOf)
    {
        Locality first = places[0];
        if (places.Count == 1)
            return first;

        double total = places.Sum(weightOf);
        double north = places.Sum(place => weightOf(place) * (place.Lat - first.Lat)) / total;
        double east = places.Sum(place => weightOf(place) * first.DegreesEastTo(place)) / total;
        return first with { Lat = first.Lat + north, Lon = first.Lon + east };
    }

    /// <summary>Good for short distances, and large for long ones.</summary>
    public double KilometresTo(Locality other)
    {
        double east = DegreesEastTo(other) * Math.Cos(double.DegreesToRadians(Lat));
        return KilometresPerDegree * double.Hypot(east, other.Lat - Lat);
    }

    /// <summary>Its name, region and country, for a message.</summary>
    public override string ToString()
    {
        string? region = RegionNames.FirstOrDefault();
        if (Country is not null && Region is not null)
            region = Regions.NameOf(Country, Region);
        string?[] parts = [Name, region, Country];
        return string.Join(", ", parts.Where(part => !string.IsNullOrEmpty(part)));
    }

    /// <summary>The short way round the Earth, unless the coordinates are too large to be degrees.</summary>
    private double DegreesEastTo(Locality other)
    {
        bool areDegrees = Math.Abs(Lon) <= 180 && Math.Abs(other.Lon) <= 180;
        return areDegrees ? Math.IEEERemainder(other.Lon - Lon, 360) : other.Lon - Lon;
    }
}
