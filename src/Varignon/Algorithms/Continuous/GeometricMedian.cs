using System.Runtime.CompilerServices;
using Varignon.Distances;

namespace Varignon.Algorithms.Continuous;

/// <summary>
/// Minimises the sum of weight times Euclidean or great-circle distance, by Newton steps with a Weiszfeld step as the
/// safeguard. The point that pulls hardest per unit of distance, the <em>anchor</em>, keeps its exact cone in the
/// Weiszfeld step, so an optimum on a point is reached in finitely many steps and nothing is divided by zero.
/// </summary>
internal sealed class GeometricMedian(PointSet points)
{
    private const int MostSteps = 2000;
    private const int MostNewtonDims = 16;

    private readonly int _dims = points.Dims;
    private readonly Geometry _geometry = points.Geometry;

    public double[] Solve(double[] start)
    {
        double[] site = [.. start];
        _geometry.Project(site);
        Survey here = Look(site);
        int testedAnchor = -1;
        for (int step = 0, stalls = 0; step < MostSteps && stalls < 3 && !here.IsOptimal; step++)
        {
            if (here.Anchor != testedAnchor && here.AnchorShare > 0.2)
            {
                // Vardi and Zhang's test: a point is optimal if the others' pull is at most its own weight.
                Survey onPoint = Look(points[testedAnchor = here.Anchor].ToArray());
                if (onPoint.IsOptimal && onPoint.Cost <= here.Cost * (1 + 1e-14))
                    return onPoint.Site;
            }

            Survey next = Newton(here) ?? Weiszfeld(here);
            bool better = next.Cost < here.Cost * (1 - 1e-15) || next.Slope < 0.9 * here.Slope;
            stalls = better ? 0 : stalls + 1;
            if (next.Cost > here.Cost * (1 + 1e-14))
                break;
            here = next;
        }

        return here.Site;
    }

    private Survey? Newton(Survey here)
    {
        if (here.Hessian is null || here.WeightOnSite > 0 || SolveLinear(here.Hessian, here.Pull) is not { } step)
            return null;
        for (double length = 1; length > 0.05; length /= 4)
        {
            Survey next = Look(Moved(here.Site, step, length));
            if (next.Cost < here.Cost || (next.Cost <= here.Cost * (1 + 1e-15) && next.Slope < here.Slope))
                return next;
        }

        return null;
    }

    /// <summary>The Weiszfeld step, doubled for as long as that helps: along a line of points the plain step crawls.</summary>
    private Survey Weiszfeld(Survey here)
    {
        ReadOnlySpan<double> anchor = points[here.Anchor];
        var pull = new double[_dims];
        var direction = new double[_dims];
        double stiffness = 0,
            anchorWeight = 0;
        for (int i = 0; i < points.Count; i++)
        {
            if (DistinctPositions.Equal(points[i], anchor))
            {
                anchorWeight += points.Weights[i];
                continue;
            }

            double length = Toward(here.Site, points[i], direction);
            if (length == 0)
                continue;
            stiffness += points.Weights[i] / length;
            for (int axis = 0; axis < _dims; axis++)
                pull[axis] += points.Weights[i] * direction[axis];
        }

        if (stiffness == 0)
            return Look(anchor.ToArray());
        double toAnchor = Toward(here.Site, anchor, direction);
        var fromAnchor = new double[_dims];
        for (int axis = 0; axis < _dims; axis++)
            fromAnchor[axis] = pull[axis] / stiffness - toAnchor * direction[axis];
        double kept = 1 - anchorWeight / (stiffness * Norm(fromAnchor));
        if (kept <= 0)
            return Look(anchor.ToArray());

        var step = new double[_dims];
        for (int axis = 0; axis < _dims; axis++)
            step[axis] = toAnchor * direction[axis] + kept * fromAnchor[axis];
        Survey best = Look(Moved(here.Site, step, 1));
        for (double length = 2; length < 1e12; length *= 2)
        {
            Survey further = Look(Moved(here.Site, step, length));
            if (!(further.Cost < best.Cost))
                break;
            best = further;
        }

        return best;
    }

