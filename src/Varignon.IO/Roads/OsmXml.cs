using System.Globalization;
using System.Xml;
using Varignon.IO.Formats;

namespace Varignon.IO.Roads;

/// <summary>OpenStreetMap's XML, as its servers, Overpass and the editor JOSM write it.</summary>
internal sealed class OsmXml(XmlReader xml, IOsmVisitor visitor)
{
    /// <summary>How many bytes at the start are searched for the root element.</summary>
    private const int BytesSearched = 500;

    /// <summary>Real files are nested a few levels deep. Each level costs the parser memory.</summary>
    private const int DeepestNesting = 16;

    /// <summary>The way that is being read; null outside one, and within one that was deleted.</summary>
    private Way? _way;

    public static bool IsIn(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> start = bytes[..Math.Min(bytes.Length, BytesSearched)];
        return start.StartsWith("<"u8) && start.IndexOf("<osm "u8) >= 0;
    }

    public static void Read(InputFile file, IOsmVisitor visitor, ReadContext context)
    {
        using XmlReader xml = XmlInput.Open(new MemoryStream(file.Content));
        var parser = new OsmXml(xml, visitor);
        try
        {
            while (xml.Read())
            {
                context.ThrowIfCancelled();
                Require.That(
                    xml.Depth < DeepestNesting,
                    ErrorCode.UnreadableInput,
                    $"{file.Name} is nested deeper than an OpenStreetMap file is."
                );
                if (xml.NodeType == XmlNodeType.Element)
                    parser.ReadElement();
                else if (xml.NodeType == XmlNodeType.EndElement && xml.Name == "way")
                    parser.EndWay();
            }
        }
        catch (Exception failure)
            when (failure is XmlException or FormatException or ArgumentException or OverflowException)
        {
            var position = (IXmlLineInfo)xml;
            throw XmlInput.Invalid(file, "OpenStreetMap XML", position.LineNumber, position.LinePosition, failure);
        }
    }

    private void ReadElement()
    {
        switch (xml.Name)
        {
            case "node" when !IsDeleted():
                visitor.Node(Whole("id"), Real("lat"), Real("lon"));
                break;
            case "way":
                _way = xml.IsEmptyElement || IsDeleted() ? null : new Way(Nodes: [], Tags: []);
                break;
            case "nd" when _way is not null:
                ReadNodeOf(_way);
                break;
            case "tag" when _way is not null:
                _way.Tags[Text("k")] = Text("v");
                break;
        }
    }

    private void ReadNodeOf(Way way)
    {
        long id = Whole("ref");
        way.Nodes.Add(id);

        // Overpass may give a node's place within the way, and no node by itself.
        if (xml.GetAttribute("lat") is not null)
            visitor.Node(id, Real("lat"), Real("lon"));
    }

    private void EndWay()
    {
        if (_way is not null && _way.Tags.ContainsKey("highway"))
            visitor.Highway([.. _way.Nodes], _way.Tags);
        _way = null;
    }

    /// <summary>An editor's file, or one with history, keeps the elements that were deleted.</summary>
    private bool IsDeleted() => Text("action") == "delete" || Text("visible") == "false";

    private string Text(string attribute) => xml.GetAttribute(attribute) ?? "";

    private long Whole(string attribute) => long.Parse(Text(attribute), CultureInfo.InvariantCulture);

    private double Real(string attribute) => double.Parse(Text(attribute), CultureInfo.InvariantCulture);

    private sealed record Way(List<long> Nodes, Dictionary<string, string> Tags);
}
