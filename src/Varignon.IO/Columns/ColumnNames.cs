using System.Text;
using Varignon.IO.Cells;

namespace Varignon.IO.Columns;

/// <summary>The usual names of columns, each in the form that <see cref="Plain"/> gives.</summary>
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

    /// <summary>Names of a column of pairs that put the latitude first.</summary>
    public static readonly string[] LatLon = ["latlon", "latlng", "latlong", "latitudelongitude"];

    /// <summary>Names of a column of pairs that put the longitude first.</summary>
    public static readonly string[] LonLat = ["lonlat", "lnglat", "longlat", "longitudelatitude"];

    /// <summary>Names of a column of pairs in either order.</summary>
    public static readonly string[] Pair =
    [
        .. LatLon,
        .. LonLat,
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

    /// <summary>Names of a column of geometries.</summary>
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
        "tonnes",
        "tons",
        "pallets",
        "parcels",
        "units",
        "revenue",
        "calls",
        "visits",
        "inhabitants",
        "residents",
        "menge",
        "bedarf",
        "nachfrage",
        "shipments",
        "deliveries",
        "customers",
        "patients",
        "students",
        "incidents",
        "amount",
    ];

    /// <summary>A header of more words is a description, in which a usual name may occur by accident.</summary>
    private const int MostWordsOfLooseMatch = 3;

    private static readonly string[] CodeWords = "id fid gid objectid geoid code no nr key index year phone".Split(' ');

    /// <summary>A header in lower case, with only its letters and digits, and without a unit in brackets.</summary>
    public static string Plain(string header) => string.Concat(Words(header));

    /// <summary>As <see cref="Plain"/>, but with what stands in brackets.</summary>
    public static string WithBrackets(string header) => Plain(header.Replace('(', ' ').Replace('[', ' '));

    /// <summary>Whether a header ends in a word like id or code, so that its numbers are no amounts.</summary>
    public static bool IsCode(string header) => Words(header) is not [.., var last] || CodeWords.Contains(last);

    /// <summary>The columns that have one of these names.</summary>
    public static int[] Exact(string[] header, params string[] names) =>
        Arrays.Where(header.Length, column => names.Contains(Plain(header[column])));

    /// <summary>As <see cref="Exact"/> or, failing that, the columns with such a word, like store_lat.</summary>
    public static int[] Loose(string[] header, string[] names)
    {
        bool HasNameAsWord(int column)
        {
            List<string> words = Words(header[column]);
            return words.Count <= MostWordsOfLooseMatch && words.Any(names.Contains);
        }

        int[] exact = Exact(header, names);
        return exact.Length > 0 ? exact : Arrays.Where(header.Length, HasNameAsWord);
    }

    /// <summary>The first column with the earliest of these names that occurs, or null if none does.</summary>
    public static int? FirstOf(string[] header, params string[] names)
    {
        foreach (string name in names)
        {
            if (Exact(header, name) is [var column, ..])
                return column;
        }

        return null;
    }

    /// <summary>Whether a row has a cell with one of these names.</summary>
    public static bool HasAny(string[] row, params string[] names) => Exact(row, names).Length > 0;

    /// <summary>Whether a row has every name that the user gave. A column's number does not mark a header.</summary>
    public static bool HasAllGiven(string[] row, IEnumerable<string> given) =>
        given.All(name => !NumberText.IsNumber(name) && HasAny(row, Plain(name)));

    /// <summary>The words outside brackets, in lower case. A capital after a small letter starts a new one.</summary>
    private static List<string> Words(string header)
    {
        var words = new List<string>();
        var word = new StringBuilder();
        int bracketDepth = 0;
        char previous = ' ';

        // The added space ends the last word.
        foreach (char character in header + " ")
        {
            if (character is '(' or '[')
                bracketDepth++;
            else if (character is ')' or ']' && bracketDepth > 0)
                bracketDepth--;

            bool isPartOfWord = bracketDepth == 0 && char.IsLetterOrDigit(character);
            bool startsWord = char.IsUpper(character) && char.IsLower(previous);
            if (word.Length > 0 && (!isPartOfWord || startsWord))
            {
                words.Add(word.ToString());
                word.Clear();
            }

            if (isPartOfWord)
                word.Append(char.ToLowerInvariant(character));
            previous = character;
        }

        return words;
    }
}