    private double[] Moved(double[] site, double[] step, double times)
    {
        // On the sphere the step is tangent, and is followed along a great circle.
        double angle = times * Norm(step);
        (double keep, double add) =
            _geometry.IsSphere && angle > 0 ? (Math.Cos(angle), times * Math.Sin(angle) / angle) : (1, times);
        var moved = new double[_dims];
        for (int axis = 0; axis < _dims; axis++)
            moved[axis] = keep * site[axis] + add * step[axis];
        _geometry.Project(moved);
        return moved;
    }

    /// <summary>The distance from site to point, and the unit direction; a zero direction on the point or its antipode.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Toward(ReadOnlySpan<double> site, ReadOnlySpan<double> point, Span<double> direction)
    {
        double length = _geometry.Gradient(site, point, direction);
        for (int axis = 0; axis < direction.Length; axis++)
            direction[axis] = -direction[axis];
        return length;
    }

    private Survey Look(double[] site)
    {
        var pull = new double[_dims];
        var direction = new double[_dims];
        double[]? hessian = _dims <= MostNewtonDims ? new double[_dims * _dims] : null;
        var cost = default(Sum);
        double onSite = 0,
            weightElsewhere = 0,
            stiffness = 0,
            strongest = -1;
        int anchor = 0;
        for (int i = 0; i < points.Count; i++)
        {
            double weight = points.Weights[i],
                length = Toward(site, points[i], direction);
            if (length == 0)
            {
                (onSite, anchor, strongest) = (onSite + weight, i, double.PositiveInfinity);
                continue;
            }

            double bend = weight / length;
            if (bend > strongest)
                (strongest, anchor) = (bend, i);
            if (_geometry.IsSphere)
                bend *= length < 0.1 ? 1 - length * length / 3 : Math.Max(-1e3, length / Math.Tan(length));
            cost.Add(weight * length);
            (weightElsewhere, stiffness) = (weightElsewhere + weight, stiffness + bend);
            for (int a = 0; a < direction.Length; a++)
            {
                pull[a] += weight * direction[a];
                if (hessian is null)
                    continue;
                for (int b = 0; b <= a; b++)
                    hessian[a * _dims + b] -= bend * direction[a] * direction[b];
            }
        }

        for (int a = 0; hessian is not null && a < _dims; a++)
            hessian[a * _dims + a] += stiffness;
        double slope = Math.Max(0, Norm(pull) - onSite);
        return new Survey(
            site,
            cost.Value,
            pull,
            hessian,
            slope,
            onSite,
            anchor,
            strongest / Math.Abs(stiffness),
            slope <= 1e-11 * weightElsewhere
        );
    }

    /// <summary>Cholesky's method on the lower triangle; null unless the matrix is clearly positive definite.</summary>
    private double[]? SolveLinear(double[] matrix, double[] right)
    {
        double[] l = [.. matrix],
            x = [.. right];
        double trace = 0;
        for (int a = 0; a < _dims; a++)
            trace += Math.Abs(matrix[a * _dims + a]);
        for (int a = 0; a < _dims; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                double rest = l[a * _dims + b];
                for (int k = 0; k < b; k++)
                    rest -= l[a * _dims + k] * l[b * _dims + k];
                if (a == b && !(rest > 1e-13 * trace))
                    return null;
                l[a * _dims + b] = a == b ? Math.Sqrt(rest) : rest / l[b * _dims + b];
            }

            for (int k = 0; k < a; k++)
                x[a] -= l[a * _dims + k] * x[k];
            x[a] /= l[a * _dims + a];
        }

        for (int a = _dims - 1; a >= 0; a--)
        {
            for (int k = a + 1; k < _dims; k++)
                x[a] -= l[k * _dims + a] * x[k];
            x[a] /= l[a * _dims + a];
        }

        return x;
    }

    private static double Norm(double[] vector)
    {
        double sum = 0;
        foreach (double value in vector)
            sum += value * value;
        return Math.Sqrt(sum);
    }

    /// <summary>The cost around one position. Pull is the negative gradient of the points off the site; Slope is the steepest descent.</summary>
    private sealed record Survey(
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
