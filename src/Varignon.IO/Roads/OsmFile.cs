using System.Globalization;
using System.Xml;

namespace Varignon.IO.Roads;

/// <summary>Goes through the nodes and ways of an OpenStreetMap extract, as PBF or XML.</summary>
internal static class OsmFile
{
    public delegate void NodeVisitor(long id, double lat, double lon);

    /// <summary>Is shown the ways that have a highway tag.</summary>
    public delegate void WayVisitor(long[] nodes, Dictionary<string, string> tags);

    public static bool IsIn(InputFile file) =>
        file.Extension is ".pbf" or ".osm"
        || IsPbf(file.Content)
        || (
            file.Content is [(byte)'<', ..]
            && file.Content.AsSpan(0, Math.Min(file.Content.Length, 500)).IndexOf("<osm "u8) >= 0
        );

    public static void Read(InputFile file, NodeVisitor node, WayVisitor way) => file.Parse("OpenStreetMap", () =>
        {
            if (IsPbf(file.Content))
                OsmPbf.Read(file, node, way);
            else
                ReadXml(file, node, way);
            return 0;
        });

    private static bool IsPbf(byte[] bytes) => bytes.Length > 15 && bytes.AsSpan(6).StartsWith("OSMHeader"u8);

    private static void ReadXml(InputFile file, NodeVisitor node, WayVisitor way)
    {
        using var xml = XmlReader.Create(
            new MemoryStream(file.Content),
            new()
            {
                DtdProcessing = DtdProcessing.Ignore,
                IgnoreWhitespace = true,
                IgnoreComments = true,
            }
        );
        long Whole(string name) => long.Parse(xml.GetAttribute(name)!, CultureInfo.InvariantCulture);
        double Real(string name) => double.Parse(xml.GetAttribute(name)!, CultureInfo.InvariantCulture);
        (List<long> nodes, Dictionary<string, string> tags, bool isInWay) = ([], [], false);
        try
        {
            while (xml.Read())
            {
                Require.That(xml.Depth < 16, $"{file.Name} is nested deeper than an OpenStreetMap file is.");
                bool IsLive() => xml.GetAttribute("action") != "delete" && xml.GetAttribute("visible") != "false";
                switch (xml.NodeType, xml.Name)
                {
                    case (XmlNodeType.Element, "node") when IsLive():
                        node(Whole("id"), Real("lat"), Real("lon"));
                        break;
                    case (XmlNodeType.Element, "way"):
                        (nodes, tags, isInWay) = ([], [], !xml.IsEmptyElement && IsLive());
                        break;
                    case (XmlNodeType.Element, "nd") when isInWay:
                        nodes.Add(Whole("ref"));
                        if (xml.GetAttribute("lat") is not null)
                            node(nodes[^1], Real("lat"), Real("lon"));
                        break;
                    case (XmlNodeType.Element, "tag") when isInWay:
                        tags[xml.GetAttribute("k") ?? ""] = xml.GetAttribute("v") ?? "";
                        break;
                    case (XmlNodeType.EndElement, "way"):
                        if (isInWay && tags.ContainsKey("highway"))
                            way([.. nodes], tags);
                        isInWay = false;
                        break;
                }
            }
        }
        catch (Exception failure)
            when (failure is XmlException or FormatException or ArgumentException or OverflowException)
        {
            var at = (IXmlLineInfo)xml;
            throw new InvalidInputException(
                $"{file.Name}, line {at.LineNumber}, column {at.LinePosition}: this is not valid OpenStreetMap XML. Is the file complete?",
                failure
            );
        }
    }
}
