using Varignon.Distances;

namespace Varignon.Algorithms.Lagrangian;

/// <summary>
/// A rectangle of the plane, or on the sphere a rectangle of one face of the cube around it. The search for a bound
/// and its recheck halve the same boxes, so the recheck never has to go deeper than the search did.
/// </summary>
/// <param name="Face">
/// On the sphere 0 to 5: twice the face's axis, plus 1 on its negative side. In the plane <see cref="PlaneFace"/>.
/// </param>
/// <param name="Left">The least first coordinate.</param>
/// <param name="Right">The greatest first coordinate.</param>
/// <param name="Bottom">The least second coordinate.</param>
/// <param name="Top">The greatest second coordinate.</param>
internal readonly record struct Box(int Face, double Left, double Right, double Bottom, double Top)
{
    /// <summary>The face of every box in the plane.</summary>
    public const int PlaneFace = -1;

    /// <summary>Corners are in the order bottom left, bottom right, top left, top right.</summary>
    public const int Corners = 4;

    /// <summary>The coordinates of a position or an offset. In the plane the third is 0.</summary>
    public const int Axes = 3;

    private const int CubeFaces = 6;

    /// <summary>The square of a shorter side would come close to underflow.</summary>
    private const double ShortestSideInPlane = 1e-150;

    /// <summary>A side that is a smaller share of its coordinates spans only a few doubles.</summary>
    private const double ShortestRelativeSide = 1e-15;

    /// <summary>The corners of a smaller box could not be told apart once they are made unit vectors.</summary>
    private const double ShortestSideOnSphere = 1e-14;

    /// <summary>The sum of the width and the height.</summary>
    public double HalfPerimeter => Right - Left + Top - Bottom;

    /// <summary>Whether the halves are smaller than the box, and large enough to tell their corners apart.</summary>
    public bool CanSplit
    {
        get
        {
            double longerSide = Math.Max(Right - Left, Top - Bottom);
            if (!IsInPlane)
                return longerSide > ShortestSideOnSphere;

            double largestCoordinate = Math.Max(Math.Max(-Left, Right), Math.Max(-Bottom, Top));
            return longerSide > ShortestSideInPlane + ShortestRelativeSide * largestCoordinate;
        }
    }

    private bool IsInPlane => Face < 0;

    /// <summary>
    /// Boxes that hold a best place for any radii: the whole sphere, or in the plane the points' bounding box. No
    /// place outside that box is nearer to any of the points than its projection onto the box is.
    /// </summary>
    public static Box[] Around(PointSet points)
    {
        if (points.Geometry.IsSphere)
        {
            var faces = new Box[CubeFaces];
            for (int face = 0; face < CubeFaces; face++)
                faces[face] = new Box(face, Left: -1, Right: 1, Bottom: -1, Top: 1);
            return faces;
        }

        // Points on a line have no second coordinate, and the factor 0 flattens their box.
        (double[] low, double[] high) = points.Box();
        int heightFactor = points.Dims - 1;
        return [new Box(PlaneFace, low[0], high[0], low[^1] * heightFactor, high[^1] * heightFactor)];
    }

    /// <summary>Whether another box of the same face lies within this one's perimeter of it.</summary>
    public bool IsNear(Box other)
    {
        double separation = Math.Abs(Left - other.Left) + Math.Abs(Bottom - other.Bottom);
        return Face == other.Face && separation <= 2 * HalfPerimeter;
    }

    /// <summary>Cuts the longer side in the middle.</summary>
    public (Box First, Box Second) Halves()
    {
        if (Right - Left >= Top - Bottom)
        {
            double across = (Left + Right) / 2;
            return (this with { Right = across }, this with { Left = across });
        }

        double up = (Bottom + Top) / 2;
        return (this with { Top = up }, this with { Bottom = up });
    }

    /// <summary>
    /// Writes the centre's position and the four corners' offsets from it, three numbers each. On the sphere the
    /// offsets lie in the plane that touches it at the centre.
    /// </summary>
    /// <returns>The box's size: no corner is farther from the centre, along an arc or a straight line.</returns>
    public double Describe(Span<double> centre, Span<double> offsets)
    {
        WritePosition((Left + Right) / 2, (Bottom + Top) / 2, centre);
        double longestSquared = 0;
        for (int corner = 0; corner < Corners; corner++)
        {
            Span<double> offset = offsets.Slice(Axes * corner, Axes);
            double first = corner % 2 == 0 ? Left : Right;
            double second = corner < 2 ? Bottom : Top;
            WritePosition(first, second, offset);

            // Dividing by the depth projects the corner from the middle of the sphere onto the tangent plane.
            double depth = IsInPlane ? 1 : offset[0] * centre[0] + offset[1] * centre[1] + offset[2] * centre[2];
            for (int axis = 0; axis < Axes; axis++)
                offset[axis] = offset[axis] / depth - centre[axis];

            double squared = offset[0] * offset[0] + offset[1] * offset[1] + offset[2] * offset[2];
            longestSquared = Math.Max(longestSquared, squared);
        }

        return Math.Sqrt(longestSquared);
    }

    /// <summary>Turns two coordinates of this box's face into a position, on the sphere a unit vector.</summary>
    private void WritePosition(double first, double second, Span<double> position)
    {
        if (IsInPlane)
        {
            position[0] = first;
            position[1] = second;
            position[2] = 0;
            return;
        }

        int axis = Face / 2;
        double scale = 1 / Math.Sqrt(1 + first * first + second * second);
        position[axis] = Face % 2 == 0 ? scale : -scale;
        position[(axis + 1) % Axes] = first * scale;
        position[(axis + 2) % Axes] = second * scale;
    }
}
