using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Index.Strtree;
using Shape = NetTopologySuite.Geometries.Geometry;

namespace Varignon.Distances;

/// <summary>The edges and the isolated points of a shape, indexed. Safe to use from several threads.</summary>
internal sealed class EdgeIndex
{
    private readonly STRtree<LineSegment> _edges = new();

    public EdgeIndex(Shape shape)
    {
        foreach (Shape part in LinearComponentExtracter.GetLines(shape).Concat(PointExtracter.GetPoints(shape)))
        {
            Coordinate[] corners = part.Coordinates;
            if (corners.Length == 1)
                Add(corners[0], corners[0]);
            for (int k = 0; k + 1 < corners.Length; k++)
                Add(corners[k], corners[k + 1]);
        }

        // The tree would otherwise be built by its first query, which must not be left to racing threads.
        _edges.Build();
    }

    /// <summary>Whether an edge has a place in a rectangle. If none has, the rectangle is all in or all out.</summary>
    public bool Meets(Envelope rectangle)
    {
        IList<LineSegment> near = _edges.Query(rectangle);
        if (near.Count == 0)
            return false;
        var intersector = new RectangleLineIntersector(rectangle);
        return near.Any(edge => intersector.Intersects(edge.P0, edge.P1));
    }

    private void Add(Coordinate from, Coordinate to) =>
        _edges.Insert(new Envelope(from, to), new LineSegment(from, to));
}
