using Varignon.Distances;

namespace Varignon.Algorithms.Continuous;

/// <summary>A function's value at a position; it also writes a gradient there.</summary>
internal delegate double ConvexFunction(ReadOnlySpan<double> position, Span<double> gradient);

/// <summary>
/// Minimises a convex function, smooth or not, in a few dimensions: each gradient rules out half of an ellipsoid that
/// holds the optimum. On the sphere it works in the plane that touches the start, onto which great circles project as
/// straight lines.
/// </summary>
internal static class EllipsoidMethod
{
    /// <summary>The best position seen, for an optimum within <paramref name="radius"/> of the start in a straight line.</summary>
    public static double[] Minimise(
        Geometry geometry,
        double[] start,
        double radius,
        ConvexFunction function,
        double precision = 1e-13
    )
    {
        int dims = geometry.Dims,
            free = geometry.IsSphere ? 2 : dims;
        (double[] first, double[] second) = geometry.IsSphere ? Geometry.Tangents(start) : ([], []);
        double[][] axes = geometry.IsSphere
            ? [first, second]
            :
            [
                .. Enumerable
                    .Range(0, dims)
                    .Select(axis => Array.ConvertAll(Arrays.Range(dims), k => k == axis ? 1.0 : 0)),
            ];

        // The ellipsoid is centre + shape * (unit ball); keeping the shape, not its square, keeps it positive to the end.
        double[] centre = new double[free],
            position = new double[dims],
            gradient = new double[dims],
            cut = new double[free],
            step = new double[free];
        double[][] shape =
        [
            .. Enumerable
                .Range(0, free)
                .Select(row => Array.ConvertAll(Arrays.Range(free), k => k == row ? radius : 0)),
        ];
        (double[] best, double least) = (start, double.PositiveInfinity);
        double grow = free == 1 ? 1 : free / Math.Sqrt(free * free - 1.0),
            squeeze = free == 1 ? 0.5 : Math.Sqrt((free - 1.0) / (free + 1.0));
        for (int round = 0, rounds = (int)(-2.5 * Math.Log(precision) * free * (free + 1)); round < rounds; round++)
        {
            start.CopyTo(position, 0);
            for (int k = 0; k < free; k++)
            {
                for (int axis = 0; axis < dims; axis++)
                    position[axis] += centre[k] * axes[k][axis];
            }

            geometry.Project(position);
            double value = function(position, gradient);
            if (value < least)
                (best, least) = ([.. position], value);
            Array.Clear(cut);
            for (int row = 0; row < free; row++)
            {
                double slope = Dot(gradient, axes[row]);
                for (int k = 0; k < free; k++)
                    cut[k] += shape[row][k] * slope;
            }

            // The function cannot fall by more than this within the ellipsoid.
            double room = Math.Sqrt(Dot(cut, cut));
            if (!(room > precision * Math.Abs(least) + 1e-300))
                break;
            for (int row = 0; row < free; row++)
                centre[row] -= (step[row] = Dot(shape[row], cut) / room) / (free + 1);
            for (int row = 0; row < free; row++)
            {
                for (int k = 0; k < free; k++)
                    shape[row][k] = grow * (shape[row][k] + (squeeze - 1) * step[row] * cut[k] / room);
            }
        }

        return best;
    }

    /// <summary>A straight line from the start that reaches every place worth considering for these points.</summary>
    public static double RadiusAround(PointSet points, ReadOnlySpan<double> start)
    {
        double longest = 0;
        for (int i = 0; i < points.Count; i++)
            longest = Math.Max(longest, points.Geometry.Length(start, points[i]));
        return 1.01
            * points.Geometry.Kind switch
            {
                DistanceKind.GreatCircle => Math.Tan(Math.Min(longest, 1.5)),
                DistanceKind.Squared => Math.Sqrt(longest),
                _ => longest,
            };
    }

    private static double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (int k = 0; k < a.Length; k++)
            sum += a[k] * b[k];
        return sum;
    }
}
