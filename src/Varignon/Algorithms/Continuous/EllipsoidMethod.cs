using Varignon.Distances;

namespace Varignon.Algorithms.Continuous;

/// <summary>
/// The ellipsoid method (Shor; Yudin and Nemirovski), which minimises a convex function, smooth or not, in a few
/// dimensions. Each gradient rules out half of an ellipsoid that holds the optimum. On the sphere it works in the
/// tangent plane at the start, onto which great circles project as straight lines (the gnomonic projection).
/// </summary>
internal static class EllipsoidMethod
{
    /// <summary>The default relative precision, a few digits short of what a double holds.</summary>
    private const double FullPrecision = 1e-13;

    /// <summary>
    /// In n dimensions the method needs about 2 n (n + 1) ln(1 / precision) rounds. This replaces the 2, with a margin.
    /// </summary>
    private const double RoundLimitFactor = 2.5;

    /// <summary>Ends the search at a minimum of 0 too, where a relative precision cannot be reached.</summary>
    private const double AbsolutePrecision = 1e-300;

    /// <summary>Enlarges the starting ball so that an optimum on the farthest point lies strictly inside.</summary>
    private const double RadiusMargin = 1.01;

    /// <summary>The longest arc, in radians, that is projected. At a right angle the projection is infinite.</summary>
    private const double MaxProjectedArc = 1.5;

    /// <summary>
    /// Returns the best position seen. The optimum must be within <paramref name="radius"/> of the start in a straight
    /// line. The search ends when the value can fall by no more than the share <paramref name="precision"/>.
    /// </summary>
    public static double[] Minimise(
        Geometry geometry,
        double[] start,
        double radius,
        ConvexFunction function,
        double precision = FullPrecision
    )
    {
        double[][] basis = SearchBasis(geometry, start);
        int freeDims = basis.Length;
        int maxRounds = (int)(-RoundLimitFactor * Math.Log(precision) * freeDims * (freeDims + 1));
        var ellipsoid = new Ellipsoid(basis, radius);
        var position = new double[geometry.Dims];
        var gradient = new double[geometry.Dims];
        double[] best = start;
        double bestValue = double.PositiveInfinity;
        for (int round = 0; round < maxRounds; round++)
        {
            ellipsoid.WriteCentre(origin: start, position);
            geometry.Project(position);
            double value = function(position, gradient);
            if (value < bestValue)
            {
                best = [.. position];
                bestValue = value;
            }

            if (!ellipsoid.TryCut(gradient, minDecrease: precision * Math.Abs(bestValue) + AbsolutePrecision))
                break;
        }

        return best;
    }

    /// <summary>
    /// A straight-line radius around the start that holds every position worth trying for the points.
    /// </summary>
    public static double RadiusAround(PointSet points, ReadOnlySpan<double> start)
    {
        double longest = 0;
        for (int i = 0; i < points.Count; i++)
            longest = Math.Max(longest, points.Geometry.Length(start, points[i]));

        double radius = points.Geometry.Kind switch
        {
            DistanceKind.GreatCircle => Math.Tan(Math.Min(longest, MaxProjectedArc)),
            DistanceKind.Squared => Math.Sqrt(longest),
            _ => longest,
        };
        return RadiusMargin * radius;
    }

    /// <summary>Orthonormal directions in which a site can leave the start.</summary>
    private static double[][] SearchBasis(Geometry geometry, double[] start)
    {
        if (!geometry.IsSphere)
            return DiagonalMatrix(geometry.Dims, diagonal: 1);

        (double[] first, double[] second) = Geometry.Tangents(start);
        return [first, second];
    }

    private static double[][] DiagonalMatrix(int size, double diagonal)
    {
        var rows = new double[size][];
        for (int row = 0; row < size; row++)
        {
            rows[row] = new double[size];
            rows[row][row] = diagonal;
        }

        return rows;
    }

    private static double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (int k = 0; k < a.Length; k++)
            sum += a[k] * b[k];
        return sum;
    }

    /// <summary>
    /// The set centre + shape * (unit ball), in the coordinates of a basis. Updating the shape rather than its square
    /// keeps the square positive definite in spite of rounding.
    /// </summary>
    private sealed class Ellipsoid
    {
        private readonly int _dims;
        private readonly double[][] _basis;
        private readonly double[] _centre;
        private readonly double[][] _shape;

        /// <summary>The latest gradient in the coordinates of the unit ball.</summary>
        private readonly double[] _normal;

        /// <summary>A cut scales the ellipsoid by this in every direction.</summary>
        private readonly double _expansion;

        /// <summary>A cut also scales the ellipsoid by this along the normal.</summary>
        private readonly double _contraction;

        /// <summary>Starts as a ball around the origin.</summary>
        public Ellipsoid(double[][] basis, double radius)
        {
            _dims = basis.Length;
            _basis = basis;
            _centre = new double[_dims];
            _shape = DiagonalMatrix(_dims, radius);
            _normal = new double[_dims];

            // In one dimension the method is bisection.
            _expansion = _dims == 1 ? 1 : _dims / Math.Sqrt(_dims * _dims - 1.0);
            _contraction = _dims == 1 ? 0.5 : Math.Sqrt((_dims - 1.0) / (_dims + 1.0));
        }

        /// <summary>Writes the position of the centre when the basis stands at <paramref name="origin"/>.</summary>
        public void WriteCentre(double[] origin, double[] position)
        {
            origin.CopyTo(position, 0);
            for (int k = 0; k < _dims; k++)
            {
                for (int axis = 0; axis < position.Length; axis++)
                    position[axis] += _centre[k] * _basis[k][axis];
            }
        }

        /// <summary>
        /// Shrinks to the smallest ellipsoid around the half in which the function falls. Returns false instead if it
        /// cannot fall by more than <paramref name="minDecrease"/> there, or if the gradient is not a number.
        /// </summary>
        public bool TryCut(double[] gradient, double minDecrease)
        {
            double[] normal = _normal;
            Array.Clear(normal);
            for (int row = 0; row < _dims; row++)
            {
                double slope = Dot(gradient, _basis[row]);
                for (int k = 0; k < normal.Length; k++)
                    normal[k] += _shape[row][k] * slope;
            }

            // By convexity, the function cannot fall by more than the normal's length within the ellipsoid.
            double normalLength = Math.Sqrt(Dot(normal, normal));
            bool canImprove = normalLength > minDecrease;
            if (!canImprove)
                return false;

            for (int row = 0; row < _dims; row++)
            {
                double[] shape = _shape[row];
                double step = Dot(shape, normal) / normalLength;
                _centre[row] -= step / (_dims + 1);
                for (int k = 0; k < shape.Length; k++)
                    shape[k] = _expansion * (shape[k] + (_contraction - 1) * step * normal[k] / normalLength);
            }

            return true;
        }
    }
}
