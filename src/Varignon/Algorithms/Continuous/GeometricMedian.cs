using System.Runtime.CompilerServices;
using Varignon.Distances;

namespace Varignon.Algorithms.Continuous;

/// <summary>
/// Solves the Weber problem: it minimises the sum of weight times Euclidean or great-circle distance, by Newton steps
/// with a Weiszfeld step as the safeguard.
/// </summary>
/// <remarks>
/// A Weiszfeld step replaces each point's cost, a cone, by a paraboloid whose <em>stiffness</em> is the point's weight
/// divided by its distance. The point with the largest stiffness, the <em>anchor</em>, keeps its exact cone here. An
/// optimum on a point is therefore reached in finitely many steps, and nothing is divided by zero.
/// </remarks>
internal sealed class GeometricMedian(PointSet points)
{
    /// <summary>Costs that differ by less than this share are equal but for rounding.</summary>
    private const double CostRounding = 1e-15;

    /// <summary>A cost that is higher by more than this share is clearly worse.</summary>
    private const double CostTolerance = 1e-14;

    /// <summary>A position is optimal if its slope is at most this share of the weight that pulls on it.</summary>
    private const double SlopeTolerance = 1e-11;

    /// <summary>Ends the doubling of a Weiszfeld step even if the cost keeps falling.</summary>
    private const double MaxStepMultiple = 1e12;

    /// <summary>Below this arc, in radians, two terms of a series replace arc / tan(arc).</summary>
    private const double ShortArc = 0.1;

    /// <summary>A floor for arc / tan(arc), which tends to minus infinity at the antipode.</summary>
    private const double MinCurvatureFactor = -1e3;

    private readonly int _dims = points.Dims;
    private readonly Geometry _geometry = points.Geometry;

    private static GeometricMedianParameters Parameters => GeometricMedianParameters.Default;

    public double[] Solve(double[] start)
    {
        double[] site = [.. start];
        _geometry.Project(site);
        Iterate current = Evaluate(site);
        int testedAnchor = -1;
        int stalls = 0;
        for (int step = 0; step < Parameters.MaxSteps; step++)
        {
            if (current.IsOptimal || stalls >= Parameters.MaxStalls)
                break;

            if (current.Anchor != testedAnchor && current.AnchorShare > Parameters.AnchorTestShare)
            {
                // Vardi and Zhang's test: a point is optimal if the pull of the others is at most its own weight.
                testedAnchor = current.Anchor;
                Iterate onAnchor = EvaluateAnchor(current);
                if (onAnchor.IsOptimal && onAnchor.Cost <= current.Cost * (1 + CostTolerance))
                    return onAnchor.Site;
            }

            Iterate next = TakeNewtonStep(current) ?? TakeWeiszfeldStep(current);
            if (next.Cost > current.Cost * (1 + CostTolerance))
                break;

            bool costFell = next.Cost < current.Cost * (1 - CostRounding);
            bool slopeFell = next.Slope < Parameters.ProgressSlopeShare * current.Slope;
            stalls = costFell || slopeFell ? 0 : stalls + 1;
            current = next;
        }

        return current.Site;
    }

    /// <summary>A Newton step with backtracking, or null if there is none that improves.</summary>
    private Iterate? TakeNewtonStep(Iterate current)
    {
        // The cost is not differentiable on a point.
        if (current.Hessian is null || current.WeightOnSite > 0)
            return null;
        if (Cholesky.Solve(current.Hessian, current.Pull) is not { } step)
            return null;

        for (double share = 1; share > Parameters.MinNewtonShare; share /= Parameters.BacktrackingFactor)
        {
            Iterate next = Evaluate(Moved(current.Site, step, share));
            bool isNoWorse = next.Cost <= current.Cost * (1 + CostRounding);
            if (next.Cost < current.Cost || (isNoWorse && next.Slope < current.Slope))
                return next;
        }

        return null;
    }

    /// <summary>
    /// A Weiszfeld step, doubled while that helps, because the plain step is very short along a line of points.
    /// </summary>
    private Iterate TakeWeiszfeldStep(Iterate current)
    {
        if (AnchoredStep(current.Site, anchor: points[current.Anchor]) is not { } step)
            return EvaluateAnchor(current);

        Iterate best = Evaluate(Moved(current.Site, step, multiple: 1));
        for (double multiple = 2; multiple < MaxStepMultiple; multiple *= 2)
        {
            Iterate further = Evaluate(Moved(current.Site, step, multiple));
            bool improves = further.Cost < best.Cost;
            if (!improves)
                break;
            best = further;
        }

        return best;
    }

    /// <summary>
    /// The step to the minimum of the anchor's cone plus the other points' paraboloids, or null if that minimum is the
    /// anchor itself.
    /// </summary>
    private double[]? AnchoredStep(double[] site, ReadOnlySpan<double> anchor)
    {
        var pull = new double[_dims];
        var direction = new double[_dims];
        double stiffness = 0;
        double anchorWeight = 0;
        for (int i = 0; i < points.Count; i++)
        {
            if (DistinctPositions.Equal(points[i], anchor))
            {
                anchorWeight += points.Weights[i];
                continue;
            }

            double length = LengthAndDirection(site, points[i], direction);
            if (length == 0)
                continue;
            stiffness += points.Weights[i] / length;
            for (int axis = 0; axis < _dims; axis++)
                pull[axis] += points.Weights[i] * direction[axis];
        }

        if (stiffness == 0)
            return null;

        // The other points alone would put the site at this offset from the anchor, whose cone shortens the offset.
        double anchorLength = LengthAndDirection(site, anchor, direction);
        var offset = new double[_dims];
        for (int axis = 0; axis < _dims; axis++)
            offset[axis] = pull[axis] / stiffness - anchorLength * direction[axis];
        double keptShare = 1 - anchorWeight / (stiffness * Norm(offset));
        if (keptShare <= 0)
            return null;

        var step = new double[_dims];
        for (int axis = 0; axis < _dims; axis++)
            step[axis] = anchorLength * direction[axis] + keptShare * offset[axis];
        return step;
    }

