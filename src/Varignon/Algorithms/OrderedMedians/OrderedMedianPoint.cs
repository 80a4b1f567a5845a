using Varignon.Algorithms.Continuous;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.OrderedMedians;

/// <summary>
/// The best place for one facility under an <see cref="OrderedMedian"/> objective, which is convex in that place, by
/// the ellipsoid method. Distances here are raw lengths.
/// </summary>
/// <param name="points">The points that the facility serves. Their weights are not used.</param>
/// <param name="objective">For these points, followed by any that other facilities serve.</param>
/// <param name="otherLengths">The lengths of those others, which do not change.</param>
/// <param name="context">Supplies threads; the search does not stop early.</param>
internal sealed class OrderedMedianPoint(
    PointSet points,
    OrderedMedian objective,
    double[] otherLengths,
    SearchContext context
)
{
    /// <summary>Points per parallel block. One length is so cheap that smaller blocks would not repay a task.</summary>
    private const int BlockSize = 8192;

    /// <summary>Balancing has converged when it would move less than this share.</summary>
    private const double NegligibleShare = 1e-12;

    /// <summary>Keeps a division by a squared length finite if two subgradients are equal.</summary>
    private const double TinyDivisor = 1e-300;

    private static readonly OrderedMedianPointParameters Parameters = OrderedMedianPointParameters.Default;

    // These hold each point's length and its taken mass, as of the last evaluation.
    private readonly double[] _lengths = [.. new double[points.Count], .. otherLengths];
    private readonly double[] _taken = new double[objective.Count];

    private readonly List<Cut> _recentCuts = [];

    /// <summary>
    /// The weighted 1-center: the centre of the smallest circle, cap or diamond around points whose lengths are
    /// multiplied by their weights. It is solved for a few points on the rim, which the farthest point joins until none
    /// is outside. Null if no place is allowed.
    /// </summary>
    public static Place? Enclose(PointSet points, double[] start, Border? border, double precision)
    {
        List<int> rim = [];
        var centre = new Place(points.Geometry.Unembed(start), start);
        double radius = -1;
        while (true)
        {
            (int farthest, double longest) = Farthest(points, centre.Position);
            if (longest <= radius * (1 + precision) || rim.Contains(farthest))
                return centre;

            rim.Add(farthest);
            PointSet rimPoints = points.Subset([.. rim]);
            OrderedMedianPoint search = CenterOf(rimPoints);
            double[] from = rim.Count == 1 ? rimPoints[0].ToArray() : centre.Position;
            if (search.Best(from, border, precision) is not { } moved)
                return null;

            centre = moved;
            radius = search.Cost(centre.Position, gradient: new double[points.Dims]);
        }
    }

    /// <summary>
    /// The best allowed place; null if there is none. <paramref name="isNear"/> says that it is near the start.
    /// </summary>
    public Place? Best(double[] start, Border? border, double precision, bool isNear = false)
    {
        // On the sphere the method works in a plane around its start, so a far optimum takes further runs.
        int maxRuns = points.Geometry.IsSphere && !isNear ? Parameters.MaxRunsWhenWide : 1;
        double[] position = start;
        for (int run = 0; run < maxRuns; run++)
        {
            double radius = EllipsoidMethod.RadiusAround(points, position);
            if (run > 0 && radius <= Parameters.WideRadius)
                break;
            position = EllipsoidMethod.Minimise(points.Geometry, position, radius, Cost, precision);
        }

        double[] coordinates = points.Geometry.Unembed(position);
        return border is null || border.Allows(coordinates)
            ? new Place(coordinates, position)
            : border.Best(Cost, position, precision);
    }

    /// <summary>
    /// After <see cref="Best"/>: amounts of mass under which the optimum is also the best place for the plain sum. They
    /// are the masses taken at the last few places, blended so that the subgradients there cancel.
    /// </summary>
    public double[] BalancedMasses()
    {
        Cut[] cuts = [.. _recentCuts];
        double[] shares = ShortestBlend(Array.ConvertAll(cuts, cut => cut.Gradient));
        var masses = new double[objective.Count];
        foreach (int cut in Arrays.Where(cuts.Length, cut => shares[cut] > 0))
        {
            // The place is evaluated again for the masses that it takes.
            Cost(cuts[cut].Position, gradient: new double[points.Dims]);
            for (int point = 0; point < masses.Length; point++)
                masses[point] += shares[cut] * _taken[point];
        }

        return masses;
    }

    /// <summary>The objective with the facility at this position. Also writes a subgradient there.</summary>
    public double Cost(ReadOnlySpan<double> site, Span<double> gradient)
    {
        double[] position = site.ToArray();
        context.ForBlocks(points.Count, (from, to) => MeasureLengths(position, from, to), BlockSize);
        double value = objective.Of(_lengths, _taken).Value;
        WriteSubgradient(site, gradient);

        if (_recentCuts.Count == Parameters.CutsPerDimension * (site.Length + 1))
            _recentCuts.RemoveAt(0);
        _recentCuts.Add(new Cut(position, gradient.ToArray()));
        return value;
    }

    /// <summary>The search whose objective is the largest weighted length of these points.</summary>
    private static OrderedMedianPoint CenterOf(PointSet points)
    {
        double[] masses = Arrays.Filled(points.Count, 1.0);
        var center = new OrderedMedian(points.Weights, masses, Total: 1, Plain: new double[points.Count]);
        return new OrderedMedianPoint(points, center, otherLengths: [], SearchContext.Serial);
    }

    /// <summary>The first point with the largest weighted length from a position, and that length.</summary>
    private static (int Point, double Length) Farthest(PointSet points, double[] position)
    {
        int farthest = 0;
        double longest = -1;
        for (int point = 0; point < points.Count; point++)
        {
            double length = points.Weights[point] * points.Geometry.Length(position, points[point]);
            if (length > longest)
            {
                farthest = point;
                longest = length;
            }
        }

        return (farthest, longest);
    }

    /// <summary>
    /// The shares of the convex combination of these vectors that is nearest to 0, by the method of Mitchell, Demyanov
    /// and Malozemov. Each step shifts a share from the vector most along the present blend to the one most against it.
    /// </summary>
    private static double[] ShortestBlend(double[][] vectors)
    {
        var shares = new double[vectors.Length];
        shares[^1] = 1;
        double[] blend = [.. vectors[^1]];
        for (int step = 0; step < Parameters.MaxBalancingSteps; step++)
        {
            double[] along = Array.ConvertAll(vectors, vector => Dot(vector, blend));
            int gainer = Arrays.Range(vectors.Length).MinBy(k => along[k]);
            int loser = Arrays.Where(vectors.Length, k => shares[k] > 0).MaxBy(k => along[k]);
            double[] direction = [.. vectors[gainer].Zip(vectors[loser], (gained, lost) => gained - lost)];
            double bestAmount = (along[loser] - along[gainer]) / (Dot(direction, direction) + TinyDivisor);
            double amount = Math.Min(shares[loser], bestAmount);
            if (amount < NegligibleShare)
                break;

            shares[gainer] += amount;
            shares[loser] -= amount;
            for (int axis = 0; axis < blend.Length; axis++)
                blend[axis] += amount * direction[axis];
        }

        return shares;
    }

    private static double Dot(double[] first, double[] second)
    {
        double sum = 0;
        for (int axis = 0; axis < first.Length; axis++)
            sum += first[axis] * second[axis];
        return sum;
    }

    private void MeasureLengths(double[] position, int from, int to)
    {
        for (int point = from; point < to; point++)
            _lengths[point] = points.Geometry.Length(position, points[point]);
    }

    /// <summary>The gradient of the weighted sum of lengths that the taken masses make of the objective.</summary>
    private void WriteSubgradient(ReadOnlySpan<double> site, Span<double> gradient)
    {
        Span<double> pull = stackalloc double[site.Length];
        gradient.Clear();
        for (int point = 0; point < points.Count; point++)
        {
            double weight = _taken[point] * objective.Factors[point] + objective.Plain[point];
            if (weight > 0)
            {
                points.Geometry.Gradient(site, points[point], pull);
                for (int axis = 0; axis < pull.Length; axis++)
                    gradient[axis] += weight * pull[axis];
            }
        }
    }

    /// <summary>A place at which the objective was evaluated, with a subgradient there.</summary>
    private readonly record struct Cut(double[] Position, double[] Gradient);
}
