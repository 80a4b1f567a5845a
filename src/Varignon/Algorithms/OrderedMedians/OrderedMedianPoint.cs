using Varignon.Algorithms.Continuous;
using Varignon.Distances;
using Varignon.Runtime;

namespace Varignon.Algorithms.OrderedMedians;

/// <summary>The best place for one site under a <see cref="OrderedMedian"/> objective, which is convex in it. Distances here are raw lengths.</summary>
/// <param name="points">Their weights are not used.</param>
/// <param name="tail">For these points, followed by any that other sites serve.</param>
/// <param name="others">The lengths of those others, which do not change.</param>
/// <param name="context">Threads only.</param>
internal sealed class OrderedMedianPoint(PointSet points, OrderedMedian tail, double[] others, SearchContext context)
{
    private readonly double[] _lengths = [.. new double[points.Count], .. others],
        _taken = new double[tail.Count];
    private readonly List<(double[] Position, double[] Gradient)> _recent = [];

    /// <summary>The smallest circle, cap or diamond around points, each of whose lengths is multiplied by its weight. Only the few that matter are ever looked at twice.</summary>
    public static Place? Enclose(PointSet points, double[] start, Border? border, double precision)
    {
        (List<int> rim, Place? place, double radius) = ([], new Place(points.Geometry.Unembed(start), start), -1);
        while (place is not null)
        {
            (int farthest, double longest) = (0, -1);
            for (int i = 0; i < points.Count; i++)
            {
                if (
                    points.Weights[i] * points.Geometry.Length(place.Position, points[i]) is var value
                    && value > longest
                )
                    (farthest, longest) = (i, value);
            }

            if (longest <= radius * (1 + precision) || rim.Contains(farthest))
                break;
            rim.Add(farthest);
            PointSet few = points.Subset([.. rim]);
            var site = new OrderedMedianPoint(
                few,
                new OrderedMedian(few.Weights, Arrays.Filled(few.Count, 1.0), 1, new double[few.Count]),
                [],
                SearchContext.Serial
            );
            place = site.Best(few.Count == 1 ? few[0].ToArray() : place.Position, border, precision);
            radius = place is null ? 0 : site.Cost(place.Position, new double[points.Dims]);
        }

        return place;
    }

    /// <summary>Null if no place is allowed. <paramref name="isNear"/> says that the optimum is near the start.</summary>
    public Place? Best(double[] start, Border? border, double precision, bool isNear = false)
    {
        // On the sphere the search works in a plane around its start, so a far optimum takes a second go.
        double[] position = start;
        for (
            int tries = 0;
            tries < (!isNear && points.Geometry.IsSphere && EllipsoidMethod.RadiusAround(points, position) > 1 ? 3 : 1);
            tries++
        )
            position = EllipsoidMethod.Minimise(
                points.Geometry,
                position,
                EllipsoidMethod.RadiusAround(points, position),
                Cost,
                precision
            );
        double[] coordinates = points.Geometry.Unembed(position);
        return border is null || border.Allows(coordinates)
            ? new Place(coordinates, position)
            : border.Best(Cost, position, precision);
    }

    /// <summary>
    /// After <see cref="Best"/>: amounts of mass under which the optimum is also the best place for the plain sum. They are
    /// the blend of the last few tails whose gradients cancel, found by Mitchell, Demyanov and Malozemov's method.
    /// </summary>
    public double[] BalancedMasses()
    {
        (double[] Position, double[] Gradient)[] cuts = [.. _recent];
        (double[] shares, double[] blend) = (new double[cuts.Length], [.. cuts[^1].Gradient]);
        shares[^1] = 1;
        double Along(int cut) => cuts[cut].Gradient.Zip(blend, (a, b) => a * b).Sum();
        for (int step = 0; step < 300; step++)
        {
            int gains = Arrays.Range(cuts.Length).MinBy(Along),
                loses = Arrays.Where(cuts.Length, cut => shares[cut] > 0).MaxBy(Along);
            double[] change = [.. cuts[gains].Gradient.Zip(cuts[loses].Gradient, (a, b) => a - b)];
            double amount = Math.Min(
                shares[loses],
                (Along(loses) - Along(gains)) / (change.Sum(part => part * part) + 1e-300)
            );
            if (amount < 1e-12)
                break;
            (shares[gains], shares[loses], blend) = (
                shares[gains] + amount,
                shares[loses] - amount,
                [.. blend.Zip(change, (a, b) => a + amount * b)]
            );
        }

        var masses = new double[tail.Count];
        foreach (int cut in Arrays.Where(cuts.Length, cut => shares[cut] > 0))
        {
            Cost(cuts[cut].Position, new double[points.Dims]);
            for (int i = 0; i < masses.Length; i++)
                masses[i] += shares[cut] * _taken[i];
        }

        return masses;
    }

    public double Cost(ReadOnlySpan<double> site, Span<double> gradient)
    {
        double[] position = site.ToArray();
        context.ForBlocks(
            points.Count,
            (from, to) =>
            {
                for (int i = from; i < to; i++)
                    _lengths[i] = points.Geometry.Length(position, points[i]);
            },
            size: 8192
        );
        double value = tail.Of(_lengths, _taken).Value;
        Span<double> pull = stackalloc double[site.Length];
        gradient.Clear();
        for (int i = 0; i < points.Count; i++)
        {
            if (_taken[i] * tail.Factors[i] + tail.Plain[i] is not (> 0 and var weight))
                continue;
            points.Geometry.Gradient(site, points[i], pull);
            for (int axis = 0; axis < pull.Length; axis++)
                gradient[axis] += weight * pull[axis];
        }

        if (_recent.Count == 10 * (site.Length + 1))
            _recent.RemoveAt(0);
        _recent.Add((position, gradient.ToArray()));
        return value;
    }
}