    /// <summary>
    /// The position after a multiple of a step. On the sphere the step is followed along a great circle.
    /// </summary>
    private double[] Moved(double[] site, double[] step, double multiple)
    {
        double siteFactor = 1;
        double stepFactor = multiple;
        double angle = multiple * Norm(step);
        if (_geometry.IsSphere && angle > 0)
        {
            siteFactor = Math.Cos(angle);
            stepFactor = multiple * Math.Sin(angle) / angle;
        }

        var moved = new double[_dims];
        for (int axis = 0; axis < _dims; axis++)
            moved[axis] = siteFactor * site[axis] + stepFactor * step[axis];
        _geometry.Project(moved);
        return moved;
    }

    /// <summary>
    /// Returns the distance from the site to a point, and writes the unit direction towards it. The direction is zero
    /// on the point and on its antipode.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LengthAndDirection(ReadOnlySpan<double> site, ReadOnlySpan<double> point, Span<double> direction)
    {
        double length = _geometry.Gradient(site, point, direction);
        for (int axis = 0; axis < direction.Length; axis++)
            direction[axis] = -direction[axis];
        return length;
    }

    private Iterate EvaluateAnchor(Iterate current) => Evaluate(points[current.Anchor].ToArray());

    private Iterate Evaluate(double[] site)
    {
        var pull = new double[_dims];
        var direction = new double[_dims];
        double[]? hessian = _dims <= Parameters.MaxNewtonDims ? new double[_dims * _dims] : null;
        var cost = default(Sum);
        double weightOnSite = 0;
        double weightElsewhere = 0;
        double totalCurvature = 0;
        double anchorStiffness = -1;
        int anchor = 0;
        for (int i = 0; i < points.Count; i++)
        {
            double weight = points.Weights[i];
            double length = LengthAndDirection(site, points[i], direction);
            if (length == 0)
            {
                weightOnSite += weight;
                anchor = i;
                anchorStiffness = double.PositiveInfinity;
                continue;
            }

            double stiffness = weight / length;
            if (stiffness > anchorStiffness)
            {
                anchor = i;
                anchorStiffness = stiffness;
            }

            // A point adds curvature * (I - direction * direction') to the Hessian. The identities are added last.
            double curvature = _geometry.IsSphere ? stiffness * SphericalCurvatureFactor(length) : stiffness;
            totalCurvature += curvature;
            if (hessian is not null)
                SubtractOuterProduct(hessian, curvature, direction);

            cost.Add(weight * length);
            weightElsewhere += weight;
            for (int axis = 0; axis < direction.Length; axis++)
                pull[axis] += weight * direction[axis];
        }

        if (hessian is not null)
        {
            for (int axis = 0; axis < _dims; axis++)
                hessian[axis * _dims + axis] += totalCurvature;
        }

        double slope = Math.Max(0, Norm(pull) - weightOnSite);
        return new Iterate(
            site,
            cost.Value,
            pull,
            hessian,
            slope,
            weightOnSite,
            anchor,
            AnchorShare: anchorStiffness / Math.Abs(totalCurvature),
            IsOptimal: slope <= SlopeTolerance * weightElsewhere
        );
    }

    /// <summary>The curvature of a great-circle distance relative to that in the plane: arc / tan(arc).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SphericalCurvatureFactor(double arc) =>
        arc < ShortArc ? 1 - arc * arc / 3 : Math.Max(MinCurvatureFactor, arc / Math.Tan(arc));

    /// <summary>Subtracts factor * vector * vector' from the lower triangle of a matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SubtractOuterProduct(double[] matrix, double factor, double[] vector)
    {
        for (int row = 0; row < vector.Length; row++)
        {
            for (int column = 0; column <= row; column++)
                matrix[row * vector.Length + column] -= factor * vector[row] * vector[column];
        }
    }

    private static double Norm(double[] vector)
    {
        double sum = 0;
        foreach (double value in vector)
            sum += value * value;
        return Math.Sqrt(sum);
    }

    /// <summary>A position with the cost and its derivatives there.</summary>
    /// <param name="Site">The position.</param>
    /// <param name="Cost">The sum of weight times distance.</param>
    /// <param name="Pull">The negative gradient of the cost of the points that are not on the site.</param>
    /// <param name="Hessian">The lower triangle of that cost's Hessian, or null if there are too many axes.</param>
    /// <param name="Slope">The rate of the steepest descent, which is 0 at the optimum.</param>
    /// <param name="WeightOnSite">The weight of the points that are exactly on the site.</param>
    /// <param name="Anchor">The point with the largest stiffness.</param>
    /// <param name="AnchorShare">The anchor's share of the stiffness of all points.</param>
    /// <param name="IsOptimal">Whether the slope is negligible.</param>
    private sealed record Iterate(
        double[] Site,
        double Cost,
        double[] Pull,
        double[]? Hessian,
        double Slope,
        double WeightOnSite,
        int Anchor,
        double AnchorShare,
        bool IsOptimal
    );
}
