using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using NetTopologySuite.Geometries;
using Varignon.IO.Tables;

namespace Varignon.IO.Formats;

/// <summary>
/// KML, as Google Earth and Google My Maps save it, as a table of its placemarks. Its folders are its layers. Links to
/// other files are not followed.
/// </summary>
internal static partial class Kml
{
    /// <summary>How many bytes at the start are searched for the root element.</summary>
    private const int BytesSearched = 500;

    private const string FolderColumn = "folder";

    public static bool IsIn(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> start = bytes[..Math.Min(bytes.Length, BytesSearched)].TrimStart(" \r\n\t\uFEFF"u8);
        return start.StartsWith("<"u8) && start.IndexOf("<kml"u8) >= 0;
    }

    public static Table Open(InputFile file, ReadContext context) => file.Parse("KML", () => Read(file, context));

    private static Table Read(InputFile file, ReadContext context)
    {
        XElement root = Load(file);
        XElement[] placemarks = [.. Within(root, "Placemark")];
        if (placemarks.Length == 0)
        {
            const string OnlyLinks =
                "it only links to a map elsewhere. Export the map's data itself, and not a link that keeps it current.";
            throw file.Error(Within(root, "NetworkLink").Any() ? OnlyLinks : "there is no placemark in it.");
        }

        string[] folders = [.. placemarks.Select(FolderOf).OfType<string>().Distinct()];
        if (file.Part is not null)
        {
            string chosen = PartKind.Layer.Pick(file, folders, preferred: null);
            placemarks = Array.FindAll(placemarks, placemark => FolderOf(placemark) == chosen);
        }
        else if (folders.Length > 1 && context.Own.Where is null)
        {
            context.Warn(
                $"{file.Name}: all its folders were read as one, {string.Join(" and ", folders.Select(Table.Quote))}. "
                    + $"Choose one with {ReadProperty.PartChoice(ReadProperty.Layer, file.Name, folders[0])}."
            );
        }

        Dictionary<string, string>[] rows = Array.ConvertAll(placemarks, CellsOf);
        string[] header = [.. rows.SelectMany(row => row.Keys).Distinct(StringComparer.OrdinalIgnoreCase)];
        object? Cell(int row, int column) => rows[row].GetValueOrDefault(header[column]);

        Geometry? Shape(int row) => ShapeOf(placemarks[row]);

        // Google My Maps exports a layer that it placed by addresses without any coordinates.
        return new Table(file.Name, () => new StoredRows(rows.Length, header.Length, Cell, Shape), header)
        {
            LineWord = "placemark",
            HasShapes = placemarks.Any(placemark => Within(placemark, "coordinates").Any()),
            Crs = "CRS84",
        };
    }

    private static XElement Load(InputFile file)
    {
        try
        {
            using XmlReader xml = XmlInput.Open(new MemoryStream(file.Content));
            return XElement.Load(xml);
        }
        catch (XmlException failure)
        {
            throw XmlInput.Invalid(file, "KML", failure.LineNumber, failure.LinePosition, failure);
        }
    }

    /// <summary>The versions of KML differ in their namespace, so only local names count.</summary>
    private static IEnumerable<XElement> Within(XElement parent, string name) =>
        parent.Descendants().Where(element => element.Name.LocalName == name);

    private static string? Child(XElement parent, string name) =>
        parent.Elements().FirstOrDefault(element => element.Name.LocalName == name) is { } child ? TextOf(child) : null;

    /// <summary>The library's own way to an element's text recurses, and a stack overflow cannot be caught.</summary>
    private static string TextOf(XElement element) =>
        string.Concat(element.DescendantNodes().OfType<XText>().Select(text => text.Value)).Trim();

    private static string? FolderOf(XElement placemark) =>
        placemark.Ancestors().FirstOrDefault(element => element.Name.LocalName == "Folder") is { } folder
            ? Child(folder, "name")
            : null;

    private static Dictionary<string, string> CellsOf(XElement placemark)
    {
        var cells = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        void Add(string? name, string? value)
        {
            if (name is not null && value is not null)
                cells.TryAdd(name, value);
        }

        Add("name", Child(placemark, "name"));
        foreach (XElement data in Within(placemark, "Data"))
            Add(data.AttributeNamed("name"), Child(data, "value"));
        foreach (XElement data in Within(placemark, "SimpleData"))
            Add(data.AttributeNamed("name"), TextOf(data));
        Add("address", Child(placemark, "address"));
        Add("description", Child(placemark, "description"));
        Add(FolderColumn, FolderOf(placemark));
        return cells;
    }

    /// <summary>
    /// A placemark may have a point for its label beside its polygons, which are then all that counts.
    /// </summary>
    private static Geometry? ShapeOf(XElement placemark)
    {
        List<Geometry> parts = [.. Within(placemark, "Polygon").Select(PolygonOf)];
        if (parts.Count == 0)
            parts.AddRange(Within(placemark, "LineString").Select(line => new LineString(CornersOf(line))));
        if (parts.Count == 0)
            parts.AddRange(Within(placemark, "Point").Select(point => new Point(CornersOf(point).Single())));
        return parts.Count == 0 ? null : GeometryFactory.Default.BuildGeometry(parts);
    }

    private static Polygon PolygonOf(XElement polygon)
    {
        LinearRing[] RingsIn(string boundary) =>
            [.. Within(polygon, boundary).SelectMany(part => Within(part, "LinearRing")).Select(RingOf)];

        return new Polygon(RingsIn("outerBoundaryIs").Single(), RingsIn("innerBoundaryIs"));
    }

    private static LinearRing RingOf(XElement ring)
    {
        Coordinate[] corners = CornersOf(ring);
        return new LinearRing(corners[0].Equals2D(corners[^1]) ? corners : [.. corners, corners[0]]);
    }

    /// <summary>Spaces set the corners apart, and commas a corner's longitude, latitude and perhaps height.</summary>
    private static Coordinate[] CornersOf(XElement shape)
    {
        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
        static Coordinate CornerOf(string[] numbers) => new(Number(numbers[0]), Number(numbers[1]));

        string text = SpacedComma().Replace(Child(shape, "coordinates") ?? "", ",");
        string[] corners = text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return Array.ConvertAll(corners, corner => CornerOf(corner.Split(',')));
    }

    [GeneratedRegex(@"\s*,\s*")]
    private static partial Regex SpacedComma();
}
