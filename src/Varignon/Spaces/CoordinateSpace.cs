using Varignon.Running;

namespace Varignon.Spaces;

/// <summary>Distances computed from positions as they are needed.</summary>
internal sealed class CoordinateSpace(Geometry geometry, double[] points, double[] sites, Ruler ruler)
    : Space(points.Length / geometry.Dims, sites.Length / geometry.Dims, ruler)
{
    public Geometry Geometry => geometry;

    public double[] PointPositions => points;

    public double[] SitePositions => sites;

    public override (int[] Nearest, double[] Distances) Nearest(int[] open, Effort effort)
    {
        (int[] nearest, double[] lengths) = new KdTree(geometry, PointSet.Gather(sites, geometry.Dims, open)).Assign(points, effort);
        for (int i = 0; i < lengths.Length; i++) lengths[i] = Ruler.Measure(lengths[i]);
        return (nearest, lengths);
    }
}
