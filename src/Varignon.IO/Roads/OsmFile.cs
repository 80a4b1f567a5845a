namespace Varignon.IO.Roads;

/// <summary>Is shown the elements of an OpenStreetMap extract, in the file's order.</summary>
internal interface IOsmVisitor
{
    /// <summary>A node may be shown more than once.</summary>
    void Node(long id, double lat, double lon);

    /// <summary>A way that has a highway tag, which in OpenStreetMap is any road or path.</summary>
    void Highway(long[] nodes, Dictionary<string, string> tags);
}

/// <summary>An OpenStreetMap extract, as PBF or XML.</summary>
internal static class OsmFile
{
    public static bool IsIn(InputFile file) =>
        file.Extension is ".pbf" or ".osm" || OsmPbf.IsIn(file.Content) || OsmXml.IsIn(file.Content);

    public static void Read(InputFile file, IOsmVisitor visitor, ReadContext context) =>
        file.Parse("OpenStreetMap", () =>
        {
            if (OsmPbf.IsIn(file.Content))
                OsmPbf.Read(file, visitor, context);
            else
                OsmXml.Read(file, visitor, context);
            return visitor;
        });
}
