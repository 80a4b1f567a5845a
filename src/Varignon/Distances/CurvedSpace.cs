using Varignon.Runtime;

namespace Varignon.Distances;

/// <summary>
/// For each point, a function of distance that never falls, and is finite and not negative at every finite distance.
/// </summary>
internal interface IPointCurves
{
    double At(int point, double distance);

    /// <summary>A distance beyond which the curve is above this value. It may be too long, but not too short.</summary>
    double Inverse(int point, double value);
}

/// <summary>One such curve for all points.</summary>
internal interface IDistanceCurve : IPointCurves
{
    double At(double distance);

    /// <inheritdoc cref="IPointCurves.Inverse"/>
    double Inverse(double value);

    double IPointCurves.At(int point, double distance) => At(distance);

    double IPointCurves.Inverse(int point, double value) => Inverse(value);
}

/// <summary>Another space's distances under curves. Near sites stay near, so its indexes serve as they are.</summary>
internal sealed class CurvedSpace(Space inner, IPointCurves curves) : Space(inner.Points, inner.Sites)
{
    private double? _longest;

    public override bool IsComplete => inner.IsComplete;

    public override bool IsIntegral => false;

    public override double Longest => _longest ??= HighestImage(inner.Longest);

    public override double PairCost => inner.PairCost;

    public override (int[] Nearest, double[] Distances) Nearest(int[] open, SearchContext context)
    {
        (int[] nearest, double[] distances) = inner.Nearest(open, context);
        for (int point = 0; point < distances.Length; point++)
            distances[point] = Image(point, distances[point]);
        return (nearest, distances);
    }

    public override void Column(int site, ReadOnlySpan<int> from, Span<double> distances)
    {
        inner.Column(site, from, distances);
        for (int k = 0; k < from.Length; k++)
            distances[k] = Image(from[k], distances[k]);
    }

    public override Func<NearFinder> Finders(int[] among)
    {
        Func<NearFinder> finders = inner.Finders(among);
        return () => new Finder(this, finders());
    }

    public override Space RestrictedTo(int[] some) => new CurvedSpace(inner.RestrictedTo(some), curves);

    public override int[] NearestPoints() => inner.NearestPoints();

    public override int[] OrderPoints(int[] some) => inner.OrderPoints(some);

    public override int[] OrderSites(int[] some) => inner.OrderSites(some);

    public override NearRows Near(int[] from, int[] among, double[]? radii, int least, int most, SearchContext context)
    {
        double[]? innerRadii = radii is null ? null : [.. from.Zip(radii, InnerRadius)];
        NearRows rows = inner.Near(from, among, innerRadii, least, most, context);
        for (int row = 0; row < from.Length; row++)
        {
            Apply(from[row], rows.Distance.AsSpan(rows.Start[row]..rows.Start[row + 1]));
            rows.Beyond[row] = Image(from[row], rows.Beyond[row]);
        }

        return rows;
    }

    private double HighestImage(double distance) => Enumerable.Range(0, Points).Max(point => Image(point, distance));

    private double Image(int point, double distance) =>
        double.IsInfinity(distance) ? distance : curves.At(point, distance);

    /// <summary>A negative radius asks for no site by distance, and an infinite one for all.</summary>
    private double InnerRadius(int point, double radius) =>
        radius < 0 || double.IsInfinity(radius) ? radius : curves.Inverse(point, radius);

    private void Apply(int point, Span<double> distances)
    {
        foreach (ref double distance in distances)
            distance = Image(point, distance);
    }

    private sealed class Finder(CurvedSpace space, NearFinder inner) : NearFinder
    {
        public override void Within(int point, double radius, NearList list)
        {
            inner.Within(point, space.InnerRadius(point, radius), list);
            space.Apply(point, list.Distances);
        }

        public override void Nearest(int point, int count, NearList list)
        {
            inner.Nearest(point, count, list);
            space.Apply(point, list.Distances);
        }

        public override double Sorted(int point, double radius, int least, int most, NearList list)
        {
            double beyond = inner.Sorted(point, space.InnerRadius(point, radius), least, most, list);
            space.Apply(point, list.Distances);
            return space.Image(point, beyond);
        }
    }
}
