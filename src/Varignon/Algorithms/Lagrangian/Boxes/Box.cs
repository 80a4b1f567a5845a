using Varignon.Distances;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// A rectangle of the plane, or on the sphere a rectangle of one face of the cube around it. The search for a bound and
/// its recheck halve the same boxes, so the recheck never has to go deeper than the search did.
/// </summary>
/// <param name="Face">0 to 5 on the sphere: twice the axis, plus 1 on its negative side. -1 in the plane.</param>
/// <param name="Left">The least first coordinate.</param>
/// <param name="Right">The greatest.</param>
/// <param name="Bottom">The least second coordinate.</param>
/// <param name="Top">The greatest.</param>
internal readonly record struct Box(int Face, double Left, double Right, double Bottom, double Top)
{
    /// <summary>Boxes that hold a best place for any radii. In the plane, no place outside the points' box is nearer to any of them than its projection.</summary>
    public static Box[] Around(PointSet points)
    {
        if (points.Geometry.IsSphere)
            return [.. Enumerable.Range(0, 6).Select(face => new Box(face, -1, 1, -1, 1))];
        (double[] low, double[] high) = points.Box();
        return [new Box(-1, low[0], high[0], low[^1] * (points.Dims - 1), high[^1] * (points.Dims - 1))];
    }

    /// <summary>Whether the halves are smaller than the box, and large enough for their corners to be told apart.</summary>
    public bool CanSplit =>
        Math.Max(Right - Left, Top - Bottom)
        > (Face < 0 ? 1e-150 + 1e-15 * Math.Max(Math.Max(-Left, Right), Math.Max(-Bottom, Top)) : 1e-14);

    /// <summary>Whether another box lies within a few sizes of this one.</summary>
    public bool IsNear(Box other) =>
        Face == other.Face
        && Math.Abs(Left - other.Left) + Math.Abs(Bottom - other.Bottom) <= 2 * (Right - Left + Top - Bottom);

    /// <summary>Cuts the longer side.</summary>
    public (Box First, Box Second) Halves() =>
        Right - Left >= Top - Bottom
            ? (this with { Right = (Left + Right) / 2 }, this with { Left = (Left + Right) / 2 })
            : (this with { Top = (Bottom + Top) / 2 }, this with { Bottom = (Bottom + Top) / 2 });

    /// <summary>
    /// Writes the centre's position and the four corners' offsets from it, three numbers each; on the sphere the
    /// offsets lie in the tangent plane. Returns a distance, as an arc or a straight line, that no corner exceeds.
    /// </summary>
    public double Describe(Span<double> centre, Span<double> offsets)
    {
        At((Left + Right) / 2, (Bottom + Top) / 2, centre);
        double longest = 0;
        for (int corner = 0; corner < 4; corner++)
        {
            Span<double> offset = offsets.Slice(3 * corner, 3);
            At(corner % 2 == 0 ? Left : Right, corner < 2 ? Bottom : Top, offset);
            double depth = Face < 0 ? 1 : offset[0] * centre[0] + offset[1] * centre[1] + offset[2] * centre[2];
            for (int axis = 0; axis < 3; axis++)
                offset[axis] = offset[axis] / depth - centre[axis];
            longest = Math.Max(longest, offset[0] * offset[0] + offset[1] * offset[1] + offset[2] * offset[2]);
        }

        return Math.Sqrt(longest);
    }

    private void At(double first, double second, Span<double> position)
    {
        if (Face < 0)
        {
            (position[0], position[1], position[2]) = (first, second, 0);
            return;
        }

        double scale = 1 / Math.Sqrt(1 + first * first + second * second);
        (position[Face / 2], position[(Face / 2 + 1) % 3], position[(Face / 2 + 2) % 3]) = (
            Face % 2 == 0 ? scale : -scale,
            first * scale,
            second * scale
        );
    }
}
