using System.Text;

namespace Varignon.IO.Tables;

/// <summary>The usual names of columns.</summary>
internal static class ColumnNames
{
    public static readonly string[] Latitude =
    [
        "lat",
        "latitude",
        "latitud",
        "latitudine",
        "breitengrad",
        "breite",
        "intptlat",
    ];
    public static readonly string[] Longitude =
    [
        "lon",
        "lng",
        "long",
        "longitude",
        "longitud",
        "longitudine",
        "längengrad",
        "laengengrad",
        "länge",
        "intptlon",
        "intptlong",
    ];
    public static readonly string[] X = ["x", "easting", "xcoord", "xcoordinate"];
    public static readonly string[] Y = ["y", "northing", "ycoord", "ycoordinate"];
    public static readonly string[] LatLon = ["latlon", "latlng", "latlong", "latitudelongitude"];
    public static readonly string[] LonLat = ["lonlat", "lnglat", "longlat", "longitudelatitude"];
    public static readonly string[] Location =
    [
        "coordinates",
        "coordinate",
        "coords",
        "koordinaten",
        "location",
        "position",
        "geolocation",
        "geo",
        "gps",
        "point",
        "xy",
    ];
    public static readonly string[] Shape = ["wkt", "geometry", "geom", "thegeom", "coordinates", "coords"];
    public static readonly string[] Weight = ["weight", "demand", "population", "pop", "volume"];

    /// <summary>Parts of names that suggest a weight without settling it.</summary>
    public static readonly string[] WeightHints =
    [
        .. Weight,
        "order",
        "quantity",
        "qty",
        "sales",
        "people",
        "household",
        "einwohner",
        "bevoelkerung",
        "bevölkerung",
        "tonnage",
    ];

    /// <summary>In lower case, with only letters and digits, and without a unit in brackets.</summary>
    public static string Plain(string header) => string.Concat(Words(header));

    /// <summary>The columns that have one of these names.</summary>
    public static int[] Exact(string[] header, params string[] names) =>
        Arrays.Where(header.Length, c => names.Contains(Plain(header[c])));

    /// <summary>As <see cref="Exact"/>; if there is none, the columns with such a name as one word, like store_lat.</summary>
    public static int[] Loose(string[] header, string[] names) =>
        Exact(header, names) is { Length: > 0 } exact
            ? exact
            : Arrays.Where(header.Length, c => Words(header[c]) is { Count: <= 3 } words && words.Any(names.Contains));

    private static List<string> Words(string header)
    {
        var words = new List<string>();
        var word = new StringBuilder();
        int depth = 0;
        char previous = ' ';
        foreach (char c in header + " ")
        {
            depth +=
                c is '(' or '[' ? 1
                : c is ')' or ']' && depth > 0 ? -1
                : 0;
            bool counts = depth == 0 && char.IsLetterOrDigit(c);
            if (word.Length > 0 && (!counts || (char.IsUpper(c) && char.IsLower(previous))))
            {
                words.Add(word.ToString());
                word.Clear();
            }

            if (counts)
                word.Append(char.ToLowerInvariant(c));
            previous = c;
        }

        return words;
    }
}
